"""Types with no other type inside."""

import json
from typing import Any, ClassVar

from pyspark.errors import PySparkRuntimeError


class DataType:
    _sql_name: ClassVar[str | None] = None

    @classmethod
    def typeName(cls) -> str:
        return cls.__name__.removesuffix("Type").lower()

    @classmethod
    def fromDDL(cls, ddl: str) -> "DataType":
        from pyspark.sql.types.parsing import parse_ddl

        return parse_ddl(ddl)

    def simpleString(self) -> str:
        return self._sql_name or self.typeName()

    def jsonValue(self) -> Any:
        return self.typeName()

    def json(self) -> str:
        return json.dumps(self.jsonValue(), separators=(",", ":"), sort_keys=True)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, vars(self).values()))})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self.simpleString())


class NullType(DataType):
    @classmethod
    def typeName(cls) -> str:
        return "void"


class AtomicType(DataType): ...


class NumericType(AtomicType): ...


class IntegralType(NumericType): ...


class FractionalType(NumericType): ...


class BooleanType(AtomicType): ...


class BinaryType(AtomicType): ...


class DateType(AtomicType): ...


class TimestampType(AtomicType): ...


class VariantType(AtomicType): ...


class FloatType(FractionalType): ...


class DoubleType(FractionalType): ...


class ByteType(IntegralType):
    _sql_name = "tinyint"


class ShortType(IntegralType):
    _sql_name = "smallint"


class IntegerType(IntegralType):
    _sql_name = "int"


class LongType(IntegralType):
    _sql_name = "bigint"


class TimestampNTZType(AtomicType):
    @classmethod
    def typeName(cls) -> str:
        return "timestamp_ntz"


class CalendarIntervalType(DataType):
    @classmethod
    def typeName(cls) -> str:
        return "interval"


class _Parameterised(AtomicType):
    """A type whose JSON form is its SQL name, parameters included."""

    def simpleString(self) -> str:
        return f"{self.typeName()}({','.join(map(str, vars(self).values()))})"

    def jsonValue(self) -> str:
        return self.simpleString()


class StringType(_Parameterised):
    def __init__(self, collation: str = "UTF8_BINARY") -> None:
        self.collation = collation

    def simpleString(self) -> str:
        return "string" if self.collation == "UTF8_BINARY" else f"string collate {self.collation}"

    def __repr__(self) -> str:
        return "StringType()" if self.collation == "UTF8_BINARY" else super().__repr__()


class CharType(_Parameterised):
    def __init__(self, length: int) -> None:
        self.length = length


class VarcharType(_Parameterised):
    def __init__(self, length: int) -> None:
        self.length = length


class TimeType(_Parameterised):
    def __init__(self, precision: int = 6) -> None:
        self.precision = precision


class DecimalType(_Parameterised, FractionalType):
    def __init__(self, precision: int = 10, scale: int = 0) -> None:
        self.precision = precision
        self.scale = scale

    def __repr__(self) -> str:
        return f"DecimalType({self.precision},{self.scale})"


class AnsiIntervalType(_Parameterised):
    _units: ClassVar[tuple[str, ...]]

    def __init__(self, startField: int | None = None, endField: int | None = None) -> None:
        last = len(self._units) - 1
        self.startField = startField or 0
        self.endField = endField if endField is not None else last if startField is None else startField
        if not 0 <= self.startField <= self.endField <= last:
            raise PySparkRuntimeError(f"No interval goes from {startField} to {endField}.", "INVALID_INTERVAL_CASTING")

    def simpleString(self) -> str:
        first, last = self._units[self.startField], self._units[self.endField]
        return f"interval {first}" if first == last else f"interval {first} to {last}"


class DayTimeIntervalType(AnsiIntervalType):
    DAY, HOUR, MINUTE, SECOND = range(4)
    _units = ("day", "hour", "minute", "second")


class YearMonthIntervalType(AnsiIntervalType):
    YEAR, MONTH = range(2)
    _units = ("year", "month")


class UserDefinedType(DataType):
    """A Python class stored as `sqlType()`. The engine knows MLlib's vectors and matrices."""

    @classmethod
    def typeName(cls) -> str:
        return cls.__name__.lower()

    @classmethod
    def sqlType(cls) -> DataType:
        raise NotImplementedError

    @classmethod
    def module(cls) -> str:
        return cls.__module__

    @classmethod
    def scalaUDT(cls) -> str:
        return ""

    def serialize(self, obj: Any) -> Any:
        raise NotImplementedError

    def deserialize(self, datum: Any) -> Any:
        raise NotImplementedError

    def simpleString(self) -> str:
        return "udt"

    def jsonValue(self) -> Any:
        name = f"{self.module()}.{type(self).__name__}"
        return {"type": "udt", "class": self.scalaUDT(), "pyClass": name, "sqlType": self.sqlType().jsonValue()}
