"""`await` in a cell, and `asyncio.run`, on an event loop that blocks as the rest of a cell does."""

import asyncio
import time
from collections.abc import Callable, Coroutine
from functools import cache
from typing import Any


class _Loop(asyncio.BaseEventLoop):
    """It has timers, and neither sockets nor threads."""

    def __init__(self) -> None:
        super().__init__()
        self._selector = self

    def select(self, timeout: float | None) -> list[object]:
        if timeout is None:
            raise RuntimeError("This would wait for ever: a cell can await other tasks and timers, not the browser.")
        if timeout > 0:
            time.sleep(timeout)
        return []

    def _process_events(self, events: list[object]) -> None:
        """There are none."""

    def _write_to_self(self) -> None:
        """No other thread has to wake it."""

    def run_in_executor(self, executor: Any, func: Callable[..., Any], *args: Any) -> Any:  # type: ignore[override]
        async def call() -> Any:
            return func(*args)

        return self.create_task(call())


@cache
def _shared_loop() -> _Loop:
    """A task that one cell makes can be awaited in the next."""
    return _Loop()


def run(main: Coroutine[Any, Any, Any]) -> Any:
    """A task that calls it is set aside meanwhile."""
    outer = asyncio._get_running_loop()
    caller = asyncio.current_task() if outer else None
    loop = _Loop() if isinstance(outer, _Loop) else _shared_loop()
    if caller:
        asyncio._leave_task(caller.get_loop(), caller)
    asyncio._set_running_loop(None)
    task = loop.create_task(main)
    try:
        return loop.run_until_complete(task)
    finally:
        task.cancel()
        asyncio._set_running_loop(outer)
        if caller:
            asyncio._enter_task(caller.get_loop(), caller)
