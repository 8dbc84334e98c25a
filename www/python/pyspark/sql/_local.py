"""`createDataFrame`: rows held by the program, as a plan."""

from collections.abc import Iterable
from typing import Any

from pyspark._engine import Json
from pyspark.errors import PySparkValueError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql._inference import infer_schema
from pyspark.sql._values import encoder
from pyspark.sql.types import DataType, StructField, StructType
from pyspark.sql.types.parsing import as_fields, as_type


def local_plan(data: Iterable[Any], schema: Any, verify: bool) -> Json:
    if not isinstance(schema, DataType | str | list | tuple | None):
        raise wrong_type("schema", "StructType, a list of names or str", schema)
    if isinstance(schema, str):
        schema = as_type(schema)
    if type(data).__module__.partition(".")[0] == "numpy":
        from pyspark.sql._numpy import rows_of_array

        rows, schema = rows_of_array(data, schema)
        return _plan(schema, _encoded(rows, schema, verify), parallelized=False)
    rows = list(data)
    if not isinstance(schema, DataType):
        return _inferred(rows, schema)
    if not isinstance(schema, StructType):
        schema, rows = StructType([StructField("value", schema)]), [(value,) for value in rows]
    return _plan(schema, _encoded(rows, schema, verify))


def _inferred(rows: list[Any], names: list[str] | None) -> Json:
    schema = infer_schema(rows, names)
    # Rows given as dicts are read by their own names, so the new ones come afterwards.
    encoded = _encoded(rows, schema, verify=False)
    rename_fields(schema, names)
    return _plan(schema, encoded)


def rename_fields(schema: StructType, names: list[str] | None) -> None:
    if len(names or []) > len(schema):
        raise PySparkValueError(f"{names} are too many names for {len(schema)} columns.", "AXIS_LENGTH_MISMATCH")
    for field, name in zip(schema, names or [], strict=False):
        field.name = name


def _encoded(rows: list[Any], schema: StructType, verify: bool) -> list[Any]:
    encode = encoder(schema, verify=verify)
    return [[None] * len(schema) if row is None else encode(row) for row in rows]


def _plan(schema: StructType, rows: list[Any], parallelized: bool = True) -> Json:
    return {"local": {"fields": as_fields(schema), "rows": rows, "parallelized": parallelized}}
