"""pandas and NumPy, in and out."""

from datetime import UTC, date, datetime

import numpy as np
import pandas as pd

from pyspark.sql import functions as F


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
