"""From RDDs to the DataFrames that the engine takes."""

from collections.abc import Callable
from typing import Any

from pyspark.mllib.linalg import Vector, Vectors, VectorUDT
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import DoubleType, StructType


def is_rdd(value: Any) -> bool:
    return hasattr(value, "mapPartitions")


def rdd_of(data: Any) -> Any:
    if not is_rdd(data):
        raise TypeError(f"An RDD is needed, not a {type(data).__name__}. A DataFrame has one as `.rdd`.")
    return data


def frame(rows: Any, schema: StructType | str | list[str]) -> DataFrame:
    return SparkSession.builder.getOrCreate().createDataFrame(rows, schema)


def _label_and_features(point: Any) -> tuple[float, Vector]:
    if not (hasattr(point, "label") and hasattr(point, "features")):
        raise TypeError(f"The data must be LabeledPoints, and one is a {type(point).__name__}.")
    return float(point.label), Vectors.fromML(point.features)


def labelled(points: Any) -> DataFrame:
    schema = StructType().add("label", DoubleType()).add("features", VectorUDT())
    return frame(rdd_of(points).map(_label_and_features), schema)


def unlabelled(vectors: Any) -> DataFrame:
    return frame(rdd_of(vectors).map(lambda one: (Vectors.fromML(one),)), StructType().add("features", VectorUDT()))


def for_each(predict: Callable[[Vector], Any], x: Any) -> Any:
    """For one vector, or for an RDD of them."""
    return x.map(lambda one: predict(Vectors.fromML(one))) if is_rdd(x) else predict(Vectors.fromML(x))
