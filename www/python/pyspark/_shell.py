"""Runs the cells of a notebook, one after the other, in the same globals."""

import ast
import itertools
import linecache
import sys
import traceback
from functools import cache
from types import ModuleType
from typing import Any

import pyspark
from pyspark import _figures, _loader, _magics, _modules, _places
from pyspark._engine import Json
from pyspark._notebook import displays
from pyspark._notebook.displays import display
from pyspark.dbutils import DBUtils
from pyspark.sql import DataFrame, SparkSession, SQLContext
from pyspark.sql.plot import Figure

_OUR_MODULES = (
    "pyspark _browser importlib _frozen_importlib _frozen_importlib_external ast asyncio runpy IPython".split()
)
# `inspect.CO_COROUTINE`, without the cost of importing that module.
_COROUTINE = 0x80
_IPYTHON = "pyspark._notebook.ipython"

_cell_numbers = itertools.count(1)


def run_cell(source: str) -> Json:
    """Answers with `error`, the last expression as `frame`, `text` and `value`, PNG `images`, and `displays`."""
    result: Json = {"error": None}
    _figures.is_in_cell = True
    displays.shown.clear()
    try:
        _tell_ipython("pre_run_cell", None)
        value = evaluate(source)
        _tell_ipython("post_execute")
        if value is not None:
            # This also keeps a frame alive while the page reads its rows.
            vars(_main())["_"] = value
            result.update(_shown(value))
        _figures.show()
    except SystemExit as stop:
        result["error"] = f"SystemExit: {stop.code}" if stop.code else None
    except BaseException as error:
        result["error"] = report(error)
    _figures.is_in_cell = False
    if images := [bundle["image/png"] for bundle in displays.shown if bundle.keys() == {"image/png"}]:
        result["images"] = images
    if shown := [bundle for bundle in displays.shown if bundle.keys() != {"image/png"}]:
        result["displays"] = shown
    sys.stdout.flush()
    sys.stderr.flush()
    return result


def _shown(value: Any) -> Json:
    if isinstance(value, DataFrame):
        return {"frame": int(value._id), "text": repr(value)}
    if isinstance(value, Figure) or _figures.is_figure(value) or displays.draws_itself(value):
        display(value)
        return {}
    text, forms = repr(value), displays.rich_forms(value)
    return {"text": text, "value": {"text/plain": text, **forms}} if forms else {"text": text}


def _tell_ipython(event: str, *arguments: object) -> None:
    """Extensions such as autoreload act between cells."""
    if _IPYTHON in sys.modules:
        _magics.ipython().events.trigger(event, *arguments)


@cache
def given_names() -> dict[str, Any]:
    first = pyspark.SparkContext._active_spark_context is None
    spark = SparkSession.builder.getOrCreate()
    context = spark.sparkContext
    context._provisional = first
    spark_names = {"spark": spark, "sc": context, "sql": spark.sql, "sqlContext": SQLContext(context)}
    notebook_names = {"display": display, "displayHTML": displays.displayHTML, "get_ipython": _magics.ipython}
    return {**spark_names, **notebook_names, "dbutils": DBUtils()}


@cache
def _main() -> ModuleType:
    """A module of its own, so that what cells define can be pickled as part of `__main__`."""
    given_names.cache_clear()
    module = ModuleType("__main__")
    vars(module).update(given_names())
    _figures.prepare()
    _modules.watch()
    return module


def evaluate(source: str, variables: dict[str, Any] | None = None, has_grid: bool = True) -> Any:
    """Runs a cell, and gives the value of its last expression."""
    filename = f"<cell {next(_cell_numbers)}>"
    source = source.replace("\r\n", "\n")
    linecache.cache[filename] = (len(source), None, source.splitlines(keepends=True), filename)
    sys.modules["__main__"] = _main()
    variables = vars(_main()) if variables is None else variables
    _places.notice(source)
    tree = _magics.parse(source, filename, variables)
    if _shows_every_expression():
        tree.body[:-1] = map(_displaying, tree.body[:-1])
    last = tree.body[-1] if tree.body else None
    if not isinstance(last, ast.Expr) or (source.rstrip().endswith(";") and not _magics.is_whole_cell(source)):
        _execute(tree, filename, variables)
        return None
    tree.body.pop()
    _execute(tree, filename, variables)
    match last.value:
        # A cell that ends by displaying a frame gets the grid of a cell that ends with that frame.
        case ast.Call(func=ast.Name(id="display"), args=[argument], keywords=[]) if (
            has_grid and variables.get("display") is display and not isinstance(argument, ast.Starred)
        ):
            return _execute(ast.Expression(argument), filename, variables)
        case ast.Call(func=ast.Attribute(attr="display", value=owner), args=[], keywords=[]) if has_grid:
            value = _execute(ast.Expression(owner), filename, variables)
            return value if isinstance(value, DataFrame) else value.display()
    return _execute(ast.Expression(last.value), filename, variables)


def _shows_every_expression() -> bool:
    return _IPYTHON in sys.modules and _magics.ipython().ast_node_interactivity == "all"


def _displaying(statement: ast.stmt) -> ast.stmt:
    if isinstance(statement, ast.Expr):
        function = ast.parse(f"__import__('sys').modules[{_IPYTHON!r}].show_result", mode="eval").body
        statement.value = ast.copy_location(ast.Call(function, [statement.value], []), statement)
    return statement


def _execute(tree: ast.Module | ast.Expression, filename: str, variables: dict[str, Any]) -> Any:
    mode = "exec" if isinstance(tree, ast.Module) else "eval"
    code = compile(tree, filename, mode, ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    if not code.co_flags & _COROUTINE:
        return eval(code, variables)
    from pyspark._notebook import waiting

    return waiting.run(eval(code, variables))


def report(error: BaseException) -> str:
    if isinstance(error, ModuleNotFoundError):
        error.add_note(_loader.advice((error.name or "").partition(".")[0]))
    _drop_our_frames(error, set())
    return "".join(traceback.format_exception(error))


def _drop_our_frames(error: BaseException | None, seen: set[int]) -> None:
    if error is None or id(error) in seen:
        return
    seen.add(id(error))
    entries, entry = [], error.__traceback__
    while entry:
        if entry.tb_frame.f_globals.get("__name__", "").partition(".")[0] not in _OUR_MODULES:
            entries.append(entry)
        entry = entry.tb_next
    error.__traceback__ = None
    for entry in reversed(entries):
        entry.tb_next, error.__traceback__ = error.__traceback__, entry
    _drop_our_frames(error.__cause__, seen)
    _drop_our_frames(error.__context__, seen)
