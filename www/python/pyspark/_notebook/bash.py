"""Runs a command line: a lone command of ours directly, so that it prints as it goes, and the rest in just-bash."""

import contextlib
import io
import os
import re
import shlex
import sys
from collections.abc import Iterator, Mapping

from pyspark import _places
from pyspark._notebook import commands, host
from pyspark._notebook.host import Ended

_QUOTED = re.compile(r"""'[^']*'|"[^"$`\\]*\"""")
_SHELL_SYNTAX = re.compile(r"""[|&;<>()$`\\"'*?\[{~#\n]""")


def system(script: str) -> int:
    """Prints what the command prints, and gives its status."""
    if words := _lone_command(script):
        _places.notice(script, is_command=True)
        return commands.run(words)
    status, stdout, stderr = captured(script)
    commands.write(stdout)
    sys.stderr.write(stderr)
    return status


def captured(script: str, stdin: bytes = b"", cwd: str | None = None, env: Mapping[str, str] | None = None) -> Ended:
    _places.notice(script, is_command=True)
    cwd, env = os.path.abspath(cwd or "."), os.environ if env is None else env
    if words := _lone_command(script):
        return _run_command(words, cwd, env, stdin)
    if host.browser is None:
        return Ended(127, b"", f"Skipped `{script}`: the lab's shell runs in the browser only.\n")
    request = {"script": script, "cwd": cwd, "env": {**env, "PWD": cwd}, "commands": list(commands.NAMES)}
    return host.browser.bash(request, stdin, _run_command)


def _lone_command(script: str) -> list[str] | None:
    if _SHELL_SYNTAX.search(_QUOTED.sub("", script.strip())):
        return None
    words = shlex.split(script)
    return words if words and words[0] in commands.NAMES else None


def _run_command(words: list[str], cwd: str, env: Mapping[str, str], stdin: bytes) -> Ended:
    output, errors = _Pipe(), _Pipe()
    with (
        contextlib.chdir(cwd),
        environment(env),
        _input_from(stdin),
        contextlib.redirect_stdout(io.TextIOWrapper(output, "utf-8", write_through=True)),
        contextlib.redirect_stderr(io.TextIOWrapper(errors, "utf-8", "backslashreplace", write_through=True)),
    ):
        status = commands.run(words)
    return Ended(status, output.getvalue(), errors.getvalue().decode(errors="replace"))


class _Pipe(io.BytesIO):
    def close(self) -> None:
        """It is read after its writer has gone."""


@contextlib.contextmanager
def environment(variables: Mapping[str, str]) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(variables)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


@contextlib.contextmanager
def _input_from(data: bytes) -> Iterator[None]:
    before, sys.stdin = sys.stdin, io.TextIOWrapper(io.BytesIO(data), "utf-8")
    try:
        yield
    finally:
        sys.stdin = before
