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


def refusal(rows, *args, **more):
    with pytest.raises(IllegalArgumentException) as caught:
        train(rows, *args, **more)
    return caught.value.getCondition(), caught.value.getMessageParameters().get("column")


def test_each_bad_choice_has_its_own_condition(flats):
    size, numbers = FEATURES[:1], {"numeric": {"fill": None}}
    grid = {"grid": [["regParam", [0.0]]], "seed": 1}
    assert refusal(flats.limit(0), "LogisticRegression", "sold") == ("MODEL.NO_ROWS", None)
    assert refusal(flats.filter("gone"), "NaiveBayes", "sold") == ("MODEL.ONE_CLASS", "sold")
    assert refusal(flats, "LinearRegression", "sold") == ("MODEL.LABEL_WITHOUT_NUMBERS", "sold")
    assert refusal(flats, "LinearSVC", "age", features=size) == ("MODEL.NOT_TWO_CLASSES", "age")
    assert refusal(flats, "KMeans", None, features=[{"column": "town", "kind": numbers}]) == (
        "MODEL.NO_NUMBERS",
        "town",
    )
    assert refusal(flats.filter("age = 4").limit(1), "LDA", None, features=FEATURES[3:]) == ("MODEL.NO_WORDS", None)
    assert refusal(flats, "LinearRegression", "price", tuning={**grid, "folds": 100}) == ("MODEL.EMPTY_FOLD", None)
    by_area = {**grid, "folds": 2, "metric": "areaUnderROC"}
    assert refusal(flats, "LogisticRegression", "age", features=size, tuning=by_area) == (
        "MODEL.METRIC_FOR_TWO_CLASSES",
        "age",
    )


def test_clusters_are_described_in_the_users_units(spark):
    rows = spark.createDataFrame([(1000.0 + n % 2 * 4000 + n // 2 % 2 * 2,) for n in range(40)], ["mass"])
    features = [{"column": "mass", "kind": {"numeric": {"fill": None}}}]
    report = train(rows, "KMeans", None, features=features, standardize=True)
    clusters = report["learnt"]["clusters"]
    assert (sorted(clusters["centers"]), clusters["sizes"]) == ([[1001.0], [5001.0]], [20, 20])
    assert len(report["evaluation"]["points"]) == 40


def test_als_recommends_by_name_and_leaves_strangers_blank(spark):
    def rating(user, item):
        return f"u{user}", f"{['jazz', 'rock'][item % 2]} {item}", 5.0 if user % 2 == item % 2 else 1.0

    rows = spark.createDataFrame(
        [rating(user, item) for user in range(8) for item in range(6)], ["who", "what", "stars"]
    )
    features = [{"column": "who", "kind": "user"}, {"column": "what", "kind": "item"}]
    report = train(rows, "ALS", "stars", features=features, params={"rank": 2})
    assert report["loss"][-1] == pytest.approx(dict(report["evaluation"]["metrics"])["rmse"], rel=1e-4)
    best = DataFrame._from_frame(_engine.call("ml", "recommend", model=report["model"], count=3), spark)
    assert best.count() == 24
    assert {row.item for row in best.filter("user = 'u1'").collect()} == {"rock 1", "rock 3", "rock 5"}

    others = spark.createDataFrame([("u0", "jazz 0", 5.0), ("new", "jazz 0", 5.0), (None, "jazz 0", 5.0)], rows.columns)
    scored, evaluation = apply(spark, report, others)
    assert [row.prediction for row in scored.collect()] == [pytest.approx(5, abs=0.3), None, None]
    assert evaluation["rows"] == {"used": 1, "skipped": 1, "missing": [["who", 1]], "unknown": 1}


@pytest.mark.parametrize(
    ("algorithm", "label", "params"),
    [
        ("LogisticRegression", "sold", {"regParam": 0.1}),
        ("GBTRegressor", "price", {"maxIter": 4}),
        ("GeneralizedLinearRegression", "price", {"family": "gamma"}),
        ("MultilayerPerceptronClassifier", "sold", {"maxIter": 5}),
        ("KMeans", None, {"k": 4}),
        ("BisectingKMeans", None, {"k": 4}),
    ],
)
def test_the_loss_falls(flats, algorithm, label, params):
    loss = train(flats, algorithm, label, params=params)["loss"]
    assert loss[-1] < loss[0]
