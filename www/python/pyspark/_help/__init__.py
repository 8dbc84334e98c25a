"""Gives PySpark's classes and functions their docstrings, from the text files of this folder.

docs/help.md describes those files. A module's texts are read when it is imported, and no sooner: the `__doc__` of a
function cannot be computed on demand.
"""

import sys
from collections.abc import Iterator, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import FunctionType, MethodType, ModuleType
from typing import Any

from pyspark._help.texts import ANY_CLASS, Texts, read

_FAMILIES = "general aggregates strings dates collections"
_ML = (
    "param base pipeline feature classification regression clustering recommendation fpm evaluation tuning stat linalg"
)
_MLLIB = "regression classification tree clustering recommendation fpm feature"

# The files that document each module.
FILES = {
    "pyspark.sql": ["sql/dataframe", "sql/column", "sql/files", "sql/session"],
    "pyspark.sql.functions": ["generated/functions", *(f"functions/{name}" for name in _FAMILIES.split())],
    "pyspark.sql.types": ["sql/types"],
    "pyspark": ["core/rdd", "core/context"],
    **{f"pyspark.ml.{name}": [f"ml/{name}", "ml/common"] for name in _ML.split()},
    "pyspark.ml.functions": ["ml/functions"],
    **{f"pyspark.mllib.{name}": [f"mllib/{name}", "mllib/common"] for name in _MLLIB.split()},
}
# The modules whose classes have their parameters defined by the engine.
WITH_PARAMETERS = "feature classification regression clustering recommendation fpm evaluation".split()
for _name in WITH_PARAMETERS:
    FILES[f"pyspark.ml.{_name}"].append(f"generated/{_name}")


def install() -> None:
    """Documents the modules that are imported already, and the others as they come."""
    for name in FILES.keys() & sys.modules.keys():
        _attach(sys.modules[name])
    sys.meta_path.insert(0, _Importer)


def texts_of(module: str) -> Texts:
    return read(FILES[module])


def find_class(module: ModuleType, name: str) -> Any:
    found: Any = module
    for part in name.split("."):
        found = getattr(found, part)
    return found


def members(owner: type) -> Iterator[tuple[str, Any]]:
    """The public methods and properties of a class, as the objects that hold their docstrings."""
    found = {name: value for base in reversed(owner.__mro__[:-1]) for name, value in vars(base).items()}
    for name, value in found.items():
        if not name.startswith("_"):
            value = value.__func__ if isinstance(value, classmethod | staticmethod | MethodType) else value
            if hasattr(type(value), "__get__") and (isinstance(value, property) or hasattr(value, "__dict__")):
                yield name, value


def _attach(module: ModuleType) -> None:
    texts = texts_of(module.__name__)
    shared = texts.pop(ANY_CLASS, {})
    for name, text in texts.pop("", {}).items():
        function = vars(module).get(name)
        # A function with several names keeps the text of its own.
        if isinstance(function, FunctionType) and (function.__name__ == name or not function.__doc__):
            function.__doc__ = text
    for name, own in texts.items():
        owner = find_class(module, name)
        owner.__doc__ = own[""]
        for member, value in members(owner):
            if member in own:
                value.__doc__ = own[member]
            elif member in shared and not docstring(value):
                value.__doc__ = shared[member]


def docstring(value: object) -> str | None:
    """Its own: a descriptor would otherwise answer with that of its class."""
    return None if value.__doc__ is type(value).__doc__ else value.__doc__


class _Importer:
    """An import hook. It lets the usual loader run a module, then attaches the texts."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    @classmethod
    def find_spec(cls, name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        spec: Any = PathFinder.find_spec(name, path) if name in FILES else None
        if spec:
            spec.loader = cls(spec.loader)
        found: ModuleSpec | None = spec
        return found

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        _attach(module)
