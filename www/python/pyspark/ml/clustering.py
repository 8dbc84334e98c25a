"""Clustering."""

from typing import Any

from pyspark.ml._stages import EngineEstimator, EngineModel, Learnt, lacking, on_vector
from pyspark.ml._summary import Summarized, Summary
from pyspark.ml.linalg._array import as_array
from pyspark.sql import DataFrame

__getattr__ = lacking(__name__, "GaussianMixture DistributedLDA PowerIterationClustering")


class ClusteringSummary(Summary):
    @property
    def k(self) -> Any:
        return self._model.getOrDefault("k")

    @property
    def cluster(self) -> DataFrame:
        return self.predictions.select(self.predictionCol)

    @property
    def _figures(self) -> dict[str, Any]:
        return dict(self._model._ask("training"))


class KMeansSummary(ClusteringSummary): ...


class _Centered(Summarized):
    _shown = ("k", "distanceMeasure", "numFeatures")
    numFeatures = Learnt()
    predict = on_vector("predict")

    def clusterCenters(self) -> list[Any]:
        return [as_array(center) for center in self._ask("clusterCenters")]


class KMeansModel(_Centered):
    _summaries = KMeansSummary, KMeansSummary


class KMeans(EngineEstimator, model=KMeansModel): ...


class BisectingKMeansSummary(ClusteringSummary): ...


class BisectingKMeansModel(_Centered):
    _summaries = BisectingKMeansSummary, BisectingKMeansSummary

    def computeCost(self, dataset: DataFrame) -> Any:
        return self._measure(dataset)


class BisectingKMeans(EngineEstimator, model=BisectingKMeansModel): ...


class LDAModel(EngineModel):
    def isDistributed(self) -> bool:
        return False

    def vocabSize(self) -> Any:
        return self._ask("vocabSize")

    def topicsMatrix(self) -> Any:
        return self._ask("topicsMatrix")

    def estimatedDocConcentration(self) -> Any:
        return self._ask("estimatedDocConcentration")

    def describeTopics(self, maxTermsPerTopic: int = 10) -> Any:
        return self._ask("describeTopics", maxTermsPerTopic)

    def logLikelihood(self, dataset: DataFrame) -> Any:
        return self._measure(dataset)["logLikelihood"]

    def logPerplexity(self, dataset: DataFrame) -> Any:
        return self._measure(dataset)["logPerplexity"]


class LocalLDAModel(LDAModel): ...


class LDA(EngineEstimator, model=LocalLDAModel): ...
