"""From RDDs to the DataFrames that the engine takes."""

from collections.abc import Callable
from typing import Any

from pyspark.ml.linalg import Vector, VectorUDT
from pyspark.ml.linalg._vectors import as_vector
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import DoubleType, StructType


def frame(rows: Any, schema: StructType | str) -> DataFrame:
    return SparkSession.builder.getOrCreate().createDataFrame(rows, schema)


def labelled(points: Any) -> DataFrame:
    schema = StructType().add("label", DoubleType()).add("features", VectorUDT())
    return frame(points.map(lambda point: (point.label, point.features)), schema)


def for_each(predict: Callable[[Vector], Any], x: Any) -> Any:
    """For one vector, or for an RDD of them."""
    return x.map(lambda one: predict(as_vector(one))) if hasattr(x, "mapPartitions") else predict(as_vector(x))
