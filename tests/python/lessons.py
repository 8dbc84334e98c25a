"""Exports the lessons, with every mistake and solution, and runs them.

`lessons.py SPARK_PYTHON [--record]` is `cargo xtask lessons`: it fails unless real Spark prints what the lab prints.
"""

import difflib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ROOT / "www/courses/spark"
RECORDED = ROOT / "tests/lessons"
NAMES = sorted(source.stem for source in SOURCES.glob("[0-9]*.md"))


def build(parent, *flags):
    subprocess.run(["node", ROOT / "www/courses/build.mjs", parent, *flags], check=True)
    return Path(parent) / "spark"


def export(course, name, language="en"):
    exporter = Path(os.environ["ETINCELLE_NATIVE"]).with_stem("export-notebook")
    script = course / f"{name}.{language}.py"
    subprocess.run([exporter, script.with_suffix(".ipynb"), script], check=True)
    return script


def run(scripts, suffix=".lab", python=sys.executable, **environment):
    """What each script prints, in the lab unless `python` is one that has real Spark."""
    environment = {"TZ": "UTC", "PYTHONUTF8": "1", "PYTHONPATH": str(ROOT / "www/python"), **environment}
    result = subprocess.run(
        [python, "-P", Path(__file__).with_name("lesson_runner.py"), suffix, *scripts],
        cwd=scripts[0].parent,
        env={**os.environ, **environment},
        capture_output=True,
        encoding="utf-8",
    )
    if result.returncode:
        raise RuntimeError(result.stderr[-6000:])
    return [script.with_suffix(suffix).read_text(encoding="utf-8") for script in scripts]


def record_answers(folder, names=NAMES):
    course = build(folder, "--worked", "--no-checks")
    for name, answers in zip(names, run([export(course, name) for name in names], ".json"), strict=True):
        (SOURCES / "answers" / f"{name}.json").write_text(answers, encoding="utf-8", newline="\n")


def compare_with_spark(folder, python, record):
    course = build(folder, "--worked")
    scripts = [export(course, name) for name in NAMES]
    real = run(scripts, ".spark", python, PYTHONPATH="", PYSPARK_PYTHON=python, PYTHONHASHSEED="0")
    agreed = True
    for name, theirs, ours in zip(NAMES, real, run(scripts), strict=True):
        ran = "Traceback (most recent call last)" not in theirs
        if record and ran:
            (RECORDED / f"{name}.out").write_text(theirs, encoding="utf-8", newline="\n")
        verdict = "FAILED" if not ran else "the same" if ours == theirs else "DIFFERENT"
        print(f"{name}: {verdict}, {len(theirs.splitlines())} lines")
        sys.stdout.writelines(difflib.unified_diff(theirs.splitlines(True), ours.splitlines(True), "Spark", "lab"))
        agreed &= ran and ours == theirs
    return agreed


if __name__ == "__main__":
    python, *flags = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        if "--record" in flags:
            record_answers(folder)
        sys.exit(0 if compare_with_spark(folder, python, "--record" in flags) else 1)
