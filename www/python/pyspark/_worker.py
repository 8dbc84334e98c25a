"""The Python side of an executor. `crates/engine/cluster/src/python.rs` is the other end.

In the browser `handle` is called in the executor's own Pyodide. Natively this module is run as a
child process of the engine.
"""

from __future__ import annotations

import importlib
import os
import pickle
import sys
import traceback
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple

_PICKLE_BYTES_KEPT = 64 << 20


class Task(NamedTuple):
    stage: int
    partition: int
    attempt: int
    executor: int


class Pickle:
    """A function or a broadcast value, as the driver sent it."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._loaded: tuple[Task | None, Any] | None = None

    def load(self) -> Any:
        """Each task gets a copy of its own, and keeps it from one call to the next."""
        if self._loaded is None or self._loaded[0] != current:
            self._loaded = (current, pickle.loads(self.data))
        return self._loaded[1]

    @cached_property
    def shared(self) -> Any:
        """The one copy that all the tasks of this worker use."""
        return pickle.loads(self.data)


current: Task | None = None
"""The task that is running. None on the driver."""

pickles: list[Pickle] = []
"""Those of the current call."""

reporters: list[Callable[[], object]] = []
"""Asked after each call. What they give, unless None, reaches the driver if the task succeeds."""

_pickles: dict[str, Pickle] = {}


def handle(request: bytes) -> bytes:
    global current
    header, *parts = _split(bytes(request))
    handler, *words = header.decode().split()
    task, ids = Task(*map(int, words[:4])), words[4:]
    _remember(ids, parts)
    if not all(key in _pickles for key in ids):
        return _join([b"missing", bytes(key not in _pickles for key in ids)])
    current, pickles[:] = task, [_pickles[key] for key in ids]
    try:
        module, _, name = handler.rpartition(".")
        function = getattr(importlib.import_module(module), name)
        results = list(function(pickles, parts[len(ids) :]))
        reports = _collect_reports()
        return _join([b"ok", pickle.dumps(reports) if reports else b"", *results])
    except (Exception, SystemExit) as error:
        _collect_reports()
        return _join([b"raised", _users_traceback(error).encode(errors="backslashreplace")])
    finally:
        current, pickles[:] = None, []
        sys.stdout.flush()


def _collect_reports() -> list[object]:
    return [report for reporter in reporters if (report := reporter()) is not None]


def _remember(ids: list[str], bodies: list[bytes]) -> None:
    """Keeps the pickles of this request, and as many of the latest others as fit."""
    for key, body in zip(ids, bodies, strict=False):
        known = _pickles.pop(key, None)
        if body or known:
            _pickles[key] = Pickle(body) if known is None or body else known
    if any(bodies[: len(ids)]):
        total = sum(len(kept.data) for kept in _pickles.values())
        for key in [key for key in _pickles if key not in ids]:
            if total <= _PICKLE_BYTES_KEPT:
                break
            total -= len(_pickles.pop(key).data)


def _users_traceback(error: BaseException) -> str:
    described = traceback.TracebackException.from_exception(error)
    ours = os.path.dirname(handle.__code__.co_filename) + os.sep
    described.stack[:] = [frame for frame in described.stack if not frame.filename.startswith(ours)]
    return "".join(described.format()).rstrip()


def _split(message: bytes) -> list[bytes]:
    parts, at = [], 0
    while at < len(message):
        end = at + 4 + int.from_bytes(message[at : at + 4], "little")
        parts.append(message[at + 4 : end])
        at = end
    return parts


def _join(parts: Iterable[bytes]) -> bytes:
    return b"".join(piece for part in parts for piece in (len(part).to_bytes(4, "little"), part))


def serve() -> None:
    """Answers requests on the standard streams, which users' functions must then not touch."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    while length := requests.read(4):
        replies.write(_join([handle(requests.read(int.from_bytes(length, "little")))]))
        replies.flush()
