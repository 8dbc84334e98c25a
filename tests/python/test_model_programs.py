"""A model cell's PySpark gives the cell's own figures, whatever the algorithm and the names."""

import pytest

from pyspark import _engine
from pyspark.sql import DataFrame

SIZE, TOWN, ADVERT = 'size `m.2` "net"', "<b>town</b>\n'); print(1) #", "the\\ad {0}"
SOLD, GRADE, PRICE, BUYER = "label.`sold`", "features", "prix €\r", "user"
TABLE = "flats"
NUMBERS = [{"column": SIZE, "kind": {"numeric": {"fill": None}}}, {"column": "fold", "kind": {"numeric": {"fill": 10}}}]
TEXT = [{"column": ADVERT, "kind": "text"}]
FEATURES = [*NUMBERS, {"column": TOWN, "kind": "categorical"}, *TEXT]
SPLIT = {"split": {"train": 0.7, "seed": 3}}

# What differs from a classifier or a regression on all the features, then the grid to tune on.
CASES = {
    "LogisticRegression": ({"label": GRADE}, {"regParam": [0.3, 0.01], "elasticNetParam": [0, 0.5]}),
    "NaiveBayes": ({"label": GRADE, "stop_words": "french"}, {"modelType": ["multinomial", "complement"]}),
    "LinearSVC": ({"params": {"maxIter": 10}}, {"regParam": [1.0, 0.01]}),
    "DecisionTreeClassifier": ({}, {"maxDepth": [1, 3]}),
    "RandomForestClassifier": ({"params": {"numTrees": 4}}, {"featureSubsetStrategy": ["sqrt", "all"]}),
    "GBTClassifier": ({"params": {"maxIter": 3}}, {"maxDepth": [1, 2]}),
    "MultilayerPerceptronClassifier": (
        {"standardize": True, "params": {"maxIter": 8}},
        {"hiddenLayers": [[2], [3, 2]]},
    ),
    "FMClassifier": ({"standardize": True, "params": {"maxIter": 5}}, {"stepSize": [0.5, 0.05]}),
    "LinearRegression": ({"params": {"maxIter": 10}}, {"regParam": [20, 0.1]}),
    "GeneralizedLinearRegression": ({"features": FEATURES[:3]}, {"family": ["gaussian", "poisson"]}),
    "DecisionTreeRegressor": ({}, {"maxDepth": [1, 3]}),
    "RandomForestRegressor": ({"params": {"numTrees": 4}}, {"maxDepth": [1, 3]}),
    "GBTRegressor": ({"params": {"maxIter": 3}}, {"stepSize": [0.1, 0.9]}),
    "IsotonicRegression": ({"features": NUMBERS[:1]}, {"isotonic": [False, True]}),
    "FMRegressor": ({"params": {"maxIter": 5, "stepSize": 0.01}}, {"fitLinear": [False, True]}),
    "KMeans": ({"features": NUMBERS, "standardize": True}, {"k": [2, 3]}),
    "BisectingKMeans": ({"params": {"distanceMeasure": "cosine"}}, {"k": [2, 3]}),
    "GaussianMixture": ({"features": NUMBERS, "params": {"maxIter": 5}}, {"k": [2, 3]}),
    "LDA": ({"features": TEXT, "params": {"k": 2, "maxIter": 3, "subsamplingRate": 1.0}}, {"maxIter": [1, 3]}),
    "ALS": (
        {"features": [{"column": BUYER, "kind": "user"}, {"column": TOWN, "kind": "item"}], "params": {"maxIter": 3}},
        {"rank": [1, 2]},
    ),
}
LABELS = {"classification": SOLD, "regression": PRICE, "recommendation": PRICE}


def make_flats(spark):
    def flat(n):
        size, town = 20.0 + n * 7 % 50 + n / 200, ["Lyon", "Brest", None, 'a "b"', "Lyon"][n % 5]
        price = 3 * size + 40 * (town == "Lyon") + n * n % 31
        advert = ["Très clair et calme", None, "le grand séjour", "travaux à prévoir, calme"][n % 4]
        size = {5: None, 17: float("nan"), 40: float("inf")}.get(n, size)
        sold = None if n == 9 else "oui" if price + n * 13 % 40 < 180 else "non"
        return size, n % 13 or None, town, advert, sold, int(price // 60) + 8, price, "rare" if n == 77 else f"b{n % 7}"

    names = [SIZE, "fold", TOWN, ADVERT, SOLD, GRADE, PRICE, BUYER]
    spark.createDataFrame(spark.sparkContext.parallelize(map(flat, range(120)), 3), names).createOrReplaceTempView(
        TABLE
    )


@pytest.fixture
def flats(spark):
    make_flats(spark)
    return {"table": {"name": [TABLE]}}


def train(plan, algorithm, tuned=False, metric=None, **more):
    task = next(own["task"] for own in _engine.call("ml", "algorithms") if own["name"] == algorithm)
    changes, grid = CASES[algorithm]
    tuning = {"grid": list(grid.items()), "folds": 2, "seed": 5, "metric": metric} if tuned else None
    request = {"holdout": SPLIT, "label": LABELS.get(task), "features": FEATURES, **changes, **more}
    return _engine.call("ml", "train", plan=plan, algorithm=algorithm, tuning=tuning, **request)


def assert_same_figures(spark, report):
    names = {"spark": spark}
    exec(report["program"], names)
    assert dict(report["evaluation"]["metrics"]) == pytest.approx(names["metrics"], rel=1e-6)
    scores = sorted(trial["score"] for trial in report["trials"])
    assert scores == pytest.approx(sorted(names.get("scores", [])), rel=1e-6)
    return names


def test_every_offered_algorithm_has_a_case():
    assert [algorithm["name"] for algorithm in _engine.call("ml", "algorithms")] == list(CASES)


@pytest.mark.parametrize("tuned", [False, True], ids=["plain", "tuned"])
@pytest.mark.parametrize("algorithm", CASES)
def test_the_program_gives_the_same_figures(spark, flats, algorithm, tuned):
    report = train(flats, algorithm, tuned)
    assert bool(report["trials"]) == tuned
    assert_same_figures(spark, report)


@pytest.mark.parametrize("algorithm", ["LinearSVC", "GBTClassifier"])
def test_one_vs_rest(spark, flats, algorithm):
    assert_same_figures(spark, train(flats, algorithm, tuned=True, label=GRADE, one_vs_rest=True))


def test_other_metrics_and_holdouts(spark, flats):
    assert_same_figures(spark, train(flats, "DecisionTreeClassifier", True, "areaUnderPR", holdout="none"))
    assert_same_figures(spark, train(flats, "LinearRegression", True, "r2", holdout={"plan": flats}))


def test_the_defaults_of_each_form_are_accepted(flats):
    for algorithm in _engine.call("ml", "algorithms"):
        defaults = {param["name"]: param["default"] for param in algorithm["params"]}
        params = CASES[algorithm["name"]][0].get("params", {})
        implied, spelled = (train(flats, algorithm["name"], params=own) for own in (params, defaults | params))
        assert spelled["evaluation"] == implied["evaluation"], algorithm["name"]


@pytest.mark.parametrize("algorithm", CASES)
def test_applying_predicts_what_the_program_does(spark, flats, algorithm):
    report = train(flats, algorithm, holdout="none")
    names = assert_same_figures(spark, report)
    if algorithm == "LDA":
        shares = (list(row.topicDistribution) for row in names["predictions"].collect())
        by_program = [own.index(max(own)) for own in shares]
    else:
        by_program = [row.prediction for row in names["predictions"].collect()]
    applied = DataFrame._from_frame(_engine.call("ml", "apply", model=report["model"], plan=flats)["frame"], spark)
    rows = [row for row in applied.collect() if row.prediction is not None]
    if "classes" in names:
        label = CASES[algorithm][0].get("label", SOLD)
        by_page = [names["classes"].index(str(row.prediction)) for row in rows if row[label] is not None]
    else:
        by_page = [row.prediction for row in rows]
    assert by_page == pytest.approx(by_program)
