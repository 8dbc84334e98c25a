"""Loads a package at the moment that something imports it, on the driver or on an executor.

A package comes from the folder that `packageUrl` names, else from the site, else from the wheels that `pip` has put
in the workspace.
"""

from __future__ import annotations

import os
import sys
from importlib import invalidate_caches
from importlib.machinery import PathFinder

# This module is part of every start of Python, so it imports the rest when a package is needed.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from importlib.metadata import Distribution, DistributionFinder
    from typing import IO, Any, Protocol

    Entry = dict[str, Any]

    class Host(Protocol):
        """`www/engine/python/packages.js`"""

        siteUrl: str
        packageUrl: str | None

        def siteIndex(self) -> str: ...
        def pyodideIndex(self) -> str: ...
        def download(self, url: str) -> Any: ...
        def report(self, name: str | None, size: int) -> None: ...


INSTALLED = "/work/.packages"
"""Where `pip` puts wheels: in the workspace, so that they are saved and executors see them."""

active: Loader | None = None
"""None outside the browser, where Python has packages of its own."""


def start(host: Host) -> None:
    global active
    active = Loader(host, next(folder for folder in sys.path if folder.endswith("site-packages")))
    sys.meta_path.insert(sys.meta_path.index(PathFinder), active)


def canonical(name: str) -> str:
    return name.lower().replace("_", "-").replace(".", "-")


class Loader:
    """A finder that finds nothing itself: it unpacks a package just before Python looks on the path."""

    def __init__(self, host: Host, folder: str) -> None:
        import json

        self.host, self._folder = host, folder
        self.site: dict[str, Any] = json.loads(host.siteIndex())
        self._sources: list[tuple[str, dict[str, Entry]]] = [(host.siteUrl, self.site["packages"])]
        if host.packageUrl:
            self._sources.insert(0, (host.packageUrl, json.loads(host.pyodideIndex())))
        self._providers = {
            module: name for _, entries in self._sources for name in entries for module in entries[name]["imports"]
        }
        self._loaded: set[str] = set()
        self._modules_of_wheel: dict[str, set[str]] = {}

    def find_spec(self, module: str, path: object = None, target: object = None) -> None:
        if path is not None or module in sys.stdlib_module_names:
            return
        name = self._providers.get(module)
        if name in self._loaded or self._is_users_own(module):
            return
        wheels = [] if name in self.site["packages"] else self._installed_wheels()
        if wheel := next((wheel for wheel in wheels if module in self._modules_in(wheel)), None):
            self._load_installed(wheel)
        elif name:
            self._load(name, module)

    def find_distributions(self, context: DistributionFinder.Context) -> Iterator[Distribution]:
        """So that `importlib.metadata.version` knows a package before its first import."""
        name = canonical(context.name or "")
        if name in self.site["packages"]:
            self._load(name, name)
        for wheel in self._installed_wheels():
            if canonical(wheel.partition("-")[0]) == name:
                self._load_installed(wheel)
        return iter(())

    def _is_users_own(self, module: str) -> bool:
        """A folder of data named `pandas` is not, and neither is what an interrupted load has left."""
        spec = PathFinder.find_spec(module)
        return bool(spec and spec.origin and not spec.origin.startswith(self._folder))

    def _load(self, name: str, module: str) -> None:
        if name in self._loaded:
            return
        faults = []
        for url, entries in self._sources:
            if name in entries:
                try:
                    return self._load_from(url, entries, name)
                except OSError as error:
                    faults.append(str(error))
        raise ModuleNotFoundError(f"{name} could not be loaded: {'; '.join(faults)}.", name=module)

    def _load_from(self, url: str, entries: dict[str, Entry], name: str) -> None:
        import io

        entry = entries[name]
        # Nothing imports a shared library, so it comes with the first package that links it.
        for library in map(canonical, entry["depends"]):
            if library not in self._loaded and library in entries and not entries[library]["imports"]:
                self._load_from(url, entries, library)
        self.host.report(name, entry.get("size", 0))
        try:
            self._unpack(io.BytesIO(self.download(url + entry["file_name"], entry["sha256"])))
            self._loaded.add(name)
        finally:
            self.host.report(None, 0)

    def download(self, url: str, sha256: str | None = None) -> bytes:
        import hashlib

        answer = self.host.download(url)
        if isinstance(answer, str):
            raise OSError(f"{url} {answer}")
        content: bytes = answer.to_bytes()
        if sha256 and hashlib.sha256(content).hexdigest() != sha256:
            raise OSError(f"{url} is not the file that was expected")
        return content

    def _installed_wheels(self) -> list[str]:
        try:
            return sorted(name for name in os.listdir(INSTALLED) if name.endswith((".whl", ".zip")))
        except OSError:
            return []

    def _modules_in(self, wheel: str) -> set[str]:
        import zipfile

        if wheel not in self._modules_of_wheel:
            try:
                with zipfile.ZipFile(f"{INSTALLED}/{wheel}") as archive:
                    paths = filter(None, map(_installed_path, archive.namelist()))
                    tops = {path.split("/")[0].split(".")[0] for path in paths}
                    self._modules_of_wheel[wheel] = set(filter(str.isidentifier, tops))
            except zipfile.BadZipFile:
                return set()
        return self._modules_of_wheel[wheel]

    def _load_installed(self, wheel: str) -> None:
        libraries = [name for name in self._installed_wheels() if name.endswith(".zip")]
        for name in (*libraries, wheel):
            if name not in self._loaded:
                self._unpack(f"{INSTALLED}/{name}")
                self._loaded.add(name)

    def forget_installed(self, wheel: str) -> set[str]:
        """Removes what was unpacked from a wheel that is about to leave the workspace, and names its modules."""
        import shutil

        modules = self._modules_in(wheel)
        self._modules_of_wheel.pop(wheel, None)
        if wheel in self._loaded:
            self._loaded.remove(wheel)
            name, version = wheel.split("-")[:2]
            for top in os.listdir(self._folder):
                if top.split(".")[0] in modules or top.lower() == f"{name}-{version}.dist-info".lower():
                    path = f"{self._folder}/{top}"
                    (shutil.rmtree if os.path.isdir(path) else os.remove)(path)
            invalidate_caches()
        return modules

    def _unpack(self, file: str | IO[bytes]) -> None:
        import zipfile

        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                if path := _installed_path(member.filename):
                    member.filename = path
                    archive.extract(member, self._folder)
        sys.path_importer_cache.pop(self._folder, None)


def _installed_path(name: str) -> str | None:
    """Where a file of a wheel goes. Its scripts and headers go nowhere."""
    top, _, rest = name.partition("/")
    if ".." in name.split("/"):
        return None
    if not top.endswith(".data"):
        return name
    kind, _, path = rest.partition("/")
    return path if kind in ("purelib", "platlib") else None


def advice(module: str) -> str:
    """What to do about a module that could not be imported."""
    if active and module in active.site["leftOut"]:
        return (
            f"This copy of the lab was built without {module}. With a network, `%pip install "
            f"{active.site['leftOut'][module]}` fetches it. Whoever hosts the lab can add it: see docs/building.md."
        )
    return "`%pip install NAME` adds a package to the lab. A .py file in the workspace can be imported too."
