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
from pyspark import _figures, _loader, _magics
from pyspark._engine import Json
from pyspark.sql import DataFrame, SparkSession, SQLContext
from pyspark.sql.plot import Figure

_OUR_MODULES = ("pyspark", "_browser", "importlib", "_frozen_importlib", "_frozen_importlib_external", "ast")

_cell_numbers = itertools.count(1)


def run_cell(source: str) -> Json:
    """Answers with `error`, the last expression as `frame` or `text`, PNG `images`, and charts as `displays`."""
    result: Json = {"error": None}
    _figures.gather_charts()
    try:
        value = _evaluate(source)
        _figures.show()
        if isinstance(value, DataFrame):
            result["frame"] = int(value._id)
        if value is not None:
            # This also keeps a frame alive while the page reads its rows.
            vars(_main())["_"] = value
            if isinstance(value, Figure):
                value.show()
            else:
                result["text"] = repr(value)
    except SystemExit as stop:
        result["error"] = f"SystemExit: {stop.code}" if stop.code else None
    except BaseException as error:
        result["error"] = _report(error)
    if images := _figures.take():
        result["images"] = images
    if charts := _figures.take_charts():
        result["displays"] = charts
    sys.stdout.flush()
    sys.stderr.flush()
    return result


def display(*values: object) -> None:
    for value in values:
        if isinstance(value, DataFrame):
            value.show(truncate=False)
        elif isinstance(value, Figure):
            value.show()
        elif not _figures.is_figure(value):
            print(repr(value))


@cache
def _main() -> ModuleType:
    """A module of its own, so that what cells define can be pickled as part of `__main__`."""
    first = pyspark.SparkContext._active_spark_context is None
    spark = SparkSession.builder.getOrCreate()
    context = spark.sparkContext
    context._provisional = first
    main = ModuleType("__main__")
    vars(main).update(spark=spark, sc=context, sql=spark.sql, sqlContext=SQLContext(context), display=display)
    _figures.prepare()
    return main


def _evaluate(source: str) -> Any:
    filename = f"<cell {next(_cell_numbers)}>"
    source = source.replace("\r\n", "\n")
    linecache.cache[filename] = (len(source), None, source.splitlines(keepends=True), filename)
    sys.modules["__main__"] = main = _main()
    tree = _magics.parse(source, filename)
    last = tree.body[-1] if tree.body else None
    if not isinstance(last, ast.Expr) or (source.rstrip().endswith(";") and not _magics.is_sql(source)):
        exec(compile(tree, filename, "exec"), vars(main))
        return None
    tree.body.pop()
    exec(compile(tree, filename, "exec"), vars(main))
    shown = _displayed(last.value) if vars(main).get("display") is display else last.value
    return eval(compile(ast.Expression(shown), filename, "eval"), vars(main))


def _displayed(expression: ast.expr) -> ast.expr:
    """A cell that ends with `display(df)` gets the grid of a cell that ends with `df`."""
    match expression:
        case ast.Call(func=ast.Name(id="display"), args=[value], keywords=[]) if not isinstance(value, ast.Starred):
            return value
    return expression


def _report(error: BaseException) -> str:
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
