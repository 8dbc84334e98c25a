"""Runs the examples of the help, with whichever `pyspark` is installed, and records what real Spark prints."""

import contextlib
import importlib.util
import io
import os
import re
import sys
import tempfile
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[2] / "www/python/pyspark/_help"

# By its path, since the real `pyspark` has no such module.
_spec = importlib.util.spec_from_file_location("texts", FOLDER / "texts.py")
texts = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(texts)

# From a prompt to the next blank line.
EXAMPLE = re.compile(rf"^(?:{texts.PYTHON_PROMPT}|{texts.SQL_PROMPT}).*(?:\n.+)*", re.MULTILINE)
STATEMENT = re.compile(rf"^{texts.PYTHON_PROMPT}.*(?:\n\.\.\. .*)*", re.MULTILINE)
FILES = sorted(file for file in FOLDER.glob("*/*.txt") if EXAMPLE.search(file.read_text(encoding="utf-8")))


def transcript(example, spark):
    """The example again, with what it prints now."""
    if example.startswith(texts.SQL_PROMPT):
        query = example.partition("\n")[0]
        return f"{query}\n{_result(spark.sql(query.removeprefix(texts.SQL_PROMPT)))}"
    names = {"__name__": "__main__", "spark": spark, "sc": spark.sparkContext}
    printed = [_execute(statement, names) for statement in STATEMENT.findall(texts.with_samples(example))]
    own = STATEMENT.findall(example)
    return "\n".join(filter(None, sum(zip(own, printed[-len(own) :], strict=True), ())))


def _printed(action):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        action()
    return "\n".join(line.rstrip() for line in output.getvalue().splitlines() if line.strip())


def _execute(statement, names):
    source = "".join(f"{line[len(texts.PYTHON_PROMPT) :]}\n" for line in statement.splitlines())
    return _printed(lambda: exec(compile(source, "<example>", "single"), names))


def _result(frame):
    """A single value stands without its table."""
    table = _printed(lambda: frame.show(truncate=False))
    rows = table.splitlines()[3:-1]
    return rows[0].strip("| ") if len(rows) == len(frame.columns) == 1 else table


def record(files):
    from pyspark.sql import SparkSession

    def recorded(found):
        if "pandas" in found[0].lower() and not importlib.util.find_spec("pandas"):
            print("  An example is left as it was: it needs pandas and PyArrow.")
            return found[0]
        return transcript(found[0], spark)

    os.environ["PYSPARK_PYTHON"] = sys.executable
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        with SparkSession.builder.master("local[2]").config("spark.ui.enabled", False).getOrCreate() as spark:
            for file in files:
                print(file.relative_to(FOLDER), flush=True)
                text = EXAMPLE.sub(recorded, file.read_text(encoding="utf-8"))
                file.write_text(text, encoding="utf-8", newline="\n")
