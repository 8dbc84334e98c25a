"""The whole DataFrame: grouping and reshaping, on top of the other layers."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from pyspark._unsupported import refuse
from pyspark.core.rdd import RDD
from pyspark.errors import AnalysisException
from pyspark.sql import _expr
from pyspark.sql._names import quote
from pyspark.sql._rdds import rdd_of
from pyspark.sql.classic.column import Column, ColumnOrName, column_expr, column_exprs
from pyspark.sql.classic.statistics import DataFrameNaFunctions, DataFrameStatFunctions, Statistics
from pyspark.sql.group import GroupedData
from pyspark.sql.observation import Observation
from pyspark.sql.pandas.group_ops import map_in_pandas
from pyspark.sql.plot import PySparkPlotAccessor
from pyspark.sql.readwriter import DataFrameWriter
from pyspark.sql.types import Row, StringType, StructField, StructType

__all__ = ["DataFrame", "DataFrameNaFunctions", "DataFrameStatFunctions"]


class DataFrame(Statistics):
    @property
    def na(self) -> DataFrameNaFunctions:
        return DataFrameNaFunctions(self)

    @property
    def stat(self) -> DataFrameStatFunctions:
        return DataFrameStatFunctions(self)

    @property
    def write(self) -> DataFrameWriter:
        return DataFrameWriter(self)

    @property
    def plot(self) -> PySparkPlotAccessor:
        return PySparkPlotAccessor(self)

    @cached_property
    def rdd(self) -> RDD:
        return rdd_of(self)

    def foreach(self, f: Callable[[Row], Any]) -> None:
        self.rdd.foreach(f)

    def foreachPartition(self, f: Callable[[Iterator[Row]], Any]) -> None:
        self.rdd.foreachPartition(f)

    def mapInPandas(self, func: Callable[..., Any], schema: StructType | str, barrier: bool = False) -> "DataFrame":
        if barrier:
            raise refuse("barrier tasks")
        return map_in_pandas(self, func, schema)

    def toJSON(self, use_unicode: bool = True) -> RDD:
        return self.selectExpr("to_json(struct(*))").rdd.map(lambda row: row[0] if use_unicode else row[0].encode())

    def groupBy(self, *cols: Any) -> GroupedData:
        return GroupedData(self, "keys", self._keys(cols))

    groupby = groupBy

    def rollup(self, *cols: Any) -> GroupedData:
        return GroupedData(self, "rollup", self._keys(cols))

    def cube(self, *cols: Any) -> GroupedData:
        return GroupedData(self, "cube", self._keys(cols))

    def groupingSets(self, groupingSets: Sequence[Sequence[ColumnOrName]], *cols: Any) -> GroupedData:
        return GroupedData(self, "sets", self._keys(cols), sets=[column_exprs([keys]) for keys in groupingSets])

    def agg(self, *exprs: Column | dict[str, str]) -> "DataFrame":
        return self.groupBy().agg(*exprs)

    def observe(self, observation: Observation | str, *exprs: Column) -> "DataFrame":
        metrics = self.agg(*exprs)
        if isinstance(observation, Observation):
            observation._attach(metrics)
        return self

    def unpivot(self, ids: Any, values: Any, variableColumnName: str, valueColumnName: str) -> "DataFrame":
        return self._derive(
            "unpivot",
            ids=column_exprs([ids]),
            values=None if values is None else [([value], None) for value in column_exprs([values])],
            label_column=variableColumnName,
            value_columns=[valueColumnName],
            keep_nulls=True,
        )

    melt = unpivot

    def transpose(self, indexColumn: ColumnOrName | None = None) -> "DataFrame":
        index = self._at(1) if indexColumn is None else Column(column_expr(indexColumn))
        values = [quote(name) for name in self.drop(index).columns]
        labelled = self.filter(index.isNotNull()).sort(index).select(index.cast("string"), *values)
        limit = int(self._session.conf.get("spark.sql.transposeMaxValues", "500"))
        labels = [row[0] for row in labelled.take(limit + 1)]
        if len(labels) > limit:
            message = f"More than {limit} rows would become columns. Raise spark.sql.transposeMaxValues to allow it."
            raise AnalysisException(message, "TRANSPOSE_EXCEED_ROW_LIMIT")
        # Unpivoting brings the values to their common type, one row after the other.
        cells = labelled.unpivot([], values, "key", "value")
        value_type, found = cells.schema[1].dataType, cells.collect()
        rows = [
            (found[n][0], *(cell[1] for cell in found[n :: len(values)])) for n in range(len(values) if found else 0)
        ]
        fields = [StructField("key", StringType(), False), *(StructField(label, value_type) for label in labels)]
        return self._session.createDataFrame(rows, StructType(fields))

    def zipWithIndex(self, indexColName: str = "index") -> "DataFrame":
        index = {"sql": "CAST(row_number() OVER (ORDER BY monotonically_increasing_id()) AS BIGINT) - 1"}
        return self.select("*", Column(_expr.alias(index, indexColName)))
