"""`applyInPandas` and `mapInPandas`: whole pandas DataFrames, in and out, through an RDD."""

import inspect
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Any

from pyspark._engine import Json
from pyspark.core._blocks import batches
from pyspark.errors import AnalysisException, IllegalArgumentException
from pyspark.sql import _expr
from pyspark.sql._rdds import rdd_of
from pyspark.sql._values import decoder
from pyspark.sql.classic.column import Column
from pyspark.sql.conf import session_zone
from pyspark.sql.types import StructType
from pyspark.sql.types.parsing import as_type

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

Grouped = tuple["DataFrame", list[Json]]


def map_in_pandas(df: "DataFrame", function: Callable[..., Any], schema: StructType | str) -> "DataFrame":
    from pyspark.sql.pandas._batches import rows_of
    from pyspark.sql.pandas._to_series import SeriesMaker

    given, result, zone = df._fresh_schema(), _struct(schema), session_zone()
    maker = SeriesMaker(zone, for_function=True)
    size = int(df.sparkSession.conf.get("spark.sql.execution.arrow.maxRecordsPerBatch", "10000"))

    def run(rows: Iterator[Any]) -> Iterator[Any]:
        tables = (maker.table(batch, given) for batch in batches(rows, size if size > 0 else 2**30))
        for table in function(tables):
            yield from rows_of(table, result, zone)

    return df.sparkSession.createDataFrame(rdd_of(df, decoded=False).mapPartitions(run), result)


def apply_in_pandas(sides: list[Grouped], function: Callable[..., Any], schema: StructType | str) -> "DataFrame":
    """The function gets one DataFrame from each side, after the key if it has a parameter for it."""
    from pyspark.sql.pandas._batches import rows_of
    from pyspark.sql.pandas._to_series import SeriesMaker

    if len({len(keys) for _, keys in sides}) > 1:
        raise IllegalArgumentException("Both sides of a cogroup need as many keys.")
    given, result, zone = [df._fresh_schema() for df, _ in sides], _struct(schema), session_zone()
    maker = SeriesMaker(zone, for_function=True)
    wants_key = len(inspect.getfullargspec(function).args) > len(sides)
    keys = [f"key{at}" for at in range(len(sides[0][1]))]
    first, *others = (_tagged(side, keys, f"side{at}") for at, side in enumerate(sides))
    rows = first.unionByName(others[0], allowMissingColumns=True) if others else first
    together = rows.repartition(*keys).sortWithinPartitions(*keys) if keys else rows.coalesce(1)
    count, key_types = len(keys), [field.dataType for field in together.schema][: len(keys)]

    def run(rows: Iterator[Any]) -> Iterator[Any]:
        # By their text, so that NaN is one key.
        for _, group in groupby(rows, lambda row: repr(row[:count])):
            members = list(group)
            tables = [
                maker.table([row[at] for row in members if row[at] is not None], side)
                for at, side in enumerate(given, count)
            ]
            key = tuple(decoder(kind)(value) for kind, value in zip(key_types, members[0], strict=False))
            table = function(key, *tables) if wants_key else function(*tables)
            yield from rows_of(table, result, zone)

    return first.sparkSession.createDataFrame(rdd_of(together, decoded=False).mapPartitions(run), result)


def _tagged(side: Grouped, names: list[str], tag: str) -> "DataFrame":
    df, keys = side
    row = Column(_expr.call("struct", [_expr.named("*")]))
    return df.select(*(Column(key).alias(name) for key, name in zip(keys, names, strict=True)), row.alias(tag))


def _struct(schema: StructType | str) -> StructType:
    result = as_type(schema)
    if not isinstance(result, StructType):
        raise AnalysisException(f"The schema must name columns, as in 'id long', and is {result.simpleString()}.")
    return result


class PandasCogroupedOps:
    def __init__(self, left: Grouped, right: Grouped) -> None:
        self._sides = [left, right]

    def applyInPandas(self, func: Callable[..., Any], schema: StructType | str) -> "DataFrame":
        return apply_in_pandas(self._sides, func, schema)
