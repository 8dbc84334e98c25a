"""Describes the notebook's variables, for the page. It starts no job, and calls no method that a user wrote."""

import builtins
import datetime
import decimal
import inspect
import sys
from collections import Counter, OrderedDict, defaultdict, deque
from contextlib import suppress
from itertools import islice
from typing import Any

from pyspark import RDD, SparkContext
from pyspark._engine import Json
from pyspark.sql import Column, DataFrame, Row, SparkSession, SQLContext

_WIDTH = 160
_MOST_ITEMS = 12
_MOST_COLUMNS = 200
_MOST_DOCUMENTATION = 20_000
_PLAIN = (
    bool,
    float,
    complex,
    range,
    type(None),
    decimal.Decimal,
    datetime.date,
    datetime.datetime,
    datetime.timedelta,
)
_BRACKETS: dict[type, str] = {list: "[]", deque: "[]", tuple: "()", set: "{}", frozenset: "{}"}
_DICTS = (dict, defaultdict, Counter, OrderedDict)


def variables(names: dict[str, Any]) -> list[Json]:
    """What the user's cells made: neither what they imported nor what the shell provides."""
    shown = [name for name, value in list(names.items()) if isinstance(name, str) and _is_users(name, value)]
    return [_variable(name, names[name]) for name in sorted(shown, key=str.lower)]


def _is_users(name: str, value: Any) -> bool:
    kind = type(value)
    if name.startswith("_") or issubclass(kind, type(sys) | SparkSession | SparkContext | SQLContext):
        return False
    if issubclass(kind, type) or kind.__name__ in ("function", "method", "builtin_function_or_method"):
        return bool(value.__module__ == "__main__")
    return not str(kind.__module__).startswith(("typing", "__future__", "pyspark._", "pyspark.dbutils"))


def _variable(name: str, value: Any) -> Json:
    kind = type(value)
    package = str(kind.__module__).partition(".")[0]
    prefix = "" if package in ("builtins", "__main__", "pyspark") else f"{package}."
    described: Json = {"name": name, "type": "RDD" if issubclass(kind, RDD) else prefix + kind.__name__}
    # A value that cannot be described still has its name and its type.
    with suppress(Exception):
        described.update(_details(value, kind, package))
    return described


def _details(value: Any, kind: type, package: str) -> Json:
    if issubclass(kind, DataFrame):
        return {"shape": [None, len(value.columns)], "columns": value.dtypes[:_MOST_COLUMNS]}
    if package == "pandas" and kind.__name__ == "DataFrame":
        columns = [(_preview(name).strip("'"), str(of)) for name, of in islice(value.dtypes.items(), _MOST_COLUMNS)]
        return {"shape": value.shape, "columns": columns}
    if (package, kind.__name__) in (("numpy", "ndarray"), ("pandas", "Series")):
        return {"shape": value.shape, "value": str(value.dtype)}
    if kind.__name__ == "function":
        return {"value": _cut(f"({', '.join(inspect.signature(value).parameters)})")}
    size = {"shape": [len(value)]} if kind in (*_BRACKETS, *_DICTS) else {}
    text = _preview(value)
    return size if text == f"<{kind.__name__}>" else {**size, "value": _cut(text)}


def _preview(value: Any, depth: int = 3) -> str:
    kind = type(value)
    if kind in (str, bytes):
        return repr(value[:_WIDTH])
    if kind is int:
        return repr(value) if value.bit_length() < 3 * _WIDTH else f"≈2**{value.bit_length()}"
    if kind in _PLAIN or kind is Column:
        return repr(value)
    if kind.__module__ == "numpy" and issubclass(kind, sys.modules["numpy"].generic):
        return str(value)
    if kind is Row and "__fields__" in vars(value):
        fields = zip(value.__fields__, value, strict=True)
        return _listed("Row(", (f"{name}={_preview(item, depth - 1)}" for name, item in fields), ")", depth)
    if kind in _DICTS:
        pairs = (f"{_preview(key, depth - 1)}: {_preview(item, depth - 1)}" for key, item in value.items())
        return _listed("{", pairs, "}", depth)
    if kind in _BRACKETS:
        start, end = _BRACKETS[kind][0], _BRACKETS[kind][1]
        items = _listed(start, (_preview(item, depth - 1) for item in value), end, depth)
        return f"{items[:-1]},)" if kind is tuple and len(value) == 1 else items if value else repr(value)
    return f"<{kind.__name__}>"


def _listed(start: str, items: Any, end: str, depth: int) -> str:
    first = list(islice(items, _MOST_ITEMS + 1)) if depth > 0 else ["…"]
    return start + ", ".join(first[:_MOST_ITEMS] + ["…"] * (len(first) > _MOST_ITEMS)) + end


def _cut(text: str) -> str:
    return text if len(text) <= _WIDTH else f"{text[:_WIDTH]}…"


def documentation(path: str, names: dict[str, Any]) -> Json | None:
    """The parameters and docstring of a name such as `pd.read_csv`. Properties are described, not evaluated."""
    first, *rest = path.split(".")
    try:
        value = names[first] if first in names else vars(builtins)[first]
        for name in rest:
            if inspect.isdatadescriptor(value):
                return None
            value = inspect.getattr_static(value, name)
    except (KeyError, AttributeError):
        return None
    value = value.__func__ if isinstance(value, classmethod | staticmethod) else value
    parameters = None
    if inspect.isroutine(value) or inspect.isclass(value):
        with suppress(ValueError, TypeError, NameError):
            listed = inspect.signature(value).parameters.values()
            parameters = ", ".join(_parameter(one) for one in listed if one.name not in ("self", "cls"))
    text = (inspect.getdoc(value) or "")[:_MOST_DOCUMENTATION]
    return {"parameters": parameters, "text": text}


def _parameter(parameter: inspect.Parameter) -> str:
    name = str(parameter.replace(annotation=parameter.empty, default=parameter.empty))
    return name if parameter.default is parameter.empty else f"{name}={_preview(parameter.default)}"
