"""Clustering."""

import math
from typing import Any, NamedTuple

from pyspark._unsupported import refuse
from pyspark.ml import clustering
from pyspark.ml._stages import lacking, measure
from pyspark.ml.linalg._array import as_array
from pyspark.mllib._frames import for_each, frame, is_rdd, rdd_of, unlabelled
from pyspark.mllib._saving import Saved
from pyspark.mllib.linalg import DenseVector, Matrices, Vector, Vectors
from pyspark.mllib.stat import MultivariateGaussian

__getattr__ = lacking(__name__, "StreamingKMeans")


class KMeansModel(Saved):
    _shape: Any = staticmethod(as_array)

    def __init__(self, centers: Any) -> None:
        self._centers = [list(map(float, center)) for center in centers]

    @property
    def clusterCenters(self) -> list[Any]:
        return [self._shape(center) for center in self._centers]

    centers = clusterCenters

    @property
    def k(self) -> int:
        return len(self._centers)

    def _after_load(self) -> None:
        self._shape = DenseVector

    def predict(self, x: Any) -> Any:
        return for_each(self._predict, x)

    def computeCost(self, x: Any) -> Any:
        costs = for_each(lambda point: point.squared_distance(self._centers[self._predict(point)]), x)
        return costs.sum() if is_rdd(x) else costs

    def _predict(self, point: Vector) -> int:
        values = point.toArray().tolist()
        return min(range(self.k), key=lambda cluster: math.dist(values, self._centers[cluster]))


class KMeans:
    @staticmethod
    def train(
        rdd: Any,
        k: int,
        maxIterations: int = 100,
        initializationMode: str = "k-means||",
        seed: int | None = None,
        initializationSteps: int = 2,
        epsilon: float = 1e-4,
        initialModel: KMeansModel | None = None,
        distanceMeasure: str = "euclidean",
    ) -> KMeansModel:
        start = dict(initMode=initializationMode, initSteps=initializationSteps, seed=seed)
        settings = dict(k=k, maxIter=maxIterations, tol=epsilon, distanceMeasure=distanceMeasure, **start)
        centers = initialModel._centers if initialModel else None
        return KMeansModel(measure("KMeansCenters", unlabelled(rdd), initialCenters=centers, **settings))


class BisectingKMeansModel(KMeansModel):
    def __init__(self, centers: Any, hierarchy: list[Any]) -> None:
        """A node of the hierarchy is its centre, then its cluster or its two children."""
        super().__init__(centers)
        self._hierarchy = hierarchy

    def _predict(self, point: Vector) -> int:
        values, below = point.toArray().tolist(), self._hierarchy[1]
        while not isinstance(below, int):
            below = min(below, key=lambda child: math.dist(values, child[0]))[1]
        return below


class BisectingKMeans:
    @staticmethod
    def train(
        rdd: Any, k: int = 4, maxIterations: int = 20, minDivisibleClusterSize: float = 1.0, seed: int = -1888008604
    ) -> BisectingKMeansModel:
        settings = dict(k=k, maxIter=maxIterations, minDivisibleClusterSize=minDivisibleClusterSize, seed=seed)
        model = clustering.BisectingKMeans(**settings).fit(unlabelled(rdd))
        return BisectingKMeansModel(model.clusterCenters(), model._ask("hierarchy"))


class GaussianMixtureModel(Saved):
    def __init__(self, model: Any) -> None:
        self._model = model

    weights = property(lambda self: as_array(self._model.weights))
    k = property(lambda self: len(self._model.weights))

    @property
    def gaussians(self) -> list[MultivariateGaussian]:
        return [
            MultivariateGaussian(Vectors.fromML(own.mean), Matrices.fromML(own.cov)) for own in self._model.gaussians
        ]

    def predict(self, x: Any) -> Any:
        if is_rdd(x):
            return self._model.transform(unlabelled(x)).select("prediction").rdd.map(lambda row: row[0])
        return self._model.predict(x)

    def predictSoft(self, x: Any) -> Any:
        if is_rdd(x):
            return self._model.transform(unlabelled(x)).select("probability").rdd.map(lambda row: row[0].toArray())
        return self._model.predictProbability(x).toArray()


class GaussianMixture:
    @staticmethod
    def train(
        rdd: Any,
        k: int,
        convergenceTol: float = 1e-3,
        maxIterations: int = 100,
        seed: int | None = None,
        initialModel: Any = None,
    ) -> GaussianMixtureModel:
        if initialModel is not None:
            raise refuse("initialModel in GaussianMixture")
        estimator = clustering.GaussianMixture(k=k, tol=convergenceTol, maxIter=maxIterations, seed=seed)
        return GaussianMixtureModel(estimator.fit(unlabelled(rdd)))


class Assignment(NamedTuple):
    id: int
    cluster: int


class PowerIterationClusteringModel(Saved):
    def __init__(self, k: int, assignments: list[list[int]]) -> None:
        self.k, self._assignments = k, assignments

    def assignments(self) -> Any:
        return frame(self._assignments, "id long, cluster int").rdd.map(Assignment._make)


class PowerIterationClustering:
    Assignment = Assignment

    @staticmethod
    def train(rdd: Any, k: int, maxIterations: int = 100, initMode: str = "random") -> PowerIterationClusteringModel:
        """From triples of two vertices and their similarity."""
        triples = rdd_of(rdd).map(lambda edge: (int(edge[0]), int(edge[1]), float(edge[2])))
        method = clustering.PowerIterationClustering(k=k, maxIter=maxIterations, initMode=initMode, weightCol="w")
        assigned = method.assignClusters(frame(triples, "src long, dst long, w double"))
        return PowerIterationClusteringModel(k, [list(row) for row in assigned.collect()])


class LDAModel(Saved):
    def __init__(self, model: Any) -> None:
        self._model = model

    def topicsMatrix(self) -> Any:
        return self._model.topicsMatrix().toArray()

    def vocabSize(self) -> Any:
        return self._model.vocabSize()

    def describeTopics(self, maxTermsPerTopic: int | None = None) -> list[tuple[list[int], list[float]]]:
        topics = self._model.describeTopics(maxTermsPerTopic or self.vocabSize())
        return [(topic.termIndices, topic.termWeights) for topic in topics.collect()]


class LDA:
    @staticmethod
    def train(
        rdd: Any,
        k: int = 10,
        maxIterations: int = 20,
        docConcentration: float = -1.0,
        topicConcentration: float = -1.0,
        seed: int | None = None,
        checkpointInterval: int = 10,
        optimizer: str = "em",
    ) -> LDAModel:
        """From pairs of a document's number and its counts of words."""
        estimator = clustering.LDA(
            k=k,
            maxIter=maxIterations,
            docConcentration=None if docConcentration == -1 else [docConcentration],
            topicConcentration=None if topicConcentration == -1 else topicConcentration,
            optimizeDocConcentration=False,
            seed=seed,
            optimizer=optimizer,
        )
        return LDAModel(estimator.fit(unlabelled(rdd_of(rdd).map(lambda document: document[1]))))
