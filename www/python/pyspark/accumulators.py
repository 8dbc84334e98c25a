"""Variables that tasks add to and only the driver reads."""

import base64
import pickle
from itertools import count
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

from pyspark import _pickling, _worker
from pyspark.errors import PySparkRuntimeError

__all__ = ["Accumulator", "AccumulatorParam"]

T = TypeVar("T")

_ids = count()
_on_driver: "WeakValueDictionary[int, Accumulator[Any]]" = WeakValueDictionary()
# The copies that the current call of a worker has added to.
_changed: "dict[int, Accumulator[Any]]" = {}


class AccumulatorParam(Generic[T]):
    """Says how values of a type add up."""

    def zero(self, value: T) -> T:
        raise NotImplementedError

    def addInPlace(self, value1: T, value2: T) -> T:
        raise NotImplementedError


class AddingAccumulatorParam(AccumulatorParam[Any]):
    def __init__(self, zero_value: Any) -> None:
        self.zero_value = zero_value

    def zero(self, value: Any) -> Any:
        return self.zero_value

    def addInPlace(self, value1: Any, value2: Any) -> Any:
        return value1 + value2


class Accumulator(Generic[T]):
    def __init__(self, value: T, accum_param: AccumulatorParam[T], copy_of: int | None = None) -> None:
        self.aid = next(_ids) if copy_of is None else copy_of
        self.accum_param = accum_param
        self._value = value
        self._is_copy = copy_of is not None
        if not self._is_copy:
            _on_driver[self.aid] = self

    def __reduce__(self) -> tuple[Any, ...]:
        return Accumulator, (self.accum_param.zero(self._value), self.accum_param, self.aid)

    @property
    def value(self) -> T:
        self._catch_up()
        return self._value

    @value.setter
    def value(self, value: T) -> None:
        self._catch_up()
        self._value = value

    def _catch_up(self) -> None:
        if self._is_copy:
            raise PySparkRuntimeError("A task can add to an accumulator, but not read it.", "VALUE_NOT_ACCESSIBLE")
        receive_updates()

    def add(self, term: T) -> None:
        self._value = self.accum_param.addInPlace(self._value, term)
        if self._is_copy:
            _changed[id(self)] = self

    def __iadd__(self, term: T) -> "Accumulator[T]":
        self.add(term)
        return self

    def __str__(self) -> str:
        return str(self._value if self._is_copy else self.value)

    def __repr__(self) -> str:
        return f"Accumulator<id={self.aid}, value={self}>"


def receive_updates() -> None:
    """Adds what successful tasks have added since the last time."""
    for reports in _pickling.call("reports"):
        for report in pickle.loads(base64.b64decode(reports)):
            for key, term in pickle.loads(report):
                if (accumulator := _on_driver.get(key)) is not None:
                    accumulator.add(term)


def _report_updates() -> bytes | None:
    copies = [_changed.pop(key) for key in list(_changed)]
    report = _pickling.dumps([(copy.aid, copy._value) for copy in copies]) if copies else None
    for copy in copies:
        copy._value = copy.accum_param.zero(copy._value)
    return report


_worker.reporters.append(_report_updates)
