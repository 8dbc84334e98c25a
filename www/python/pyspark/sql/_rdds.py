"""DataFrames to and from RDDs. Rows cross as JSON, in the form that `collect` uses."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pyspark import _pickling
from pyspark._engine import Json
from pyspark.core._blocks import batches, block, content
from pyspark.core._lineage import Source, define
from pyspark.core.rdd import RDD
from pyspark.errors import PySparkValueError
from pyspark.sql._inference import infer_schema
from pyspark.sql._local import rename_fields
from pyspark.sql._values import decoder, encoder
from pyspark.sql.types import DataType, StructField, StructType
from pyspark.sql.types.parsing import as_fields, as_type

if TYPE_CHECKING:
    from pyspark.sql.classic.frame import Frame

_BLOCK_ROWS = 8192
# When the first row has nulls, so many rows are looked at for the missing types.
_INFERENCE_ROWS = 100


def rdd_of(frame: "Frame", decoded: bool = True) -> RDD:
    """Unless `decoded`, a row is the list of its values in their JSON form."""
    schema, plan = frame.schema, frame._plan

    def read_rows(blocks: list[bytes]) -> Iterator[Any]:
        rows = (row for packed in blocks for row in json.loads(content(packed)))
        return map(decoder(schema), rows) if decoded else rows

    source = Source.lazy(lambda: define("DataFrame", "frame", plan=plan), read_rows)
    return frame._session.sparkContext._rdd("MapPartitionsRDD", "rdd", source)


def frame_of(rdd: RDD, schema: Any, sampling_ratio: float | None, verify: bool) -> Json:
    schema = as_type(schema) if isinstance(schema, str) else schema
    names = None
    if not isinstance(schema, DataType):
        names, verify = schema, False
        schema = _inferred(rdd, names, sampling_ratio)
    elif not isinstance(schema, StructType):
        schema, rdd = StructType([StructField("value", schema)]), rdd.map(lambda value: (value,))

    def write_rows(items: Iterator[Any]) -> Iterator[bytes]:
        encode, nulls = encoder(schema, verify=verify), [None] * len(schema)
        for rows in batches(items, _BLOCK_ROWS):
            yield block(len(rows), json.dumps([nulls if row is None else encode(row) for row in rows]).encode())

    node = rdd._compile(write_rows)
    # Rows given as dicts are read by their own names, so the new ones come afterwards.
    rename_fields(schema, names)
    frame: Json = _pickling.call("to_frame", rdd=node.handle, fields=as_fields(schema))
    return frame


def _inferred(rdd: RDD, names: list[str] | None, sampling_ratio: float | None) -> StructType:
    if sampling_ratio is not None:
        return infer_schema(rdd.take(1) + rdd.sample(False, sampling_ratio).collect(), names)
    try:
        return infer_schema([rdd.first()], names)
    except PySparkValueError:
        return infer_schema(rdd.take(_INFERENCE_ROWS), names)
