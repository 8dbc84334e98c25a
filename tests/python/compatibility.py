"""Writes docs/compatibility.md from the package, the engine's registry and docs/differences."""

import inspect
import pkgutil
import textwrap
from importlib import import_module
from pathlib import Path

import pyspark
from pyspark import _unsupported, sql
from pyspark.sql import functions

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGE = DOCS / "compatibility.md"

CLASSES = "SparkSession DataFrame Column GroupedData Window Row DataFrameReader DataFrameWriter Catalog".split()
NOT_IN_ENGINE = ("CharType", "TimeType", "UserDefinedType", "VarcharType")
AREAS = {"sql": "SQL", "ml": "MLlib", "rdd": "RDDs"}


def code(names):
    return ", ".join(f"`{name}`".replace("|", "\\|") for name in names)


def paragraph(text):
    return textwrap.fill(text, 110, break_long_words=False, break_on_hyphens=False)


def table(header, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def members(owner):
    inherited = dir(tuple) if issubclass(owner, tuple) else []
    return [name for name in dir(owner) if not name.startswith("_") and name not in inherited]


def classes():
    owners = [getattr(sql, name) for name in CLASSES]
    owners += [getattr(pyspark, name) for name in ("SparkContext", "SparkConf", "RDD")]
    return table(["Class", "Members"], [[f"`{owner.__name__}`", code(members(owner))] for owner in owners])


def learning_modules():
    found = pkgutil.walk_packages(pyspark.__path__, "pyspark.")
    for name in sorted(module.name for module in found if module.name.startswith("pyspark.ml")):
        if "._" not in name:
            module = import_module(name)
            defined = inspect.getmembers(module, inspect.isclass)
            names = [key for key, value in defined if value.__module__.startswith(name) and key[0] != "_"]
            if names:
                yield [f"`{name}`", code(names)]


def engine_name(function):
    """The built-in function that a wrapper calls, found by calling it on placeholders."""
    parameters = inspect.signature(function).parameters.values()
    arguments = [functions.col("a") for parameter in parameters if parameter.default is parameter.empty]
    try:
        return function(*arguments)._expr["call"]["name"]
    except Exception:
        return None


def lacking_functions(built_in):
    """Wrappers that can be imported, and whose function the engine refuses."""
    called = {name: engine_name(getattr(functions, name)) for name in functions.__all__}
    return [name for name, target in called.items() if isinstance(target, str) and target not in built_in]


def unsupported():
    by_feature = {}
    for module, feature in _unsupported.MODULES.items():
        by_feature.setdefault(feature, []).append(module)
    for owner, features in _unsupported.NAMES.items():
        for feature, names in features.items():
            by_feature.setdefault(feature, []).extend(f"{owner}.{name}" for name in names.split())
    rows = sorted(by_feature.items(), key=lambda row: row[0].lower())
    return table(["Feature", "Names"], [[feature, code(names)] for feature, names in rows])


def differences():
    for file in sorted((DOCS / "differences").glob("*.md")):
        bullets = [line for line in file.read_text(encoding="utf-8").splitlines() if not line.startswith("# ")]
        yield f"### {AREAS.get(file.stem, file.stem.capitalize())}"
        yield "\n".join(f"##{line}" if line.startswith("#") else line for line in bullets).strip()


def page(spark):
    built_in = [function.name for function in spark.catalog.listFunctions()]
    named = [name for name in built_in if name.isidentifier()]
    lacking = lacking_functions(built_in)
    blocks = [
        "# Compatibility with Spark",
        paragraph(
            f"The reference is Spark {spark.version}. `cargo xtask docs` writes this page from the `pyspark` package, "
            "the engine's registry of functions and the files in `docs/differences`."
        ),
        "[Supported](#supported) · [Not supported](#not-supported) · [Known differences](#known-differences)",
        "## Supported",
        "### PySpark",
        classes(),
        paragraph(f"Types: {code(name for name in sql.types.__all__ if name not in NOT_IN_ENGINE)}."),
        "### Machine learning",
        table(["Module", "Classes"], learning_modules()),
        "### Functions",
        paragraph(
            f"These {len(named)} functions run in SQL. Where PySpark has a wrapper for one, so has "
            "`pyspark.sql.functions`. `DESCRIBE FUNCTION name` gives the parameters."
        ),
        paragraph(code(named)),
        "## Not supported",
        "Each of these raises an error that names it.",
        unsupported(),
        *([paragraph(f"Other functions: {code(lacking)}.")] if lacking else []),
        "## Known differences",
        *differences(),
    ]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(sql.SparkSession.builder.getOrCreate()), encoding="utf-8", newline="\n")
