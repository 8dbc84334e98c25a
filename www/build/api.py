"""Lists the names of `pyspark` for the editor's completion, so that it does not need Python loaded."""

import builtins
import importlib
import inspect
import json
import os
import re
import sys
import types

# A name's parameters if it can be called, and the module or class that it is or gives.
Entry = tuple[str | None, str | None]


def describe_api(sources: str) -> str:
    """JSON of `{module or class: {name: [parameters, type]}}`. A class's entry has the type of its instances."""
    folders = [f"{sources}/{name}" for name in os.listdir(sources)]
    sys.path[:0] = folders
    sys.dont_write_bytecode = True
    engine = sys.modules["_etincelle"] = types.ModuleType("_etincelle")
    vars(engine)["call"] = None
    owners: dict[str, object] = {}
    for name in sorted(name for folder in folders for name in _public_modules(folder)):
        owners[name] = module = importlib.import_module(name)
        owners.update({value.__name__: value for value in vars(module).values() if _is_our_class(value)})
    api = {name: _members(owner, owners) for name, owner in owners.items()}
    return json.dumps(api, separators=(",", ":"))


def _public_modules(folder: str) -> list[str]:
    paths = [f"{at}/{name}" for at, _, names in os.walk(f"{folder}/pyspark") for name in names]
    names = [path[len(folder) + 1 : -3].removesuffix("/__init__") for path in paths if path.endswith(".py")]
    # Importing the shell starts a session, and there is no engine here.
    return [name.replace("/", ".") for name in names if "/_" not in name and name != "pyspark/shell"]


def _is_our_class(value: object) -> bool:
    return isinstance(value, type) and value.__module__.startswith("pyspark")


def _members(owner: object, owners: dict[str, object]) -> dict[str, Entry]:
    members: dict[str, Entry] = {}
    own = owner.__name__ if isinstance(owner, type) else None
    for name in dir(owner):
        value = inspect.getattr_static(owner, name, None)
        value = value.__func__ if isinstance(value, classmethod | staticmethod) else value
        home = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None)
        if name.startswith("_") or (own is None and not str(home).startswith("pyspark")):
            continue
        if inspect.ismodule(value):
            members[name] = (None, value.__name__)
        elif isinstance(value, type):
            members[name] = (_parameters(value), value.__name__)
        elif inspect.isfunction(value):
            members[name] = (_parameters(value), _result(value, own, owners))
        else:
            getter = getattr(value, "fget", None) or getattr(value, "func", None)
            kind = type(value).__name__
            members[name] = (None, _result(getter, own, owners) or (kind if kind in owners else None))
    return members


def _parameters(function: object) -> str:
    try:
        parameters = inspect.signature(function).parameters.values() if callable(function) else []
    except (ValueError, NameError):
        return ""
    stars: dict[object, str] = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return ", ".join(stars.get(one.kind, "") + one.name for one in parameters if one.name not in ("self", "cls"))


def _result(function: object, own: str | None, owners: dict[str, object]) -> str | None:
    try:
        annotation = getattr(function, "__annotations__", {}).get("return", "")
    except NameError:
        return None
    text = annotation.__name__ if isinstance(annotation, type) else str(annotation)
    name = re.split(r"[\[ |]", text)[0].rpartition(".")[2]
    return own if name == "Self" else name if name in owners and not hasattr(builtins, name) else None
