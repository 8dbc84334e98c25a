"""Bounds the depth of an expression as it is built.

Serialising or freeing a much deeper one overflows the browser's stack, which Pyodide cannot survive.
"""

from pyspark._engine import Json
from pyspark.errors import AnalysisException
from pyspark.sql._expr import Outer

_MAX_HEIGHT = 450


class _Measured(Json):
    """An expression that knows how many Columns deep it is."""

    __slots__ = ("height",)
    height: int


def measured(expr: Json) -> Json:
    if isinstance(expr, Outer):
        return expr
    result = _Measured(expr)
    result.height = 1 + _height(expr)
    if result.height > _MAX_HEIGHT:
        message = f"This expression chains more than {_MAX_HEIGHT} operations. Compute part of it in a column first."
        raise AnalysisException(message, "FAILED_TO_PARSE_TOO_COMPLEX")
    return result


def _height(part: object) -> int:
    if isinstance(part, _Measured):
        return part.height
    children = part.values() if isinstance(part, dict) else part if isinstance(part, list) else ()
    return max(map(_height, children), default=0)
