"""Numbers and arrays as NumPy and MLlib print them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

_LINE = 75
_DIGITS = 8
_ABRIDGED_ABOVE = 1000
_EDGE = 3


def brief(value: float) -> str:
    """With at most four decimals, as in the `repr` of a vector."""
    whole, point, decimals = str(round(float(value), 4)).partition(".")
    return whole + point + decimals[:4]


def ends(texts: Sequence[str]) -> str:
    """At most sixteen of a matrix's values."""
    return ", ".join(texts if len(texts) <= 16 else [*texts[:8], "...", *texts[-8:]])


def array_text(items: list[Any], separator: str, indent: int) -> str:
    nested = bool(items) and isinstance(items[0], list)
    rows: list[Any] = items if nested else [items]
    if sum(map(len, rows)) > _ABRIDGED_ABOVE:
        rows = [row if row is ... else _abridged(row) for row in _abridged(rows)]
    write = _writer([item for row in rows if row is not ... for item in row if item is not ...])
    margin = indent + 1 + nested
    limit = _LINE - bool(indent) - 1 - nested
    lines = ["..." if row is ... else _wrap([write(item) for item in row], separator, margin, limit) for row in rows]
    return "[" + (separator.rstrip() + "\n" + " " * (indent + 1)).join(lines) + "]" if nested else lines[0]


def _abridged(items: list[Any]) -> list[Any]:
    return [*items[:_EDGE], ..., *items[-_EDGE:]] if len(items) > 2 * _EDGE else items


def _wrap(words: list[str], separator: str, margin: int, limit: int) -> str:
    lines = [""]
    for word in words:
        if lines[-1] and margin + len(lines[-1]) + len(word) > limit:
            lines[-1:] = [lines[-1].rstrip(), ""]
        lines[-1] += word + separator
    return "[" + ("\n" + " " * margin).join(lines).removesuffix(separator) + "]"


def _writer(values: list[Any]) -> Callable[[Any], str]:
    """Gives all the values one width, with their points aligned."""
    finite = [value for value in values if math.isfinite(value)]
    write: Callable[[Any], str] = _float_writer(finite) if finite and isinstance(finite[0], float) else str
    texts = [write(value) if math.isfinite(value) else str(value) for value in values]
    width = max(map(len, texts), default=0) if not values or not isinstance(values[0], bool) else len("False")
    return lambda value: "..." if value is ... else (write(value) if math.isfinite(value) else str(value)).rjust(width)


def _float_writer(values: list[float]) -> Callable[[float], str]:
    sizes = [abs(value) for value in values if value] or [1.0]
    if max(sizes) >= 1e8 or min(sizes) < 1e-4 or max(sizes) / min(sizes) > 1000:
        digits = max(len(f"{abs(value):.{_DIGITS}e}".partition("e")[0].rstrip("0")) - 2 for value in values)
        return lambda value: f"{value:#.{digits}e}"
    decimals = max(len(_positional(value).partition(".")[2]) for value in values)
    return lambda value: (text := _positional(value)).ljust(text.index(".") + 1 + decimals)


def _positional(value: float) -> str:
    return f"{value:.{_DIGITS}f}".rstrip("0")
