"""The order that a dict's keys have once Spark has carried it to the JVM, or back."""

from collections.abc import Collection
from functools import lru_cache
from typing import Any

_WORD = 0xFFFFFFFF


def jvm_order(keys: Collection[str]) -> list[str]:
    """Up to four keys stay in the order of a Java HashMap; more go into Scala's hash trie."""
    if len(keys) <= 4:
        return _by_bucket(list(keys), 16)
    return _trie_order(list(keys), 0)


def entering(keys: Collection[Any]) -> list[Any]:
    """A dict is unpickled backwards into one HashMap, which is then copied into one just large enough."""
    backwards = _by_bucket(list(keys)[::-1], _grown(16, len(keys)))
    return _by_bucket(backwards, _power_of_two(len(keys) * 4 // 3 + 1)) if _are_plain(keys) else list(keys)


def leaving(keys: Collection[Any]) -> list[Any]:
    """A map is pickled from a HashMap that started with as many buckets as it has keys."""
    return _by_bucket(list(keys), _grown(_power_of_two(len(keys)), len(keys)))


def _are_plain(keys: Collection[Any]) -> bool:
    return len(keys) > 1 and all(type(key) in (str, int) for key in keys)


def _power_of_two(least: int) -> int:
    return 1 << max(least - 1, 0).bit_length()


def _grown(buckets: int, count: int) -> int:
    return max(buckets, _power_of_two(-(-count * 4 // 3)))


def _by_bucket(keys: list[Any], buckets: int) -> list[Any]:
    return sorted(keys, key=lambda key: _spread(key) & buckets - 1) if _are_plain(keys) else keys


@lru_cache(maxsize=4096)
def _spread(key: str | int) -> int:
    code = _hash(key) if isinstance(key, str) else (key if -(2**31) <= key < 2**31 else key ^ key >> 32) & _WORD
    return code ^ code >> 16


def _hash(key: str) -> int:
    code = 0
    for unit in memoryview(key.encode("utf-16-le", "surrogatepass")).cast("H"):
        code = (31 * code + unit) & _WORD
    return code


def _mixed(code: int) -> int:
    code = (code + ~(code << 9)) & _WORD
    code ^= code >> 14
    code = (code + (code << 4)) & _WORD
    return code ^ code >> 10


def _trie_order(keys: list[str], shift: int) -> list[str]:
    if shift > 30:
        return keys
    slots: list[list[str]] = [[] for _ in range(32)]
    for key in keys:
        slots[_mixed(_hash(key)) >> shift & 31].append(key)
    alone = [slot[0] for slot in slots if len(slot) == 1]
    return alone + [key for slot in slots if len(slot) > 1 for key in _trie_order(slot, shift + 5)]
