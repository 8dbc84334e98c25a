"""The browser, as `_browser.py` provides it for the driver. `www/engine/python/services.js` is the other end."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Protocol


class Ended(NamedTuple):
    status: int
    stdout: bytes
    stderr: str


CommandRunner = Callable[[list[str], str, Mapping[str, str], bytes], Ended]
"""Takes the words of a command, its directory, its environment and its input."""


class Host(Protocol):
    def display(self, message: dict[str, Any]) -> None: ...
    def ask(self, prompt: str, is_secret: bool) -> str | None: ...
    def alias(self, pattern: str) -> None: ...
    def bash(self, request: dict[str, Any], stdin: bytes, run_command: CommandRunner) -> Ended: ...


browser: Host | None = None
"""None under CPython."""
