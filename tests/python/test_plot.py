"""`df.plot`, and the figure that it returns."""

import math

import pytest

from pyspark import _shell
from pyspark.errors import PySparkNotImplementedError, PySparkTypeError, PySparkValueError

OURS = "application/vnd.etincelle.chart+json"


def figure_of(figure):
    return figure._repr_mimebundle_()[OURS]


@pytest.fixture
def df(spark):
    rows = [("B", 30, 2.5), ("A", 10, 1.5), ("C", 20, 3.5)]
    return spark.createDataFrame(rows, ["category", "int_val", "float_val"])


@pytest.mark.parametrize("kind", ["line", "area", "bar", "scatter"])
def test_categories_keep_their_order_and_columns_become_series(df, kind):
    drawn = figure_of(df.plot(kind=kind, x="category", y=["int_val", "float_val"]))
    assert drawn["x"]["positions"]["categories"] == ["B", "A", "C"]
    assert drawn["color"]["positions"]["categories"] == ["int_val", "float_val"]
    assert [y for _, y, _ in drawn["points"]] == [30, 2.5, 10, 1.5, 20, 3.5]
    assert drawn == figure_of(getattr(df.plot, kind)("category", ["int_val", "float_val"]))


def test_bars_lie_down_whichever_way_the_columns_are_given(df):
    lying = [
        df.plot.barh("int_val", "category"),
        df.plot.barh("category", "int_val"),
        df.plot.bar("int_val", "category"),
    ]
    for figure in lying:
        encoding = figure.update_layout(xaxis_title="across").to_vega_lite()["layer"][0]["encoding"]
        assert (encoding["x"]["axis"]["title"], encoding["x"]["type"]) == ("across", "quantitative")
        assert encoding["y"]["axis"]["title"] == "category"


def test_without_columns_every_number_is_drawn_against_the_row(df):
    assert figure_of(df.plot())["points"][-2:] == [[2, 20, 0], [2, 3.5, 1]]


def test_a_histogram_has_equal_intervals_and_its_last_is_closed(spark):
    drawn = figure_of(spark.range(11).plot.hist(bins=4))
    assert drawn["x"]["positions"]["bins"]["edges"] == [0, 2.5, 5, 7.5, 10]
    assert [count for _, count, _ in drawn["points"]] == [3, 2, 3, 3]


def test_a_box_has_the_quartiles_of_percentile_approx(spark):
    df = spark.createDataFrame([(v,) for v in [50, 55, 60, 65, 70, 10, 85, 5, 100, 200]], ["score"])
    drawn = figure_of(df.plot.box())
    assert drawn["boxes"][0]["quartiles"] == df.selectExpr("percentile_approx(score, array(.25, .5, .75))").first()[0]
    assert (drawn["boxes"][0]["whiskers"], drawn["points"]) == ([5, 100], [[0, 200, 0]])
    assert figure_of(df.plot.box(boxpoints=False))["points"] == []


def test_a_density_is_the_mean_of_gaussians(spark):
    values = [math.sin(n) * 3 for n in range(500)]
    df = spark.createDataFrame([(v,) for v in values], ["v"])
    points = figure_of(df.plot.kde(0.3, ind=[2, -1, 0.5]))["points"]
    exact = [sum(math.exp(-0.5 * ((x - v) / 0.3) ** 2) for v in values) / 150 / math.tau**0.5 for x in (-1, 0.5, 2)]
    assert [y for _, y, _ in points] == pytest.approx(exact, rel=1e-4)
    assert len(figure_of(df.plot.kde(0.3))["points"]) == 1000


def test_a_figure_takes_the_usual_layout(df):
    figure = df.plot.scatter("int_val", "float_val", color="category", title="First", labels={"int_val": "Count"})
    assert figure.update_layout({"title": {"text": "Second"}}, yaxis={"range": [0, 1], "type": "log"}) is figure
    spec = figure.update_layout(showlegend=False, width=400).to_vega_lite()
    encoding = spec["layer"][0]["encoding"]
    assert (spec["title"]["text"], spec["width"], encoding["x"]["axis"]["title"]) == (["Second"], 400, "Count")
    assert (encoding["y"]["scale"]["domain"], encoding["color"]["legend"]) == ([1, 10], None)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda df: df.plot(kind="violin"), PySparkValueError, "UNSUPPORTED_PLOT_KIND"),
        (lambda df: df.plot(backend="matplotlib"), PySparkValueError, "UNSUPPORTED_PLOT_BACKEND"),
        (lambda df: df.plot.hist("category"), PySparkTypeError, "PLOT_INVALID_TYPE_COLUMN"),
        (lambda df: df.plot.hist(bins=2.5), PySparkValueError, "`bins`"),
        (lambda df: df.plot.pie("category", None), PySparkValueError, "UNSUPPORTED_PIE_PLOT_PARAM"),
        (lambda df: df.plot.box(notched=True), PySparkValueError, "UNSUPPORTED_PLOT_BACKEND_PARAM"),
        (lambda df: df.plot.line("category", "int_val", facet_row="x"), PySparkNotImplementedError, "`facet_row`"),
        (lambda df: df.plot.bar("category", "int_val", log_x=True), PySparkNotImplementedError, "categories"),
        (lambda df: df.plot.hist().update_layout(font={"size": 9}), PySparkNotImplementedError, "font_size"),
        (lambda df: df.plot.hist().add_trace(None), PySparkNotImplementedError, "`add_trace`"),
    ],
)
def test_the_rest_is_refused_by_name(df, call, error, words):
    with pytest.raises(error, match=words):
        call(df)


def test_a_cell_displays_figures_and_a_script_prints_them(df, capsys):
    end = _shell.run_cell("df = spark.range(4)\ndf.plot.hist(bins=2).show()\ndf.plot.box()")
    assert [bundle[OURS]["kind"] for bundle in end["displays"]] == ["histogram", "box"] and "text" not in end
    assert "displays" not in _shell.run_cell("figure = df.plot.box()")
    df.plot.pie("category", "int_val").show()
    assert capsys.readouterr().out.splitlines() == [
        "Pie chart: int_val by category. Values from 10 (A) to 30 (B).",
        "category  int_val",
        "       B       30",
        "       C       20",
        "       A       10",
    ]
