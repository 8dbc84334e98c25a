"""Databricks' `dbutils`, on the workspace."""

import os
from typing import Any, NamedTuple, NoReturn

from pyspark import _places
from pyspark._engine import note
from pyspark._unsupported import refuse


class FileInfo(NamedTuple):
    path: str
    name: str
    size: int
    modificationTime: int

    def isDir(self) -> bool:
        return self.name.endswith("/")

    def isFile(self) -> bool:
        return not self.isDir()


class _Utility:
    _name = "dbutils"

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        raise refuse(f"{self._name}.{name}")

    def help(self, method: str | None = None) -> None:
        names = [name for name in dir(self) if not name.startswith("_") and name != "help"]
        print(f"In the lab, {self._name} has {', '.join(names)}.")


class _Files(_Utility):
    _name = "dbutils.fs"

    def ls(self, dir: str) -> list[FileInfo]:
        real = _existing(dir)
        shown = dir if ":" in dir else f"dbfs:/{dir.lstrip('/')}"
        if not os.path.isdir(real):
            return [_info(shown, real)]
        names = sorted(name for name in os.listdir(real) if not name.endswith(".crc"))
        return [_info(f"{shown.removesuffix('/')}/{name}", os.path.join(real, name)) for name in names]

    def head(self, file: str, maxBytes: int = 65536, max_bytes: int | None = None) -> str:
        with open(_existing(file), "rb") as opened:
            return opened.read(maxBytes if max_bytes is None else max_bytes).decode(errors="replace")

    def put(self, file: str, contents: str, overwrite: bool = False) -> bool:
        os.makedirs(os.path.dirname(_stored(file)), exist_ok=True)
        with open(_stored(file), "wb" if overwrite else "xb") as opened:
            print(f"Wrote {opened.write(contents.encode())} bytes.")
        return True

    def mkdirs(self, dir: str) -> bool:
        os.makedirs(_stored(dir), exist_ok=True)
        return True

    def rm(self, dir: str, recurse: bool = False) -> bool:
        real = _stored(dir)
        if not os.path.exists(real):
            return False
        if os.path.isdir(real) and os.listdir(real) and not recurse:
            raise OSError(f"{dir} is a folder that is not empty: pass recurse=True to remove it.")
        _places.remove(real)
        return True

    def cp(self, source: str, dest: str, recurse: bool = False) -> bool:
        return _copy(source, dest, recurse, moves=False)

    def mv(self, source: str, dest: str, recurse: bool = False) -> bool:
        return _copy(source, dest, recurse, moves=True)

    def mounts(self) -> list[object]:
        return []


def _stored(path: str) -> str:
    return _places.on_cluster(path if ":" in path else f"/{path.lstrip('/')}")


def _existing(path: str) -> str:
    if not os.path.exists(_stored(path)):
        # Courses look for the name of Java's exception to tell whether a path exists.
        raise FileNotFoundError(f"java.io.FileNotFoundException: the workspace has nothing at {path}.")
    return _stored(path)


def _info(shown: str, real: str) -> FileInfo:
    end, size = ("/", 0) if os.path.isdir(real) else ("", os.path.getsize(real))
    return FileInfo(shown + end, os.path.basename(real) + end, size, int(os.path.getmtime(real) * 1000))


def _copy(source: str, dest: str, recurse: bool, moves: bool) -> bool:
    if source.startswith(("http://", "https://")):
        from pyspark import _urls

        source, moves = f"file:{_urls.local_copy(source)}", False
    real, target = _existing(source), _stored(dest)
    if os.path.isdir(real) and not recurse:
        raise OSError(f"{source} is a folder: pass recurse=True.")
    if os.path.isfile(real) and (os.path.isdir(target) or dest.endswith("/")):
        target = os.path.join(target, os.path.basename(real))
    if real != target:
        _places.copy(real, target, moves)
    return True


widget_values: dict[str, str] = {}


class _Widgets(_Utility):
    """There are no fields to fill in: a widget has the value that the code last gave it."""

    _name = "dbutils.widgets"

    def text(self, name: str, defaultValue: str, label: str | None = None) -> None:
        widget_values[name] = _passed.get(name, defaultValue)
        note(f"The widget {name} is {widget_values[name]!r}. To change it, change its default value.")

    def combobox(self, name: str, defaultValue: str, choices: list[str], label: str | None = None) -> None:
        self.text(name, defaultValue)

    def dropdown(self, name: str, defaultValue: str, choices: list[str], label: str | None = None) -> None:
        if defaultValue not in choices:
            raise ValueError(f"The default value {defaultValue!r} of the widget {name} is not among its choices.")
        self.text(name, defaultValue)

    multiselect = dropdown

    def get(self, name: str) -> str:
        if name not in self.getAll():
            raise KeyError(f"InputWidgetNotDefined: there is no widget named {name}.")
        return self.getAll()[name]

    def getArgument(self, name: str, optional: str | None = None) -> str:
        return self.get(name) if optional is None else self.getAll().get(name, optional)

    def getAll(self) -> dict[str, str]:
        return widget_values | _passed

    def remove(self, name: str) -> None:
        widget_values.pop(name, None)

    def removeAll(self) -> None:
        widget_values.clear()


_passed: dict[str, str] = {}
"""To the notebook that is being run by another."""


class NotebookExit(SystemExit):
    def __init__(self, value: str) -> None:
        super().__init__()
        self.value = value


class _Notebook(_Utility):
    _name = "dbutils.notebook"

    def run(self, path: str, timeout_seconds: int = 0, arguments: dict[str, str] | None = None) -> str | None:
        """In variables of its own."""
        from pyspark import _shell

        widgets = dict(widget_values)
        try:
            return run_notebook(path, arguments or {}, {"__name__": "__main__", **_shell.given_names()})
        finally:
            widget_values.clear()
            widget_values.update(widgets)

    def exit(self, value: str) -> NoReturn:
        if not _depth:
            print(f"Notebook exited: {value}")
        raise NotebookExit(str(value))


_depth = 0


def run_notebook(path: str, arguments: dict[str, str], variables: dict[str, Any] | None = None) -> str | None:
    global _passed, _depth
    from pyspark._notebook import notebooks

    outer, _passed, _depth = _passed, {**_passed, **arguments}, _depth + 1
    try:
        notebooks.run(path, variables)
    except NotebookExit as stop:
        return stop.value
    finally:
        _passed, _depth = outer, _depth - 1
    return None


class _Library(_Utility):
    _name = "dbutils.library"

    def restartPython(self) -> None:
        note("Skipped restartPython(): what was installed can be imported at once.")


class DBUtils(_Utility):
    def __init__(self, spark: object = None) -> None:
        self.fs, self.widgets, self.notebook, self.library = _Files(), _Widgets(), _Notebook(), _Library()
