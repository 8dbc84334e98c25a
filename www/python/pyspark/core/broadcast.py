"""Read-only values that are sent to each executor once, rather than with every task."""

import pickle
from typing import IO, Any, Generic, TypeVar

from pyspark import _pickling, _worker
from pyspark.errors import PySparkRuntimeError

__all__ = ["Broadcast"]

T = TypeVar("T")


class Broadcast(Generic[T]):
    def __init__(self, value: T, handle: _pickling.Handle | None = None) -> None:
        self._value = value
        self._handle = handle
        self._destroyed = False

    @classmethod
    def _publish(cls, value: T) -> "Broadcast[T]":
        data = _pickling.dumps(value)
        handle = _pickling.Handle(_pickling.call("broadcast", pickle=_pickling.to_text(data)))
        # A copy, so that the driver sees what executors see even if the original changes.
        return cls(pickle.loads(data), handle)

    @property
    def value(self) -> T:
        if self._destroyed:
            raise PySparkRuntimeError("This broadcast variable was destroyed.", "INTERNAL_ERROR_BROADCAST")
        return self._value

    def unpersist(self, blocking: bool = False) -> None:
        """Workers let go of values by themselves when they hold too many."""

    def destroy(self, blocking: bool = False) -> None:
        self._handle, self._destroyed = None, True
        del self._value

    def dump(self, value: T, f: IO[bytes]) -> None:
        with f:
            pickle.dump(value, f)

    def load(self, file: IO[bytes]) -> Any:
        return pickle.load(file)

    def load_from_path(self, path: str) -> Any:
        with open(path, "rb") as file:
            return self.load(file)

    def __reduce__(self) -> tuple[Any, ...]:
        met = _pickling.broadcasts_met
        if met is None or self._handle is None:
            return Broadcast, (self.value,)
        met.append(self._handle)
        # The function itself is the first pickle of a request.
        return _received, (len(met),)


def _received(position: int) -> Broadcast[Any]:
    return Broadcast(_worker.pickles[position].shared)
