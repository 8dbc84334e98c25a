"""Clustering."""

from typing import Any

from pyspark.ml._stages import EngineEstimator, EngineModel, EngineStage, Learnt, on_vector
from pyspark.ml._summary import Summarized, Summary
from pyspark.ml.linalg._array import as_array
from pyspark.ml.stat import MultivariateGaussian
from pyspark.sql import DataFrame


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


class GaussianMixtureSummary(ClusteringSummary):
    @property
    def probability(self) -> DataFrame:
        return self.predictions.select(self.probabilityCol)


class GaussianMixtureModel(Summarized):
    _shown = ("k", "numFeatures")
    _summaries = GaussianMixtureSummary, GaussianMixtureSummary
    weights = Learnt()
    gaussiansDF = Learnt()
    numFeatures = Learnt()
    predict = on_vector("predict")
    predictProbability = on_vector("predictProbability")

    @property
    def gaussians(self) -> list[MultivariateGaussian]:
        return [MultivariateGaussian(*row) for row in self.gaussiansDF.collect()]


class GaussianMixture(EngineEstimator, model=GaussianMixtureModel): ...


class PowerIterationClustering(EngineStage):
    def assignClusters(self, dataset: DataFrame) -> Any:
        return self._measure(dataset)


class LDAModel(EngineModel):
    _shown = ("k", "numFeatures")
    numFeatures = property(lambda self: self.vocabSize())

    def isDistributed(self) -> bool:
        return False

    def _as(self, kind: type["LDAModel"]) -> Any:
        twin = self._copyValues(kind()._resetUid(self.uid))
        twin._model = self._model
        return twin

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


class DistributedLDAModel(LDAModel):
    """What the em optimizer gives."""

    _engine_class = "LDA"
    _saved_attributes = ("_fit_figures",)
    _fit_figures: dict[str, float]

    def isDistributed(self) -> bool:
        return True

    def toLocal(self) -> Any:
        return self._as(LocalLDAModel)

    def trainingLogLikelihood(self) -> float:
        return self._fit_figures["logLikelihood"]

    def logPrior(self) -> float:
        return self._fit_figures["logPrior"]

    def getCheckpointFiles(self) -> list[str]:
        return []


class LDA(EngineEstimator, model=LocalLDAModel):
    def _fit(self, dataset: DataFrame) -> Any:
        model = super()._fit(dataset)
        if self.getOrDefault("optimizer").lower() == "em":
            model = model._as(DistributedLDAModel)
            model._fit_figures = model._ask("training")
        return model
