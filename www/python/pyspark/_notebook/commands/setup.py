"""The commands with which a course prepares its machine."""

import shlex
import sys

from pyspark import _packages
from pyspark._engine import note
from pyspark._notebook import bash
from pyspark._notebook.adapters import Keyboard


def pip(name: str, arguments: list[str]) -> int:
    """It can ask for leave to use the network even from within a pipeline."""
    before, sys.stdin = sys.stdin, Keyboard()
    try:
        return _packages.pip(arguments)
    finally:
        sys.stdin = before


def sudo(name: str, arguments: list[str]) -> int:
    while arguments and arguments[0].startswith("-"):
        arguments = arguments[2 if arguments[0] == "-u" else 1 :]
    return bash.system(shlex.join(arguments))


def needless(name: str, arguments: list[str]) -> int:
    note(f"Skipped `{shlex.join([name, *arguments])}`: the lab has its own Spark, and no Java or system to set up.")
    return 0
