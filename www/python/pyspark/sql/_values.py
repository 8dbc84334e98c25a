"""Python values to and from the JSON form that the engine gives them."""

import math
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from pyspark.errors import ArithmeticException, PySparkNotImplementedError, PySparkTypeError, PySparkValueError
from pyspark.sql import types as T
from pyspark.sql._jvm_order import entering, leaving
from pyspark.sql.types.row import _create_row

Converter = Callable[[Any], Any]

_EPOCH = datetime(1970, 1, 1)
_EPOCH_UTC = _EPOCH.replace(tzinfo=UTC)
_EPOCH_DAY = _EPOCH.toordinal()
_MICROSECOND = timedelta(microseconds=1)
_EXACT = Context(prec=200, rounding=ROUND_HALF_UP)
_BITS = {T.ByteType: 8, T.ShortType: 16, T.IntegerType: 32, T.LongType: 64}


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _float(value: float) -> float | str:
    return value if math.isfinite(value) else repr(float(value))


def _instant(value: datetime) -> int:
    """A naive datetime is in the local time zone, as it is in PySpark."""
    if value.tzinfo is None and not 1 < value.year < 9999:
        return (value - _EPOCH - _offset_at_calendar_end(value)) // _MICROSECOND
    return ((value if value.tzinfo else value.astimezone()) - _EPOCH_UTC) // _MICROSECOND


def _local_time(micros: int) -> datetime:
    utc = _EPOCH + timedelta(microseconds=micros)
    if not 1 < utc.year < 9999:
        return utc + _offset_at_calendar_end(utc)
    return utc.replace(tzinfo=UTC).astimezone().replace(tzinfo=None)


def _offset_at_calendar_end(value: datetime) -> timedelta:
    """Python cannot look up the local offset within a day of its calendar's ends."""
    return value.replace(year=2000).astimezone().utcoffset() or timedelta()


# The Python classes that a type accepts, and how one of them is written.
_ENCODINGS: dict[type[T.DataType], tuple[Any, Converter]] = {
    T.NullType: (object, lambda value: None),
    T.BooleanType: (bool, bool),
    T.StringType: (object, _text),
    T.FloatType: (float, _float),
    T.DoubleType: (float, _float),
    T.BinaryType: (bytes | bytearray, lambda value: value.hex()),
    T.VariantType: (T.VariantVal, lambda value: value._stored),
    T.DateType: (date, lambda value: value.toordinal() - _EPOCH_DAY),
    T.TimestampType: (datetime, _instant),
    T.TimestampNTZType: (datetime, lambda value: (value.replace(tzinfo=None) - _EPOCH) // _MICROSECOND),
    T.DayTimeIntervalType: (timedelta, lambda value: value // _MICROSECOND),
}
_DECODINGS: dict[type[T.DataType], Converter] = {
    T.FloatType: float,
    T.DoubleType: float,
    T.BinaryType: bytes.fromhex,
    T.VariantType: T.VariantVal,
    T.DateType: lambda days: date.fromordinal(days + _EPOCH_DAY),
    T.TimestampType: _local_time,
    T.TimestampNTZType: lambda micros: _EPOCH + timedelta(microseconds=micros),
    T.DayTimeIntervalType: lambda micros: timedelta(microseconds=micros),
}


def encoder(data_type: T.DataType, nullable: bool = True, name: str = "", verify: bool = True) -> Converter:
    """Checks a value against its type. Without `verify`, a value of the wrong class becomes null."""
    accepted, convert = _encoding(data_type, name, verify)
    where, suffix = (f" ({name})", "_WITH_NAME") if name else ("", "")

    def encode(value: Any) -> Any:
        if value is None:
            if not nullable:
                raise PySparkValueError(
                    f"None was given where nulls are refused{where}.", f"FIELD_NOT_NULLABLE{suffix}"
                )
            return None
        if isinstance(value, accepted):
            return convert(value)
        if not verify:
            return None
        message = f"{value!r} is of class {type(value).__name__}, which {data_type} does not accept{where}."
        raise PySparkTypeError(message, f"FIELD_DATA_TYPE_UNACCEPTABLE{suffix}")

    return encode


def _encoding(data_type: T.DataType, name: str, verify: bool) -> tuple[Any, Converter]:
    if isinstance(data_type, T.IntegralType):
        return int, _integer_encoder(data_type, verify)
    if isinstance(data_type, T.DecimalType):
        return Decimal, lambda value: _unscaled(value, data_type)
    if isinstance(data_type, T.ArrayType):
        from array import array

        return list | tuple | array, _array_encoder(data_type, name, verify)
    if isinstance(data_type, T.MapType):
        key = encoder(data_type.keyType, False, f"a key of {name}", verify)
        item = encoder(data_type.valueType, data_type.valueContainsNull, f"a value of {name}", verify)
        return dict, lambda pairs: [[key(k), item(pairs[k])] for k in entering(pairs)]
    if isinstance(data_type, T.StructType):
        return object, _struct_encoder(data_type, name, verify)
    if isinstance(data_type, T.UserDefinedType):
        stored = encoder(data_type.sqlType(), True, name, verify)
        return object, lambda value: stored(data_type.serialize(value))
    if type(data_type) not in _ENCODINGS:
        return object, _refusal(data_type)
    return _ENCODINGS[type(data_type)]


def _array_encoder(array: T.ArrayType, name: str, verify: bool) -> Converter:
    element = encoder(array.elementType, array.containsNull, f"an element of {name}", verify)
    # Lists of words and of numbers are long. Those that need no change are told without a call for each element.
    plain = {T.StringType: {str}, T.DoubleType: {float}}.get(type(array.elementType))

    def encode(values: Any) -> list[Any]:
        if plain and set(map(type, values)) == plain and (str in plain or math.isfinite(sum(values))):
            return list(values)
        return [element(value) for value in values]

    return encode


def _integer_encoder(data_type: T.IntegralType, verify: bool) -> Converter:
    limit = 1 << _BITS[type(data_type)] - 1

    def encode(value: int) -> int | None:
        if isinstance(value, bool):
            return None
        if (verify and not -limit <= value < limit) or not -(2**63) <= value < 2**63:
            raise PySparkValueError(f"{value} does not fit in {data_type}.", "VALUE_OUT_OF_BOUNDS")
        return int((value + limit) % (2 * limit) - limit)

    return encode


def _unscaled(value: Decimal, data_type: T.DecimalType) -> str | None:
    if not value.is_finite():
        return None
    unscaled = int(_EXACT.to_integral_value(_EXACT.scaleb(value, data_type.scale)))
    if abs(unscaled) >= 10**data_type.precision:
        message = f"{value} does not fit in {data_type.simpleString()}."
        raise ArithmeticException(message, "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION")
    return str(unscaled)


def _struct_encoder(struct: T.StructType, name: str, verify: bool) -> Converter:
    names = struct.names
    inside = f" of {name}" if name else ""
    fields = [encoder(field.dataType, field.nullable, f"field {field.name}{inside}", verify) for field in struct]

    def encode(record: Any) -> list[Any]:
        if not isinstance(record, tuple | list):
            if not isinstance(record, dict) and not hasattr(record, "__dict__"):
                message = f"{record!r} is not a row of {struct.simpleString()}. A row of one value is written (value,)."
                raise PySparkTypeError(message, "FIELD_DATA_TYPE_UNACCEPTABLE" + "_WITH_NAME" * bool(name))
            record = list(map((record if isinstance(record, dict) else vars(record)).get, names))
        if len(record) != len(fields):
            message = f"The row {record!r} has {len(record)} values, for {len(fields)} fields."
            raise PySparkValueError(message, "FIELD_STRUCT_LENGTH_MISMATCH" + "_WITH_NAME" * bool(name))
        return [field(value) for field, value in zip(fields, record, strict=True)]

    return encode


def decoder(data_type: T.DataType) -> Converter:
    convert = _decoding(data_type)
    return _same if convert is _same else lambda value: None if value is None else convert(value)


def _decoding(data_type: T.DataType) -> Converter:
    if isinstance(data_type, T.DecimalType):
        return lambda digits: Decimal(f"{digits}E-{data_type.scale}")
    if isinstance(data_type, T.ArrayType):
        element = decoder(data_type.elementType)
        return _same if element is _same else lambda values: [element(value) for value in values]
    if isinstance(data_type, T.MapType):
        return _map_decoder(data_type)
    if isinstance(data_type, T.StructType):
        return _struct_decoder(data_type)
    if isinstance(data_type, T.UserDefinedType):
        stored = decoder(data_type.sqlType())
        return lambda value: data_type.deserialize(stored(value))
    if isinstance(data_type, T.YearMonthIntervalType | T.CalendarIntervalType):
        return _refusal(data_type)
    return _DECODINGS.get(type(data_type), _same)


def _map_decoder(data_type: T.MapType) -> Converter:
    key, item = decoder(data_type.keyType), decoder(data_type.valueType)

    def decode_map(pairs: list[list[Any]]) -> dict[Any, Any]:
        entries = {key(k): item(v) for k, v in pairs}
        return {k: entries[k] for k in leaving(entries)}

    return decode_map


def _struct_decoder(struct: T.StructType) -> Converter:
    names = struct.names
    decoders = [decoder(field.dataType) for field in struct]
    changing = [(position, decode) for position, decode in enumerate(decoders) if decode is not _same]

    def decode_row(values: list[Any]) -> T.Row:
        for position, decode in changing:
            values[position] = decode(values[position])
        return _create_row(names, values)

    return decode_row


def _same(value: Any) -> Any:
    return value


def _refusal(data_type: T.DataType) -> Converter:
    def refuse(value: Any) -> None:
        raise PySparkNotImplementedError(f"{data_type.simpleString()} has no Python value.", "NOT_IMPLEMENTED")

    return refuse
