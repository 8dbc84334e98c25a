"""The classes that the engine implements. Their parameters and accessors come from its definitions."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar, NoReturn, Self

from pyspark import _engine
from pyspark._engine import Json
from pyspark._unsupported import refuse
from pyspark.ml._java import JavaView
from pyspark.ml.base import Estimator, Model, Transformer
from pyspark.ml.linalg import Matrix, MatrixUDT, Vector, VectorUDT
from pyspark.ml.linalg._vectors import as_vector
from pyspark.ml.param import Configurable, TypeConverters, declare
from pyspark.ml.util import Persistent
from pyspark.sql import DataFrame, SparkSession

_CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "integer": TypeConverters.toInt,
    "number": TypeConverters.toFloat,
    "boolean": TypeConverters.toBoolean,
    "choice": TypeConverters.toString,
    "text": TypeConverters.toString,
    "texts": TypeConverters.toListString,
    "integers": TypeConverters.toListInt,
    "numbers": TypeConverters.toListFloat,
    "number_lists": TypeConverters.toListListFloat,
    "vector": TypeConverters.toVector,
    "matrix": TypeConverters.toMatrix,
}
_JVM_WORDS = {"True": "true", "False": "false", "nan": "NaN"}
_DATA = "data/model.bin"
_unused_models: list[int] = []


class ModelId(int):
    """Keeps a model alive in the engine."""

    def __del__(self, unused: list[int] = _unused_models) -> None:
        unused.append(int(self))

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise refuse("pickling a model or using it inside a task. Call its transform or its save instead")


def request(name: str, /, **fields: Any) -> Any:
    if _unused_models:
        _engine.call("ml", "release", models=[_unused_models.pop() for _ in range(len(_unused_models))])
    return _engine.call("ml", name, **fields)


def plan_of(dataset: DataFrame) -> Any:
    if not isinstance(dataset, DataFrame):
        raise TypeError(f"A DataFrame is needed, not a {type(dataset).__name__}.")
    return dataset._plan


def encoded(value: Any) -> Any:
    if isinstance(value, Vector | Matrix):
        value = value.__UDT__.serialize(value)
    if isinstance(value, list | tuple):
        return [encoded(item) for item in value]
    return repr(float(value)) if isinstance(value, float) and not math.isfinite(value) else value


def decoded(answer: Any) -> Any:
    match answer:
        case list():
            return [decoded(item) if isinstance(item, dict | list) else item for item in answer]
        case {"float": text}:
            return float(text)
        case {"vector": stored}:
            return VectorUDT().deserialize(stored)
        case {"matrix": [*stored, by_rows]}:
            # PySpark prints this flag as a number on the matrices of a model.
            return MatrixUDT().deserialize((*stored, int(by_rows)))
        case {"record": entries}:
            return {name: decoded(item) for name, item in entries.items()}
        case {"frame": frame}:
            return DataFrame._from_frame(frame, SparkSession.builder.getOrCreate())
    return answer


def measure(class_name: str, dataset: DataFrame, **params: Any) -> Any:
    stage = {"class": class_name, "params": {name: encoded(value) for name, value in params.items()}}
    return decoded(request("measure", stage=stage, plan=plan_of(dataset)))


class EngineStage(Configurable, Persistent):
    _engine_class: ClassVar[str]
    _owner: ClassVar[type]
    _model: ModelId | None = None

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith("pyspark.") and cls.__module__ != __name__:
            cls._engine_class, cls._owner = vars(cls).get("_engine_class", cls.__name__), cls

    def __init__(self, **values: Any) -> None:
        # Not on import, since tasks import these modules too and cannot reach the engine.
        if "_engine_params" not in vars(self._owner):
            _declare_params(self._owner, self._engine_class)
        super().__init__(**values)

    @property
    def _java_obj(self) -> JavaView:
        return JavaView(self)

    def _stage(self) -> Json:
        known = vars(self._owner)["_engine_params"]
        values = {param.name: encoded(value) for param, value in self.extractParamMap().items() if param.name in known}
        return {"class": self._engine_class, "params": values, "model": self._model}

    def _measure(self, dataset: DataFrame) -> Any:
        return decoded(request("measure", stage=self._stage(), plan=plan_of(dataset)))


def _declare_params(owner: Any, class_name: str) -> None:
    definitions = request("params", **{"class": class_name})
    for definition in definitions:
        kind = definition["kind"] if isinstance(definition["kind"], str) else next(iter(definition["kind"]))
        default = float(definition["default"]) if definition["default"] == "NaN" else definition["default"]
        options = f": {', '.join(definition['kind'][kind])}" if kind == "choice" else ""
        declare(owner, definition["name"], definition["doc"] + options, _CONVERTERS[kind], default)
    owner._engine_params = {definition["name"] for definition in definitions}


class EngineTransformer(EngineStage, Transformer):
    def _transform(self, dataset: DataFrame) -> DataFrame:
        frame = request("transform", stage=self._stage(), plan=plan_of(dataset))
        return DataFrame._from_frame(frame, dataset.sparkSession)


class EngineModel(EngineTransformer, Model):
    """It shares its estimator's parameters and uid."""

    # The attributes or parameters that its `repr` shows. A parameter that has no value is left out.
    _shown: ClassVar[tuple[str, ...]] = ()
    _training: "tuple[EngineModel, DataFrame] | None" = None

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        self._attributes: dict[str, Any] = {}

    @classmethod
    def load(cls, path: str) -> Any:
        """As in PySpark, an output column that was never named now goes by the model's class."""
        model = super().load(path)
        if model.hasParam("outputCol"):
            model._setDefault(outputCol=type(model)().getOrDefault("outputCol"))
        return model

    def _ask(self, name: str, *args: Any) -> Any:
        return decoded(request("ask", stage=self._stage(), name=name, args=encoded(args)))

    def _build(self, given: Any) -> Self:
        self._model = ModelId(request("build", given=given, **{"class": self._engine_class}))
        return self

    def _save_data(self, folder: Path) -> None:
        request("save", stage=self._stage(), path=str(folder / _DATA))

    def _load_data(self, folder: Path) -> None:
        self._model = ModelId(request("load", path=str(folder / _DATA), **{"class": self._engine_class}))

    def _shown_value(self, name: str) -> Any:
        if name in ("numInputCols", "numOutputCols"):
            columns = "inputCols" if name == "numInputCols" else "outputCols"
            return len(self.getOrDefault(columns)) if self.isSet(columns) else None
        if self.hasParam(name):
            return self.getOrDefault(name) if self.isDefined(name) else None
        return getattr(self, name)

    def __repr__(self) -> str:
        if self._model is None:
            return self.uid
        values = {name: self._shown_value(name) for name in self._shown}
        texts = {name: _JVM_WORDS.get(repr(value), value) for name, value in values.items() if value is not None}
        return f"{type(self).__name__}: uid={self.uid}" + "".join(f", {name}={text}" for name, text in texts.items())


class EngineEstimator(EngineStage, Estimator):
    _model_class: ClassVar[type[EngineModel]]

    def __init_subclass__(cls, model: type[EngineModel] | None = None) -> None:
        super().__init_subclass__()
        if model:
            cls._model_class, model._engine_class = model, cls._engine_class

    def _fit(self, dataset: DataFrame) -> Any:
        model = self._copyValues(self._model_class()._resetUid(self.uid))
        model._model = ModelId(request("fit", stage=self._stage(), plan=plan_of(dataset)))
        if hasattr(type(model), "summary"):
            model._training = model.copy(), dataset
        return model


class Learnt:
    """An attribute of a model, fetched once."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, model: EngineModel | None, owner: type) -> Any:
        if model is None:
            return self
        if self._name not in model._attributes:
            model._attributes[self._name] = model._ask(self._name)
        value = model._attributes[self._name]
        return list(value) if isinstance(value, list) else value


def length_of(name: str) -> Any:
    """An attribute that is the length of another."""
    return property(lambda self: len(getattr(self, name)))


def on_vector(name: str) -> Callable[[Any, Any], Any]:
    """A method of a model that takes one vector."""
    return lambda self, value: self._ask(name, as_vector(value))


def lacking(module: str, names: str) -> Callable[[str], type]:
    """A module's `__getattr__`. These classes can be imported, and say that they are missing when used."""

    def stand_in(name: str) -> type:
        if name.removesuffix("Model") not in names.split():
            raise AttributeError(f"{module} has no attribute {name}.")

        def fail(*args: object, **kwargs: object) -> NoReturn:
            raise refuse(f"{module}.{name}")

        def public_attribute(owner: type, attribute: str) -> NoReturn:
            raise AttributeError(attribute) if attribute.startswith("_") else refuse(f"{module}.{name}")

        refusing: Any = type("Missing", (type,), {"__call__": fail, "__getattr__": public_attribute})
        missing: type = refusing(name, (), {})
        return missing

    return stand_in
