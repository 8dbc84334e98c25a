"""The checker that lessons use, on a file of version 1 as a teacher would write it."""

import io
import runpy
from decimal import Decimal

import numpy
import pytest
from lessons import RECORDED, ROOT

from pyspark.sql import functions as F

Checker = runpy.run_path(str(ROOT / "www/courses/exercises.py"))["Checker"]
FILE = RECORDED / "checks-v1.json"
RIGHT, BLANK = "✓ Correct.", "○ Not answered yet."


@pytest.fixture
def verdict(capsys):
    def judge(name, value, language="en"):
        Checker(FILE, language)(name, value)
        return capsys.readouterr().out.strip().removeprefix("✗ Not yet. ")

    return judge


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("total", ..., BLANK),
        ("total", 42, RIGHT),
        ("total", 42.0, RIGHT),
        ("total", Decimal(42), RIGHT),
        ("total", numpy.int64(42), RIGHT),
        ("total", 41, "One is missing."),
        ("total", 43, "Add them up."),
        ("total", float("nan"), "Add them up."),
        ("total", "42", "The answer should be a number."),
        ("total", True, "The answer should be a number."),
        ("total", None, "The value is None. show() and print() display something, and return nothing."),
        ("total", len, "This is a function: call it, with ()."),
        ("share", 0.33, RIGHT),
        ("share", 0.3, "✗ Not yet."),
        ("podium", [("a", 2), ("b", 1)], RIGHT),
        ("podium", [("b", 1), ("a", 2)], "The content is right, but not its order."),
        ("podium", [(2, "a"), (1, "b")], "✗ Not yet."),
        ("podium", [("a", 2)], "Some rows or items are missing."),
        ("letters", ["b", "a", "a"], RIGHT),
        ("letters", ["a", "b", "b"], "✗ Not yet."),
        ("ages", {"Ann": 31}, RIGHT),
        ("ages", {"Ann": 31, "Bo": 2}, "✗ Not yet."),
    ],
)
def test_plain_values(verdict, name, value, expected):
    assert verdict(name, value) == expected


def test_spark_values(verdict, spark):
    pets = spark.createDataFrame([(None, "Nemo"), (4, "Rex")], "LEGS int, name string")
    assert verdict("pets", pets) == RIGHT
    assert verdict("pets", spark.sql("SELECT '?' AS name")) == BLANK
    assert verdict("pets", pets.fillna(0)) == "✗ Not yet."
    assert verdict("pets", pets.toDF("paws", "name")) == "The columns should be name, legs. Yours are paws, name."
    assert verdict("pets", pets.crossJoin(spark.range(10**4)).drop("id")) == "There are too many rows or items."
    assert verdict("pets", pets.collect()) == "The answer should be a DataFrame."
    assert verdict("pets", pets.groupBy("name")) == "The answer should be a DataFrame."
    assert verdict("total", F.col("legs")) == "The answer should be a number."
    assert verdict("total", pets.first()) == "The answer should be a number."
    assert verdict("letters", spark.sparkContext.parallelize("aba")) == RIGHT


def test_hints_follow_the_language(verdict):
    assert verdict("total", 43, "fr") == "✗ Ce n’est pas encore ça. Additionnez."
    assert verdict("total", 43, "de") == "Add them up."


def test_progress_counts_the_latest_attempts(capsys):
    check = Checker(FILE)
    for name, value in [("total", 42), ("total", 42), ("share", 0.33), ("share", 1)]:
        check(name, value)
    check.progress()
    assert capsys.readouterr().out.endswith("Exercises solved: 1 of 6.\n")


def test_a_console_without_the_marks(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr("sys.stdout", console)
    Checker(FILE, "fr")("total", 42)
    assert console.buffer.getvalue().decode("cp1252").strip() == "C’est juste."


def test_an_unknown_exercise_and_a_newer_file_are_refused(tmp_path):
    with pytest.raises(ValueError, match="no exercise 'totl'"):
        Checker(FILE)("totl", 1)
    (tmp_path / "new.json").write_text('{"version": 2}')
    with pytest.raises(ValueError, match="version 2"):
        Checker(tmp_path / "new.json")
