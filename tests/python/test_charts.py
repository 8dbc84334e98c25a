"""The engine's charts and profiles, against numbers worked out in Python."""

import contextlib
import io
import json
import math
import random
import statistics
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from pyspark import _engine
from pyspark.errors import AnalysisException, IllegalArgumentException, UnsupportedOperationException

KINDS = ["bar", "line", "scatter", "histogram", "box", "heatmap"]
HOSTILE = "<img src=x onerror=alert(1)> \"q\" 'a' `b` c.d[0] \\n"


def ask(request, df, **fields):
    return _engine.call("chart", request, plan={"frame": df._id}, **fields)


def draw(df, kind, **chart):
    return ask("draw", df, chart={"kind": kind, **chart})


def shown(figure):
    return _engine.call("chart", "display", figure=figure)


def labels(axis):
    return axis["positions"]["categories"]


def edges(axis):
    return axis["positions"]["bins"]["edges"]


def by_label(figure):
    return {labels(figure["x"])[int(x)]: y for x, y, _ in figure["points"]}


def milliseconds(*fields):
    return datetime(*fields, tzinfo=UTC).timestamp() * 1000


@pytest.fixture
def sales(spark):
    rng = random.Random(1)
    rows = [
        (
            rng.choice(["north", "south", "east", None]),
            rng.choice([True, False]),
            rng.lognormvariate(3, 0.6),
            rng.randrange(1, 6),
            Decimal(rng.randrange(10000)) / 100,
            date(2021, 1, 1) + timedelta(rng.randrange(900)),
            datetime(2024, 3, 1) + timedelta(seconds=rng.randrange(200_000)),
        )
        for _ in range(400)
    ]
    schema = "region string, paid boolean, amount double, stars int, price decimal(6,2), day date, at timestamp"
    return spark.createDataFrame(rows, schema)


@pytest.mark.parametrize(
    ("aggregate", "function"),
    [("count", len), ("sum", sum), ("mean", statistics.mean), ("median", statistics.median), ("min", min)],
)
def test_bars_aggregate_each_category_and_go_from_the_largest(sales, aggregate, function):
    rows = sales.collect()
    expected = {key: function([row.amount for row in rows if row.region == key]) for key in {r.region for r in rows}}
    bars = by_label(draw(sales, "bar", x="region", y="amount", aggregate=aggregate))
    assert bars == pytest.approx(expected)
    assert list(bars.values()) == sorted(bars.values(), reverse=True)


def test_what_is_left_out_is_counted(spark):
    values = [1.0, 2.0, None, None, math.nan, math.inf, -math.inf]
    figure = draw(spark.createDataFrame([(v,) for v in values], "v double"), "histogram", x="v")
    assert sum(count for _, count, _ in figure["points"]) == 2
    assert "Left out: 5 rows where “v” is null (2) or NaN (1) or infinite (2)." in shown(figure)["text/plain"]


def test_categories_past_the_limit_are_announced_and_a_pie_keeps_them(spark):
    df = spark.range(10_000).selectExpr("concat('c', id) AS name", "id AS size")
    bars = draw(df, "bar", x="name", y="size")
    assert labels(bars["x"]) == [f"c{n}" for n in range(9999, 9974, -1)]
    assert "Of the 10,000 categories of “name”, only the largest are drawn (25)." in shown(bars)["text/plain"]
    assert sum(size for _, size, _ in draw(df, "pie", x="name", y="size")["points"]) == sum(range(10_000))


@pytest.mark.parametrize("seed", range(8))
def test_a_histogram_counts_each_value_in_its_interval(spark, seed):
    rng = random.Random(seed)
    scale, centre = 10.0 ** rng.randrange(-6, 9), rng.choice([0, -3, 1000])
    values = [float(f"{(centre + rng.randrange(-40, 40) / 10) * scale:.10e}") for _ in range(200)]
    figure = draw(spark.createDataFrame([(v,) for v in values], "v double"), "histogram", x="v")
    bounds = edges(figure["x"])
    expected = Counter(max(i for i, edge in enumerate(bounds) if edge <= value) for value in values)
    assert {x: count for x, count, _ in figure["points"]} == expected
    assert 5 < len(bounds) < 32 and bounds[-1] > max(values)


def test_dates_fall_in_calendar_intervals_and_times_are_the_sessions(spark, sales):
    figure = draw(sales, "histogram", x="day")
    assert edges(figure["x"])[:3] == [milliseconds(2021, month, 1) for month in (1, 2, 3)]
    assert figure["points"][1][1] == sales.where("day BETWEEN '2021-02-01' AND '2021-02-28'").count()
    spark.conf.set("spark.sql.session.timeZone", "Europe/Paris")
    noon = spark.sql("SELECT TIMESTAMP '2024-07-01 12:00:00' AS t, 1 AS v")
    assert draw(noon, "line", x="t", y="v")["points"] == [[milliseconds(2024, 7, 1, 12), 1, 0]]


def test_boxes_are_tukeys(sales):
    figure = draw(sales, "box", x="paid", y="amount")
    assert labels(figure["x"]) == ["false", "true"]
    for paid, box in zip([False, True], figure["boxes"], strict=True):
        values = [row.amount for row in sales.collect() if row.paid == paid]
        first, _, third = quartiles = statistics.quantiles(values, method="inclusive")
        inside = [v for v in values if first - 1.5 * (third - first) <= v <= third + 1.5 * (third - first)]
        assert box["quartiles"] == pytest.approx(quartiles)
        assert box["whiskers"] == [min(inside), max(inside)]
        assert box["outliers"] == len(values) - len(inside) > 0
        assert [box["x"], max(values), 0] in figure["points"]


def test_many_rows_give_few_marks_and_keep_their_extremes(spark):
    df = spark.range(30_000).selectExpr("id", "if(id = 12345, 99, sin(id / 500)) AS y", "id % 3 AS g")
    line = draw(df, "line", x="id", y="y")
    assert len(line["points"]) < 1000 and [12345, 99, 0] in line["points"]
    assert line["notes"] == [{"thinned": {"shown": len(line["points"]), "total": 30_000}}]
    cells = draw(df, "scatter", x="id", y="y")
    assert cells["kind"] == "heatmap" and sum(count for *_, count in cells["points"]) == 30_000
    sample = draw(df, "scatter", x="id", y="y", color="g")
    assert sample == draw(df, "scatter", x="id", y="y", color="g")
    assert 3500 < len(sample["points"]) < 4500 and "A random sample of" in shown(sample)["text/plain"]


def test_a_line_of_counts_drops_to_zero_between_events(spark):
    df = spark.range(200).selectExpr("date_add(DATE '2020-01-01', int(if(id < 100, id, id + 600))) AS day")
    counts = [count for _, count, _ in draw(df, "line", x="day")["points"]]
    assert counts[:5] == [31, 29, 31, 9, 0] and sum(counts) == 200


AWKWARD = {
    "no rows": "SELECT 'a' AS t, 1.5 AS n, 2 AS m WHERE false",
    "one row": "SELECT 'a' AS t, 1.5 AS n, 2 AS m",
    "all null": "SELECT string(NULL) AS t, double(NULL) AS n, int(NULL) AS m FROM range(3)",
    "huge": "SELECT 'a' AS t, n, 9223372036854775807 - id AS m FROM VALUES (1.7e308), (-1.7e308) v(n), range(2)",
    "nested": "SELECT array(id) AS a, map(id, 1) AS b, INTERVAL 1 DAY AS c, NULL AS d, id * 1e-320 AS e FROM range(5)",
    "far dates": "SELECT * FROM VALUES (DATE '0001-01-01', 1), (DATE '9999-12-31', 2) v(d, n)",
}


@pytest.mark.parametrize("name", AWKWARD)
def test_every_kind_is_suggested_and_drawn_for_awkward_tables(spark, name):
    df = spark.sql(AWKWARD[name])
    for kind in [None, *KINDS]:
        figure = ask("draw", df, chart=ask("suggest", df, chart={}, kind=kind))
        empty = "nothing to draw" in shown(figure)["text/plain"]
        assert empty == (not figure["points"] and not figure.get("boxes"))
        assert empty if name == "no rows" else not empty or figure["notes"]
    assert ask("profile", df)["rows"] == df.count()


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("SELECT region, amount FROM sales", {"kind": "bar", "x": "region", "y": "amount", "aggregate": "mean"}),
        ("SELECT stars, count(*) AS n FROM sales GROUP BY 1", {"kind": "bar", "x": "stars", "y": "n"}),
        ("SELECT amount, day FROM sales", {"kind": "line", "x": "day", "y": "amount", "aggregate": "mean"}),
        ("SELECT stars AS id, amount, price FROM sales", {"kind": "scatter", "x": "amount", "y": "price"}),
        ("SELECT price FROM sales", {"kind": "histogram", "x": "price"}),
        ("SELECT region FROM sales", {"kind": "bar", "x": "region", "aggregate": "count"}),
    ],
)
def test_the_first_chart_suits_the_table(spark, sales, query, expected):
    sales.createOrReplaceTempView("sales")
    assert ask("suggest", spark.sql(query), chart={}, kind=None) == {"version": 1, "table": "", **expected}


def test_mistakes_are_named(sales):
    with pytest.raises(AnalysisException, match="no column `amont`.*`amount`"):
        draw(sales, "histogram", x="amont")
    with pytest.raises(AnalysisException, match="needs numbers for y, and `region` is of type string"):
        draw(sales, "bar", x="paid", y="region")
    with pytest.raises(AnalysisException, match="Several columns are named `stars`"):
        draw(sales.select("stars", "stars"), "bar", x="stars")
    with pytest.raises(IllegalArgumentException, match="`bins` must be from 1"):
        draw(sales, "histogram", x="amount", bins=0)
    with pytest.raises(UnsupportedOperationException, match="version 2"):
        draw(sales, "bar", x="region", version=2)


def printed_rows(spark, chart):
    out = io.StringIO()
    with contextlib.redirect_stdout(out):
        exec(_engine.call("chart", "pyspark", chart=chart), {"spark": spark})
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in out.getvalue().splitlines() if line[:1] == "|"]


@pytest.mark.parametrize(
    "chart",
    [
        {"kind": "bar", "x": "region", "y": "price", "aggregate": "mean"},
        {"kind": "bar", "x": "stars", "y": "paid", "color": "paid", "aggregate": "sum"},
        {"kind": "bar", "x": "day", "y": "amount", "aggregate": "max"},
        {"kind": "histogram", "x": "amount", "color": "paid"},
        {"kind": "histogram", "x": "price", "bins": 7},
        {"kind": "histogram", "x": "at"},
        {"kind": "line", "x": "stars", "y": "amount", "aggregate": "median"},
        {"kind": "heatmap", "x": "region", "y": "stars", "color": "amount"},
    ],
    ids=json.dumps,
)
def test_the_program_prints_the_numbers_of_the_chart(spark, sales, chart):
    sales.createOrReplaceTempView("sales")
    sizes = [point[2 if chart["kind"] == "heatmap" else 1] for point in ask("draw", sales, chart=chart)["points"]]
    assert [float(row[-1]) for row in printed_rows(spark, {"table": "sales", **chart})[1:]] == pytest.approx(sizes)


def test_hostile_names_stay_text(spark):
    df = spark.createDataFrame([(HOSTILE, 2.0), ("__proto__", 1.0)]).toDF(HOSTILE, "count")
    df.createOrReplaceTempView("hostile")
    chart = {"table": "hostile", "kind": "bar", "x": HOSTILE, "y": "count"}
    assert printed_rows(spark, chart) == [[HOSTILE, "sum"], [HOSTILE, "2.0"], ["__proto__", "1.0"]]

    def places(value, path):
        if isinstance(value, dict):
            return {place for key, item in value.items() for place in places(item, key) | places(key, "key")}
        if isinstance(value, list):
            return {place for item in value for place in places(item, path)}
        return {path} if "onerror" in str(value) else set()

    spec = shown(ask("draw", df, chart=chart))["application/vnd.vegalite.v5+json"]
    assert places(spec, "") == {"description", "title", "value"}


def test_a_profile_agrees_with_the_rows(spark, sales):
    rows = sales.collect()
    jobs = len(_engine.send({"jobs": {"list": {}}}))
    profile = {column["field"]["name"]: column for column in ask("profile", sales)["columns"]}
    assert len(_engine.send({"jobs": {"list": {}}})) - jobs <= 4
    for name, column in profile.items():
        values = [row[name] for row in rows if row[name] is not None]
        assert (column["nulls"], column["distinct"]) == (400 - len(values), len(set(values)))
        assert column["range"] == [str(bound(values)).lower() for bound in (min, max)]
        assert sum(column["counts"]) == len(values)
    assert profile["amount"]["mean"] == pytest.approx(statistics.mean(row.amount for row in rows))
    commonest = Counter(row.region for row in rows if row.region).most_common()
    assert list(zip(labels(profile["region"]["axis"]), profile["region"]["counts"], strict=True)) == commonest
    assert profile["stars"]["counts"] == [sum(row.stars == n for row in rows) for n in range(1, 6)]
