"""Fits against answers that owe nothing to the engine: finite differences, closed forms, planted structure."""

import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from pyspark.ml.classification import (
    DecisionTreeClassifier,
    LogisticRegression,
    MultilayerPerceptronClassifier,
    NaiveBayes,
    OneVsRest,
    RandomForestClassifier,
)
from pyspark.ml.clustering import LDA, BisectingKMeans, GaussianMixture, KMeans
from pyspark.ml.feature import PCA, Word2Vec
from pyspark.ml.fpm import FPGrowth
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.ml.recommendation import ALS
from pyspark.ml.regression import AFTSurvivalRegression, FMRegressor, LinearRegression
from pyspark.ml.stat import Correlation

RANDOM = np.random.default_rng(11)
X = RANDOM.normal(size=(80, 3)) * [1, 10, 0.2] + [0, 5, 1]
NOISE = RANDOM.normal(size=80)
WEIGHTS = RANDOM.uniform(0.5, 2, size=80)
SCORE = X @ [1, 0.1, 0] + NOISE
CLASSES = np.digitize(SCORE, [0, 1.5])


def frame(spark, labels, rows=X):
    data = [(Vectors.dense(row), float(y), float(w)) for row, y, w in zip(rows, labels, WEIGHTS, strict=False)]
    return spark.createDataFrame(data, ["features", "label", "w"])


def slopes(objective, point, step=1e-6):
    """The slope on leaving the point along each axis, either way."""
    moves = np.vstack([np.eye(len(point)), -np.eye(len(point))]) * step
    return np.array([(objective(point + move) - objective(point)) / step for move in moves])


def cross_entropy(scores, labels):
    return np.log(np.exp(scores).sum(axis=1)) - scores[np.arange(len(labels)), labels]


@pytest.mark.parametrize("mix", [0.0, 0.6])
def test_no_move_improves_a_multinomial_fit(spark, mix):
    settings = {"regParam": 0.05, "elasticNetParam": mix, "weightCol": "w", "tol": 1e-12, "maxIter": 500}
    model = LogisticRegression(**settings).fit(frame(spark, CLASSES))
    deviations = np.sqrt(np.cov(X.T, aweights=WEIGHTS).diagonal())

    def objective(point):
        weights = point[:9].reshape(3, 3)
        penalty = mix * abs(weights * deviations).sum() + (1 - mix) * ((weights * deviations) ** 2).sum() / 2
        return np.average(cross_entropy(X @ weights.T + point[9:], CLASSES), weights=WEIGHTS) + 0.05 * penalty

    point = np.concatenate([model.coefficientMatrix.toArray().ravel(), model.interceptVector.toArray()])
    assert slopes(objective, point).min() > -1e-4
    assert model.summary.objectiveHistory[-1] == pytest.approx(objective(point))


def test_a_step_of_the_perceptron_follows_the_gradient(spark):
    start = np.random.default_rng(2).normal(size=4 * 2 + 3 * 3) / 5

    def objective(point):
        hidden = 1 / (1 + np.exp(-(X @ point[:6].reshape(3, 2) + point[6:8])))
        return cross_entropy(hidden @ point[8:14].reshape(2, 3) + point[14:], CLASSES).mean()

    settings = {"layers": [3, 2, 3], "solver": "gd", "stepSize": 1.0, "maxIter": 1, "initialWeights": start}
    model = MultilayerPerceptronClassifier(**settings).fit(frame(spark, CLASSES))
    assert start - model.weights.toArray() == pytest.approx(slopes(objective, start)[: len(start)], abs=1e-4)


@pytest.mark.parametrize("solver", ["normal", "l-bfgs"])
def test_least_squares_has_its_closed_form(spark, solver):
    model = LinearRegression(solver=solver, weightCol="w", tol=1e-12).fit(frame(spark, SCORE))
    design = np.column_stack([X, np.ones(80)])
    expected = np.linalg.solve(design.T * WEIGHTS @ design, design.T * WEIGHTS @ SCORE)
    assert [*model.coefficients, model.intercept] == pytest.approx(expected, abs=1e-6)


def test_sparse_rows_fit_as_dense_ones_do(spark):
    rows = np.where(X > 1, X, 0)
    labels = (SCORE > 0.5).astype(float)
    wide = [
        (Vectors.sparse(90_000, {7 * j: v for j, v in enumerate(row) if v}), float(y))
        for row, y in zip(rows, labels, strict=True)
    ]
    sparse = LogisticRegression().fit(spark.createDataFrame(wide, ["features", "label"])).coefficients
    assert sparse.indices.tolist() == [0, 7, 14]
    assert sparse.values == pytest.approx(LogisticRegression().fit(frame(spark, labels, rows)).coefficients.toArray())


def test_bernoulli_bayes_is_bayes_rule(spark):
    model = NaiveBayes(modelType="bernoulli").fit(frame(spark, [0, 0, 1], [[1, 0], [1, 1], [0, 1]]))
    joint = np.array([3 / 5 * 3 / 4 * 2 / 4, 2 / 5 * 1 / 3 * 1 / 3])
    assert model.predictProbability([1, 0]).toArray() == pytest.approx(joint / joint.sum())


def test_components_and_correlations_agree_with_numpy(spark):
    rows = frame(spark, SCORE)
    values, vectors = np.linalg.eigh(np.cov(X.T))
    model = PCA(k=2, inputCol="features").fit(rows)
    assert model.explainedVariance.toArray() == pytest.approx(values[:0:-1] / values.sum())
    assert abs(model.pc.toArray()) == pytest.approx(abs(vectors[:, :0:-1]))
    ranks = X.argsort(axis=0).argsort(axis=0)
    assert Correlation.corr(rows, "features", "spearman").head()[0].toArray() == pytest.approx(np.corrcoef(ranks.T))


@pytest.mark.parametrize("clusterer", [KMeans, BisectingKMeans])
def test_clusterers_find_planted_groups(spark, clusterer):
    groups = np.arange(80) % 3
    rows = np.array([[1, 1], [40, 10], [40, 30]])[groups] + np.column_stack([NOISE, NOISE[::-1]])
    model = clusterer(k=3, seed=4).fit(frame(spark, groups, rows))
    expected = [rows[groups == group].mean(axis=0) for group in range(3)]
    assert np.array(sorted(model.clusterCenters(), key=sum)) == pytest.approx(np.array(expected))
    assert sorted(model.summary.clusterSizes) == [26, 27, 27]


@pytest.mark.parametrize("settings", [{}, {"optimizer": "em", "docConcentration": [1.1]}])
def test_topics_part_two_vocabularies(spark, settings):
    documents = [np.roll([3, 2, 4, 0, 0, 0], 3 * (number % 2)) for number in range(40)]
    rows = frame(spark, [0] * 40, documents)
    model = LDA(k=2, seed=1, maxIter=30, subsamplingRate=1.0, learningOffset=1.0, **settings).fit(rows)
    assert sorted(sorted(row.termIndices) for row in model.describeTopics(3).collect()) == [[0, 1, 2], [3, 4, 5]]
    assert math.log(2.8) < model.logPerplexity(rows) < math.log(6)


@pytest.mark.parametrize("settings", [{}, {"nonnegative": True}])
def test_factors_recover_a_product(spark, settings):
    table = [(user, item, (1.0 + user) * (1 + item % 3)) for user in range(6) for item in range(5)]
    ratings = spark.createDataFrame(table, ["user", "item", "rating"])
    scored = ALS(rank=2, regParam=1e-4, maxIter=20, **settings).fit(ratings).transform(ratings).collect()
    assert [row.prediction for row in scored] == pytest.approx([row.rating for row in scored], abs=0.05)


@pytest.mark.parametrize("classifier", [RandomForestClassifier, lambda: OneVsRest(classifier=LogisticRegression())])
def test_unseen_rows_are_classified_and_a_fit_repeats(spark, classifier):
    labels = np.digitize(X[:, 0], [-0.5, 0.5]) // 2 * 2
    train, test = frame(spark, labels[:60], X[:60]), frame(spark, labels[60:], X[60:])
    first, second = (classifier().fit(train).transform(test).collect() for _ in range(2))
    assert first == second
    assert sum(row.label == row.prediction for row in first) >= 18


def test_no_move_improves_a_huber_fit(spark):
    labels = SCORE + 25 * (np.arange(80) % 16 == 0)
    model = LinearRegression(loss="huber", weightCol="w", tol=1e-14, maxIter=500).fit(frame(spark, labels))

    def objective(point):
        sizes = abs(labels - X @ point[:3] - point[3]) / point[4]
        return np.average(point[4] * (1 + np.where(sizes < 1.35, sizes**2, 2.7 * sizes - 1.35**2)), weights=WEIGHTS)

    assert slopes(objective, np.array([*model.coefficients, model.intercept, model.scale])).min() > -1e-4


def test_no_move_improves_the_likelihood_of_lifetimes(spark):
    times, seen = np.exp(SCORE), WEIGHTS > 0.8
    rows = frame(spark, times).selectExpr("*", "double(w > 0.8) AS censor")
    model = AFTSurvivalRegression(tol=1e-12).fit(rows)

    def objective(point):
        shape, ratios = 1 / point[4], times / np.exp(X @ point[:3] + point[3])
        return np.mean(ratios**shape - seen * np.log(shape / times * ratios**shape))

    assert slopes(objective, np.array([*model.coefficients, model.intercept, model.scale])).min() > -1e-4


def test_only_a_move_past_a_bound_improves_a_bounded_fit(spark):
    labels, most = (SCORE > 0.5).astype(int), Matrices.dense(1, 3, [0.4, 9, 9])
    model = LogisticRegression(upperBoundsOnCoefficients=most, tol=1e-12).fit(frame(spark, labels))

    def objective(point):
        return cross_entropy(np.column_stack([np.zeros(80), X @ point[:3] + point[3]]), labels).mean()

    found = slopes(objective, np.array([*model.coefficients, model.intercept]))
    assert model.coefficients[0] == pytest.approx(0.4)
    assert found[0] < -0.01 and found[1:].min() > -1e-4


def test_a_step_of_a_factorization_machine_follows_the_gradient(spark):
    settings = {"factorSize": 2, "solver": "gd", "stepSize": 1e-3, "initStd": 0.1, "seed": 3}
    before, after = (FMRegressor(maxIter=steps, **settings).fit(frame(spark, SCORE)) for steps in (0, 1))
    start, end = (np.array([*own.factors.toArray().ravel(), *own.linear, own.intercept]) for own in (before, after))

    def objective(point):
        pairs = np.triu(point[:6].reshape(3, 2) @ point[:6].reshape(3, 2).T, 1)
        return np.mean((((X @ pairs) * X).sum(axis=1) + X @ point[6:9] + point[9] - SCORE) ** 2)

    assert (start - end) / 1e-3 == pytest.approx(slopes(objective, start, 1e-8)[:10], abs=1e-3)


def test_a_mixture_of_distant_groups_has_their_moments(spark):
    groups = np.arange(80) % 4 == 0
    rows = X[:, [0, 2]] + 12 * groups[:, None]
    model = GaussianMixture(k=2, seed=1, tol=1e-9).fit(frame(spark, groups, rows))
    assert sorted(model.weights) == pytest.approx([0.25, 0.75])
    rare = model.gaussians[np.argmin(model.weights)]
    assert rare.mean.toArray() == pytest.approx(rows[groups].mean(axis=0))
    assert rare.cov.toArray() == pytest.approx(np.cov(rows[groups].T, bias=True))


def test_a_tree_of_wide_sparse_rows_is_that_of_the_same_dense_ones(spark):
    rows = np.where(X > [0, 5, 1], X, 0)
    wide = [(Vectors.sparse(100_000, dict(enumerate(row))), float(y)) for row, y in zip(rows, CLASSES, strict=True)]
    frames = frame(spark, CLASSES, rows), spark.createDataFrame(wide, ["features", "label"])
    dense, sparse = (DecisionTreeClassifier().fit(own).toDebugString.splitlines()[1:] for own in frames)
    assert sparse == dense and len(dense) > 20


def test_frequent_itemsets_are_those_that_counting_finds(spark):
    baskets = [[item for item in range(7) if RANDOM.random() < 0.55] for _ in range(40)]
    subsets = (subset for basket in baskets for size in range(1, 8) for subset in combinations(basket, size))
    model = FPGrowth(minSupport=0.1).fit(spark.createDataFrame([(own,) for own in baskets], "items array<int>"))
    found = {tuple(sorted(items)): count for items, count in model.freqItemsets.collect()}
    assert found == {subset: count for subset, count in Counter(subsets).items() if count >= 4}


@pytest.mark.parametrize("copies", [1, 2])
def test_words_of_one_subject_come_together(spark, copies):
    subjects = ["chat chien souris cheval".split(), "pain lait beurre café".split()]
    sentences = [(RANDOM.choice(subjects[number // 2 % 2], 6).tolist(),) for number in range(200)]
    learner = Word2Vec(vectorSize=9, maxIter=3, numPartitions=copies, inputCol="text")
    model = learner.fit(spark.createDataFrame(sentences, ["text"]))
    for first, *others in subjects:
        assert {word for word, _ in model.findSynonymsArray(first, 3)} == set(others)
