"""Adapts a module to the lab when a program first imports it, and no sooner."""

import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_adapters: dict[str, Callable[[Any], None]] = {}


def after_import(name: str, adapt: Callable[[Any], None]) -> None:
    if sys.modules.get(name):
        return adapt(sys.modules[name])
    _adapters[name] = adapt
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None = None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _adapters:
            return None
        for finder in list(sys.meta_path):
            if finder is not _Finder and (spec := finder.find_spec(name, path, target)):
                spec.loader = _Loader(spec, _adapters[name])  # type: ignore[assignment]
                return spec
        return None


class _Loader:
    def __init__(self, spec: ModuleSpec, adapt: Callable[[Any], None]) -> None:
        self._spec, self._adapt = spec, adapt
        self._loader: Any = spec.loader

    def exec_module(self, module: ModuleType) -> None:
        module.__loader__ = self._spec.loader = self._loader
        self._loader.exec_module(module)
        self._adapt(module)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)
