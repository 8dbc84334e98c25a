from collections.abc import Callable
from functools import wraps
from typing import Any


def keyword_only(func: Callable[..., Any]) -> Callable[..., Any]:
    """Refuses positional arguments, and leaves those that were given in `self._input_kwargs`."""

    @wraps(func)
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        if args:
            raise TypeError(f"{func.__name__} only takes keyword arguments.")
        self._input_kwargs = kwargs
        return func(self, **kwargs)

    return method
