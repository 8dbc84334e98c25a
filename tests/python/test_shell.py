"""Cells, as the page runs them."""

import sys

import pytest

from pyspark import SparkContext, _engine, _shell


@pytest.fixture(autouse=True)
def fresh_shell(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    _shell._main.cache_clear()
    yield
    SparkContext.getOrCreate().stop()


@pytest.fixture
def printed(capsys):
    def run(source):
        assert _shell.run_cell(source)["error"] is None
        return capsys.readouterr().out

    return run


def test_the_last_expression_is_a_result_and_not_output(capsys):
    _shell.run_cell("word = 'é'")
    assert _shell.run_cell("print(1)\nword * 2") == {"error": None, "text": "'éé'"}
    assert _shell.run_cell("word;") == _shell.run_cell("") == {"error": None}
    assert capsys.readouterr().out == "1\n"


@pytest.mark.parametrize("last", ["spark.range(3)", "display(spark.range(3))"])
def test_a_last_frame_can_be_read_after_the_cell(last, capsys):
    result = _shell.run_cell(f"display(spark.range(1))\n{last}")
    _engine.release_unused()
    assert _engine.call("frame", "count", plan={"frame": result["frame"]}) == 3
    assert capsys.readouterr().out == "+---+\n|id |\n+---+\n|0  |\n+---+\n\n"


def test_a_traceback_has_the_lines_of_cells_and_none_of_ours():
    _shell.run_cell("def pick(df):\n    return df.select('idd')")
    error = _shell.run_cell(
        "try:\n    pick(spark.range(1))\nexcept Exception as cause:\n    raise KeyError from cause"
    )["error"]
    assert "return df.select('idd')" in error
    assert "AnalysisException: [UNRESOLVED_COLUMN.WITH_SUGGESTION]" in error
    assert "`id`" in error
    assert ".py" not in error


def test_a_syntax_error_points_at_its_line():
    error = _shell.run_cell("!pip install pyspark\nx = (1 +")["error"]
    assert "line 2" in error and "SyntaxError" in error and ".py" not in error


def test_an_interrupt_keeps_the_variables():
    assert "KeyboardInterrupt" in _shell.run_cell("kept = 3\nraise KeyboardInterrupt")["error"]
    assert _shell.run_cell("kept")["text"] == "3"


def test_exit_ends_the_cell_only():
    assert _shell.run_cell("import sys\nsys.exit()")["error"] is None
    assert _shell.run_cell("sys.exit('usage')")["error"] == "SystemExit: usage"


def test_course_boilerplate(capsys):
    source = """
!apt-get install openjdk-8-jdk-headless -qq > /dev/null
!wget -q http://127.0.0.1/spark-3.1.1-bin-hadoop3.2.tgz
!echo it's (nearly done
%pip install pyspark findspark
pip install pyspark
%matplotlib inline
import os
os.environ["JAVA_HOME"] = "/usr/lib/jvm/java-8"
import findspark
findspark.init("/content/spark")
from pyspark.sql import SparkSession
spark = (SparkSession.builder.master("yarn").appName("TP 1").config("spark.driver.memory", "64g")
    .enableHiveSupport().getOrCreate())
spark.sparkContext.setLogLevel("error")
if True:
    !ls
%time print(spark.sparkContext.appName, spark.range(4).count(), 7
    % 4, '''
!kept''')
"""
    assert _shell.run_cell(source)["error"] is None
    out, err = capsys.readouterr()
    assert "\nTP 1 4 3 \n!kept\nWall time: " in out
    assert err.count("Skipped") == 4


def test_a_sql_cell_gives_a_frame():
    assert _shell.run_cell("%%sql\nSELECT 'a' AS letter;")["text"] == "DataFrame[letter: string]"


def test_the_first_master_decides_the_parallelism_until_stop(printed):
    start = "spark = spark.builder.master('local[{}]').getOrCreate()\nprint(spark.sparkContext.defaultParallelism)"
    assert printed(start.format(5)) == printed(start.format(3)) == "5\n"
    printed("spark.range(1).createTempView('gone')\nspark.stop()")
    assert printed(start.format(3)) == "3\n"
    assert printed("print(spark.catalog.tableExists('gone'))") == "False\n"


def test_a_program_may_start_its_own_context(printed):
    printed("from pyspark import SparkContext")
    source = "with SparkContext('local[7]', 'mine') as sc:\n    print(sc, sc.defaultParallelism)"
    assert printed(source) == printed(source) == "<SparkContext master=local[7] appName=mine> 7\n"
    assert printed("print(spark.range(2).count())") == "2\n"


@pytest.mark.parametrize("source", ["import pandas", "spark.range(1).toPandas()"])
def test_a_missing_scientific_package_says_how_to_enable_it(source, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert "%pip install" in _shell.run_cell(source)["error"]


@pytest.mark.parametrize(
    "source, feature",
    [
        ("spark.readStream", "streaming"),
        ("from pyspark.streaming import StreamingContext", "streaming"),
        ("import pyspark.pandas as ps", "pandas on Spark"),
        ("sc._jvm.System", "access to the JVM"),
        ("spark.range(1).groupBy().applyInArrow", "Arrow functions"),
        ("spark.read.jdbc('url', 't')", "databases over JDBC"),
        ("from pyspark.sql.functions import arrow_udf\narrow_udf(len)", "Arrow functions"),
    ],
)
def test_what_is_unsupported_is_named(source, feature):
    assert f"does not support {feature}" in _shell.run_cell(source)["error"]
