"""How well a model does on some rows. The engine computes the figures when the first is asked for."""

from functools import cached_property
from typing import Any, ClassVar

from pyspark.errors import PySparkRuntimeError, UnsupportedOperationException
from pyspark.ml._stages import EngineModel
from pyspark.sql import DataFrame

_INFERENCE = ("coefficientStandardErrors", "tValues", "pValues")


class Summary:
    def __init__(self, model: EngineModel, dataset: DataFrame) -> None:
        self._model, self._dataset = model, dataset

    @cached_property
    def predictions(self) -> DataFrame:
        return self._model.transform(self._dataset)

    @cached_property
    def _figures(self) -> dict[str, Any]:
        figures: dict[str, Any] = self._model._measure(self._dataset)
        return figures

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._figures]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name.endswith("Col") and self._model.hasParam(name):
            return self._model.getOrDefault(name) if self._model.isDefined(name) else ""
        if name in self._figures:
            return self._figures[name]
        if name in _INFERENCE:
            raise UnsupportedOperationException(f"There is no {name}: the normal equations were not solved directly.")
        raise AttributeError(f"{type(self).__name__} has no attribute {name}.")


class TrainingSummary(Summary):
    @property
    def objectiveHistory(self) -> list[float]:
        return list(self._model._ask("objectiveHistory"))

    @property
    def totalIterations(self) -> int:
        return len(self.objectiveHistory) - 1


class Summarized(EngineModel):
    # The classes of its summaries: on other rows, and on those it was trained on.
    _summaries: ClassVar[tuple[type[Summary], type[Summary]]]

    def _summary_class(self, training: bool) -> type[Summary]:
        return self._summaries[training]

    @property
    def hasSummary(self) -> bool:
        return self._training is not None

    @cached_property
    def summary(self) -> Any:
        return self._training_summary()

    def _training_summary(self) -> Summary:
        if self._training is None:
            raise PySparkRuntimeError(f"This {type(self).__name__} was loaded, so it has no training summary.")
        return self._summary_class(True)(*self._training)


class Evaluable(Summarized):
    def evaluate(self, dataset: DataFrame) -> Any:
        return self._summary_class(False)(self.copy(), dataset)
