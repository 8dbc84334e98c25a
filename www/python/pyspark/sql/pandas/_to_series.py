"""The engine's columns as pandas has them from Spark, through Arrow."""

import json
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple

import numpy
import pandas

from pyspark.sql import types as T
from pyspark.sql._values import decoder
from pyspark.sql.pandas._packed import LAYOUTS, unpack_fixed

_MOMENTS = T.TimestampType | T.TimestampNTZType


class SeriesMaker(NamedTuple):
    zone: str
    for_function: bool = False
    """Spark gives a function nanoseconds, and None for an integer that an array lacks."""
    uses_arrow: bool = True

    def unpacked(self, packed: bytes, data_type: T.DataType) -> Any:
        if type(data_type) in LAYOUTS:
            return _series(self._fixed(*unpack_fixed(packed, data_type), data_type), data_type)
        return self.series(json.loads(packed), data_type)

    def series(self, values: list[Any], data_type: T.DataType) -> Any:
        """From values in their JSON form."""
        return _series(self._array(values, data_type), data_type)

    def table(self, rows: list[Any], schema: T.StructType) -> Any:
        columns = [self.series(_field(rows, at), field.dataType) for at, field in enumerate(schema)]
        return table_of(columns, schema.names, len(rows))

    def _array(self, values: list[Any], data_type: T.DataType) -> Any:
        if type(data_type) in LAYOUTS:
            nulls = numpy.array([value is None for value in values], bool)
            filled = numpy.array([0 if value is None else value for value in values], object)
            return self._fixed(filled.astype(LAYOUTS[type(data_type)]), nulls, data_type)
        if isinstance(data_type, T.StringType):
            return _objects(values)
        if self.uses_arrow and isinstance(data_type, T.ArrayType):
            return _objects(self._arrays(values, data_type.elementType))
        if self.uses_arrow and isinstance(data_type, T.StructType):
            return _objects(self._records(values, data_type))
        if self.uses_arrow and isinstance(data_type, T.MapType):
            key, item = decoder(data_type.keyType), decoder(data_type.valueType)
            return _objects([None if pairs is None else {key(k): item(v) for k, v in pairs} for pairs in values])
        return _objects(list(map(decoder(data_type), values)))

    def _fixed(self, values: Any, nulls: Any, data_type: T.DataType) -> Any:
        if isinstance(data_type, T.DateType):
            return _with(numpy.where(nulls, 0, values).astype("M8[D]").astype(object), nulls, None)
        if isinstance(data_type, T.DayTimeIntervalType):
            return _with(values.view("m8[us]"), nulls, numpy.timedelta64("NaT", "us"))
        if isinstance(data_type, _MOMENTS):
            moments = pandas.DatetimeIndex(_with(values.view("M8[us]"), nulls, numpy.datetime64("NaT", "us")))
            if isinstance(data_type, T.TimestampType):
                moments = moments.tz_localize("UTC").tz_convert(self.zone).tz_localize(None)
            return numpy.array(moments.as_unit("ns") if self.for_function else moments)
        if not nulls.any():
            return values
        if isinstance(data_type, T.BooleanType):
            return _with(values.astype(object), nulls, None)
        return _with(values.astype(float) if isinstance(data_type, T.IntegralType) else values, nulls, numpy.nan)

    def _arrays(self, lists: list[Any], element: T.DataType) -> list[Any]:
        items = list(chain.from_iterable(filter(None, lists)))
        keeps_none = self.for_function and isinstance(element, T.IntegralType) and None in items
        flat = _objects(items) if keeps_none else self._array(items, element)
        edges = pairwise(accumulate((len(own or ()) for own in lists), initial=0))
        return [None if own is None else flat[start:end] for own, (start, end) in zip(lists, edges, strict=True)]

    def _records(self, rows: list[Any], struct: T.StructType) -> list[Any]:
        columns = {}
        for at, field in enumerate(struct):
            values = _field(rows, at)
            made = self._array(values, field.dataType)
            made = pandas.Series(made, dtype=made.dtype).tolist()
            columns[field.name] = [None if value is None else own for value, own in zip(values, made, strict=True)]
        return [row and {name: column[at] for name, column in columns.items()} for at, row in enumerate(rows)]


def table_of(columns: list[Any], names: list[str], rows: int) -> Any:
    """Names may repeat."""
    table = pandas.DataFrame(dict(enumerate(columns)), index=pandas.RangeIndex(rows))
    table.columns = pandas.Index(names)
    return table


def _series(values: Any, data_type: T.DataType) -> Any:
    # Before pandas 3, which `packageUrl` can name, text is held as objects.
    is_text = isinstance(data_type, T.StringType) and not pandas.__version__.startswith("2.")
    return pandas.Series(values, dtype="str" if is_text else values.dtype, copy=False)


def _field(rows: list[Any], at: int) -> list[Any]:
    return [None if row is None else row[at] for row in rows]


def _objects(values: list[Any]) -> Any:
    return numpy.fromiter(values, object, len(values))


def _with(values: Any, nulls: Any, missing: object) -> Any:
    values[nulls] = missing
    return values
