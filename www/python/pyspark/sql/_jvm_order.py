"""The order that a dict's keys have once Spark has carried it to the JVM."""

from collections.abc import Collection

_WORD = 0xFFFFFFFF


def jvm_order(keys: Collection[str]) -> list[str]:
    """Up to four keys stay in the order of a Java HashMap; more go into Scala's hash trie."""
    if len(keys) <= 4:
        return sorted(keys, key=lambda key: (_hash(key) ^ _hash(key) >> 16) & 15)
    return _trie_order(list(keys), 0)


def _hash(key: str) -> int:
    code = 0
    for unit in memoryview(key.encode("utf-16-le")).cast("H"):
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
