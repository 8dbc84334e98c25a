"""Turns the engine's errors into the exceptions that PySpark raises for them."""

from typing import Any

from pyspark.errors.exceptions.base import (
    AnalysisException,
    ArithmeticException,
    ArrayIndexOutOfBoundsException,
    DateTimeException,
    IllegalArgumentException,
    NumberFormatException,
    ParseException,
    PySparkException,
    PythonException,
    SparkNoSuchElementException,
    SparkRuntimeException,
    SparkUpgradeException,
    UnknownException,
    UnsupportedOperationException,
)

_BY_KIND: dict[str, type[PySparkException]] = {
    "analysis": AnalysisException,
    "parse": ParseException,
    "arithmetic": ArithmeticException,
    "number_format": NumberFormatException,
    "date_time": DateTimeException,
    "array_index": ArrayIndexOutOfBoundsException,
    "no_such_element": SparkNoSuchElementException,
    "illegal_argument": IllegalArgumentException,
    "runtime": SparkRuntimeException,
    "unsupported": UnsupportedOperationException,
    "python": PythonException,
}


def from_engine(error: dict[str, Any]) -> BaseException:
    if error["kind"] == "cancelled":
        return KeyboardInterrupt()
    message = error["message"]
    if position := error.get("position"):
        message += f" (line {position['line']}, column {position['column']})"
    changed = (error.get("condition") or "").startswith("INCONSISTENT_BEHAVIOR_CROSS_VERSION")
    kind = SparkUpgradeException if changed else _BY_KIND.get(error["kind"], UnknownException)
    return kind(message, error.get("condition"), error.get("parameters"))
