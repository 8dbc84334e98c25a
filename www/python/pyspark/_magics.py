"""The `!command`, `%magic` and `name?` lines of notebooks, turned into Python.

The magics of `LINE` and `CELL` are ours: they mean something else here, or are too common to wait for IPython.
"""

import ast
import os
import re
import sys
import time
from collections.abc import Callable
from functools import partial
from types import FrameType
from typing import Any

from pyspark._engine import note

_CALL = "__import__('pyspark._magics')._magics"
_PREAMBLE = r"\A(?:[ \t]*(?:#.*)?\n)*"
_CELL = re.compile(_PREAMBLE + r"[ \t]*(%%?)([\w.]+)[ \t]*(.*)\n?")
_LINE = re.compile(r"(\s*(?:[\w.,\[\]()'\" ]+=\s*)?)(!!?|%{1,2}(?=\w)|(?=(?:pip3?|conda) install))(.*)")
_HELP = re.compile(r"(\s*)(\?{0,2})(%{0,2}[\w.*]+)(?:\(\))?(\?{0,2})\s*$")
# Alone in a cell, these need no mark.
_BARE = re.compile(r"(ls|ll|pwd|cd|cat|cp|mv|rm|rmdir|mkdir|pip|env|run|who|whos)(\s+[^\s=,(].*)?")
# Databricks and Zeppelin name a cell's language with one percent sign.
_LANGUAGES = (
    "sql",
    "sparksql",
    "spark.sql",
    "sh",
    "md",
    "fs",
    "scala",
    "r",
    "python",
    "py",
    "pyspark",
    "spark.pyspark",
)
_STATEMENT = re.compile(r"""(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|--.*|/\*[\s\S]*?\*/|[^;])+""")


def is_whole_cell(source: str) -> bool:
    start = _CELL.match(source)
    return start is not None and (start[1] == "%%" or start[2] in _LANGUAGES)


def parse(source: str, filename: str, variables: dict[str, Any]) -> ast.Module:
    """Only a line that Python itself refuses is a magic, which leaves strings and continued lines alone."""
    if (start := _CELL.match(source)) and is_whole_cell(source):
        _, name, argument = start.groups()
        # Blank lines keep the numbers of the others, for tracebacks.
        is_python = CELL.get(name) in (_python, _timed_cell, _capture)
        body = "\n" * start[0].count("\n") * is_python + source[start.end() :]
        return ast.parse(f"{_CALL}.cell({name!r})({argument.strip()!r}, {body!r})", filename)
    if (bare := _BARE.fullmatch(source.strip())) and bare[1] not in variables:
        source = f"%{source.strip()}"
    lines, timed = _dedented(source).split("\n"), set[int]()
    while True:
        try:
            tree = ast.parse("\n".join(lines), filename)
            return ast.fix_missing_locations(_Timer(timed).visit(tree)) if timed else tree
        except SyntaxError as error:
            number = (error.lineno or 0) - 1
            if not 0 <= number < len(lines) or not _translate(lines, number, timed):
                raise


def _dedented(source: str) -> str:
    """Pasted code may be indented as a whole, or have the prompts of a terminal."""
    if source.lstrip().startswith(">>> "):
        return re.sub(r"^[ \t]*(>>>|\.\.\.)( |$)", "", source, flags=re.M)
    indent = re.match(_PREAMBLE + r"([ \t]*)(?=[^\s#])", source)
    return re.sub(f"^{indent[1]}", "", source, flags=re.M) if indent and indent[1] else source


def _translate(lines: list[str], number: int, timed: set[int]) -> bool:
    if (asked := _HELP.match(lines[number])) and (marks := asked[2] or asked[4]):
        name = "psearch" if "*" in asked[3] else "pinfo2" if marks == "??" else "pinfo"
        lines[number] = f"{asked[1]}{_CALL}.line({name!r})({asked[3]!r})"
        return True
    if not (found := _LINE.match(lines[number])):
        return False
    start, mark, rest = found.groups()
    name, argument = [*rest.split(None, 1), "", ""][:2]
    if mark.startswith("%") and name == "time":
        lines[number] = start + (argument or "None")
        timed.add(number + 1)
        return True
    for following in range(number + 1, len(lines)):
        if not rest.rstrip().endswith("\\"):
            break
        rest, lines[following] = f"{rest.rstrip()[:-1]} {lines[following]}", ""
    if mark.startswith("%"):
        lines[number] = f"{start}{_CALL}.line({name!r})({rest[len(name) :].strip()!r})"
    else:
        lines[number] = f"{start}{_CALL}.{'output' if start.strip() or mark == '!!' else 'system'}({rest!r})"
    return True


class _Timer(ast.NodeTransformer):
    """Times the statement that starts each of these lines. An expression keeps its value."""

    def __init__(self, lines: set[int]) -> None:
        self._lines = lines

    def visit(self, node: ast.AST) -> Any:
        if not isinstance(node, ast.stmt) or node.lineno not in self._lines:
            return self.generic_visit(node)
        self._lines.remove(node.lineno)
        is_expression = isinstance(node, ast.Expr)
        template = f"{_CALL}.Stopwatch().stop(0)" if is_expression else f"with {_CALL}.Stopwatch(): 0"
        timed: Any = ast.increment_lineno(ast.parse(template), node.lineno - 1).body[0]
        if isinstance(node, ast.Expr):
            timed.value.args = [node.value]
        else:
            timed.body = [node]
        return timed


class Stopwatch:
    def __init__(self) -> None:
        self._start = time.perf_counter()

    def stop(self, value: Any = None) -> Any:
        seconds = time.perf_counter() - self._start
        scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "μs")
        amount = (
            f"{seconds // 60:.0f}min {seconds % 60:.0f}s"
            if seconds >= 60
            else f"{float(f'{seconds * scale:.3g}'):g} {unit}"
        )
        print(f"Wall time: {amount}")
        return value

    def __enter__(self) -> None:
        """It started when it was made."""

    def __exit__(self, *exception: object) -> None:
        self.stop()


def expanded(text: str, frame: FrameType) -> str:
    """Fills in `{expression}` and `$name`. As in IPython, if one fails then all are left for the shell."""
    import string

    def value(expression: str, style: str | None = "") -> str:
        return format(eval(expression, {**frame.f_globals, **frame.f_locals}), style or "")

    def variable(found: re.Match[str]) -> str:
        return found[1] if found[1].startswith("$") else value(found[1])

    dollars = partial(re.sub, r"\$(\$?[\w.]+)(?=(?:[^']*'[^']*')*[^']*$)", variable)
    try:
        parts = string.Formatter().parse(text)
        return "".join(
            dollars(plain) + ("" if field is None else value(field, style)) for plain, field, style, _ in parts
        )
    except Exception:
        return text


def system(command: str) -> None:
    from pyspark._notebook import bash

    frame = sys._getframe(1)
    frame.f_globals["_exit_code"] = bash.system(expanded(command, frame))


def output(command: str) -> Any:
    return ipython().getoutput(command, depth=1)


def ipython() -> Any:
    """Gives IPython's shell, which is loaded for the purpose."""
    import IPython  # noqa: F401

    from pyspark._notebook.ipython import shell

    return shell()


def line(name: str) -> Callable[[str], Any]:
    if name in ("sql", "sparksql"):
        return lambda argument: _sql(argument, "")
    if name in LINE:
        return lambda argument: LINE[name](expanded(argument, sys._getframe(1)))
    if name in _UNSUPPORTED or ipython().find_line_magic(name) is None:
        return lambda argument: note(f"Skipped `%{name}`: Étincelle does not support this magic command.")
    return partial(ipython().run_line_magic, name)


def cell(name: str) -> Callable[[str, str], Any]:
    from pyspark._unsupported import refuse

    if name in CELL:
        return CELL[name]
    if name in _UNSUPPORTED or ipython().find_cell_magic(name) is None:
        raise refuse(f"%%{name} cells")
    return lambda argument, body: ipython().run_cell_magic(name, argument, body.removesuffix("\n") + "\n")


def _words(argument: str) -> list[str]:
    import shlex

    return shlex.split(argument, comments=True)


def _command(name: str, argument: str) -> None:
    from pyspark._notebook import bash

    bash.system(f"{name} {argument}")


def _pip(argument: str) -> None:
    """No shell reads it, so `name>=1` is a requirement."""
    from pyspark._notebook import commands

    commands.run(["pip", *_words(argument)])


def _needless(argument: str) -> None:
    """What Jupyter or Zeppelin is asked for here, the lab does anyway."""


def _configure(argument: str) -> None:
    """The other settings are about Jupyter's completion and the files of its figures."""
    if "ast_node_interactivity" in argument:
        ipython().ast_node_interactivity = ast.literal_eval(argument.partition("=")[2].strip())


def _change_directory(argument: str) -> None:
    from pyspark import _places

    _places.notice(argument, is_command=True)
    path = argument.removeprefix("-q").strip().strip("'\"").replace("\\ ", " ")
    os.chdir(os.path.expanduser(path) if path not in ("", "~") else _places.WORKSPACE)
    if not argument.startswith("-q"):
        print(os.getcwd())


def _environment(argument: str) -> Any:
    name, *value = re.split(r"\s*=\s*|\s+", argument, maxsplit=1)
    if not value:
        return os.environ[name] if name else dict(os.environ)
    os.environ[name] = value[0]
    print(f"env: {name}={value[0]}")
    return None


def _load_extension(name: str) -> None:
    if name in ("sql", "sparksql_magic"):
        return
    try:
        ipython().extension_manager.load_extension(name)
    except ImportError:
        note(f"Skipped `%load_ext {name}`: the lab does not have this extension.")


def _run(argument: str) -> None:
    """A script is IPython's business, and a notebook is ours."""
    from pyspark import dbutils
    from pyspark._notebook import notebooks

    path, *rest = _words(argument) or [""]
    if path.startswith("-") or (path.endswith(".py") and not _is_databricks(notebooks.find(path))):
        script = argument if path.startswith("-") else argument.replace(path, os.path.relpath(notebooks.find(path)), 1)
        ipython().magics_manager.registry["ExecutionMagics"].run(script)
    else:
        dbutils.run_notebook(path, dict(word.lstrip("$").partition("=")[::2] for word in rest))


def _is_databricks(path: str) -> bool:
    from pyspark._notebook.notebooks import DATABRICKS

    with open(path, encoding="utf-8-sig", errors="replace") as file:
        return file.readline().startswith(DATABRICKS)


def _python(argument: str, body: str) -> Any:
    from pyspark import _shell

    return _shell.evaluate(argument + body)


def _timed_cell(argument: str, body: str) -> Any:
    with Stopwatch():
        return _python("", body)


def _capture(argument: str, body: str) -> None:
    import contextlib
    import io

    from pyspark import _figures, _shell
    from pyspark._notebook import displays

    words = _words(argument)
    stdout, stderr, shown = io.StringIO(), io.StringIO(), list[Any]()
    with contextlib.ExitStack() as stack:
        if "--no-stdout" not in words:
            stack.enter_context(contextlib.redirect_stdout(stdout))
        if "--no-stderr" not in words:
            stack.enter_context(contextlib.redirect_stderr(stderr))
        if "--no-display" not in words:
            shown = stack.enter_context(displays.captured())
        if (value := _shell.evaluate(body, has_grid=False)) is not None:
            displays.publish({"text/plain": repr(value), **displays.rich_forms(value)})
        _figures.show()
    for name in (word for word in words if not word.startswith("-")):
        from IPython.utils.capture import CapturedIO

        vars(_shell._main())[name] = CapturedIO(stdout, stderr, [{"data": bundle} for bundle in shown])


def _sql(argument: str, body: str) -> Any:
    """Gives the rows of the last statement. Widgets fill in `:name` and `${name}`."""
    from pyspark import _shell
    from pyspark.sql import SparkSession

    widgets = _shell.given_names()["dbutils"].widgets.getAll()
    text = re.sub(r"\$\{?(\w+)\}?", lambda found: widgets.get(found[1], found[0]), f"{argument}\n{body}")
    frame = None
    for statement in _STATEMENT.findall(text):
        if re.sub(r"--.*|/\*[\s\S]*?\*/", "", statement).strip():
            used = {name: value for name, value in widgets.items() if f":{name}" in statement}
            frame = SparkSession.builder.getOrCreate().sql(statement.strip(), used or None)
    vars(_shell._main())["_sqldf"] = frame
    return frame


def _bash(argument: str, body: str, language: str = "bash") -> None:
    from pyspark._notebook import bash

    if argument.startswith("-") and argument not in ("-e", "--no-raise-error"):
        raise ValueError(f"%%{language} does not take {argument} in the lab.")
    status = bash.system(body if argument.startswith("-") else f"{argument}\n{body}")
    if status and (argument == "-e" or (language == "bash" and argument != "--no-raise-error")):
        raise ChildProcessError(f"The script ended with status {status}.")


def _files(argument: str, body: str) -> Any:
    from pyspark import _shell

    names = _shell.given_names()
    name, *words = _words(f"{argument} {body}") or ["help"]
    paths = [word for word in words if not word.startswith("-")]
    value = getattr(names["dbutils"].fs, name)(*(paths or ["/"]), *([True] if len(paths) < len(words) else []))
    if name == "ls":
        return names["spark"].createDataFrame(value, "path string, name string, size long, modificationTime long")
    return print(value) if name == "head" else value


def _markdown(argument: str, body: str) -> None:
    from pyspark._notebook import displays

    displays.publish({"text/markdown": f"{argument.removeprefix('-sandbox')}\n{body}"})


LINE: dict[str, Callable[[str], Any]] = {
    "cd": _change_directory,
    "pwd": lambda argument: os.getcwd(),
    "config": _configure,
    "env": _environment,
    "set_env": _environment,
    "load_ext": _load_extension,
    "run": _run,
    "pip": _pip,
    "pip3": _pip,
    "ll": partial(_command, "ls -l"),
    "ls": partial(_command, "ls -F"),
    **{name: partial(_command, name) for name in ("cat", "cp", "mv", "rm", "rmdir", "mkdir", "conda")},
    **dict.fromkeys(("matplotlib", "python", "pyspark", "capture"), _needless),
}
CELL: dict[str, Callable[[str, str], Any]] = {
    "time": _timed_cell,
    "capture": _capture,
    "bash": _bash,
    "sh": partial(_bash, language="sh"),
    "shell": _bash,
    "fs": _files,
    "md": _markdown,
    **dict.fromkeys(("sql", "sparksql", "spark.sql"), _sql),
    **dict.fromkeys(("python", "py", "pyspark", "spark.pyspark"), _python),
}
# IPython has these, but they need a terminal, a process or scripts in the page.
_UNSUPPORTED = ("debug", "pdb", "edit", "gui", "load", "javascript", "js", "script", "perl", "ruby", "scala", "r", "R")
