"""Modules whose file was replaced between two cells, by a drop, a lesson or another tab. `import` reads them afresh.

What a cell writes itself follows Python's rule, as in Jupyter: it takes `importlib.reload`.
"""

import builtins
import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from pathlib import Path
from typing import Any

from pyspark import _engine, _folder

_left: dict[str, tuple[ModuleSpec, bytes | None]] = {}
"""By path, each module and its file as the last cell left them."""
_noted: dict[str, bytes | None] = {}
"""The replacements that have been found already."""


@contextmanager
def watching() -> Iterator[None]:
    """Around a cell. A module stays in `sys.modules` until it is imported again, or `reload` would refuse it."""
    loaded = _folder.modules()
    found = {path: _content(path) for path, spec in _files(loaded).items() if _is_as_left(path, spec)}
    replaced = {path: content for path, content in found.items() if content != _left[path][1]}
    news = [path for path, content in replaced.items() if (path, content) not in _noted.items()]
    _noted.update(replaced)
    _folder.edition += bool(news)
    plain_import = builtins.__import__

    def outdated() -> set[str]:
        return {
            path for path, spec in _files(_folder.modules()).items() if path in replaced and _is_as_left(path, spec)
        }

    def import_afresh(name: str, *arguments: Any, **options: Any) -> Any:
        # All of them, since any may hold names that came from a replaced one.
        if name.partition(".")[0] in loaded and outdated():
            _folder.forget_modules()
        return plain_import(name, *arguments, **options)

    if replaced:
        builtins.__import__ = import_afresh
    try:
        yield
    finally:
        if builtins.__import__ is import_afresh:
            builtins.__import__ = plain_import
        still = outdated() if replaced else set()
        for path, spec in _files(_folder.modules()).items():
            if path not in still:
                _left[path] = spec, _content(path)
                _noted.pop(path, None)
            elif path in news:
                name = os.path.relpath(path, _folder.current)
                _engine.note(f"{name} has changed since it was imported. Run its import again to use the new one.")


def _files(modules: dict[str, ModuleSpec]) -> dict[str, ModuleSpec]:
    return {spec.origin: spec for spec in modules.values() if spec.has_location and spec.origin}


def _is_as_left(path: str, spec: ModuleSpec) -> bool:
    """Importing or reloading a module gives it another spec."""
    return path in _left and _left[path][0] is spec


def _content(path: str) -> bytes | None:
    try:
        return Path(path).read_bytes()
    except OSError:
        return None
