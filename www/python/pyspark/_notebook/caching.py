"""`functools.cache` and `lru_cache` for the user's own functions, which are often recursive.

Each call through their version in C takes some of the browser's small stack. One through Python takes none.
"""

import functools
import sys
from collections.abc import Callable
from typing import Any

from pyspark import _modules

_in_c = functools.lru_cache


@functools.wraps(_in_c)
def lru_cache(maxsize: Any = 128, typed: bool = False) -> Any:
    def decorate(function: Callable[..., Any], size: int | None) -> Any:
        names = getattr(function, "__globals__", {})
        is_users = names.get("__name__") == "__main__" or _modules.is_users(names.get("__file__") or "")
        return (_in_python() if is_users else _in_c)(size, typed)(function)

    return decorate(maxsize, 128) if callable(maxsize) else functools.partial(decorate, size=maxsize)


@functools.cache
def _in_python() -> Any:
    """`functools` falls back on it where it cannot import its accelerator."""
    from importlib.util import module_from_spec

    spec: Any = functools.__spec__
    accelerator, plain = sys.modules["_functools"], module_from_spec(spec)
    sys.modules["_functools"] = None  # type: ignore[assignment]
    try:
        exec(spec.loader.get_code("functools"), vars(plain))
    finally:
        sys.modules["_functools"] = accelerator
    return plain.lru_cache
