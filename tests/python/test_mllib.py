import math

import pytest

from pyspark.mllib.classification import LogisticRegressionWithLBFGS
from pyspark.mllib.evaluation import (
    BinaryClassificationMetrics,
    MulticlassMetrics,
    MultilabelMetrics,
    RankingMetrics,
    RegressionMetrics,
)
from pyspark.mllib.regression import LabeledPoint


def test_one_indicator_gives_the_log_odds_and_tasks_can_predict(spark):
    cases = [(0, 0), (0, 0), (1, 0), (0, 1), (1, 1), (1, 1), (1, 1)]
    points = spark.sparkContext.parallelize([LabeledPoint(label, [flag]) for label, flag in cases])
    model = LogisticRegressionWithLBFGS.train(points, intercept=True, tolerance=1e-10)
    assert [model.intercept, model.weights[0]] == pytest.approx([math.log(1 / 2), math.log(6)], abs=1e-5)

    pairs = points.map(lambda point: (model.predict(point.features), point.label))
    metrics = MulticlassMetrics(pairs)
    assert metrics.confusionMatrix().toArray().tolist() == [[2, 1], [1, 3]]
    assert [metrics.accuracy, metrics.recall(1.0), metrics.fMeasure(0.0)] == pytest.approx([5 / 7, 3 / 4, 2 / 3])
    assert BinaryClassificationMetrics(pairs).areaUnderROC == pytest.approx((3 / 4 + 2 / 3) / 2)
    assert RegressionMetrics(pairs).meanSquaredError == pytest.approx(2 / 7)


def test_metrics_of_lists(spark):
    ranking = RankingMetrics(spark.sparkContext.parallelize([(["x", "y", "z"], ["z", "x"])]))
    assert [ranking.meanAveragePrecision, ranking.recallAt(2)] == pytest.approx([(1 + 2 / 3) / 2, 1 / 2])
    labels = MultilabelMetrics(spark.sparkContext.parallelize([([0, 1], [1]), ([0], [0])]))
    assert [labels.precision(), labels.precision(0.0), labels.microRecall] == pytest.approx([3 / 4, 1 / 2, 1])
