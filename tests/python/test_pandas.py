"""pandas and NumPy, in and out. The expected values are those of real Spark with PyArrow."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from pyspark.sql import Row
from pyspark.sql import functions as F

ARROW = "spark.sql.execution.arrow"


def test_to_pandas_has_sparks_dtypes(spark):
    rows = [(1, 1, 0.5, True, date(2024, 1, 2), [1]), (2, None, None, None, None, None)]
    pdf = spark.createDataFrame(rows, "a int, b long, c float, d boolean, e date, f array<int>").toPandas()
    assert list(map(str, pdf.dtypes)) == ["int32", "float64", "float32", "object", "object", "object"]
    assert pdf.iloc[0].tolist() == list(rows[0])
    assert pdf.iloc[1].isna().tolist() == [False, True, True, True, True, True]


def test_to_pandas_keeps_duplicate_names_and_empty_results(spark):
    pdf = spark.range(0).select("id", "id", F.lit("a").alias("s")).toPandas()
    assert (list(pdf.columns), len(pdf), str(pdf.dtypes.iloc[0])) == (["id", "id", "s"], 0, "int64")


def test_timestamps_reach_pandas_in_the_sessions_zone(spark):
    spark.conf.set("spark.sql.session.timeZone", "Europe/Paris")
    pdf = spark.createDataFrame([(datetime(2024, 7, 1, 10, tzinfo=UTC),), (None,)], ["at"]).toPandas()
    assert pdf["at"][0] == pd.Timestamp("2024-07-01 12:00") and pd.isna(pdf["at"][1])


def test_naive_timestamps_make_the_round_trip_in_any_zone(spark):
    spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")
    df = spark.createDataFrame(pd.DataFrame({"at": pd.to_datetime(["2024-07-01 12:00"])}))
    assert df.select(F.hour("at")).first()[0] == 12
    assert df.toPandas()["at"][0] == pd.Timestamp("2024-07-01 12:00")


def test_from_pandas_infers_types_and_nulls(spark):
    pdf = pd.DataFrame(
        {
            "n": np.array([1, 2], dtype="int32"),
            "x": [0.5, np.nan],
            "s": ["a", None],
            "kind": pd.Categorical(["u", "v"]),
            "maybe": pd.array([None, 7], dtype="Int64"),
            3: [np.array([1, 2]), np.array([3])],
        }
    )
    df = spark.createDataFrame(pdf)
    assert repr(df) == "DataFrame[n: int, x: double, s: string, kind: string, maybe: bigint, 3: array<bigint>]"
    assert df.collect() == [(1, 0.5, "a", "u", None, [1, 2]), (2, None, None, "v", 7, [3])]


def test_from_pandas_follows_a_schema_or_names(spark):
    pdf = pd.DataFrame({"a": [1.0, np.nan], "b": [1, 2]})
    assert spark.createDataFrame(pdf, "n int, x double").collect() == [(1, 1.0), (None, 2.0)]
    assert spark.createDataFrame(pdf, ["p", "q"]).columns == ["p", "q"]


def test_from_numpy(spark):
    assert spark.createDataFrame(np.array([[1, 2], [3, 4]])).collect()[1].asDict() == {"_1": 3, "_2": 4}
    assert repr(spark.createDataFrame(np.array([0.5], dtype="float32"))) == "DataFrame[value: float]"


def test_numpy_values_are_literals(spark):
    df = spark.range(3).filter(F.col("id") > np.int64(1)).select(F.lit(np.float32(0.5)), F.lit(np.array([1, 2])))
    assert [kind for _, kind in df.dtypes] == ["float", "array<bigint>"]
    assert df.collect() == [(0.5, [1, 2])]


@pytest.mark.parametrize(
    "value, dtype, shown",
    [
        ("1Y", "float64", "[1.0, nan]"),
        ("'é'", "str", "['é', nan]"),
        ("X'00ff'", "object", r"[b'\x00\xff', None]"),
        ("1.50", "object", "[Decimal('1.50'), None]"),
        ("TIMESTAMP_NTZ'2024-07-01 12:00:00'", "datetime64[us]", "[Timestamp('2024-07-01 12:00:00'), NaT]"),
        ("INTERVAL 1 DAY", "timedelta64[us]", "[Timedelta('1 days 00:00:00'), NaT]"),
        ("NULL", "object", "[None, None]"),
        ("array(1, NULL)", "object", "[array([ 1., nan]), None]"),
        ("array(array(0.5D))", "object", "[array([array([0.5])], dtype=object), None]"),
        ("map('b', 1, 'a', 2)", "object", "[{'b': 1, 'a': 2}, None]"),
        ("named_struct('a', 1, 'b', array(1))", "object", "[{'a': 1.0, 'b': array([1], dtype=int32)}, None]"),
    ],
)
def test_a_value_and_a_null_reach_pandas(spark, value, dtype, shown):
    column = spark.range(2).selectExpr(f"if(id = 0, {value}, NULL) AS c").toPandas().c
    assert (str(column.dtype), repr(column.tolist())) == (dtype, shown)


@pytest.mark.parametrize(
    "column, given, kind, values",
    [
        ([Decimal("1.50"), Decimal("100.2")], None, "decimal(5,2)", [Decimal("1.5"), Decimal("100.2")]),
        ([{"b": 1}, {"a": "x"}], None, "struct<b:bigint,a:string>", [(1, None), (None, "x")]),
        ([(1, 2.5), ()], None, "array<double>", [[1.0, 2.5], []]),
        ([np.array([1.0, np.nan])], None, "array<double>", [[1.0, None]]),
        ([Row(a=1, b="x")], None, "struct<a:bigint,b:string>", [(1, "x")]),
        (["a", 1], None, "string", ["a", "1"]),
        ([None, None], None, "void", [None, None]),
        (pd.to_timedelta(["1 day", None]), None, "interval day to second", [timedelta(days=1), None]),
        (["1", "2"], "c int", "int", [1, 2]),
        ([1, 0], "c boolean", "boolean", [True, False]),
        ([0.5, np.nan], "c string", "string", ["0.5", "nan"]),
        (["2024-07-01", None], "c date", "date", [date(2024, 7, 1), None]),
    ],
)
def test_a_column_of_pandas_reaches_spark(spark, column, given, kind, values):
    df = spark.createDataFrame(pd.DataFrame({"c": column}), given)
    assert (df.dtypes, [row.c for row in df.collect()]) == ([("c", kind)], values)


@pytest.mark.parametrize("column, schema", [([1.5], "c int"), ([2**40], "c int"), ([1, None], "c int not null")])
def test_a_value_that_its_type_cannot_hold_is_refused(spark, column, schema):
    with pytest.raises((TypeError, ValueError)):
        spark.createDataFrame(pd.DataFrame({"c": column}), schema)


def test_without_arrow_nan_is_a_number_and_an_array_a_list(spark):
    spark.conf.set(f"{ARROW}.pyspark.enabled", False)
    df = spark.createDataFrame(pd.DataFrame({"n": np.array([1], "int32"), "x": [np.nan], "list": [[1]]}))
    assert (df.dtypes[0], repr(df.first().x), repr(df.toPandas().list[0])) == (("n", "bigint"), "nan", "[1]")


def test_columns_make_the_round_trip_over_many_batches(spark):
    random, rows = np.random.default_rng(0), 20_001
    table = pd.DataFrame(
        {
            "n": random.integers(-(2**62), 2**62, rows),
            "small": random.integers(-128, 128, rows).astype("int8"),
            "x": np.where(random.random(rows) < 0.1, np.nan, random.random(rows)),
            "flag": random.random(rows) < 0.5,
            "text": pd.Series(random.choice(["", "é]", 'a"\0b', None], rows), dtype="str"),
            "at": pd.to_datetime(random.integers(0, 10**6, rows), unit="s").as_unit("us"),
        }
    )
    df = spark.createDataFrame(table)
    pd.testing.assert_frame_equal(df.toPandas(), table)
    pd.testing.assert_frame_equal(df.offset(3).toPandas(), table[3:].reset_index(drop=True))


def test_a_small_frame_is_a_local_table(spark):
    df = spark.createDataFrame(pd.DataFrame({"n": range(40), "x": [np.nan] * 15 + [1.0] * 25}))
    last = df.select(F.monotonically_increasing_id(), F.round(F.rand(1), 3)).collect()[-1]
    assert (df.isLocal(), last) == (True, (39, 0.774))
    assert df.dropna().rdd.glom().map(len).collect() == [12, 13]
    assert [row.n for row in df.dropna().randomSplit([0.7, 0.3], 1)[1].collect()] == [19, 20, 31, 35]


def test_a_large_frame_has_a_partition_for_each_batch(spark):
    spark.conf.set(f"{ARROW}.localRelationThreshold", "1000")
    df = spark.createDataFrame(pd.DataFrame({"n": range(25_001)}))
    assert sorted(df.groupBy(F.spark_partition_id()).count().collect()) == [(0, 10_000), (1, 10_000), (2, 5001)]
