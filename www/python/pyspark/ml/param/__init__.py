"""Parameters, and the objects that have them."""

import copy
import os
from collections.abc import Callable
from typing import Any, Self

from pyspark.ml.param._converters import TypeConverters

__all__ = ["Param", "Params", "TypeConverters"]

_NO_OWNER = "undefined"


class Param:
    def __init__(self, parent: "Identifiable", name: str, doc: str, typeConverter: Callable[[Any], Any] | None = None):
        self.parent, self.name, self.doc = parent.uid, str(name), str(doc)
        self.typeConverter = typeConverter or TypeConverters.identity

    def _owned_by(self, uid: str) -> "Param":
        owned = copy.copy(self)
        owned.parent = uid
        return owned

    def __class_getitem__(cls, value_type: object) -> type["Param"]:
        return cls

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Param) and (self.parent, self.name) == (other.parent, other.name)

    def __hash__(self) -> int:
        return hash((self.parent, self.name))

    def __str__(self) -> str:
        return f"{self.parent}__{self.name}"

    def __repr__(self) -> str:
        return f"Param(parent={self.parent!r}, name={self.name!r}, doc={self.doc!r})"


ParamMap = dict[Param, Any]


class Identifiable:
    def __init__(self) -> None:
        self.uid = f"{type(self).__name__}_{os.urandom(6).hex()}"

    def __repr__(self) -> str:
        return self.uid


class Params(Identifiable):
    """A class declares its parameters as attributes, and each instance gets its own copies of them."""

    def __init__(self) -> None:
        super().__init__()
        self._paramMap: ParamMap = {}
        self._defaultParamMap: ParamMap = {}
        for ancestor in reversed(type(self).__mro__):
            for name, declared in vars(ancestor).items():
                if isinstance(declared, Param):
                    setattr(self, name, declared._owned_by(self.uid))
            self._setDefault(**vars(ancestor).get("_defaults", {}))
        if self.hasParam("outputCol"):
            self._setDefault(outputCol=f"{self.uid}__output")

    @staticmethod
    def _dummy() -> Identifiable:
        nobody = Identifiable()
        nobody.uid = _NO_OWNER
        return nobody

    @property
    def params(self) -> list[Param]:
        return [value for _, value in sorted(vars(self).items()) if isinstance(value, Param)]

    def hasParam(self, paramName: str) -> bool:
        return isinstance(vars(self).get(paramName), Param)

    def getParam(self, paramName: str) -> Param:
        if not self.hasParam(paramName):
            raise AttributeError(f"{type(self).__name__} has no parameter {paramName}.")
        param: Param = vars(self)[paramName]
        return param

    def _resolveParam(self, param: str | Param) -> Param:
        if isinstance(param, Param) and param.parent != self.uid:
            raise ValueError(f"The parameter {param} does not belong to {self.uid}.")
        return param if isinstance(param, Param) else self.getParam(param)

    def isSet(self, param: str | Param) -> bool:
        return self._resolveParam(param) in self._paramMap

    def hasDefault(self, param: str | Param) -> bool:
        return self._resolveParam(param) in self._defaultParamMap

    def isDefined(self, param: str | Param) -> bool:
        return self.isSet(param) or self.hasDefault(param)

    def getOrDefault(self, param: str | Param) -> Any:
        return (self._paramMap if self.isSet(param) else self._defaultParamMap)[self._resolveParam(param)]

    def explainParam(self, param: str | Param) -> str:
        param = self._resolveParam(param)
        maps = (("default", self._defaultParamMap), ("current", self._paramMap))
        state = ", ".join(f"{word}: {values[param]}" for word, values in maps if param in values)
        return f"{param.name}: {param.doc} ({state or 'undefined'})"

    def explainParams(self) -> str:
        return "\n".join(map(self.explainParam, self.params))

    def extractParamMap(self, extra: ParamMap | None = None) -> ParamMap:
        return {**self._defaultParamMap, **self._paramMap, **(extra or {})}

    def set(self, param: Param, value: Any) -> None:
        self._set(**{self._resolveParam(param).name: value})

    def clear(self, param: Param) -> None:
        self._paramMap.pop(self._resolveParam(param), None)

    def _store(self, target: ParamMap, values: dict[str, Any]) -> Self:
        for name, value in values.items():
            param = self.getParam(name)
            try:
                target[param] = None if value is None else param.typeConverter(value)
            except TypeError as cause:
                raise TypeError(f"Invalid value for {name}: {cause}.") from None
        return self

    def _set(self, **values: Any) -> Self:
        return self._store(self._paramMap, values)

    def _setDefault(self, **values: Any) -> Self:
        return self._store(self._defaultParamMap, values)

    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = copy.copy(self)
        twin._paramMap, twin._defaultParamMap = {}, {}
        self._copyValues(twin, extra)
        return twin

    def _copyValues(self, to: Any, extra: ParamMap | None = None) -> Any:
        """`extra` may also hold parameters of other objects, which are left out."""
        if not isinstance(extra or {}, dict) or not all(isinstance(key, Param) for key in extra or {}):
            raise TypeError("Parameters are given as a dict whose keys are Param objects, such as lr.maxIter.")
        for store, values in ((to._setDefault, self._defaultParamMap), (to._set, {**self._paramMap, **(extra or {})})):
            store(
                **{key.name: value for key, value in values.items() if key.parent == self.uid and to.hasParam(key.name)}
            )
        return to

    def _resetUid(self, newUid: str) -> Self:
        self.uid = newUid
        vars(self).update(
            {name: value._owned_by(newUid) for name, value in vars(self).items() if isinstance(value, Param)}
        )
        self._paramMap = {param._owned_by(newUid): value for param, value in self._paramMap.items()}
        self._defaultParamMap = {param._owned_by(newUid): value for param, value in self._defaultParamMap.items()}
        return self


def declare(
    owner: type, name: str, doc: str, converter: Callable[[Any], Any] | None, default: Any = None, setter: bool = True
) -> None:
    """Gives a class a parameter, with its getter and its setter unless the class has its own."""
    setattr(owner, name, Param(Params._dummy(), name, doc, converter))
    if default is not None:
        owner._defaults = {**vars(owner).get("_defaults", {}), name: default}  # type: ignore[attr-defined]
    title = name[0].upper() + name[1:]
    accessors: dict[str, Callable[..., Any]] = {f"get{title}": lambda self: self.getOrDefault(name)}
    if setter:
        accessors[f"set{title}"] = lambda self, value: self._set(**{name: value})
    for accessor, method in accessors.items():
        if not hasattr(owner, accessor):
            method.__name__, method.__doc__ = accessor, f"{accessor[:3].title()}s `{name}`: {doc}."
            setattr(owner, accessor, method)


class Configurable(Params):
    """Takes its parameters as keyword arguments. One that is None is left unset."""

    def __init__(self, **values: Any) -> None:
        super().__init__()
        self.setParams(**values)

    def setParams(self, **values: Any) -> Self:
        for name in values:
            if not self.hasParam(name):
                raise TypeError(f"{type(self).__name__} has no parameter {name}.")
        return self._set(**{name: value for name, value in values.items() if value is not None})
