"""Compares schemas and rows."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from pyspark.errors import PySparkAssertionError
from pyspark.sql import DataFrame, Row
from pyspark.sql.types import StructType


def assertSchemaEqual(actual: StructType, expected: StructType, ignoreNullable: bool = True) -> None:
    same = actual.simpleString() == expected.simpleString() if ignoreNullable else actual == expected
    if not same:
        raise PySparkAssertionError(f"The schema is\n{actual}\ninstead of\n{expected}", "DIFFERENT_SCHEMA")


def assertDataFrameEqual(
    actual: DataFrame | Sequence[Row],
    expected: DataFrame | Sequence[Row],
    checkRowOrder: bool = False,
    rtol: float = 1e-5,
    atol: float = 1e-8,
    ignoreNullable: bool = True,
) -> None:
    if isinstance(actual, DataFrame) and isinstance(expected, DataFrame):
        assertSchemaEqual(actual.schema, expected.schema, ignoreNullable)
    sides = [side.collect() if isinstance(side, DataFrame) else side for side in (actual, expected)]
    pairs = zip_longest(*(rows if checkRowOrder else sorted(rows, key=str) for rows in sides))
    faults = [f"{got} instead of {wanted}" for got, wanted in pairs if not _close(got, wanted, rtol, atol)]
    if faults:
        raise PySparkAssertionError("\n".join(["Some rows differ:", *faults]), "DIFFERENT_ROWS")


def _close(a: Any, b: Any, rtol: float, atol: float) -> bool:
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(_close(x, y, rtol, atol) for x, y in zip(a, b, strict=True))
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_close(a[key], b[key], rtol, atol) for key in a)
    if isinstance(a, float) and isinstance(b, float):
        return a == b or abs(a - b) <= atol + rtol * abs(b) or (math.isnan(a) and math.isnan(b))
    return bool(a == b)
