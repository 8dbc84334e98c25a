"""Data types from their JSON form and from SQL text."""

from importlib import import_module
from typing import Any

from pyspark import _engine
from pyspark.errors import PySparkValueError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql.types import atomic
from pyspark.sql.types.atomic import DataType
from pyspark.sql.types.nested import ArrayType, MapType, StructType

_PLAIN: dict[str, type[DataType]] = {
    kind.typeName(): kind
    for kind in (
        *(atomic.NullType, atomic.BooleanType, atomic.StringType, atomic.BinaryType, atomic.VariantType),
        *(atomic.ByteType, atomic.ShortType, atomic.IntegerType, atomic.LongType),
        *(atomic.FloatType, atomic.DoubleType, atomic.DecimalType),
        *(atomic.DateType, atomic.TimestampType, atomic.TimestampNTZType, atomic.CalendarIntervalType),
    )
}
_SIZED: dict[str, Any] = {
    kind.typeName(): kind for kind in (atomic.DecimalType, atomic.CharType, atomic.VarcharType, atomic.TimeType)
}
_NESTED: dict[str, type[ArrayType | MapType | StructType]] = {"array": ArrayType, "map": MapType, "struct": StructType}


def from_json(json: Any) -> DataType:
    if isinstance(json, str):
        return _from_name(json)
    if json["type"] in _NESTED:
        return _NESTED[json["type"]].fromJson(json)
    module, _, name = json.get("pyClass", "").rpartition(".")
    if json["type"] != "udt" or not module:
        raise PySparkValueError(f"{json} is not a data type.", "UNSUPPORTED_DATA_TYPE")
    user_type: DataType = getattr(import_module(module), name)()
    return user_type


def _from_name(name: str) -> DataType:
    if name in _PLAIN:
        return _PLAIN[name]()
    base, _, sizes = name.removesuffix(")").partition("(")
    if base in _SIZED and sizes:
        sized: DataType = _SIZED[base](*map(int, sizes.split(",")))
        return sized
    units = name.removeprefix("interval ").split(" to ")
    for interval in (atomic.DayTimeIntervalType, atomic.YearMonthIntervalType):
        if name.startswith("interval ") and set(units) <= set(interval._units):
            return interval(*map(interval._units.index, units))
    raise PySparkValueError(f"`{name}` is not the name of a data type.", "CANNOT_PARSE_DATATYPE")


def parse_ddl(text: str) -> DataType:
    return from_json(_engine.call("frame", "parse_type", text=text))


def as_type(data_type: DataType | str, name: str = "dataType") -> DataType:
    if isinstance(data_type, str):
        return parse_ddl(data_type)
    if not isinstance(data_type, DataType):
        raise wrong_type(name, "DataType or str", data_type)
    return data_type


def as_fields(schema: StructType | str) -> list[dict[str, Any]]:
    """A schema in the form that the engine takes."""
    parsed = as_type(schema, "schema")
    if not isinstance(parsed, StructType):
        raise wrong_type("schema", "StructType or a list of fields as text", parsed)
    return [field.jsonValue() for field in parsed]
