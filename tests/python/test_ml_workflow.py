"""What the page asks of the engine when it trains and applies a model."""

import pytest

from pyspark import _engine
from pyspark.errors import IllegalArgumentException
from pyspark.sql import DataFrame

FEATURES = [
    {"column": "size m.2", "kind": {"numeric": {"fill": None}}},
    {"column": "age", "kind": {"numeric": {"fill": 10.0}}},
    {"column": "town", "kind": "categorical"},
    {"column": 'the "ad"', "kind": "text"},
]
LABELS = {"classification": "sold", "regression": "price", "clustering": None}


@pytest.fixture
def flats(spark):
    def flat(n):
        size, town = 20.0 + n * 7 % 50, ["Lyon", "Brest", None][n % 3]
        price = 3 * size + 40 * (town == "Lyon") + n % 2
        sold = "oui" if price < 140 else "non"
        return (
            None if n == 5 else size,
            n % 13 or None,
            town,
            "Très clair" if n % 4 else None,
            price,
            sold,
            sold == "oui",
        )

    return spark.createDataFrame(map(flat, range(90)), ["size m.2", "age", "town", 'the "ad"', "price", "sold", "gone"])


def train(rows, algorithm, label, holdout="none", features=FEATURES, **more):
    return _engine.call(
        "ml", "train", plan=rows._plan, holdout=holdout, algorithm=algorithm, label=label, features=features, **more
    )


def apply(spark, report, rows):
    applied = _engine.call("ml", "apply", model=report["model"], plan=rows._plan)
    return DataFrame._from_frame(applied["frame"], spark), applied["evaluation"]


def test_every_offered_algorithm_trains_and_its_program_predicts_the_same(spark, flats):
    for algorithm in _engine.call("ml", "algorithms"):
        defaults = {param["name"]: param["default"] for param in algorithm["params"]}
        report = train(flats, algorithm["name"], LABELS[algorithm["task"]], params=defaults)
        assert report["training_rows"] == {"used": 89, "skipped": 1, "missing": [["size m.2", 1]]}
        names = {"train": flats, "test": flats}
        exec(report["program"], names)
        by_program = [row.prediction for row in names["predictions"].collect()]
        if "classes" in names:
            by_program = [names["classes"][int(index)] for index in by_program]
        by_page = [row.prediction for row in apply(spark, report, flats)[0].collect()]
        assert by_page.pop(5) is None
        assert by_page == pytest.approx(by_program), algorithm["name"]


def test_coefficients_are_named_and_right(flats):
    learnt = train(flats, "LinearRegression", "price", features=FEATURES[::2])["learnt"]["coefficients"]
    weights = dict(zip(learnt["features"], learnt["rows"][0]["values"], strict=True))
    assert weights == pytest.approx({"size m.2": 3, "town=(missing)": 0, "town=Lyon": 40}, abs=0.2)


def test_a_split_is_random_split_and_labels_keep_their_type(spark, flats):
    report = train(flats, "LogisticRegression", "gone", {"split": {"train": 0.7, "seed": 3}})
    evaluation, held_out = report["evaluation"], flats.randomSplit([0.7, 0.3], 3)[1]
    assert evaluation["rows"]["used"] + evaluation["rows"]["skipped"] == held_out.count()
    assert evaluation["confusion"]["labels"] == ["false", "true"]
    assert dict(evaluation["metrics"])["areaUnderROC"] > 0.9
    scored, again = apply(spark, report, held_out)
    assert again == evaluation
    assert scored.dtypes[-2:] == [("prediction", "boolean"), ("probability", "double")]
    assert apply(spark, report, held_out.drop("gone"))[1] is None


def test_tuning_keeps_the_best_trial(flats):
    report = train(
        flats, "LinearRegression", "price", tuning={"grid": [["regParam", [50.0, 0.0]]], "folds": 3, "seed": 1}
    )
    assert [trial["params"] for trial in report["trials"]] == [{"regParam": 0.0}, {"regParam": 50.0}]
    assert dict(report["evaluation"]["metrics"])["rmse"] < 1


def test_mistakes_name_the_users_column(flats):
    with pytest.raises(IllegalArgumentException, match="column sold has 1 "):
        train(flats.filter("gone"), "LogisticRegression", "sold")
    with pytest.raises(IllegalArgumentException, match="Feature age has the value -"):
        train(flats.withColumn("age", -flats.age), "NaiveBayes", "sold")
    with pytest.raises(IllegalArgumentException, match="lacks a value in town"):
        train(flats, "KMeans", None, features=[{"column": "town", "kind": {"numeric": {"fill": None}}}])
