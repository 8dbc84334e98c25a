"""The folder that a notebook works in. Each has its own modules, since two may hold a `utils.py`."""

import importlib
import os
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

HOME = "/work"

current = HOME
edition = 0
"""How many times modules have been found replaced."""
is_driver = False
_set_aside: dict[str, dict[str, ModuleType]] = {}


def enter(folder: str) -> None:
    """Does nothing in the same folder, so that a notebook's own `os.chdir` lasts."""
    global current
    if folder == current:
        return
    os.makedirs(folder, exist_ok=True)
    _set_aside[current] = forget_modules()
    sys.modules.update(_set_aside.pop(folder, {}))
    os.chdir(folder)
    current = folder


def follow(folder: str, latest: int) -> None:
    """Has an executor import what the driver does. Where there is no executor, tasks run in the driver's Python."""
    global edition
    if is_driver:
        return
    if latest > edition:
        edition = latest
        forget_modules()
        _set_aside.clear()
    enter(folder)


def modules() -> dict[str, ModuleSpec]:
    """Those imported from the current folder."""
    loaded = [(name, module) for name, module in list(sys.modules.items()) if issubclass(type(module), ModuleType)]
    # Asking a lazy module for an attribute would load it.
    specs = {name: object.__getattribute__(module, "__dict__").get("__spec__") for name, module in loaded}
    return {name: spec for name, spec in specs.items() if isinstance(spec, ModuleSpec) and _is_here(spec)}


def forget_modules() -> dict[str, ModuleType]:
    forgotten = {name: sys.modules.pop(name) for name in modules()}
    importlib.invalidate_caches()
    return forgotten


def _is_here(spec: ModuleSpec) -> bool:
    places = [str(spec.origin)] if spec.has_location else spec.submodule_search_locations or ()
    return any(place.startswith(f"{current}/") for place in places)
