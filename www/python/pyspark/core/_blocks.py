"""A partition travels as blocks: a count of rows, then bytes that only Python reads.

A reader turns blocks into items and a writer items into blocks. A task is a reader, some steps
and a writer.
"""

import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from pyspark import _worker
from pyspark._pickling import dumps

Items = Iterable[Any]
Step = Callable[[int, Iterator[Any]], Items]
Reader = Callable[[list[bytes]], Items]
Writer = Callable[[Iterator[Any]], Iterable[bytes]]

_TARGET_BYTES = 1 << 16


def block(rows: int, content: bytes) -> bytes:
    return rows.to_bytes(4, "little") + content


def content(block: bytes) -> bytes:
    return block[4:]


def pack(items: Sequence[Any]) -> bytes:
    return block(len(items), dumps(items))


def unpack(block: bytes) -> list[Any]:
    items: list[Any] = pickle.loads(memoryview(block)[4:])
    return items


def read_pickles(blocks: list[bytes]) -> Items:
    return chain.from_iterable(map(unpack, blocks))


def write_pickles(items: Iterator[Any]) -> Iterator[bytes]:
    """Blocks double in length until they are large. The order of `cartesian` shows that Spark's do too."""
    length = 1
    while batch := list(islice(items, length)):
        packed = pack(batch)
        yield packed
        if len(packed) < _TARGET_BYTES:
            length *= 2


def batches(items: Iterator[Any], length: int) -> Iterator[list[Any]]:
    return iter(lambda: list(islice(items, length)), [])


def sides(blocks: list[bytes]) -> tuple[list[bytes], list[bytes]]:
    """The engine puts an empty block between two partitions that it pairs."""
    boundary = blocks.index(b"")
    return blocks[:boundary], blocks[boundary + 1 :]


def run(pickles: list[_worker.Pickle], parts: list[bytes]) -> Iterable[bytes]:
    """What an executor's worker calls for each partition, which gets its own copy of the functions."""
    index, *blocks = parts
    reader, steps, writer = pickle.loads(pickles[0].data)
    items = reader(blocks)
    for step in steps:
        items = step(int(index), iter(items))
    written: Iterable[bytes] = writer(iter(items))
    return written
