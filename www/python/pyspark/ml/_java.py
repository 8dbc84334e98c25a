"""Courses read a model's parameters through `_java_obj`, from the years when Python's models had no getters."""

from collections.abc import Callable
from typing import Any

from pyspark._unsupported import refuse
from pyspark.ml.param import Params


class JavaView:
    def __init__(self, stage: Params) -> None:
        self._stage = stage

    def parent(self) -> "JavaView":
        """A model has the parameters of the estimator that fitted it."""
        return self

    def uid(self) -> str:
        return self._stage.uid

    def __getattr__(self, name: str) -> Callable[[], Any]:
        if name.startswith("_"):
            raise AttributeError(name)
        param = name[3:4].lower() + name[4:]
        if not (name.startswith("get") and self._stage.hasParam(param)):
            raise refuse(f"_java_obj.{name}: there is no JVM, and only the getters of parameters answer")
        return lambda: self._stage.getOrDefault(param)
