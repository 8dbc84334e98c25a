"""The user's own modules, which are files that change while Python runs."""

import importlib
import os
import sys
from importlib.machinery import FileFinder, SourceFileLoader, SourcelessFileLoader
from typing import Any

_WORKSPACE = "/" if sys.platform == "emscripten" else os.getcwd() + os.sep
_OURS = os.path.dirname(os.path.dirname(__file__)) + os.sep

_sources: dict[str, bytes] = {}
"""By path, as they were imported."""

_followed: list[str] = []


def is_users(path: str) -> bool:
    return path.startswith(_WORKSPACE) and not path.startswith(("/lib/", _OURS)) and "site-packages" not in path


def of_workspace() -> list[str]:
    def place(module: object) -> str:
        spec = getattr(module, "__dict__", {}).get("__spec__")
        return str(spec.origin) if spec and spec.has_location else ""

    return [name for name, module in list(sys.modules.items()) if is_users(place(module))]


def search_path() -> list[str]:
    """The entries of `sys.path` that an executor lacks, since they depend on what the driver has done."""
    return [path for path in map(os.path.abspath, sys.path) if is_users(path + os.sep)]


class _Loader(SourceFileLoader):
    def get_code(self, fullname: str) -> Any:
        """Never from bytecode, which takes a file written twice in a second for the same."""
        _sources[self.path] = self.get_data(self.path)
        return self.source_to_code(_sources[self.path], self.path)


class _Finder(FileFinder):
    def find_spec(self, fullname: str, target: Any = None) -> Any:
        """The time of a folder does not change with its files, so its list is never kept."""
        self.invalidate_caches()
        return super().find_spec(fullname, target)


def _finder_for(path: str) -> _Finder:
    if not is_users(os.path.abspath(path) + os.sep) or os.path.isfile(path) or ".zip/" in path:
        raise ImportError(path)
    return _Finder(path, (_Loader, [".py"]), (SourcelessFileLoader, [".pyc"]))


def watch() -> None:
    if _finder_for not in sys.path_hooks:
        sys.path_hooks.insert(0, _finder_for)
        for path in [path for path in sys.path_importer_cache if is_users(os.path.abspath(path) + os.sep)]:
            del sys.path_importer_cache[path]


def follow(paths: list[str]) -> None:
    """On an executor: looks where the driver does, and forgets the modules if one has changed or moved."""
    global _followed
    watch()
    if paths != _followed or any(_content(path) != source for path, source in _sources.items()):
        for name in of_workspace():
            del sys.modules[name]
        _sources.clear()
        sys.path[:] = paths + [path for path in sys.path if path not in paths and path not in _followed]
        _followed = paths
        importlib.invalidate_caches()


def _content(path: str) -> bytes | None:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return None
