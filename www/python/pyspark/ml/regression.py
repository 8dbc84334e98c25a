"""Regressors."""

from typing import Any, ClassVar

from pyspark.ml._stages import EngineEstimator, EngineModel, Learnt, length_of, on_vector
from pyspark.ml._summary import Evaluable, Summary, TrainingSummary
from pyspark.ml._trees import Boosted, Ensemble, SingleTree
from pyspark.sql import DataFrame
from pyspark.sql import functions as F


class _Linear(Evaluable):
    _shown: ClassVar[tuple[str, ...]] = ("numFeatures",)
    coefficients = Learnt()
    intercept = Learnt()
    numFeatures = Learnt()
    predict = on_vector("predict")


class LinearRegressionSummary(Summary):
    @property
    def residuals(self) -> DataFrame:
        return self.predictions.select((F.col(self.labelCol) - F.col(self.predictionCol)).alias("residuals"))


class LinearRegressionTrainingSummary(LinearRegressionSummary, TrainingSummary): ...


class LinearRegressionModel(_Linear):
    _summaries = LinearRegressionSummary, LinearRegressionTrainingSummary
    scale = Learnt()


class LinearRegression(EngineEstimator, model=LinearRegressionModel): ...


class GeneralizedLinearRegressionSummary(Summary):
    def residuals(self, residualsType: str = "deviance") -> DataFrame:
        kinds = ("deviance", "pearson", "working", "response")
        if residualsType.lower() not in kinds:
            raise ValueError(f"residualsType is one of {', '.join(kinds)}.")
        table: DataFrame = self._figures["residualTable"]
        return table.select(f"{residualsType.lower()}Residuals")


class GeneralizedLinearRegressionTrainingSummary(GeneralizedLinearRegressionSummary):
    def __repr__(self) -> str:
        return str(self._figures["report"])


class GeneralizedLinearRegressionModel(_Linear):
    _shown = ("family", "link", "numFeatures")
    _summaries = GeneralizedLinearRegressionSummary, GeneralizedLinearRegressionTrainingSummary


class GeneralizedLinearRegression(EngineEstimator, model=GeneralizedLinearRegressionModel): ...


class IsotonicRegressionModel(EngineModel):
    _shown = ("numFeatures", "numBoundaries")
    numBoundaries = length_of("boundaries")
    boundaries = Learnt()
    predictions = Learnt()
    numFeatures = 1

    def predict(self, value: float) -> Any:
        return self._ask("predict", float(value))


class IsotonicRegression(EngineEstimator, model=IsotonicRegressionModel): ...


class DecisionTreeRegressionModel(SingleTree):
    _shown = ("depth", "numNodes", "numFeatures")


class DecisionTreeRegressor(EngineEstimator, model=DecisionTreeRegressionModel): ...


class RandomForestRegressionModel(Ensemble):
    _tree_class = DecisionTreeRegressionModel
    _shown = ("numTrees", "numFeatures")


class RandomForestRegressor(EngineEstimator, model=RandomForestRegressionModel): ...


class GBTRegressionModel(Boosted):
    _tree_class = DecisionTreeRegressionModel
    _shown = ("numTrees", "numFeatures")

    def evaluateEachIteration(self, dataset: DataFrame, loss: str) -> Any:
        return self.copy()._set(lossType=loss)._measure(dataset)


class GBTRegressor(EngineEstimator, model=GBTRegressionModel): ...


class AFTSurvivalRegressionModel(EngineModel):
    _shown = ("numFeatures",)
    coefficients = Learnt()
    intercept = Learnt()
    scale = Learnt()
    numFeatures = Learnt()
    predict = on_vector("predict")
    predictQuantiles = on_vector("predictQuantiles")


class AFTSurvivalRegression(EngineEstimator, model=AFTSurvivalRegressionModel): ...


class FMRegressionModel(EngineModel):
    _shown = ("numFeatures", "factorSize", "fitLinear", "fitIntercept")
    intercept = Learnt()
    linear = Learnt()
    factors = Learnt()
    numFeatures = Learnt()
    predict = on_vector("predict")


class FMRegressor(EngineEstimator, model=FMRegressionModel): ...
