"""Rows grouped by keys, waiting for their aggregates."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from pyspark._engine import Json
from pyspark._unsupported import missing_attribute, refuse
from pyspark.errors import AnalysisException, PySparkValueError, UnsupportedOperationException
from pyspark.sql import _expr
from pyspark.sql._names import quote
from pyspark.sql.classic.column import Column, ColumnOrName, column_expr, value_expr
from pyspark.sql.pandas.group_ops import Grouped, PandasCogroupedOps, apply_in_pandas
from pyspark.sql.types import NumericType, StructType

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

_KINDS = {"keys": "GroupBy", "rollup": "RollUp", "cube": "Cube", "sets": "GroupingSets"}
_SYNONYMS = {"average": "avg", "mean": "avg", "std": "stddev", "size": "count"}


class GroupedData:
    def __init__(
        self,
        df: "DataFrame",
        kind: str,
        keys: list[Json],
        sets: list[list[Json]] | None = None,
        pivot: Json | None = None,
    ) -> None:
        self._df, self._kind, self._keys, self._sets, self._pivot = df, kind, keys, sets, pivot

    def _aggregate(self, aggregates: list[Json]) -> "DataFrame":
        if self._pivot:
            return self._df._derive("pivot", keys=self._keys, aggregates=aggregates, **self._pivot)
        grouping = self._keys if self._sets is None else {"sets": self._sets, "keys": self._keys}
        return self._df._derive("aggregate", grouping={self._kind: grouping}, aggregates=aggregates)

    def agg(self, *exprs: Column | dict[str, str]) -> "DataFrame":
        if len(exprs) == 1 and isinstance(functions := exprs[0], dict):
            from pyspark.sql._jvm_order import jvm_order

            return self._aggregate([self._by_name(functions[name].lower(), name) for name in jvm_order(functions)])
        columns = [expr._expr for expr in exprs if isinstance(expr, Column)]
        if not columns or len(columns) < len(exprs):
            raise AssertionError("agg() takes one or more columns, or one dict.")
        return self._aggregate(columns)

    def _by_name(self, function: str, column: str) -> Json:
        return _expr.call(_SYNONYMS.get(function, function), [_expr.named(column)])

    def count(self) -> "DataFrame":
        return self._aggregate([_expr.alias(_expr.call("count", [_expr.literal(1)]), "count")])

    def _numeric(self, function: str, names: tuple[str, ...]) -> "DataFrame":
        if not names:
            names = tuple(quote(field.name) for field in self._df.schema if isinstance(field.dataType, NumericType))
        for field in self._df.select(*names).schema:
            if not isinstance(field.dataType, NumericType):
                message = f"`{field.name}` is not numeric, as {function}() requires. For other types, use agg()."
                raise AnalysisException(message, "_LEGACY_ERROR_TEMP_1323")
        return self._aggregate([self._by_name(function, name) for name in names])

    def avg(self, *cols: str) -> "DataFrame":
        return self._numeric("avg", cols)

    mean = avg

    def max(self, *cols: str) -> "DataFrame":
        return self._numeric("max", cols)

    def min(self, *cols: str) -> "DataFrame":
        return self._numeric("min", cols)

    def sum(self, *cols: str) -> "DataFrame":
        return self._numeric("sum", cols)

    def pivot(self, pivot_col: ColumnOrName, values: list[Any] | None = None) -> "GroupedData":
        if self._pivot:
            raise UnsupportedOperationException("pivot() can be called only once.", "REPEATED_CLAUSE")
        if self._kind != "keys":
            message = "pivot() must follow groupBy()."
            raise UnsupportedOperationException(message, "UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY")
        pivot = {"column": column_expr(pivot_col), "values": None if values is None else list(map(value_expr, values))}
        return GroupedData(self._df, self._kind, self._keys, pivot=pivot)

    def _for_pandas(self) -> Grouped:
        if self._kind != "keys" or self._pivot:
            raise refuse("pandas functions after rollup, cube or pivot")
        return self._df, self._keys

    def applyInPandas(self, func: Callable[..., Any], schema: StructType | str) -> "DataFrame":
        return apply_in_pandas([self._for_pandas()], func, schema)

    def apply(self, udf: Any) -> "DataFrame":
        from pyspark.sql.pandas.functions import PandasUDFType

        if getattr(udf, "evalType", None) != PandasUDFType.GROUPED_MAP:
            raise PySparkValueError("apply() takes a pandas_udf of type GROUPED_MAP.", "INVALID_UDF_EVAL_TYPE")
        return self.applyInPandas(udf.func, udf.returnType)

    def cogroup(self, other: "GroupedData") -> PandasCogroupedOps:
        return PandasCogroupedOps(self._for_pandas(), other._for_pandas())

    def __getattr__(self, name: str) -> Any:
        raise missing_attribute("GroupedData", name)

    def __repr__(self) -> str:
        from pyspark.sql._expr_text import text

        fields = [f"{name}: {kind}" for name, kind in self._df.dtypes]
        more = len(fields) - 2
        value = ", ".join(fields[:2]) + (f" ... {more} more field{'s' * (more > 1)}" if more > 0 else "")
        keys, kind = ", ".join(map(text, self._keys)), "Pivot" if self._pivot else _KINDS[self._kind]
        return f"GroupedData[grouping expressions: [{keys}], value: [{value}], type: {kind}]"
