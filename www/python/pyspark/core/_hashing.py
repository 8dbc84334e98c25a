"""Which partition a key goes to.

Spark uses `hash()` of a 64-bit CPython with PYTHONHASHSEED=0. In the browser `hash()` has 32 bits
and another algorithm, so the 64-bit one is spelled out here.
"""

import _imp
import math
from collections.abc import Callable
from datetime import date, datetime
from numbers import Integral
from typing import Any, NamedTuple

_MODULUS = (1 << 61) - 1
_POSITIVE = (1 << 63) - 1


class Partitioner(NamedTuple):
    numPartitions: int
    partitionFunc: Callable[[Any], int]

    def __call__(self, key: Any) -> int:
        return self.partitionFunc(key) % self.numPartitions


def portable_hash(x: Any) -> int:
    if isinstance(x, str):
        return _hash_bytes(_as_stored(x))
    if isinstance(x, int | Integral):
        return _hash_ratio(int(x), 1)
    if x is None:
        return 0
    if isinstance(x, tuple):
        mixed = 0x345678
        for item in x:
            mixed = (mixed ^ portable_hash(item)) * 1000003 & _POSITIVE
        return mixed ^ len(x)
    if isinstance(x, bytes):
        return _hash_bytes(x)
    if hasattr(x, "as_integer_ratio"):
        if x != x or x in (math.inf, -math.inf):
            return 0 if x != x else int(math.copysign(314159, x))
        return _hash_ratio(*x.as_integer_ratio())
    if type(x) is date or (type(x) is datetime and x.tzinfo is None):
        state: Any = x.__reduce__()
        return _hash_bytes(state[1][0])
    return hash(x)


def _as_stored(text: str) -> bytes:
    """CPython hashes a string's memory, where every character is as wide as the widest."""
    if text.isascii():
        return text.encode()
    widest = ord(max(text))
    return text.encode(
        "latin-1" if widest < 0x100 else "utf-16-le" if widest < 0x10000 else "utf-32-le", "surrogatepass"
    )


def _hash_bytes(data: bytes) -> int:
    # The hash that validates .pyc files is SipHash-1-3 on every platform.
    return int.from_bytes(_imp.source_hash(0, data), "little", signed=True) if data else 0


def _hash_ratio(numerator: int, denominator: int) -> int:
    size = abs(numerator) * (1 if denominator == 1 else pow(denominator, -1, _MODULUS)) % _MODULUS
    signed = -size if numerator < 0 else size
    return -2 if signed == -1 else signed
