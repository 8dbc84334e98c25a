"""Functions that apply a function to the entries of an array or a map."""

import itertools
from collections.abc import Callable

from pyspark.errors import PySparkValueError
from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.functions._calls import invoke

_Function = Callable[..., Column]


def aggregate(
    col: ColumnOrName, initialValue: ColumnOrName, merge: _Function, finish: _Function | None = None
) -> Column:
    return invoke("aggregate", col, initialValue, _lambda(merge), _lambda(finish))


def reduce(col: ColumnOrName, initialValue: ColumnOrName, merge: _Function, finish: _Function | None = None) -> Column:
    return invoke("reduce", col, initialValue, _lambda(merge), _lambda(finish))


def array_sort(col: ColumnOrName, comparator: _Function | None = None) -> Column:
    return invoke("array_sort", col, _lambda(comparator))


def exists(col: ColumnOrName, f: _Function) -> Column:
    return invoke("exists", col, _lambda(f))


def filter(col: ColumnOrName, f: _Function) -> Column:
    return invoke("filter", col, _lambda(f))


def forall(col: ColumnOrName, f: _Function) -> Column:
    return invoke("forall", col, _lambda(f))


def map_filter(col: ColumnOrName, f: _Function) -> Column:
    return invoke("map_filter", col, _lambda(f))


def transform(col: ColumnOrName, f: _Function) -> Column:
    return invoke("transform", col, _lambda(f))


def transform_keys(col: ColumnOrName, f: _Function) -> Column:
    return invoke("transform_keys", col, _lambda(f))


def transform_values(col: ColumnOrName, f: _Function) -> Column:
    return invoke("transform_values", col, _lambda(f))


def map_zip_with(col1: ColumnOrName, col2: ColumnOrName, f: _Function) -> Column:
    return invoke("map_zip_with", col1, col2, _lambda(f))


def zip_with(left: ColumnOrName, right: ColumnOrName, f: _Function) -> Column:
    return invoke("zip_with", left, right, _lambda(f))


_numbers = itertools.count(1)


def _lambda(function: _Function | None) -> Column | None:
    """Calls the function once, on placeholders, to obtain its body."""
    if function is None:
        return None
    from inspect import signature

    parameters = signature(function).parameters.values()
    if any(p.kind not in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) for p in parameters):
        raise PySparkValueError(
            "The function must take plain positional arguments.", "UNSUPPORTED_PARAM_TYPE_FOR_HIGHER_ORDER_FUNCTION"
        )
    if not 1 <= len(parameters) <= 3:
        raise PySparkValueError(
            "The function must take one to three arguments.", "WRONG_NUM_ARGS_FOR_HIGHER_ORDER_FUNCTION"
        )
    names = [f"{letter}_{next(_numbers)}" for letter in "xyz"[: len(parameters)]]
    body = function(*(Column({"column": {"name": [name]}}) for name in names))
    if not isinstance(body, Column):
        raise PySparkValueError("The function must return a column.", "HIGHER_ORDER_FUNCTION_SHOULD_RETURN_COLUMN")
    return Column({"lambda": {"parameters": names, "body": body._expr}})
