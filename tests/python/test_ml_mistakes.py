"""Bad rows and bad settings get an error that says where the trouble is."""

import pytest

from pyspark.errors import PySparkException
from pyspark.ml.classification import FMClassifier, GBTClassifier, LogisticRegression, NaiveBayes
from pyspark.ml.clustering import LDA, GaussianMixture, PowerIterationClustering
from pyspark.ml.feature import BucketedRandomProjectionLSH, MinHashLSH, TargetEncoder, Word2Vec
from pyspark.ml.fpm import FPGrowth, PrefixSpan
from pyspark.ml.functions import array_to_vector
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.ml.regression import AFTSurvivalRegression, LinearRegression
from pyspark.ml.stat import Summarizer
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, StringType


@pytest.fixture
def rows(spark):
    table = [(Vectors.dense(at - 1, 0), Vectors.dense(1, 1), at % 2, at, ["a", "a"], None) for at in range(4)]
    vectors = spark.createDataFrame([row[:2] for row in table], ["features", "same"]).schema
    rows = spark.createDataFrame(
        table,
        vectors.add("label", "integer").add("n", "integer").add("items", ArrayType(StringType())).add("gap", "integer"),
    )
    return rows.withColumn("huge", array_to_vector(F.array(rows.n * 1e300)))


@pytest.mark.parametrize(
    ("estimator", "message"),
    [
        (lambda: NaiveBayes(), "Column features: .*negative"),
        (lambda: LDA(), "Column features .*negative"),
        (lambda: LDA(featuresCol="same", optimizer="em", topicConcentration=0.5), "above 1"),
        (lambda: GaussianMixture(featuresCol="huge"), "Column huge gives a cluster no finite covariance"),
        (lambda: FMClassifier(labelCol="n"), "Column n has more than the two classes"),
        (lambda: GBTClassifier(validationIndicatorCol="n"), "Column n has type int"),
        (lambda: AFTSurvivalRegression(labelCol="n", censorCol="label"), "Column n .*above 0"),
        (lambda: AFTSurvivalRegression(censorCol="gap"), "Column gap has a null"),
        (lambda: LinearRegression(loss="huber", elasticNetParam=0.5), "no L1 penalty"),
        (lambda: LogisticRegression(lowerBoundsOnCoefficients=Matrices.dense(1, 1, [0])), "matrix of 1 × 2"),
        (lambda: Word2Vec(inputCol="items", minCount=9), "Column items has no word"),
        (lambda: FPGrowth(), "Column items has a twice"),
        (lambda: FPGrowth(itemsCol="n"), "Column n has type int"),
        (lambda: TargetEncoder(inputCol="label", labelCol="n"), "Column n has the value 2"),
        (lambda: MinHashLSH(inputCol="features"), "Column features has a vector of zeros"),
        (lambda: BucketedRandomProjectionLSH(inputCol="features"), "set bucketLength"),
    ],
)
def test_a_fit_names_its_trouble(rows, estimator, message):
    with pytest.raises(PySparkException, match=message):
        estimator().fit(rows).transform(rows).collect()


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda rows: Word2Vec(inputCol="items").fit(rows).findSynonyms("z", 1), "z is not in the vocabulary"),
        (lambda rows: PrefixSpan(sequenceCol="items").findFrequentSequentialPatterns(rows), "Column items has type"),
        (lambda rows: PowerIterationClustering(srcCol="n", dstCol="gap").assignClusters(rows), "Column gap has a null"),
        (lambda rows: rows.select(Summarizer.metrics("median").summary(rows.same)), "no metric median"),
        (lambda rows: rows.limit(0).select(Summarizer.mean(rows.same)).collect(), "no vectors"),
        (lambda rows: rows.select(Summarizer.mean(rows.same, rows.gap)).collect(), "no null"),
    ],
)
def test_a_question_names_its_trouble(rows, attempt, message):
    with pytest.raises(PySparkException, match=message):
        attempt(rows)
