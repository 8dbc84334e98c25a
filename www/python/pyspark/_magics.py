"""The `!command` and `%magic` lines of notebooks, turned into Python."""

import ast
import os
import re

from pyspark._engine import note

_SQL_CELL = re.compile(r"\A\s*%%?(spark)?sql\b")
_LINE = re.compile(r"(\s*)(!|%{1,2}|(?=pip3? install))(\S*)\s*(.*)")
# What Jupyter, Databricks and Zeppelin write, and that asks for nothing more than the lab does.
_NEEDLESS = ("matplotlib", "python", "pyspark", "spark.pyspark", "config", "load_ext", "autoreload", "capture")
_INSTALLERS = ("pip", "pip3", "conda", "apt", "apt-get", "sudo", "python", "python3")


def is_sql(source: str) -> bool:
    return _SQL_CELL.match(source) is not None


def parse(source: str, filename: str) -> ast.Module:
    """Only a line that Python itself refuses is a magic, which leaves strings and continued lines alone."""
    if is_sql(source):
        query = _SQL_CELL.sub("", source).strip().removesuffix(";")
        return ast.parse(f"spark.sql({query!r})", filename)
    lines = source.split("\n")
    while True:
        try:
            return ast.parse("\n".join(lines), filename)
        except SyntaxError as error:
            number = (error.lineno or 0) - 1
            if not 0 <= number < len(lines) or not _LINE.match(lines[number]):
                raise
            lines[number] = _LINE.sub(_translate, lines[number], count=1)


def _translate(match: re.Match[str]) -> str:
    indent, mark, name, argument = match.groups()
    if mark == "%" and name in ("time", "timeit") and argument:
        return indent + argument
    return f"{indent}__import__('pyspark._magics')._magics.run({mark!r}, {name!r}, {argument!r})"


def run(mark: str, name: str, argument: str) -> None:
    line = f"{mark}{name} {argument}".strip()
    if mark == "%" and name == "cd":
        os.chdir(argument.strip("'\""))
    elif mark == "%" and name == "env" and "=" in argument:
        key, _, value = argument.partition("=")
        os.environ[key.strip()] = value.strip()
    elif name in _INSTALLERS and re.search(r"\b(install|update)\b", argument):
        note(f"Skipped `{line}`: pyspark is part of the lab, and nothing is installed from a cell.")
    elif mark == "!":
        note(f"Skipped `{line}`: the lab has no shell.")
    elif name not in _NEEDLESS:
        note(f"Skipped `{line}`: Étincelle does not support this magic command.")
