"""The values of one key, as `groupByKey` and `cogroup` give them."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any


class ResultIterable(Iterable[Any]):
    def __init__(self, data: Collection[Any]) -> None:
        self.data = data

    def __iter__(self) -> Iterator[Any]:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)
