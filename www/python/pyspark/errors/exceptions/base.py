"""Spark's exception types."""

from pickle import PicklingError
from typing import Any


class PySparkException(Exception):
    def __init__(
        self,
        message: str | None = None,
        errorClass: str | None = None,
        messageParameters: dict[str, str] | None = None,
        contexts: list[Any] | None = None,
    ) -> None:
        super().__init__(message, errorClass, messageParameters)
        self._message = message or ""
        self._condition = errorClass
        self._parameters = messageParameters

    def getCondition(self) -> str | None:
        return self._condition

    getErrorClass = getCondition

    def getMessage(self) -> str:
        return f"[{self._condition}] {self._message}" if self._condition else self._message

    def getMessageParameters(self) -> dict[str, str] | None:
        return self._parameters

    def getSqlState(self) -> None:
        return None

    def getQueryContext(self) -> list[Any]:
        return []

    @property
    def desc(self) -> str:
        return self.getMessage()

    def __str__(self) -> str:
        return self.getMessage()


class AnalysisException(PySparkException): ...


class ParseException(AnalysisException): ...


class TempTableAlreadyExistsException(AnalysisException): ...


class IllegalArgumentException(PySparkException): ...


class NumberFormatException(IllegalArgumentException): ...


class ArithmeticException(PySparkException): ...


class ArrayIndexOutOfBoundsException(PySparkException): ...


class DateTimeException(PySparkException): ...


class PythonException(PySparkException): ...


class QueryExecutionException(PySparkException): ...


class SessionNotSameException(PySparkException): ...


class SparkNoSuchElementException(PySparkException): ...


class SparkRuntimeException(PySparkException): ...


class SparkUpgradeException(PySparkException): ...


class StreamingQueryException(PySparkException): ...


class UnknownException(PySparkException): ...


class UnsupportedOperationException(PySparkException): ...


class PySparkAssertionError(PySparkException, AssertionError): ...


class PySparkAttributeError(PySparkException, AttributeError): ...


class PySparkImportError(PySparkException, ImportError): ...


class PySparkIndexError(PySparkException, IndexError): ...


class PySparkKeyError(PySparkException, KeyError): ...


class PySparkNotImplementedError(PySparkException, NotImplementedError): ...


class PySparkPicklingError(PySparkException, PicklingError): ...


class PySparkRuntimeError(PySparkException, RuntimeError): ...


class PySparkTypeError(PySparkException, TypeError): ...


class PySparkValueError(PySparkException, ValueError): ...


def wrong_type(name: str, expected: str, value: object) -> PySparkTypeError:
    found = type(value).__name__
    parameters = {"arg_name": name, "expected_type": expected, "arg_type": found}
    return PySparkTypeError(f"`{name}` must be {expected}, not {found}.", "NOT_EXPECTED_TYPE", parameters)
