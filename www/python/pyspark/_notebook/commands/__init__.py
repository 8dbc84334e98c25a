"""The shell's commands that are written in Python. Each takes its name and arguments, and gives a status or None."""

import importlib
import sys
from typing import Any

_BY_FUNCTION = {
    "archives.compress": "gzip gunzip zcat bzip2 bunzip2 bzcat xz unxz xzcat",
    "archives.tar": "tar",
    "archives.unzip": "unzip",
    "archives.make_zip": "zip",
    "archives.checksum": "sha1sum sha256sum",
    "hadoop.hadoop": "hdfs hadoop",
    "programs.python": f"python python3 python3.{sys.version_info.minor}",
    "programs.spark_submit": "spark-submit",
    "setup.pip": "pip pip3",
    "setup.sudo": "sudo",
    "setup.needless": "apt apt-get add-apt-repository yum brew conda mamba update-alternatives java pyspark jupyter",
    "web.wget": "wget",
    "web.curl": "curl",
}
NAMES = {name: function for function, names in _BY_FUNCTION.items() for name in names.split()}


class CommandError(Exception):
    """Ends a command with this message."""


def run(words: list[str]) -> int:
    module, function = NAMES[words[0]].split(".")
    try:
        return getattr(importlib.import_module(f"{__name__}.{module}"), function)(words[0], words[1:]) or 0
    except OSError as error:
        reason = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except Exception as error:
        reason = str(error) or type(error).__name__
    print(f"{words[0]}: {reason}", file=sys.stderr)
    return 1


def write(data: bytes, stream: Any = None) -> None:
    """To the standard output, unless another stream is given, whether or not it takes bytes."""
    stream = stream or sys.stdout
    stream.flush()
    if hasattr(stream, "buffer") or "b" in getattr(stream, "mode", ""):
        getattr(stream, "buffer", stream).write(data)
    else:
        stream.write(data.decode(errors="replace"))
    stream.flush()


def read(name: str) -> bytes:
    """`-` is the standard input."""
    if name == "-":
        return sys.stdin.buffer.read() if hasattr(sys.stdin, "buffer") else b""
    with open(name, "rb") as file:
        return file.read()


def options(arguments: list[str], short: str, long: dict[str, str]) -> tuple[dict[str, str], list[str]]:
    """`short` is as for getopt. `long` gives the letter, or any other key, of each long name; `name=` has a value."""
    import getopt

    try:
        given, rest = getopt.gnu_getopt(arguments, short, list(long))
    except getopt.GetoptError as error:
        raise CommandError(f"{error.msg} in the lab") from None
    keys = {f"--{name.removesuffix('=')}": key for name, key in long.items()}
    return {keys.get(name, name[1:]): value for name, value in given}, rest
