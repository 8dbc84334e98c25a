"""JSON, CSV and XML inside a column."""

from collections.abc import Mapping

from pyspark.errors import PySparkValueError
from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.conf import setting_text
from pyspark.sql.functions._calls import invoke, lit, unary
from pyspark.sql.types import DataType

json_array_length = unary("json_array_length")
json_object_keys = unary("json_object_keys")


def from_csv(col: ColumnOrName, schema: DataType | Column | str, options: Mapping[str, object] | None = None) -> Column:
    return invoke("from_csv", col, _schema(schema), _options(options))


def from_json(
    col: ColumnOrName, schema: DataType | Column | str, options: Mapping[str, object] | None = None
) -> Column:
    return invoke("from_json", col, _schema(schema), _options(options))


def from_xml(col: ColumnOrName, schema: DataType | Column | str, options: Mapping[str, object] | None = None) -> Column:
    return invoke("from_xml", col, _schema(schema), _options(options))


def get_json_object(col: ColumnOrName, path: Column | str) -> Column:
    return invoke("get_json_object", col, lit(path))


def schema_of_csv(csv: Column | str, options: Mapping[str, object] | None = None) -> Column:
    return invoke("schema_of_csv", lit(csv), _options(options))


def schema_of_json(json: Column | str, options: Mapping[str, object] | None = None) -> Column:
    return invoke("schema_of_json", lit(json), _options(options))


def schema_of_xml(xml: Column | str, options: Mapping[str, object] | None = None) -> Column:
    return invoke("schema_of_xml", lit(xml), _options(options))


def to_csv(col: ColumnOrName, options: Mapping[str, object] | None = None) -> Column:
    return invoke("to_csv", col, _options(options))


def to_json(col: ColumnOrName, options: Mapping[str, object] | None = None) -> Column:
    return invoke("to_json", col, _options(options))


def to_xml(col: ColumnOrName, options: Mapping[str, object] | None = None) -> Column:
    return invoke("to_xml", col, _options(options))


def xpath(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath", xml, path)


def xpath_boolean(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath_boolean", xml, path)


def xpath_double(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath_double", xml, path)


def xpath_float(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath_float", xml, path)


def xpath_int(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath_int", xml, path)


def xpath_long(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath_long", xml, path)


def xpath_number(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath_number", xml, path)


def xpath_short(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath_short", xml, path)


def xpath_string(xml: ColumnOrName, path: ColumnOrName) -> Column:
    return invoke("xpath_string", xml, path)


def json_tuple(col: ColumnOrName, *fields: str) -> Column:
    if not fields:
        raise PySparkValueError("json_tuple() takes at least one field.", "CANNOT_BE_EMPTY")
    return invoke("json_tuple", col, *map(lit, fields))


def _schema(schema: DataType | Column | str) -> Column:
    return lit(schema.json() if isinstance(schema, DataType) else schema)


def _options(options: Mapping[str, object] | None) -> Column | None:
    if not options:
        return None
    return invoke("map", *(lit(setting_text(part)) for pair in options.items() for part in pair))
