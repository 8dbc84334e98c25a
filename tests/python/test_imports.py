"""The PySpark that an import gives, run against the table that it made."""

import dialects
import pytest

from pyspark import _engine


def imported(path, types=None):
    return _engine.call("files", "import", path=str(path), table="t", overrides={"types": types or {}})


@pytest.mark.parametrize("case", dialects.CASES, ids=lambda case: case[0])
def test_the_program_reads_the_same_table(spark, tmp_path, case):
    name, content, *types = case
    dialects.write(tmp_path, name, content)
    program = imported(tmp_path / name, *types)["pyspark"]
    assert "spark.read" in program
    read, table = eval(program, {"spark": spark}), spark.table("t")
    assert (read.dtypes, read.collect()) == (table.dtypes, table.collect()), program
    assert table.count() > 0


@pytest.mark.parametrize(
    "name, content",
    [
        ("open.csv", 'a,b\n1,"open\n2,x\n'),
        ("values.json", '{\n"a": 1\n}\n{\n"a": 2\n}\n'),
        ("commas.json", '[\n{"a": 1},\n]'),
    ],
)
def test_what_spark_would_misread_gets_no_reader(spark, tmp_path, name, content):
    dialects.write(tmp_path, name, content)
    assert imported(tmp_path / name)["pyspark"] == 'spark.table("t")'


def test_records_can_come_from_a_dataframe(spark):
    texts = spark.createDataFrame([('{"a": 1,\n "b": "x"}',), ('{"a": 2}',)], "value STRING")
    assert [tuple(row) for row in spark.read.json(texts).collect()] == [(1, "x"), (2, None)]
    lines = spark.createDataFrame([("a,b",), ("1,x",)], "value STRING")
    assert spark.read.csv(lines, header=True, inferSchema=True).first().asDict() == {"a": 1, "b": "x"}
