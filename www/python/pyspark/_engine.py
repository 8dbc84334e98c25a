"""The one way to the engine: a JSON request in, a JSON reply out."""

import json
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from pyspark.errors.exceptions.captured import from_engine

Json = dict[str, Any]

_RELEASE_BATCH = 32
_unused_frames: list[int] = []


class FrameId(int):
    """Keeps a frame alive in the engine for as long as a DataFrame or a Column refers to it."""

    def __del__(self, unused: list[int] = _unused_frames) -> None:
        # The collector may run in the middle of a request, so the release waits for the next one.
        unused.append(int(self))

    def __reduce__(self) -> tuple[type[int], tuple[int]]:
        return int, (int(self),)


def call(area: str, request: str, /, **fields: Any) -> Any:
    """Sends `{area: {request: fields}}` and returns the answer, or raises Spark's exception."""
    if len(_unused_frames) >= _RELEASE_BATCH:
        release_unused()
    return send({area: {request: fields} if fields else request})


def send(request: Json) -> Any:
    reply = json.loads(_transport()(json.dumps(request, separators=(",", ":"), allow_nan=False)))
    for text in reply.get("notes", ()):
        note(text)
    if "error" in reply:
        raise from_engine(reply["error"]) from None
    return reply.get("ok")


def release_unused() -> None:
    frames = [_unused_frames.pop() for _ in range(len(_unused_frames))]
    if frames:
        send({"frame": {"release": {"frames": frames}}})


def note(text: str) -> None:
    """Tells the user something that is no part of the program's output."""
    print(text, file=sys.stderr)


@cache
def _transport() -> Callable[[str], str]:
    if sys.platform == "emscripten":
        import _etincelle

        return _etincelle.call
    from pyspark._native import NativeEngine

    return NativeEngine().call
