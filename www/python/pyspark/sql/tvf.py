"""Functions that give a table."""

from typing import TYPE_CHECKING

from pyspark.sql.classic.column import Column, column_exprs

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession


class TableValuedFunction:
    def __init__(self, sparkSession: "SparkSession") -> None:
        self._session = sparkSession
        self.range = sparkSession.range

    def _table(self, name: str, *args: Column) -> "DataFrame":
        return self._session._resolve({"table_function": {"name": name, "args": column_exprs(args)}})

    def explode(self, collection: Column) -> "DataFrame":
        return self._table("explode", collection)

    def explode_outer(self, collection: Column) -> "DataFrame":
        return self._table("explode_outer", collection)

    def posexplode(self, collection: Column) -> "DataFrame":
        return self._table("posexplode", collection)

    def posexplode_outer(self, collection: Column) -> "DataFrame":
        return self._table("posexplode_outer", collection)

    def inline(self, input: Column) -> "DataFrame":
        return self._table("inline", input)

    def inline_outer(self, input: Column) -> "DataFrame":
        return self._table("inline_outer", input)

    def json_tuple(self, input: Column, *fields: Column) -> "DataFrame":
        return self._table("json_tuple", input, *fields)

    def stack(self, n: Column, *fields: Column) -> "DataFrame":
        return self._table("stack", n, *fields)

    def variant_explode(self, input: Column) -> "DataFrame":
        return self._table("variant_explode", input)

    def variant_explode_outer(self, input: Column) -> "DataFrame":
        return self._table("variant_explode_outer", input)
