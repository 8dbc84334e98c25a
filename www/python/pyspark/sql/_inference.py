"""The schema of Python rows."""

from array import array
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import reduce
from typing import Any

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import types as T

_NULL: T.DataType = T.NullType()
_BY_CLASS: dict[type, T.DataType] = {
    type(None): _NULL,
    bool: T.BooleanType(),
    int: T.LongType(),
    float: T.DoubleType(),
    str: T.StringType(),
    bytes: T.BinaryType(),
    bytearray: T.BinaryType(),
    T.VariantVal: T.VariantType(),
    Decimal: T.DecimalType(38, 18),
    date: T.DateType(),
    datetime: T.TimestampType(),
    time: T.TimeType(),
    timedelta: T.DayTimeIntervalType(),
}
_BY_TYPECODE: dict[str, T.DataType] = {
    "b": T.ByteType(),
    **dict.fromkeys("Bh", T.ShortType()),
    **dict.fromkeys("Hi", T.IntegerType()),
    **dict.fromkeys("Ilq", T.LongType()),
    "f": T.FloatType(),
    "d": T.DoubleType(),
}


def infer_schema(rows: Iterable[Any], names: Sequence[str] | None = None) -> T.StructType:
    """The schema that fits all rows. `names` replace the first names of its fields."""
    schema: T.DataType | None = None
    seen: set[tuple[type, ...]] = set()
    for row in rows:
        # Most rows are flat and shaped like one before them, and so cannot change the schema.
        if type(row) in (tuple, list):
            shape = tuple(map(type, row))
            if shape in seen:
                continue
            if all(kind in _BY_CLASS for kind in shape):
                seen.add(shape)
        found = _infer_struct(row, names)
        schema = found if schema is None else merge_types(schema, found)
    if not isinstance(schema, T.StructType):
        raise PySparkValueError("With no rows, a schema with types is needed.", "CANNOT_INFER_EMPTY_SCHEMA")
    for field in schema:
        if has_null_type(field.dataType):
            message = f"`{field.name}` holds nothing to tell its type from. Give a schema with types."
            raise PySparkValueError(message, "CANNOT_DETERMINE_TYPE")
    return schema


def infer_type(value: Any) -> T.DataType:
    if type(value) in _BY_CLASS:
        return _BY_CLASS[type(value)]
    if isinstance(user_type := getattr(value, "__UDT__", None), T.DataType):
        return user_type
    if isinstance(value, dict):
        pairs = [(key, item) for key, item in value.items() if key is not None]
        return T.MapType(common_type(key for key, _ in pairs), common_type(item for _, item in pairs))
    if isinstance(value, list):
        return T.ArrayType(common_type(value))
    if isinstance(value, array) and value.typecode in _BY_TYPECODE:
        return T.ArrayType(_BY_TYPECODE[value.typecode], False)
    if isinstance(value, tuple) or hasattr(value, "__dict__"):
        return _infer_struct(value)
    raise PySparkTypeError(f"Spark has no type for a {type(value).__name__}.", "UNSUPPORTED_DATA_TYPE")


def common_type(values: Iterable[Any]) -> T.DataType:
    return reduce(merge_types, map(infer_type, values), _NULL)


def _infer_struct(row: Any, names: Sequence[str] | None = None) -> T.StructType:
    if isinstance(row, tuple | list):
        own = getattr(row, "__fields__", None) or getattr(row, "_fields", None)
        given = own or [*(names or []), *(f"_{n + 1}" for n in range(len(names or []), len(row)))]
        items = list(zip(given, row, strict=False))
    elif isinstance(row, dict) or hasattr(row, "__dict__"):
        items = sorted((row if isinstance(row, dict) else vars(row)).items())
    else:
        message = f"A row is a tuple, a list, a dict or a Row, not {row!r}. A row of one value is written (value,)."
        raise PySparkTypeError(message, "CANNOT_INFER_SCHEMA_FOR_TYPE")
    return T.StructType([_infer_field(name, value) for name, value in items])


def _infer_field(name: str, value: Any) -> T.StructField:
    try:
        return T.StructField(name, infer_type(value))
    except TypeError as error:
        raise PySparkTypeError(f"The type of `{name}` is unclear: {error}", "CANNOT_INFER_TYPE_FOR_FIELD") from None


def merge_types(a: T.DataType, b: T.DataType) -> T.DataType:
    if a is b or isinstance(b, T.NullType):
        return a
    if isinstance(a, T.NullType):
        return b
    if isinstance(a, T.StructType) and isinstance(b, T.StructType):
        return _merge_structs(a, b)
    if isinstance(a, T.ArrayType) and isinstance(b, T.ArrayType):
        return T.ArrayType(merge_types(a.elementType, b.elementType))
    if isinstance(a, T.MapType) and isinstance(b, T.MapType):
        return T.MapType(merge_types(a.keyType, b.keyType), merge_types(a.valueType, b.valueType))
    if isinstance(a, T.AtomicType) and isinstance(b, T.AtomicType) and T.StringType in (type(a), type(b)):
        return T.StringType()
    if type(a) is not type(b):
        raise PySparkTypeError(f"One column holds both {a} and {b}.", "CANNOT_MERGE_TYPE")
    return a


def _merge_structs(a: T.StructType, b: T.StructType) -> T.StructType:
    if a.names == b.names:
        pairs = zip(a, b, strict=True)
        return T.StructType([T.StructField(x.name, merge_types(x.dataType, y.dataType)) for x, y in pairs])
    others = {field.name: field.dataType for field in b}
    merged = [T.StructField(field.name, merge_types(field.dataType, others.get(field.name, _NULL))) for field in a]
    return T.StructType(merged + [field for field in b if field.name not in a.names])


def has_null_type(data_type: T.DataType) -> bool:
    if isinstance(data_type, T.StructType):
        return any(has_null_type(field.dataType) for field in data_type)
    if isinstance(data_type, T.ArrayType):
        return has_null_type(data_type.elementType)
    if isinstance(data_type, T.MapType):
        return has_null_type(data_type.keyType) or has_null_type(data_type.valueType)
    return isinstance(data_type, T.NullType)
