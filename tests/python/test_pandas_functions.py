"""pandas UDFs and their kin. These tests also pass on real Spark, with PyArrow installed."""

from collections.abc import Iterator
from datetime import UTC, datetime

import pandas as pd
import pytest

from pyspark.errors import AnalysisException, PythonException
from pyspark.sql import Window
from pyspark.sql import functions as F


@pytest.fixture
def marks(spark):
    rows = [("b", 1, 10.0), ("a", 2, 4.0), ("b", None, 20.0), (None, 4, None), ("a", 5, 8.0)]
    return spark.createDataFrame(rows, "team string, n int, mark double")


def column(df):
    return [row[-1] for row in df.collect()]


def test_series_to_series(spark, marks):
    @F.pandas_udf("long")
    def twice(n: pd.Series) -> pd.Series:
        return n * 2

    assert marks.select(twice("n")).dtypes == [("twice(n)", "bigint")]
    assert column(marks.select(twice("n"))) == [2, 4, None, 8, 10]
    minus = F.pandas_udf(lambda a, b: a - b, "double")
    assert column(marks.select(minus(b="n", a="mark"))) == [9.0, 2.0, None, None, 3.0]
    spark.udf.register("doubled", twice)
    assert column(spark.sql("SELECT doubled(id) FROM range(3)")) == [0, 2, 4]


def test_structs_arrays_and_iterators(marks):
    @F.pandas_udf("loud string, letters array<string>")
    def spell(row: pd.DataFrame) -> pd.DataFrame:
        return pd.DataFrame({"loud": row.team.str.upper(), "letters": (row.team + " x").str.split()})

    @F.pandas_udf("double")
    def add(batches: Iterator[tuple[pd.Series, pd.Series]]) -> Iterator[pd.Series]:
        for a, b in batches:
            yield a + b

    assert column(marks.dropna().select(spell(F.struct("team", "n"))))[:2] == [("B", ["b", "x"]), ("A", ["a", "x"])]
    assert column(marks.select(add("n", "mark"))) == [11.0, 6.0, None, None, 13.0]


def test_timestamps_are_in_the_sessions_zone(spark):
    spark.conf.set("spark.sql.session.timeZone", "Europe/Paris")
    df = spark.createDataFrame([(datetime(2024, 7, 1, 10, tzinfo=UTC),)], ["at"])
    hour, midnight = F.pandas_udf(lambda at: at.dt.hour, "int"), F.pandas_udf(lambda at: at.dt.floor("D"), "timestamp")
    assert df.select(hour("at"), midnight("at").cast("string")).first() == (12, "2024-07-01 00:00:00")


def test_series_to_scalar(marks):
    @F.pandas_udf("double")
    def mean(mark: pd.Series) -> float:
        return mark.mean()

    by_team = marks.groupBy("team").agg(mean("mark"))
    assert (by_team.columns, dict(by_team.collect())) == (["team", "mean(mark)"], {None: None, "a": 6.0, "b": 15.0})
    assert column(marks.select(mean(marks.mark).alias("all"))) == [10.5]
    assert column(marks.withColumn("m", mean("mark").over(Window.partitionBy("team")))) == [None, 6, 6, 15, 15]


def test_series_to_scalar_in_sql(spark):
    @F.pandas_udf("double")
    def weighted(mark: pd.Series, weight: pd.Series) -> float:
        return (mark * weight).sum() / weight.sum()

    spark.udf.register("weighed", weighted)
    rows = [("b", 1, 10.0), ("a", 1, 4.0), ("b", 3, 20.0), ("c", 4, None), ("a", 3, 8.0)]
    spark.createDataFrame(rows, "team string, n int, mark double").createOrReplaceTempView("marks")

    def answer(select, rest=""):
        df = spark.sql(f"SELECT {select} FROM marks {rest}")
        return df.columns[-1], column(df)

    assert answer("team, weighed(mark, n)", "GROUP BY team") == ("weighed(mark, n)", [7.0, 17.5, 0.0])
    assert answer("weighed(weight => n, mark => mark)") == ("weighed(weight => n, mark => mark)", [98 / 12])
    assert answer("weighed(mark, n) OVER (ORDER BY mark ROWS 1 PRECEDING)") == (
        "weighed(mark, n) OVER (ORDER BY mark ASC NULLS FIRST ROWS BETWEEN 1 PRECEDING AND CURRENT ROW)",
        [0.0, 0.8, 7.0, 8.5, 17.5],
    )
    for refused in ("weighed(DISTINCT mark, n)", "weighed(mark, n) FILTER (WHERE n > 1)", "team, weighed(mark, n)"):
        with pytest.raises(AnalysisException):
            answer(refused)


def test_apply_in_pandas(marks):
    def centre(table):
        return table.assign(mark=table.mark - table.mark.mean())

    centred = [(None, 4, None), ("a", 2, -2.0), ("a", 5, 2.0), ("b", 1, -5.0), ("b", None, 5.0)]
    assert marks.groupBy("team").applyInPandas(centre, marks.schema).collect() == centred
    legacy = F.pandas_udf(marks.schema, F.PandasUDFType.GROUPED_MAP)(centre)
    assert marks.groupBy("team").apply(legacy).collect() == centred
    sizes = marks.groupBy(F.col("n") % 2).applyInPandas(lambda key, t: pd.DataFrame([(*key, len(t))]), "k int, c int")
    assert dict(sizes.collect()) == {None: 1, 0: 2, 1: 2}
    assert marks.groupBy().applyInPandas(lambda t: t.head(1), marks.schema).count() == 1


def test_cogroup_and_map_in_pandas(spark, marks):
    rooms = spark.createDataFrame([("a", "north"), ("c", "south")], "name string, room string")
    both = marks.groupBy("team").cogroup(rooms.groupBy("name"))
    sizes = both.applyInPandas(lambda key, a, b: pd.DataFrame([(*key, len(a), len(b))]), "k string, a int, b int")
    assert sizes.collect() == [(None, 1, 0), ("a", 2, 1), ("b", 2, 0), ("c", 0, 1)]
    assert column(marks.mapInPandas(lambda tables: (t[t.mark > 5] for t in tables), marks.schema)) == [10, 20, 8]


def test_a_result_of_the_wrong_shape_is_an_error(marks):
    for wrong in (
        marks.select(F.pandas_udf(lambda n: n.head(1), "int")("n")),
        marks.select(F.pandas_udf(lambda n: n + 0.5, "int")("n")),
        marks.select(F.pandas_udf(lambda n: 1, "int")("n")),
        marks.select(F.pandas_udf(lambda team: team, "int")("team")),
        marks.groupBy("team").applyInPandas(lambda table: table, "other int"),
    ):
        with pytest.raises(PythonException):
            wrong.collect()
