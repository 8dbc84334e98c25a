"""Lists what is documented, for the page's reference and for the tests."""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any, NamedTuple

from pyspark import _help
from pyspark._help.texts import ANY_CLASS, read

FUNCTIONS = "pyspark.sql.functions"
SQL_EXAMPLES = "functions/sql-examples"


class Topic(NamedTuple):
    module: str
    # The class that it is a member of, or "".
    owner: str
    name: str
    # None for a function that only SQL has.
    value: Any
    # Empty when nothing is written.
    text: str


def topics() -> Iterator[Topic]:
    """A member that comes from a documented class is listed under that class alone."""
    classes = {
        _help.find_class(import_module(module), name): (module, name)
        for module in _help.FILES
        for name in _help.texts_of(module)
        if name not in ("", ANY_CLASS)
    }
    yield from _functions(FUNCTIONS)
    for owner, (module, name) in classes.items():
        yield Topic(module, "", name, owner, owner.__doc__ or "")
        inherited = {id(value) for base in owner.__mro__[1:] if base in classes for _, value in _help.members(base)}
        for member, value in sorted(_help.members(owner)):
            if id(value) not in inherited and not _is_accessor(owner, member):
                yield Topic(module, name, member, value, inspect.cleandoc(_help.docstring(value) or ""))
    yield from _functions("pyspark.ml.functions")


def _is_accessor(owner: type, member: str) -> bool:
    """The class's own text lists its parameters."""
    found = re.fullmatch(r"[gs]et([A-Z])(\w*)", member)
    return bool(found and type(getattr(owner, found[1].lower() + found[2], None)).__name__ == "Param")


def _functions(name: str) -> Iterator[Topic]:
    module = import_module(name)
    texts = read([*_help.FILES[name], *[SQL_EXAMPLES] * (name == FUNCTIONS)])[""]
    public = [found for found in getattr(module, "__all__", ()) if inspect.isfunction(getattr(module, found))]
    for function in sorted({*texts, *public}, key=str.lower):
        value = vars(module).get(function)
        value = value if inspect.isfunction(value) else None
        yield Topic(name, "", function, value, texts.get(function) or (value and inspect.getdoc(value)) or "")
