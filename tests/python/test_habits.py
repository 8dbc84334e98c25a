"""Magics, the commands that are written in Python, and Databricks' utilities. The shell itself needs a browser."""

import io
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

from pyspark import SparkContext, _places, _shell, dbutils


@pytest.fixture(autouse=True)
def workspace(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_places, "WORKSPACE", str(tmp_path))
    monkeypatch.setattr(_places, "_cluster_folders", set())
    _shell._main.cache_clear()
    yield
    dbutils.widget_values.clear()
    SparkContext.getOrCreate().stop()


def run(source):
    result = _shell.run_cell(source)
    assert result["error"] is None
    return result.get("text")


def test_a_timed_cell_keeps_its_variables_its_value_and_its_line_numbers(capsys):
    assert run("%%time\nx = 2\nx * 3") == "6"
    assert run("%time y = x + 1\n%time y") == "3"
    assert capsys.readouterr().out.count("Wall time") == 3
    assert "line 3" in _shell.run_cell("%%time\nx\n1 / 0")["error"]


def test_sql_has_several_statements_and_widgets():
    run("dbutils.widgets.text('word', 'a;b')")
    run("%sql\nCREATE TEMP VIEW v AS SELECT ';' AS c; -- ;\nSELECT c || :word AS d FROM v;")
    assert run("_sqldf.first().d") == "';a;b'"


def test_display_does_not_hide_a_column():
    assert run("spark.range(1).toDF('display').display") == "Column<'display'>"
    assert "frame" in _shell.run_cell("spark.range(1).display()")


def test_a_databricks_notebook_is_run_by_another():
    cells = ["# MAGIC %md\n# MAGIC Title", "size = int(dbutils.widgets.get('n'))", "dbutils.notebook.exit(size + 1)"]
    Path("setup.py").write_text("# Databricks notebook source\n" + "\n\n# COMMAND ----------\n\n".join(cells))
    assert run("dbutils.notebook.run('./setup', 60, {'n': '1'}), 'size' in globals()") == "('2', False)"
    run('%run ./setup $n="5"')
    assert run("size") == "5"


def test_dbutils_removes_neither_a_full_folder_unasked_nor_the_workspace():
    run("dbutils.fs.put('/a/b.txt', 'é')")
    assert "recurse=True" in _shell.run_cell("dbutils.fs.rm('/a')")["error"]
    assert "cannot be removed" in _shell.run_cell("dbutils.fs.rm('dbfs:/', True)")["error"]
    assert run("dbutils.fs.head('dbfs:/a/b.txt')") == "'é'"


def test_an_archive_stays_in_its_folder_and_overwrites_nothing_unasked(capsys):
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("../zipped", "new")
    with tarfile.open("a.tar", "w") as archive:
        archive.addfile(tarfile.TarInfo("../tarred"), io.BytesIO())
    run("!unzip -q a.zip -d out\n!tar xf a.tar -C out")
    assert sorted(map(str, Path().rglob("*ed"))) == ["out/zipped"]
    Path("out/zipped").write_text("mine")
    assert run("!unzip -q a.zip -d out\n_exit_code") == "1"
    assert Path("out/zipped").read_text() == "mine" and "-o overwrites" in capsys.readouterr().err


def test_a_damaged_file_is_left_as_it_is():
    Path("a.gz").write_text("plain")
    assert run("!gunzip a.gz\n_exit_code") == "1"
    assert [path.name for path in Path().iterdir()] == ["a.gz"]


@pytest.mark.parametrize("command", ["tar --exclude", "hdfs dfs -ls -S", "spark-submit --proxy-user"])
def test_an_option_that_is_not_supported_is_named(command, capsys):
    assert run(f"!{command} a b\n_exit_code") == "1"
    assert command.split()[-1] in capsys.readouterr().err


@pytest.mark.parametrize(
    "frame",
    [
        "spark.sql('SELECT 1 a, 2 a, array(1), map(1, 2), struct(1), binary(\"x\"), NULL, INTERVAL 1 DAY, 3 `b.c`')",
        "spark.createDataFrame([(Vectors.dense(1, 2),)])",
        "spark.range(30).repartition(3)",
        "spark.range(1).select()",
    ],
)
def test_a_displayed_frame_prints_what_show_does(frame, capsys):
    run(f"from pyspark.ml.linalg import Vectors\ndf = {frame}\ndf.show(truncate=False)")
    shown = capsys.readouterr().out
    (bundle,) = _shell.run_cell("display(df);")["displays"]
    assert capsys.readouterr().out == shown
    assert bundle["text/html"].count("<tr>") == shown.count("\n|")
