"""Feature transformers. Each takes one vector or an RDD of them."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, Self

from pyspark.core._hashing import portable_hash
from pyspark.ml import feature
from pyspark.mllib._frames import for_each, frame, is_rdd, labelled, rdd_of, unlabelled
from pyspark.mllib._saving import Saved
from pyspark.mllib.linalg import DenseVector, SparseVector, Vector, Vectors


def _times(vector: Vector, factors: list[float]) -> Vector:
    if len(vector) != len(factors):
        raise ValueError(f"A vector of size {len(factors)} is needed, not {len(vector)}.")
    if isinstance(vector, SparseVector):
        return SparseVector(vector.size, [(index, value * factors[index]) for index, value in vector._entries()])
    return DenseVector([value * factor for value, factor in zip(vector.values.tolist(), factors, strict=True)])


class VectorTransformer:
    def transform(self, vector: Any) -> Any:
        return for_each(self._transform, vector)

    def _transform(self, vector: Vector) -> Vector:
        raise NotImplementedError


class Normalizer(VectorTransformer):
    def __init__(self, p: float = 2.0) -> None:
        if p < 1:
            raise ValueError("p must be at least 1.")
        self.p = float(p)

    def _transform(self, vector: Vector) -> Vector:
        values = vector.values / (vector.norm(self.p) or 1.0)
        return (
            SparseVector(vector.size, vector.indices, values)
            if isinstance(vector, SparseVector)
            else DenseVector(values)
        )


class ElementwiseProduct(VectorTransformer):
    def __init__(self, scalingVector: Any) -> None:
        self.scalingVector = Vectors.fromML(scalingVector)

    def _transform(self, vector: Vector) -> Vector:
        return _times(vector, self.scalingVector.toArray().tolist())


class StandardScalerModel(VectorTransformer):
    def __init__(self, mean: Vector, std: Vector, withMean: bool, withStd: bool) -> None:
        self.mean, self.std, self.withMean = mean, std, withMean
        self.setWithStd(withStd)

    def setWithMean(self, withMean: bool) -> Self:
        self.withMean = withMean
        return self

    def setWithStd(self, withStd: bool) -> Self:
        self.withStd = withStd
        self._factors = [(1 / std if std else 0.0) if withStd else 1.0 for std in self.std.values.tolist()]
        return self

    def _transform(self, vector: Vector) -> Vector:
        return _times(DenseVector(vector.toArray() - self.mean.values) if self.withMean else vector, self._factors)


class StandardScaler:
    def __init__(self, withMean: bool = False, withStd: bool = True) -> None:
        self.withMean, self.withStd = withMean, withStd

    def fit(self, dataset: Any) -> StandardScalerModel:
        model = feature.StandardScaler(inputCol="features").fit(unlabelled(dataset))
        return StandardScalerModel(Vectors.fromML(model.mean), Vectors.fromML(model.std), self.withMean, self.withStd)


class HashingTF:
    """Unlike that of `pyspark.ml`, it places a term by Python's hash."""

    def __init__(self, numFeatures: int = 1 << 20) -> None:
        self.numFeatures, self.binary = numFeatures, False

    def setBinary(self, value: bool) -> Self:
        self.binary = value
        return self

    def indexOf(self, term: Any) -> int:
        return portable_hash(term) % self.numFeatures

    def transform(self, document: Any) -> Any:
        if is_rdd(document):
            return document.map(self.transform)
        places = Counter(map(self.indexOf, document))
        return SparseVector(self.numFeatures, dict.fromkeys(places, 1.0) if self.binary else places)


class IDFModel:
    def __init__(self, model: Any) -> None:
        self._model = model

    def transform(self, x: Any) -> Any:
        if is_rdd(x):
            return self._model.transform(unlabelled(x)).select("weighted").rdd.map(lambda row: Vectors.fromML(row[0]))
        return _times(Vectors.fromML(x), self._model.idf.values)

    def idf(self) -> Vector:
        return Vectors.fromML(self._model.idf)

    def docFreq(self) -> Any:
        return self._model.docFreq

    def numDocs(self) -> Any:
        return self._model.numDocs


class IDF:
    def __init__(self, minDocFreq: int = 0) -> None:
        self.minDocFreq = minDocFreq

    def fit(self, dataset: Any) -> IDFModel:
        estimator = feature.IDF(minDocFreq=self.minDocFreq, inputCol="features", outputCol="weighted")
        return IDFModel(estimator.fit(unlabelled(dataset)))


class ChiSqSelectorModel(VectorTransformer):
    def __init__(self, kept: list[int]) -> None:
        self._kept = kept

    def _transform(self, vector: Any) -> Vector:
        values = [vector[index] for index in self._kept]
        if isinstance(vector, SparseVector):
            return SparseVector(len(values), [entry for entry in enumerate(values) if entry[1]])
        return DenseVector(values)


def _setter(name: str) -> Any:
    def set_value(self: Any, value: Any) -> Any:
        self._estimator._set(**{name: value})
        return self

    return set_value


class ChiSqSelector:
    def __init__(self, numTopFeatures: int = 50, selectorType: str = "numTopFeatures", **limits: float) -> None:
        self._estimator = feature.ChiSqSelector(numTopFeatures=numTopFeatures, selectorType=selectorType, **limits)

    setNumTopFeatures, setSelectorType = map(_setter, ("numTopFeatures", "selectorType"))
    setPercentile, setFpr, setFdr, setFwe = map(_setter, ("percentile", "fpr", "fdr", "fwe"))

    def fit(self, data: Any) -> ChiSqSelectorModel:
        return ChiSqSelectorModel(self._estimator.fit(labelled(data)).selectedFeatures)


class Word2VecModel(Saved):
    def __init__(self, model: Any) -> None:
        self._model = model

    def transform(self, word: str) -> Vector:
        return Vectors.fromML(self._model._ask("vector", word))

    def findSynonyms(self, word: Any, num: int) -> Iterable[tuple[str, float]]:
        synonyms: list[tuple[str, float]] = self._model.findSynonymsArray(word, num)
        return iter(synonyms)

    def getVectors(self) -> dict[str, list[float]]:
        return {word: vector.values.tolist() for word, vector in self._model.getVectors().collect()}


class Word2Vec:
    def __init__(self) -> None:
        self._estimator = feature.Word2Vec(inputCol="words")

    setVectorSize, setLearningRate, setNumPartitions = map(_setter, ("vectorSize", "stepSize", "numPartitions"))
    setNumIterations, setSeed, setMinCount, setWindowSize = map(_setter, ("maxIter", "seed", "minCount", "windowSize"))

    def fit(self, data: Any) -> Word2VecModel:
        sentences = frame(rdd_of(data).map(lambda words: (list(words),)), "words array<string>")
        return Word2VecModel(self._estimator.fit(sentences))
