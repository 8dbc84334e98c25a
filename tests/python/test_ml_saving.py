"""Saved models: those of the first format still load, and every kind comes back as it was."""

import json
import zipfile
from pathlib import Path

import pytest

from pyspark.errors import PySparkException
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import FMClassifier
from pyspark.ml.clustering import LDA, GaussianMixture
from pyspark.ml.feature import BucketedRandomProjectionLSH, MinHashLSH, TargetEncoder, Word2Vec
from pyspark.ml.fpm import FPGrowth
from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import AFTSurvivalRegression, LinearRegression
from pyspark.mllib.classification import SVMModel
from pyspark.mllib.clustering import KMeansModel

FIXTURES = Path(__file__).with_name("fixtures")


def numbers(value):
    return value.toArray().tolist() if hasattr(value, "toArray") else [value]


def test_models_of_the_first_format_predict_what_they_did(spark, tmp_path):
    zipfile.ZipFile(FIXTURES / "models-v1.zip").extractall(tmp_path)
    expected = json.loads((tmp_path / "expected.json").read_text())
    rows = PipelineModel.load(str(tmp_path / "model")).transform(spark.createDataFrame(expected["rows"])).collect()
    assert len(expected["outputs"]) > 30
    for column, values in expected["outputs"].items():
        assert [number for row in rows for number in numbers(row[column])] == pytest.approx(values), column
    svm = SVMModel.load(None, str(tmp_path / "svm"))
    assert [*svm.weights, svm.intercept] == [2, -1, 0.5]


def test_each_kind_of_model_comes_back_as_it_was(spark, tmp_path):
    table = [(Vectors.dense(1 + at % 4, at * 7 % 5), at % 2, 1.0 + at % 3, ["a", "bcd"[at % 3]]) for at in range(24)]
    rows = spark.createDataFrame(table, ["features", "label", "time", "items"])
    stages = [
        LinearRegression(loss="huber", labelCol="time", predictionCol="robust"),
        AFTSurvivalRegression(labelCol="time", censorCol="label", predictionCol="life", quantilesCol="lives"),
        FMClassifier(maxIter=3, probabilityCol="chances", predictionCol="class"),
        GaussianMixture(maxIter=2),
        LDA(k=2, optimizer="em", maxIter=2),
        Word2Vec(vectorSize=2, inputCol="items", outputCol="meaning"),
        FPGrowth(minConfidence=0.2, predictionCol="suggested"),
        TargetEncoder(inputCol="time", outputCol="rate"),
        MinHashLSH(inputCol="features", outputCol="least"),
        BucketedRandomProjectionLSH(inputCol="features", outputCol="buckets", bucketLength=1.0),
    ]
    model = Pipeline(stages=stages).fit(rows)
    model.save(str(tmp_path / "model"))
    loaded = PipelineModel.load(str(tmp_path / "model"))
    assert loaded.transform(rows).collect() == model.transform(rows).collect()
    assert loaded.stages[0].scale == model.stages[0].scale != 1
    assert loaded.stages[4].trainingLogLikelihood() == model.stages[4].trainingLogLikelihood() < 0


def test_an_older_api_model_is_not_overwritten_mistaken_or_read_from_a_later_format(tmp_path):
    path = str(tmp_path / "model")
    KMeansModel([[1, 2]]).save(None, path)
    with pytest.raises(PySparkException, match="already exists"):
        KMeansModel([[3, 4]]).save(None, path)
    assert KMeansModel.load(None, path).centers[0].tolist() == [1, 2]
    with pytest.raises(PySparkException, match="holds a .*KMeansModel"):
        SVMModel.load(None, path)
    metadata = tmp_path / "model/metadata/part-00000"
    metadata.write_text(json.dumps({**json.loads(metadata.read_text()), "etincelleFormat": 2}))
    with pytest.raises(PySparkException, match="later version"):
        KMeansModel.load(None, path)
