"""A column as bytes. `crates/engine/session/src/python/packed.rs` is the other end, and describes them."""

import json
from typing import Any

import numpy

from pyspark.sql import types as T
from pyspark.sql._numpy import SPARKS_INT

LAYOUTS: dict[type[T.DataType], Any] = {
    T.BooleanType: numpy.bool,
    T.ByteType: numpy.int8,
    T.ShortType: numpy.int16,
    T.IntegerType: numpy.dtype("int32", metadata=SPARKS_INT) if numpy.int32 is numpy.long else numpy.int32,
    T.LongType: numpy.int64,
    T.FloatType: numpy.float32,
    T.DoubleType: numpy.float64,
    T.DateType: numpy.int32,
    T.TimestampType: numpy.int64,
    T.TimestampNTZType: numpy.int64,
    T.DayTimeIntervalType: numpy.int64,
}
"""The types of a fixed width."""


def unpack_fixed(packed: bytes, data_type: T.DataType) -> tuple[Any, Any]:
    """The values, and which of them are null."""
    layout = numpy.dtype(LAYOUTS[type(data_type)])
    rows = len(packed) // (layout.itemsize + 1)
    return numpy.frombuffer(packed, layout, rows).copy(), numpy.frombuffer(packed, bool, rows, len(packed) - rows)


def pack_fixed(values: Any, nulls: Any, data_type: T.DataType) -> bytes:
    return bytes(values.astype(LAYOUTS[type(data_type)], copy=False).tobytes() + nulls.tobytes())


def pack_json(values: list[Any]) -> bytes:
    return json.dumps(values, separators=(",", ":")).encode()
