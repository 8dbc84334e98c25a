"""Copies into the help what the engine defines: the sentence of each function, and the parameters of each model."""

import inspect
from importlib import import_module

from help_examples import FOLDER

from pyspark import _help
from pyspark.ml import _stages
from pyspark.sql import SparkSession

NOTICE = "Written by `cargo xtask docs` from the engine's definitions. Edit those, not this file.\n"


def functions(spark):
    for name in (function.name for function in spark.catalog.listFunctions()):
        if name.isidentifier():
            usage = spark.sql(f"DESCRIBE FUNCTION {name}").collect()[1][0]
            call, _, sentence = usage.removeprefix("Usage: ").partition(") - ")
            yield f"## {name}\n{sentence}\n\nSQL: {call})\n"


def parameters(module):
    for name, owner in inspect.getmembers(import_module(f"pyspark.ml.{module}"), inspect.isclass):
        is_stage = issubclass(owner, _stages.EngineStage) and not issubclass(owner, _stages.EngineModel)
        if is_stage and owner.__module__.endswith(module) and not name.startswith("_"):
            definitions = _stages.request("params", **{"class": owner._engine_class})
            yield "\n".join([f"# {name}", "Parameters:", *map(_parameter, definitions), ""])


def _parameter(definition):
    kind, default = definition["kind"], definition["default"]
    choices = f": {', '.join(kind['choice'])}" if isinstance(kind, dict) and "choice" in kind else ""
    # A list of stop words would fill the screen.
    shown = "" if default is None or len(repr(default)) > 60 else f"={default!r}"
    return f"  {definition['name']}{shown} - {definition['doc']}{choices}"


def files(spark):
    entries = {"functions": functions(spark), **{module: parameters(module) for module in _help.WITH_PARAMETERS}}
    return {FOLDER / f"generated/{name}.txt": "\n".join([NOTICE, *found]) for name, found in entries.items()}


if __name__ == "__main__":
    for file, text in files(SparkSession.builder.getOrCreate()).items():
        file.write_text(text, encoding="utf-8", newline="\n")
