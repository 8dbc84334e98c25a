"""What the package does on its own side of the engine."""

import copy
import pickle
from datetime import datetime
from functools import reduce
from operator import or_

import pytest

from pyspark import _engine
from pyspark.errors import IllegalArgumentException, PySparkRuntimeError
from pyspark.sql import Observation, Row
from pyspark.sql import functions as F
from pyspark.sql.types import VarcharType
from pyspark.testing import assertDataFrameEqual


def test_a_frame_is_released_with_its_last_column(spark):
    df = spark.range(3)
    plan, column, derived = {"frame": int(df._id)}, df.id, df.filter("id > 0")
    del df
    _engine.release_unused()
    assert derived.select(column).count() == 2
    del column
    _engine.release_unused()
    with pytest.raises(IllegalArgumentException):
        _engine.call("frame", "count", plan=plan)
    assert derived.count() == 2


def test_a_copy_does_not_release_the_original(spark):
    df = spark.range(3)
    copy.copy(df), copy.deepcopy(df.id)
    _engine.release_unused()
    assert df.count() == 3


def test_rows_can_be_pickled_and_frames_cannot(spark):
    assert repr(pickle.loads(pickle.dumps(Row(a=1, b=Row(1))))) == "Row(a=1, b=<Row(1)>)"
    with pytest.raises(PySparkRuntimeError, match="CONTEXT_ONLY_VALID_ON_DRIVER"):
        pickle.dumps(spark.range(1))


def test_a_long_chain_of_conditions(spark):
    assert spark.range(1000).filter(reduce(or_, (F.col("id") == n * 2 for n in range(200)))).count() == 200


def test_timestamps_at_the_ends_of_the_calendar(spark):
    rows = [(datetime(1, 1, 1),), (datetime(1899, 12, 31, 23, 59, 59, 999999),), (datetime(9999, 12, 31, 23, 59),)]
    assert spark.createDataFrame(rows).collect() == rows


def test_an_integer_beyond_64_bits_is_refused(spark):
    with pytest.raises(ValueError, match="VALUE_OUT_OF_BOUNDS"):
        spark.createDataFrame([(2**70,)])


def test_a_cast_to_varchar_gives_a_string(spark):
    assert spark.range(1).select(F.col("id").cast(VarcharType(3))).dtypes == [("id", "string")]


def test_a_star_import_brings_functions_only():
    names = {}
    exec("from pyspark.sql.functions import *", names)
    assert {"lit", "col", "sum", "countDistinct"} <= names.keys()
    assert not {"invoke", "number", "Decimal", "Any", "itertools", "setting_text"} & names.keys()


def test_an_observation_has_its_metrics(spark):
    observation = Observation()
    spark.range(4).observe(observation, F.sum("id").alias("total")).count()
    assert observation.get == {"total": 6}


def test_relative_paths_follow_the_working_directory(spark, tmp_path, monkeypatch):
    spark.range(1).count()
    monkeypatch.chdir(tmp_path)
    spark.range(2).write.csv("out")
    assert (tmp_path / "out").is_dir()
    assert spark.read.csv("out").count() == 2


def test_frames_are_equal_up_to_order_and_rounding(spark):
    df = spark.createDataFrame([(1, [0.3]), (2, [1.0])], ["n", "xs"])
    other = spark.createDataFrame([(2, [1.0]), (1, [0.1 + 0.2])], ["n", "xs"])
    assertDataFrameEqual(df, other)
    with pytest.raises(AssertionError, match="DIFFERENT_ROWS"):
        assertDataFrameEqual(df, other, checkRowOrder=True)
    with pytest.raises(AssertionError, match="DIFFERENT_ROWS"):
        assertDataFrameEqual(df, other.limit(1))
    with pytest.raises(AssertionError, match="DIFFERENT_SCHEMA"):
        assertDataFrameEqual(df, other.toDF("m", "xs"))
