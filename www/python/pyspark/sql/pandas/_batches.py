"""A pandas function on an executor, which knows the session's time zone only by being told."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

import pandas

from pyspark._worker import Pickle
from pyspark.errors import PySparkRuntimeError, PySparkTypeError, PySparkValueError
from pyspark.sql import types as T
from pyspark.sql._values import encoder
from pyspark.sql.pandas._from_series import fitted, pack, python_values
from pyspark.sql.pandas._packed import pack_json
from pyspark.sql.pandas._to_series import SeriesMaker
from pyspark.sql.types.parsing import from_json

# How the analyzer names the field of a keyword argument.
_KEYWORD = "=>"


class Job(NamedTuple):
    function: Callable[..., Any]
    zone: str
    is_grouped: bool
    iterates: bool


def evaluate(pickles: list[Pickle], parts: list[bytes]) -> list[bytes]:
    """The parts are the types of the columns, then the columns."""
    job, keywords, result = pickles[0].load()
    types, columns = list(map(from_json, json.loads(parts[0]))), parts[1:]
    if not columns:
        raise PySparkValueError("A pandas UDF needs at least one column.", "INVALID_PANDAS_UDF")
    maker = SeriesMaker(job.zone, for_function=True)
    if job.is_grouped:
        assert isinstance(types[0], T.ArrayType) and isinstance(types[0].elementType, T.StructType)
        values = (_reduced(job, maker, rows or [], types[0].elementType) for rows in json.loads(columns[0]))
        return [pack_json(list(map(encoder(result), (fitted(value, result, job.zone) for value in values))))]
    given = [
        maker.table(json.loads(packed), kind) if isinstance(kind, T.StructType) else maker.unpacked(packed, kind)
        for packed, kind in zip(columns, types, strict=True)
    ]
    answer = _mapped(job, given, keywords)
    _check_class(answer, result)
    if len(answer) != len(given[0]):
        message = f"The function was given {len(given[0])} rows, and returned {len(answer)}."
        raise PySparkRuntimeError(message, "RESULT_ROWS_MISMATCH")
    if isinstance(result, T.StructType):
        return [pack_json(list(map(encoder(result), rows_of(answer, result, job.zone))))]
    return [pack(answer, result, job.zone)]


def _mapped(job: Job, given: list[Any], keywords: tuple[str, ...]) -> Any:
    if job.iterates:
        return pandas.concat(job.function(iter([given[0] if len(given) == 1 else tuple(given)])))
    plain = len(given) - len(keywords)
    return job.function(*given[:plain], **dict(zip(keywords, given[plain:], strict=True)))


def _reduced(job: Job, maker: SeriesMaker, rows: list[Any], struct: T.StructType) -> Any:
    given = [(field.name, maker.series([row[at] for row in rows], field.dataType)) for at, field in enumerate(struct)]
    named = {name.removeprefix(_KEYWORD): column for name, column in given if name.startswith(_KEYWORD)}
    return job.function(*(column for name, column in given if not name.startswith(_KEYWORD)), **named)


def _check_class(answer: Any, data_type: T.DataType) -> None:
    wanted = pandas.DataFrame if isinstance(data_type, T.StructType) else pandas.Series
    if not isinstance(answer, wanted):
        message = f"The function must return a pandas {wanted.__name__}, and returned a {type(answer).__name__}."
        raise PySparkTypeError(message, "UDF_RETURN_TYPE")


def rows_of(table: Any, schema: T.StructType, zone: str) -> list[Any]:
    """Those of a pandas DataFrame that a function has returned."""
    _check_class(table, schema)
    labels = list(table.columns)
    if not labels and not len(table):
        return []
    by_name = any(isinstance(label, str) for label in labels)
    if len(labels) != len(schema) or (by_name and set(labels) != set(schema.names)):
        message = f"The function returned the columns {labels}, and its schema has {schema.names}."
        raise PySparkRuntimeError(message, "RESULT_COLUMN_NAMES_MISMATCH")
    columns = [
        python_values(table[field.name] if by_name else table.iloc[:, at], field.dataType, zone)
        for at, field in enumerate(schema)
    ]
    return list(zip(*columns, strict=True))
