"""`toPandas` and `createDataFrame`: whole frames to and from pandas, by column."""

import re
from base64 import b64decode
from typing import TYPE_CHECKING, Any

import numpy
import pandas

from pyspark import _engine, _pickling
from pyspark._engine import Json
from pyspark.errors import IllegalArgumentException
from pyspark.sql import types as T
from pyspark.sql._local import local_plan
from pyspark.sql.conf import RuntimeConfig, session_zone
from pyspark.sql.pandas._from_series import column_type, pack, python_values
from pyspark.sql.pandas._to_series import SeriesMaker, table_of
from pyspark.sql.types.parsing import as_fields, as_type

if TYPE_CHECKING:
    from pyspark.sql.classic.actions import Actions


def to_pandas(df: "Actions") -> Any:
    schema, maker = df._fresh_schema(), SeriesMaker(session_zone(), uses_arrow=_is_on("pyspark.enabled"))
    reply = _pickling.call("collect_columns", plan=df._plan)
    packed = reply["packed"]
    columns = [maker.unpacked(b64decode(packed.pop(0)), field.dataType) for field in schema]
    return table_of(columns, schema.names, reply["rows"])


def from_pandas(table: Any, schema: Any, verify: bool) -> Json:
    """As Spark does, it falls back on rows of Python values where Arrow is off or would refuse a column."""
    schema = as_type(schema) if isinstance(schema, str) else schema
    schema = list(map(str, table.columns)) if schema is None else schema
    columns = [column for _, column in table.items()]
    if _is_on("pyspark.enabled"):
        try:
            return _by_column(columns, len(table), schema)
        except (TypeError, ValueError, OverflowError):
            if not _is_on("pyspark.fallback.enabled"):
                raise
    types = [field.dataType for field in schema] if isinstance(schema, T.StructType) else [None] * len(columns)
    rows = list(zip(*map(_as_records_have_them, columns, types), strict=True))
    frame: Json = _engine.call("frame", "resolve", plan=local_plan(rows, schema, verify))
    return frame


def _by_column(columns: list[Any], rows: int, schema: Any) -> Json:
    if isinstance(schema, list | tuple):
        schema = T.StructType(list(map(T.StructField, schema, map(column_type, columns))))
    if not isinstance(schema, T.StructType) or len(schema) > len(columns):
        raise TypeError(f"{schema!r} is not the schema of {len(columns)} columns.")
    zone, packed = session_zone(), []
    for column, field in zip(columns, schema, strict=False):
        if not field.nullable and column.hasnans:
            raise ValueError(f"{field.name} cannot be null.")
        if isinstance(field.dataType, T.StringType) and column.dtype.kind != "O":
            raise TypeError(f"{field.name} does not hold text.")
        packed.append(pack(column, field.dataType, zone))
    is_large = sum(map(len, packed)) > _bytes(_setting("localRelationThreshold", "48m"))
    step = int(_setting("maxRecordsPerBatch", "10000"))
    frame: Json = _pickling.call(
        "from_columns",
        fields=as_fields(schema),
        columns={"rows": rows, "packed": list(map(_pickling.to_text, packed))},
        partition_rows=(step if step > 0 else rows) if is_large and rows else None,
    )
    return frame


def _as_records_have_them(column: Any, data_type: T.DataType | None) -> list[Any]:
    """NaN stays a number, and a naive time is local unless the schema says that it is an instant."""
    if column.dtype.kind in "Mm":
        is_zoned = isinstance(column.dtype, pandas.DatetimeTZDtype)
        naive = T.TimestampType() if is_zoned else T.TimestampNTZType()
        return python_values(column, data_type or naive, session_zone())
    return list(numpy.asarray(column).tolist())


def _setting(name: str, default: str) -> str:
    return str(RuntimeConfig().get(f"spark.sql.execution.arrow.{name}", default)).strip().lower()


def _is_on(name: str) -> bool:
    return _setting(name, "true") == "true"


def _bytes(size: str) -> int:
    match = re.fullmatch(r"(\d+)([kmgt]?)b?", size)
    if match is None:
        raise IllegalArgumentException(f"{size} is not a size, such as 48m.")
    return int(match[1]) << 10 * " kmgt".index(match[2] or " ")
