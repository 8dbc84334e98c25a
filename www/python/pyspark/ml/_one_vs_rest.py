"""Several classes from a classifier that knows two."""

from collections.abc import Sequence
from typing import Any, Self

from pyspark.ml.base import Estimator, Model
from pyspark.ml.functions import array_to_vector, vector_to_array
from pyspark.ml.param import Configurable, ParamMap, TypeConverters, declare
from pyspark.ml.util import Persistent
from pyspark.sql import DataFrame
from pyspark.sql import functions as F


class _OneVsRestParams(Configurable, Persistent):
    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = super().copy(extra)
        return twin._set(classifier=twin.getOrDefault("classifier").copy(extra)) if twin.isSet("classifier") else twin


declare(_OneVsRestParams, "classifier", "the classifier to fit for each class", None)
declare(_OneVsRestParams, "featuresCol", "the column of feature vectors", TypeConverters.toString, "features")
declare(_OneVsRestParams, "labelCol", "the column of true values", TypeConverters.toString, "label")
declare(_OneVsRestParams, "predictionCol", "the column of predictions", TypeConverters.toString, "prediction")
declare(_OneVsRestParams, "rawPredictionCol", "the column of scores", TypeConverters.toString, "rawPrediction")
declare(_OneVsRestParams, "weightCol", "the column of row weights", TypeConverters.toString)
declare(_OneVsRestParams, "parallelism", "accepted as in Spark; models are fitted in turn", TypeConverters.toInt, 1)


class OneVsRest(_OneVsRestParams, Estimator):
    def _fit(self, dataset: DataFrame) -> Any:
        label, is_own = self.getOrDefault("labelCol"), f"{self.uid}_label"
        classifier = self.getOrDefault("classifier").copy()
        classifier._set(labelCol=is_own, featuresCol=self.getOrDefault("featuresCol"))
        if self.isSet("weightCol"):
            classifier._set(weightCol=self.getOrDefault("weightCol"))
        classes = range(int(dataset.agg(F.max(label)).collect()[0][0]) + 1)
        models = [classifier.fit(dataset.withColumn(is_own, (F.col(label) == own).cast("double"))) for own in classes]
        return self._copyValues(OneVsRestModel(models))


class OneVsRestModel(_OneVsRestParams, Model):
    _saved_attributes = ("models",)

    def __init__(self, models: Sequence[Any] = ()) -> None:
        super().__init__()
        self.models = list(models)

    def _transform(self, dataset: DataFrame) -> DataFrame:
        names = [f"{self.uid}_{number}" for number in range(len(self.models))]
        for model, name in zip(self.models, names, strict=True):
            unwanted = {column: "" for column in ("predictionCol", "probabilityCol") if model.hasParam(column)}
            scorer = model.copy()._set(featuresCol=self.getOrDefault("featuresCol"), rawPredictionCol=name, **unwanted)
            dataset = scorer.transform(dataset)
        scores = F.array(*(vector_to_array(name)[1] for name in names))
        best = (F.array_position(scores, F.array_max(scores)) - 1).cast("double")
        added = {
            self.getOrDefault("rawPredictionCol"): array_to_vector(scores),
            self.getOrDefault("predictionCol"): best,
        }
        return dataset.withColumns({name: column for name, column in added.items() if name}).drop(*names)
