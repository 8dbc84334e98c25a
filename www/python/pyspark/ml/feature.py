"""Feature transformers, and the estimators that fit them."""

from typing import Any, Self

from pyspark.ml._lsh import LSHModel
from pyspark.ml._stages import EngineEstimator, EngineModel, EngineStage, EngineTransformer, Learnt, length_of, measure
from pyspark.ml.base import Estimator, Transformer
from pyspark.ml.linalg._vectors import as_vector
from pyspark.ml.param import Configurable, TypeConverters, declare
from pyspark.ml.util import Persistent
from pyspark.sql import DataFrame, SparkSession


class Binarizer(EngineTransformer): ...


class Bucketizer(EngineTransformer): ...


class DCT(EngineTransformer): ...


class ElementwiseProduct(EngineTransformer): ...


class FeatureHasher(EngineTransformer): ...


class IndexToString(EngineTransformer): ...


class Interaction(EngineTransformer): ...


class NGram(EngineTransformer): ...


class Normalizer(EngineTransformer): ...


class PolynomialExpansion(EngineTransformer): ...


class RegexTokenizer(EngineTransformer): ...


class Tokenizer(EngineTransformer): ...


class VectorAssembler(EngineTransformer): ...


class VectorSizeHint(EngineTransformer): ...


class VectorSlicer(EngineTransformer): ...


class HashingTF(EngineTransformer):
    def indexOf(self, term: Any) -> int:
        terms = SparkSession.builder.getOrCreate().createDataFrame([([term],)], ["terms"])
        hasher = self.copy()._set(inputCol="terms", outputCol="counts")
        return int(hasher.transform(terms).collect()[0].counts.indices[0])


class StopWordsRemover(EngineTransformer):
    @staticmethod
    def loadDefaultStopWords(language: str) -> Any:
        return measure("StopWords", SparkSession.builder.getOrCreate().range(0), language=language)


class SQLTransformer(Configurable, Transformer, Persistent):
    def _transform(self, dataset: DataFrame) -> DataFrame:
        dataset.createOrReplaceTempView(self.uid)
        try:
            return dataset.sparkSession.sql(self.getOrDefault("statement").replace("__THIS__", self.uid))
        finally:
            # Dropping the view itself would also drop the cache of the rows behind it.
            dataset.sparkSession.range(0).createOrReplaceTempView(self.uid)
            dataset.sparkSession.catalog.dropTempView(self.uid)


declare(SQLTransformer, "statement", "a query, in which __THIS__ stands for the input", TypeConverters.toString)


class QuantileDiscretizer(EngineStage, Estimator):
    def _fit(self, dataset: DataFrame) -> Bucketizer:
        splits = self._measure(dataset)
        bucketizer: Bucketizer = self._copyValues(Bucketizer())
        return bucketizer._set(splitsArray=splits) if self.isSet("inputCols") else bucketizer._set(splits=splits[0])


class CountVectorizerModel(EngineModel):
    _shown = ("vocabularySize",)
    vocabularySize = length_of("vocabulary")
    vocabulary = Learnt()

    @classmethod
    def from_vocabulary(
        cls, vocabulary: list[str], inputCol: str, outputCol: str | None = None, minTF: Any = None, binary: Any = None
    ) -> Self:
        model = cls(inputCol=inputCol, outputCol=outputCol, minTF=minTF, binary=binary, vocabSize=len(vocabulary))
        return model._build(list(vocabulary))


class CountVectorizer(EngineEstimator, model=CountVectorizerModel): ...


class IDFModel(EngineModel):
    _shown = ("numDocs", "numFeatures")
    numFeatures = length_of("idf")
    idf = Learnt()
    docFreq = Learnt()
    numDocs = Learnt()


class IDF(EngineEstimator, model=IDFModel): ...


class StringIndexerModel(EngineModel):
    _shown = ("handleInvalid", "numInputCols", "numOutputCols")
    labels = Learnt()

    @property
    def labelsArray(self) -> list[tuple[str, ...]]:
        return [tuple(labels) for labels in self._ask("labelsArray")]

    @classmethod
    def from_labels(
        cls, labels: list[str], inputCol: str, outputCol: str | None = None, handleInvalid: Any = None
    ) -> Self:
        return cls(inputCol=inputCol, outputCol=outputCol, handleInvalid=handleInvalid)._build([list(labels)])

    @classmethod
    def from_arrays_of_labels(
        cls, arrayOfLabels: list[list[str]], inputCols: list[str], outputCols: Any = None, handleInvalid: Any = None
    ) -> Self:
        return cls(inputCols=inputCols, outputCols=outputCols, handleInvalid=handleInvalid)._build(arrayOfLabels)


class StringIndexer(EngineEstimator, model=StringIndexerModel): ...


class OneHotEncoderModel(EngineModel):
    _shown = ("dropLast", "handleInvalid", "numInputCols", "numOutputCols")
    categorySizes = Learnt()


class OneHotEncoder(EngineEstimator, model=OneHotEncoderModel): ...


class VectorIndexerModel(EngineModel):
    _shown = ("numFeatures", "handleInvalid")
    numFeatures = Learnt()

    @property
    def categoryMaps(self) -> dict[int, dict[float, int]]:
        listed = enumerate(self._ask("categories"))
        return {index: {value: number for number, value in enumerate(values)} for index, values in listed if values}


class VectorIndexer(EngineEstimator, model=VectorIndexerModel): ...


class ImputerModel(EngineModel):
    _shown = ("strategy", "missingValue", "numInputCols", "numOutputCols")
    surrogateDF = Learnt()


class Imputer(EngineEstimator, model=ImputerModel): ...


class StandardScalerModel(EngineModel):
    _shown = ("numFeatures", "withMean", "withStd")
    numFeatures = length_of("std")
    mean = Learnt()
    std = Learnt()


class StandardScaler(EngineEstimator, model=StandardScalerModel): ...


class MinMaxScalerModel(EngineModel):
    _shown = ("numFeatures", "min", "max")
    numFeatures = length_of("originalMin")
    originalMin = Learnt()
    originalMax = Learnt()


class MinMaxScaler(EngineEstimator, model=MinMaxScalerModel): ...


class MaxAbsScalerModel(EngineModel):
    _shown = ("numFeatures",)
    numFeatures = length_of("maxAbs")
    maxAbs = Learnt()


class MaxAbsScaler(EngineEstimator, model=MaxAbsScalerModel): ...


class RobustScalerModel(EngineModel):
    _shown = ("numFeatures", "withCentering", "withScaling")
    numFeatures = length_of("median")
    median = Learnt()
    range = Learnt()


class RobustScaler(EngineEstimator, model=RobustScalerModel): ...


class PCAModel(EngineModel):
    _shown = ("k",)
    pc = Learnt()
    explainedVariance = Learnt()


class PCA(EngineEstimator, model=PCAModel): ...


class _SelectorModel(EngineModel):
    _shown = ("numSelectedFeatures",)
    numSelectedFeatures = length_of("selectedFeatures")
    selectedFeatures = Learnt()


class ChiSqSelectorModel(_SelectorModel): ...


class ChiSqSelector(EngineEstimator, model=ChiSqSelectorModel): ...


class UnivariateFeatureSelectorModel(_SelectorModel): ...


class UnivariateFeatureSelector(EngineEstimator, model=UnivariateFeatureSelectorModel): ...


class VarianceThresholdSelectorModel(_SelectorModel): ...


class VarianceThresholdSelector(EngineEstimator, model=VarianceThresholdSelectorModel): ...


class RFormulaModel(EngineModel):
    def __str__(self) -> str:
        return f"RFormulaModel({self._ask('resolvedFormula')}) (uid={self.uid})"


class RFormula(EngineEstimator, model=RFormulaModel):
    def __str__(self) -> str:
        return f"RFormula({self.getOrDefault('formula') if self.isDefined('formula') else ''}) (uid={self.uid})"


class TargetEncoderModel(EngineModel):
    _shown = ("handleInvalid", "targetType", "numInputCols", "numOutputCols", "smoothing")

    def _shown_value(self, name: str) -> Any:
        value = super()._shown_value(name)
        return 1 if value is None else value


class TargetEncoder(EngineEstimator, model=TargetEncoderModel): ...


class Word2VecModel(EngineModel):
    _shown = ("numWords", "vectorSize")
    numWords = Learnt()

    def getVectors(self) -> Any:
        return self._ask("getVectors")

    def findSynonyms(self, word: Any, num: int) -> Any:
        return self._ask("findSynonyms", word if isinstance(word, str) else as_vector(word), num)

    def findSynonymsArray(self, word: Any, num: int) -> list[tuple[str, float]]:
        return [tuple(row) for row in self.findSynonyms(word, num).collect()]


class Word2Vec(EngineEstimator, model=Word2VecModel): ...


class MinHashLSHModel(LSHModel):
    _compares_sets = True


class MinHashLSH(EngineEstimator, model=MinHashLSHModel): ...


class BucketedRandomProjectionLSHModel(LSHModel): ...


class BucketedRandomProjectionLSH(EngineEstimator, model=BucketedRandomProjectionLSHModel): ...
