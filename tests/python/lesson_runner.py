"""Runs exported lessons one after the other, so that real Spark starts one JVM for all.

`lesson_runner.py SUFFIX SCRIPT...` writes what each prints beside it, with that suffix. With the suffix `.json`
it writes the values that reach the checks instead.
"""

import contextlib
import io
import json
import runpy
import sys
import traceback
from pathlib import Path

from pyspark.sql import SparkSession

suffix, *scripts = sys.argv[1:]
sys.path.insert(0, str(Path.cwd()))
attempts = {}

if suffix == ".json":
    import exercises

    class Recorder:
        def __init__(self, path, language):
            attempts.clear()

        def __call__(self, name, value):
            attempts.setdefault(name, []).append(exercises.plain(value))

        def progress(self):
            pass

    exercises.Checker = Recorder


def answers():
    """One line for each exercise, so that a change reads well in a diff."""
    lines = []
    for name, (start, *mistakes, answer) in attempts.items():
        values = {"answer": answer, "mistakes": mistakes} | ({} if start is ... else {"start": start})
        lines.append(f'  "{name}": {json.dumps(values, ensure_ascii=False)}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


for script in map(Path, scripts):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        try:
            runpy.run_path(str(script), run_name="__main__")
        except Exception:
            if suffix == ".json":
                raise
            # The other lessons still get their turn. A Java trace can be thousands of lines long.
            print(traceback.format_exc()[:4000])
    SparkSession.builder.getOrCreate().stop()
    text = answers() if suffix == ".json" else output.getvalue()
    script.with_suffix(suffix).write_text(text, encoding="utf-8", newline="\n")
