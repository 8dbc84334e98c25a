import numpy as np
import pytest

from pyspark import keyword_only
from pyspark.errors import IllegalArgumentException, PySparkException, PySparkNotImplementedError
from pyspark.ml import Pipeline, Transformer
from pyspark.ml.classification import LogisticRegression, LogisticRegressionModel, NaiveBayes
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.ml.linalg._array import Array
from pyspark.ml.param.shared import HasInputCol, HasOutputCol
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable
from pyspark.mllib.clustering import StreamingKMeans


class Doubler(Transformer, HasInputCol, HasOutputCol, DefaultParamsReadable, DefaultParamsWritable):
    @keyword_only
    def __init__(self, inputCol=None, outputCol=None):
        super().__init__()
        self._set(**self._input_kwargs)

    def _transform(self, rows):
        return rows.withColumn(self.getOutputCol(), rows[self.getInputCol()] * 2)


@pytest.fixture
def rows(spark):
    return spark.createDataFrame([(n - 5.0, float(n > 20) if n % 7 else 1.0) for n in range(40)], ["x", "label"])


def assembled(rows, **settings):
    return VectorAssembler(inputCols=["x"], outputCol="features", **settings).transform(rows)


def test_a_tuned_pipeline_with_a_programs_own_stage_is_saved_whole(rows, tmp_path):
    logistic = LogisticRegression()
    stages = [Doubler(inputCol="x", outputCol="y"), VectorAssembler(inputCols=["y"], outputCol="features"), logistic]
    grid = ParamGridBuilder().addGrid(logistic.regParam, [9.0, 0.01]).baseOn({logistic.elasticNetParam: 1}).build()
    search = CrossValidator(
        estimator=Pipeline(stages=stages), estimatorParamMaps=grid, evaluator=BinaryClassificationEvaluator()
    )
    model = search.fit(rows)
    model.save(str(tmp_path / "model"))
    loaded = CrossValidatorModel.load(str(tmp_path / "model"))
    assert loaded.avgMetrics[0] == 0.5 < loaded.avgMetrics[1]
    assert loaded.bestModel.stages[-1].getRegParam() == 0.01
    assert loaded.getEstimatorParamMaps() == grid
    assert loaded.transform(rows).collect() == model.transform(rows).collect()


def test_a_saved_model_is_neither_overwritten_unasked_nor_read_when_damaged(rows, tmp_path):
    model, path = LogisticRegression().fit(assembled(rows)), tmp_path / "model"
    model.save(str(path))
    with pytest.raises(IllegalArgumentException, match="already exists"):
        model.save(str(path))
    model.write().overwrite().save(str(path))
    data = path / "data/model.bin"
    data.write_bytes(data.read_bytes()[:-6] + bytes(6))
    with pytest.raises(IllegalArgumentException, match="damaged"):
        LogisticRegressionModel.load(str(path))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda rows: LogisticRegression(regParam=-1).fit(assembled(rows)), "regParam .* at least 0"),
        (lambda rows: LogisticRegression().fit(rows), "no column features"),
        (lambda rows: LogisticRegression(featuresCol="x").fit(rows), "Column x has type double"),
        (lambda rows: LogisticRegression(labelCol="x").fit(assembled(rows)), "Column x has the value -5"),
        (lambda rows: LogisticRegression().fit(assembled(rows.limit(0))), "no rows"),
        (lambda rows: LogisticRegression().fit(assembled(rows.replace(3.0, None))), "Column x has a null"),
        (lambda rows: LogisticRegression().fit(assembled(rows.replace(3.0, None), handleInvalid="keep")), "NaN"),
        (lambda rows: NaiveBayes().fit(assembled(rows)), "cannot be negative"),
        (lambda rows: StringIndexer(inputCol="x").fit(rows.limit(3)).transform(rows).collect(), "x has the unseen"),
    ],
)
def test_bad_input_is_named(rows, attempt, message):
    with pytest.raises(PySparkException, match=message):
        attempt(rows)


def test_a_missing_class_is_named():
    with pytest.raises(PySparkNotImplementedError, match="pyspark.mllib.clustering.StreamingKMeans"):
        StreamingKMeans(k=3)


@pytest.mark.parametrize(
    "items",
    [
        [1.0, -2.5, 0.125],
        [1e-7, 3.0, -20.5],
        [True, True],
        [3, -40],
        [float("nan"), 0.5],
        [n / 7 for n in range(40)],
        [float(n % 9) for n in range(1200)],
        [[1.0, 20.25], [-3.5, 0.0]],
        [[n / 3 for n in range(12)]] * 2,
    ],
)
def test_the_stand_in_array_prints_as_numpy_does(items):
    assert (repr(Array(items)), str(Array(items))) == (
        repr(np.array(items)).replace(", shape=(1200,)", ""),
        str(np.array(items)),
    )


@pytest.mark.parametrize(
    "compute",
    [
        lambda a: (2 - a) * a[0] / 4,
        lambda a: a.T @ a[:, 1],
        lambda a: a.sum(axis=0).argsort()[::-1],
        lambda a: a[1][a[1] > 0],
    ],
)
def test_the_stand_in_array_computes_as_numpy_does(compute):
    items = [[1.0, 2.0, -3.0], [0.5, -4.0, 6.0]]
    assert compute(Array(items)).tolist() == compute(np.array(items)).tolist()
