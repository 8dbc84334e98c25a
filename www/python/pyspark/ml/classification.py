"""Classifiers."""

from typing import Any, ClassVar, Self

from pyspark.ml._one_vs_rest import OneVsRest as OneVsRest
from pyspark.ml._one_vs_rest import OneVsRestModel as OneVsRestModel
from pyspark.ml._stages import EngineEstimator, EngineModel, EngineStage, Learnt, measure, on_vector
from pyspark.ml._summary import Evaluable, Summary, TrainingSummary
from pyspark.ml._trees import Boosted, Ensemble, SingleTree
from pyspark.ml.regression import DecisionTreeRegressionModel
from pyspark.sql import DataFrame


class ClassificationModel(EngineModel):
    _shown: ClassVar[tuple[str, ...]] = ("numClasses", "numFeatures")
    numClasses = Learnt()
    numFeatures = Learnt()
    predict = on_vector("predict")
    predictRaw = on_vector("predictRaw")


class ProbabilisticClassificationModel(ClassificationModel):
    predictProbability = on_vector("predictProbability")


class ClassificationSummary(Summary):
    @property
    def scoreCol(self) -> Any:
        return self.probabilityCol if self._model.hasParam("probabilityCol") else self.rawPredictionCol

    def _f_measure(self, metric: str, beta: float, **params: float) -> Any:
        columns = {name: getattr(self, name) for name in ("labelCol", "predictionCol", "weightCol")}
        evaluator = "MulticlassClassificationEvaluator"
        return measure(evaluator, self.predictions, metricName=metric, beta=beta, **columns, **params)

    def weightedFMeasure(self, beta: float = 1.0) -> Any:
        return self._figures["weightedFMeasure"] if beta == 1 else self._f_measure("weightedFMeasure", beta)

    def fMeasureByLabel(self, beta: float = 1.0) -> Any:
        if beta == 1:
            return self._figures["fMeasureByLabel"]
        return [self._f_measure("fMeasureByLabel", beta, metricLabel=label) for label in self.labels]


class LogisticRegressionSummary(ClassificationSummary): ...


class LogisticRegressionTrainingSummary(LogisticRegressionSummary, TrainingSummary): ...


class BinaryLogisticRegressionSummary(LogisticRegressionSummary): ...


class BinaryLogisticRegressionTrainingSummary(BinaryLogisticRegressionSummary, LogisticRegressionTrainingSummary): ...


class _Thresholded(EngineStage):
    """`threshold` and `thresholds` are two ways to say one thing, so setting either clears the other."""

    def setThreshold(self, value: float) -> Self:
        self.clear(self.getParam("thresholds"))
        return self._set(threshold=value)

    def setThresholds(self, value: list[float]) -> Self:
        self.clear(self.getParam("threshold"))
        return self._set(thresholds=value)

    def getThreshold(self) -> Any:
        if not self.isSet("thresholds"):
            return self.getOrDefault("threshold")
        first, second = self.getOrDefault("thresholds")
        return 1 / (1 + first / second)

    def getThresholds(self) -> Any:
        if self.isSet("threshold") and not self.isSet("thresholds"):
            return [1 - self.getThreshold(), self.getThreshold()]
        return self.getOrDefault("thresholds")


class LogisticRegressionModel(_Thresholded, ProbabilisticClassificationModel, Evaluable):
    coefficients = Learnt()
    intercept = Learnt()
    coefficientMatrix = Learnt()
    interceptVector = Learnt()

    def _summary_class(self, training: bool) -> type[Summary]:
        if self.numClasses <= 2:
            return BinaryLogisticRegressionTrainingSummary if training else BinaryLogisticRegressionSummary
        return LogisticRegressionTrainingSummary if training else LogisticRegressionSummary


class LogisticRegression(_Thresholded, EngineEstimator, model=LogisticRegressionModel): ...


class LinearSVCSummary(ClassificationSummary): ...


class LinearSVCTrainingSummary(LinearSVCSummary, TrainingSummary): ...


class LinearSVCModel(ClassificationModel, Evaluable):
    _summaries = LinearSVCSummary, LinearSVCTrainingSummary
    coefficients = Learnt()
    intercept = Learnt()

    def summary(self) -> Any:
        """A method for this model, as in PySpark."""
        return self._training_summary()


class LinearSVC(EngineEstimator, model=LinearSVCModel): ...


class NaiveBayesModel(ProbabilisticClassificationModel):
    _shown = ("modelType", "numClasses", "numFeatures")
    pi = Learnt()
    theta = Learnt()
    sigma = Learnt()


class NaiveBayes(EngineEstimator, model=NaiveBayesModel): ...


class MultilayerPerceptronClassificationSummary(ClassificationSummary): ...


class MultilayerPerceptronClassificationTrainingSummary(MultilayerPerceptronClassificationSummary, TrainingSummary): ...


class MultilayerPerceptronClassificationModel(ProbabilisticClassificationModel, Evaluable):
    _shown = ("numLayers", "numClasses", "numFeatures")
    numLayers = property(lambda self: len(self.getOrDefault("layers")))
    _summaries = MultilayerPerceptronClassificationSummary, MultilayerPerceptronClassificationTrainingSummary
    weights = Learnt()

    def summary(self) -> Any:
        """A method for this model, as in PySpark."""
        return self._training_summary()


class MultilayerPerceptronClassifier(EngineEstimator, model=MultilayerPerceptronClassificationModel): ...


class DecisionTreeClassificationModel(SingleTree, ProbabilisticClassificationModel):
    _shown = ("depth", "numNodes", "numClasses", "numFeatures")


class DecisionTreeClassifier(EngineEstimator, model=DecisionTreeClassificationModel): ...


class RandomForestClassificationSummary(ClassificationSummary): ...


class RandomForestClassificationTrainingSummary(RandomForestClassificationSummary, TrainingSummary): ...


class BinaryRandomForestClassificationSummary(RandomForestClassificationSummary): ...


class BinaryRandomForestClassificationTrainingSummary(
    BinaryRandomForestClassificationSummary, RandomForestClassificationTrainingSummary
): ...


class RandomForestClassificationModel(Ensemble, ProbabilisticClassificationModel, Evaluable):
    _shown = ("numTrees", "numClasses", "numFeatures")
    _tree_class = DecisionTreeClassificationModel

    def _summary_class(self, training: bool) -> type[Summary]:
        if self.numClasses <= 2:
            return (BinaryRandomForestClassificationSummary, BinaryRandomForestClassificationTrainingSummary)[training]
        return RandomForestClassificationTrainingSummary if training else RandomForestClassificationSummary


class RandomForestClassifier(EngineEstimator, model=RandomForestClassificationModel): ...


class GBTClassificationModel(Boosted, ProbabilisticClassificationModel):
    _shown = ("numTrees", "numClasses", "numFeatures")
    _tree_class = DecisionTreeRegressionModel

    def __repr__(self) -> str:
        """Spark's has spaces here, for this model alone."""
        return super().__repr__().replace("uid=", "uid = ")

    def evaluateEachIteration(self, dataset: DataFrame) -> Any:
        return self._measure(dataset)


class GBTClassifier(EngineEstimator, model=GBTClassificationModel): ...


class FMClassificationSummary(ClassificationSummary): ...


class FMClassificationTrainingSummary(FMClassificationSummary, TrainingSummary): ...


class FMClassificationModel(ProbabilisticClassificationModel, Evaluable):
    _shown = ("numClasses", "numFeatures", "factorSize", "fitLinear", "fitIntercept")
    _summaries = FMClassificationSummary, FMClassificationTrainingSummary
    intercept = Learnt()
    linear = Learnt()
    factors = Learnt()

    def summary(self) -> Any:
        """A method for this model, as in PySpark."""
        return self._training_summary()


class FMClassifier(EngineEstimator, model=FMClassificationModel): ...
