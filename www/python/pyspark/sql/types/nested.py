"""Arrays, maps and structs."""

from collections.abc import Iterator
from typing import Any, Self

from pyspark.errors import PySparkIndexError, PySparkKeyError, PySparkTypeError, PySparkValueError
from pyspark.sql._names import quote_if_needed
from pyspark.sql.types.atomic import DataType, UserDefinedType


class ArrayType(DataType):
    def __init__(self, elementType: DataType, containsNull: bool = True) -> None:
        self.elementType = _checked("elementType", elementType)
        self.containsNull = containsNull

    def simpleString(self) -> str:
        return f"array<{self.elementType.simpleString()}>"

    def jsonValue(self) -> dict[str, Any]:
        return {"type": "array", "elementType": self.elementType.jsonValue(), "containsNull": self.containsNull}

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> Self:
        return cls(_from_json(json["elementType"]), json["containsNull"])

    def toNullable(self) -> "ArrayType":
        return ArrayType(_nullable(self.elementType))


class MapType(DataType):
    def __init__(self, keyType: DataType, valueType: DataType, valueContainsNull: bool = True) -> None:
        self.keyType = _checked("keyType", keyType)
        self.valueType = _checked("valueType", valueType)
        self.valueContainsNull = valueContainsNull

    def simpleString(self) -> str:
        return f"map<{self.keyType.simpleString()},{self.valueType.simpleString()}>"

    def jsonValue(self) -> dict[str, Any]:
        key, value = self.keyType.jsonValue(), self.valueType.jsonValue()
        return {"type": "map", "keyType": key, "valueType": value, "valueContainsNull": self.valueContainsNull}

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> Self:
        return cls(_from_json(json["keyType"]), _from_json(json["valueType"]), json["valueContainsNull"])

    def toNullable(self) -> "MapType":
        return MapType(_nullable(self.keyType), _nullable(self.valueType))


class StructField(DataType):
    def __init__(
        self, name: str, dataType: DataType, nullable: bool = True, metadata: dict[str, Any] | None = None
    ) -> None:
        if not isinstance(name, str):
            raise AssertionError(f"The name of a field must be a string, not {name!r}.")
        self.name = name
        self.dataType = _checked("dataType", dataType)
        self.nullable = nullable
        self.metadata = metadata or {}

    def simpleString(self) -> str:
        return f"{self.name}:{self.dataType.simpleString()}"

    def jsonValue(self) -> dict[str, Any]:
        data_type = self.dataType.jsonValue()
        return {"name": self.name, "type": data_type, "nullable": bool(self.nullable), "metadata": self.metadata}

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> Self:
        return cls(json["name"], _from_json(json["type"]), json.get("nullable", True), json.get("metadata"))

    def __repr__(self) -> str:
        return f"StructField('{self.name}', {self.dataType}, {self.nullable})"


class StructType(DataType):
    def __init__(self, fields: list[StructField] | None = None) -> None:
        self.fields = list(fields or [])
        if not all(isinstance(field, StructField) for field in self.fields):
            raise AssertionError("A StructType takes a list of StructField.")

    @property
    def names(self) -> list[str]:
        return [field.name for field in self.fields]

    def fieldNames(self) -> list[str]:
        return self.names

    def add(
        self,
        field: str | StructField,
        data_type: str | DataType | None = None,
        nullable: bool = True,
        metadata: dict[str, Any] | None = None,
    ) -> Self:
        if isinstance(field, str):
            if data_type is None:
                raise PySparkValueError("A field given by name needs a `data_type`.", "ARGUMENT_REQUIRED")
            parsed = _from_json(data_type) if isinstance(data_type, str) else data_type
            field = StructField(field, parsed, nullable, metadata)
        self.fields.append(field)
        return self

    def __iter__(self) -> Iterator[StructField]:
        return iter(self.fields)

    def __len__(self) -> int:
        return len(self.fields)

    def __getitem__(self, key: str | int | slice) -> Any:
        if isinstance(key, slice):
            return StructType(self.fields[key])
        if isinstance(key, str):
            if key not in self.names:
                raise PySparkKeyError(f"No field is named `{key}`.", "KEY_NOT_EXISTS")
            return self.fields[self.names.index(key)]
        if not isinstance(key, int):
            raise PySparkTypeError("A field is chosen by name, position or slice.", "NOT_EXPECTED_TYPE")
        if not -len(self) <= key < len(self):
            raise PySparkIndexError(f"There is no field at position {key}.", "INDEX_OUT_OF_RANGE")
        return self.fields[key]

    def simpleString(self) -> str:
        return f"struct<{','.join(field.simpleString() for field in self)}>"

    def jsonValue(self) -> dict[str, Any]:
        return {"type": "struct", "fields": [field.jsonValue() for field in self]}

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> Self:
        return cls([StructField.fromJson(field) for field in json["fields"]])

    def toNullable(self) -> "StructType":
        return StructType([StructField(field.name, _nullable(field.dataType), True, field.metadata) for field in self])

    def toDDL(self) -> str:
        return ",".join(_field_sql(field, " ") for field in self)

    def treeString(self, maxDepth: int = 2**31 - 1) -> str:
        return "root\n" + "".join(_tree(self, " |", maxDepth if maxDepth > 0 else 2**31))


def type_sql(data_type: DataType) -> str:
    if isinstance(data_type, ArrayType):
        return f"ARRAY<{type_sql(data_type.elementType)}>"
    if isinstance(data_type, MapType):
        return f"MAP<{type_sql(data_type.keyType)}, {type_sql(data_type.valueType)}>"
    if isinstance(data_type, StructType):
        return f"STRUCT<{', '.join(_field_sql(field, ': ') for field in data_type)}>"
    return data_type.simpleString().upper()


def _field_sql(field: StructField, separator: str) -> str:
    return quote_if_needed(field.name) + separator + type_sql(field.dataType) + " NOT NULL" * (not field.nullable)


def _tree(parent: DataType, indent: str, depth: int) -> Iterator[str]:
    children: list[tuple[str, DataType, str, bool]] = []
    if isinstance(parent, StructType):
        children = [(_escaped(field.name), field.dataType, "nullable", field.nullable) for field in parent]
    elif isinstance(parent, ArrayType):
        children = [("element", parent.elementType, "containsNull", parent.containsNull)]
    elif isinstance(parent, MapType):
        children = [("key", parent.keyType, "", False)]
        children.append(("value", parent.valueType, "valueContainsNull", parent.valueContainsNull))
    for name, child, flag, nullable in children if depth > 0 else []:
        written = child.simpleString() if isinstance(child, UserDefinedType) else child.jsonValue()
        nulls = f" ({flag} = {str(nullable).lower()})" if flag else ""
        yield f"{indent}-- {name}: {written if isinstance(written, str) else child.typeName()}{nulls}\n"
        yield from _tree(child, indent + "    |", depth - 1)


def _escaped(name: str) -> str:
    return name.translate({10: "\\n", 13: "\\r", 9: "\\t", 12: "\\f", 8: "\\b", 11: "\\v", 7: "\\a"})


def _nullable(data_type: DataType) -> DataType:
    return data_type.toNullable() if isinstance(data_type, ArrayType | MapType | StructType) else data_type


def _checked(name: str, data_type: DataType) -> DataType:
    if not isinstance(data_type, DataType):
        raise AssertionError(f"`{name}` must be a data type such as StringType(), not {data_type!r}.")
    return data_type


def _from_json(json: Any) -> DataType:
    from pyspark.sql.types.parsing import from_json

    return from_json(json)
