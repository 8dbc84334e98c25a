"""Lists the names of `pyspark` and their help for the page, so that it does not need Python loaded."""

import builtins
import importlib
import inspect
import json
import os
import re
import sys
import types
from typing import Any

# A name's parameters if it can be called, the module or class that it is or gives, and the number of its topic.
Entry = tuple[str | None, str | None, int | None]

_STARS: dict[object, str] = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}


def describe_api(sources: str) -> tuple[str, str]:
    """JSON of `{module or class: {name: Entry}}`, and of the topics. A class's entry has its instances' type."""
    folders = [f"{sources}/{name}" for name in os.listdir(sources)]
    sys.path[:0] = folders
    sys.dont_write_bytecode = True
    engine = sys.modules["_etincelle"] = types.ModuleType("_etincelle")
    vars(engine)["call"] = None
    from pyspark._help import reference

    owners: dict[str, object] = {}
    for name in sorted(name for folder in folders for name in _public_modules(folder)):
        owners[name] = module = importlib.import_module(name)
        classes = [value for value in vars(module).values() if _is_our_class(value)]
        inner = [value for outer in classes for value in vars(outer).values() if _is_our_class(value)]
        owners.update({_key(value): value for value in classes + inner})
    topics = list(reference.topics())
    # A function may have several names and be in several classes, each with a topic.
    numbers: dict[object, int] = {}
    for at, topic in enumerate(topics):
        value = id(topic.value)
        numbers.update(dict.fromkeys([value, (value, topic.name), (value, topic.name, topic.owner)], at))
    del numbers[id(None)]
    api = {name: _members(owner, owners, numbers) for name, owner in owners.items()}
    described = [_described(topic) for topic in topics]
    return json.dumps(api, separators=(",", ":")), json.dumps(described, separators=(",", ":"))


def _described(topic: Any) -> dict[str, str | None]:
    signature = _parameters(topic.value, defaults=True) if callable(topic.value) else None
    # A function that only SQL has belongs to no module.
    module = None if topic.value is None else topic.module
    return {"module": module, "owner": topic.owner, "name": topic.name, "parameters": signature, "text": topic.text}


def _public_modules(folder: str) -> list[str]:
    paths = [f"{at}/{name}" for at, _, names in os.walk(f"{folder}/pyspark") for name in names]
    names = [path[len(folder) + 1 : -3].removesuffix("/__init__") for path in paths if path.endswith(".py")]
    # Importing the shell starts a session, and there is no engine here.
    return [name.replace("/", ".") for name in names if "/_" not in name and name != "pyspark/shell"]


def _is_our_class(value: object) -> bool:
    return isinstance(value, type) and value.__module__.startswith("pyspark")


def _key(owner: type) -> str:
    """`pyspark.ml` and `pyspark.mllib` have many names in common."""
    return f"mllib.{owner.__name__}" if owner.__module__.startswith("pyspark.mllib") else owner.__name__


def _members(owner: object, owners: dict[str, object], numbers: dict[object, int]) -> dict[str, Entry]:
    members: dict[str, Entry] = {}
    own = _key(owner) if isinstance(owner, type) else None
    for name in dir(owner):
        value = inspect.getattr_static(owner, name, None)
        value = value.__func__ if isinstance(value, classmethod | staticmethod | types.MethodType) else value
        home = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None)
        if name.startswith("_") or (own is None and not str(home).startswith("pyspark")):
            continue
        keys = [(id(value), name, getattr(owner, "__qualname__", "")), (id(value), name), id(value)]
        topic = next((numbers[key] for key in keys if key in numbers), None)
        if inspect.ismodule(value):
            members[name] = (None, value.__name__, None)
        elif isinstance(value, type):
            members[name] = (_parameters(value), _key(value), topic)
        elif name == "fit" and hasattr(owner, "_model_class"):
            members[name] = (_parameters(value), _key(owner._model_class), topic)
        elif inspect.isfunction(value):
            members[name] = (_parameters(value), _result(value, own, owners), topic)
        else:
            getters = (getattr(value, "fget", None), getattr(value, "func", None), getattr(value, "__get__", None))
            getter, kind = next(filter(None, getters), None), type(value).__name__
            members[name] = (None, _result(getter, own, owners) or (kind if kind in owners else None), topic)
    for name in _engine_parameters(owner):
        title, topic = name[0].upper() + name[1:], numbers.get(id(owner))
        accessors = {
            name: (None, "Param", topic),
            f"get{title}": ("", None, topic),
            f"set{title}": ("value", own, topic),
        }
        members = {**accessors, **members}
    return members


def _engine_parameters(owner: object) -> list[str]:
    """A model's class learns its parameters from the engine, which is not here, but its help lists them."""
    listed = (owner.__doc__ or "").partition("\nParameters:")[2].partition("\n\n")[0]
    return re.findall(r"^  (\w+)", listed, re.MULTILINE) if _is_our_class(owner) else []


def _parameters(function: object, defaults: bool = False) -> str:
    if listed := _engine_parameters(function):
        return "…" if defaults else ", ".join(listed)
    try:
        parameters = inspect.signature(function).parameters.values() if callable(function) else []
    except (ValueError, NameError):
        return ""
    return ", ".join(
        _STARS.get(one.kind, "") + one.name + (_default(one) if defaults else "")
        for one in parameters
        if one.name not in ("self", "cls")
    )


def _default(parameter: inspect.Parameter) -> str:
    if parameter.default is parameter.empty:
        return ""
    return f"={parameter.default!r}" if isinstance(parameter.default, str | int | float | None) else "=…"


def _result(function: object, own: str | None, owners: dict[str, object]) -> str | None:
    try:
        annotation = getattr(function, "__annotations__", {}).get("return", "")
    except NameError:
        return None
    text = annotation.__name__ if isinstance(annotation, type) else str(annotation)
    name = re.split(r"[\[ |]", text)[0].rpartition(".")[2]
    if str(getattr(function, "__module__", "")).startswith("pyspark.mllib") and f"mllib.{name}" in owners:
        return f"mllib.{name}"
    return own if name == "Self" else name if name in owners and not hasattr(builtins, name) else None
