"""`subprocess.Popen` on the lab's shell. The command runs whole, once its input is known."""

import errno
import io
import os
import shlex
import subprocess
import sys
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

from pyspark._notebook import bash, commands

_NOT_FOUND = 127


class Process:
    pid = 2

    def __init__(
        self,
        args: Any,
        bufsize: int = -1,
        executable: object = None,
        stdin: Any = None,
        stdout: Any = None,
        stderr: Any = None,
        *,
        shell: bool = False,
        cwd: str | None = None,
        env: Mapping[str, str] | None = None,
        **options: Any,
    ) -> None:
        self.args, self._cwd, self._env, self._targets = args, cwd, env, (stdout, stderr)
        words = [os.fsdecode(word) for word in ([args] if isinstance(args, str | bytes | os.PathLike) else args)]
        self._script = words[0] if shell else shlex.join(words)
        self._program = None if shell else words[0]
        is_text = any(options.get(name) for name in ("text", "universal_newlines", "encoding", "errors"))
        self._encoding = (options.get("encoding") or "utf-8") if is_text else None
        self._errors = options.get("errors") or "strict"
        self.returncode: int | None = None
        self.stdin: Any = _Input(self._encoding) if stdin == subprocess.PIPE else None
        if self.stdin is None:
            self._given = getattr(stdin, "buffer", stdin).read() if hasattr(stdin, "read") else b""
            self.wait()

    @cached_property
    def _pipes(self) -> list[Any]:
        given = self.stdin.getvalue() if self.stdin else self._given
        ended = bash.captured(self._script, given.encode() if isinstance(given, str) else given, self._cwd, self._env)
        if self._program and ended.status == _NOT_FOUND:
            raise FileNotFoundError(errno.ENOENT, "The lab has no such command", self._program)
        self.returncode = ended.status
        out, err = ended.stdout, ended.stderr.encode()
        if self._targets[1] == subprocess.STDOUT:
            return [self._deliver(out + err, self._targets[0], sys.stdout), None]
        return [self._deliver(out, self._targets[0], sys.stdout), self._deliver(err, self._targets[1], sys.stderr)]

    def _deliver(self, data: bytes, target: Any, inherited: Any) -> Any:
        if target == subprocess.PIPE:
            pipe = io.BytesIO(data)
            return io.TextIOWrapper(pipe, self._encoding, self._errors) if self._encoding else pipe
        if not isinstance(target, int):
            commands.write(data, target or inherited)
        elif target != subprocess.DEVNULL:
            os.write(target, data)
        return None

    @property
    def stdout(self) -> Any:
        return self._pipes[0]

    @property
    def stderr(self) -> Any:
        return self._pipes[1]

    def communicate(self, input: Any = None, timeout: float | None = None) -> tuple[Any, ...]:
        if input:
            self.stdin.write(input)
        return tuple(pipe and pipe.read() for pipe in self._pipes)

    def wait(self, timeout: float | None = None) -> int | None:
        _ = self._pipes
        return self.returncode

    poll = wait

    def kill(self) -> None:
        """It has ended, or never starts."""

    terminate = kill

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *exception: object) -> None:
        if kind is None:
            self.wait()


class _Input(io.BytesIO):
    def __init__(self, encoding: str | None) -> None:
        super().__init__()
        self._encoding = encoding or "utf-8"

    def write(self, data: Any) -> int:
        return super().write(data.encode(self._encoding) if isinstance(data, str) else data)

    def close(self) -> None:
        """The command has yet to read it."""
