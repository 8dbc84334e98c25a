"""How a function's arguments become a call. Unless it is wrapped in `lit`, a string names a column."""

from collections.abc import Callable, Sequence
from typing import Any

from pyspark.errors import PySparkValueError
from pyspark.sql import _expr
from pyspark.sql.classic.column import Column, ColumnOrName, column_expr, value_expr


def lit(col: Any) -> Column:
    if isinstance(col, list) and any(isinstance(item, Column) for item in col):
        raise PySparkValueError("A list of columns is not a literal. Use array().", "COLUMN_IN_LIST")
    return col if isinstance(col, Column) else Column(value_expr(col))


def invoke(name: str, *args: Any) -> Column:
    """Trailing arguments that are None were left out by the caller."""
    while args and args[-1] is None:
        args = args[:-1]
    return Column(_expr.call(name, map(column_expr, args)))


def unary(name: str) -> Callable[..., Column]:
    def function(col: ColumnOrName) -> Column:
        return Column(_expr.call(name, [column_expr(col)]))

    function.__name__ = function.__qualname__ = name
    function.__module__ = "pyspark.sql.functions"
    return function


def with_settings(call: Column, **settings: Any) -> Column:
    return Column({"call": {**call._expr["call"], **settings}})


def optional(value: Any) -> Column | None:
    return None if value is None else lit(value)


def number(value: ColumnOrName | float | None) -> ColumnOrName | None:
    return value if isinstance(value, str) else optional(value)


def or_literal(col: ColumnOrName | None, default: Any) -> ColumnOrName:
    return lit(default) if col is None else col


def spread(cols: Sequence[Any]) -> Sequence[Any]:
    return list(cols[0]) if len(cols) == 1 and isinstance(cols[0], list | set | tuple) else cols
