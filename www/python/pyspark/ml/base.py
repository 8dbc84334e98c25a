"""What estimators and transformers are, whether the engine or a program implements them."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Self

from pyspark.ml.param import ParamMap, Params, TypeConverters, declare
from pyspark.sql import DataFrame, functions
from pyspark.sql.types import DataType


class Estimator(Params):
    def __class_getitem__(cls, model_type: object) -> type[Self]:
        return cls

    def _fit(self, dataset: DataFrame) -> Any:
        raise NotImplementedError

    def fit(self, dataset: DataFrame, params: ParamMap | Sequence[ParamMap] | None = None) -> Any:
        """Gives a model, or a list of them for a list of parameter maps."""
        if isinstance(params, Sequence):
            return [self.fit(dataset, values) for values in params]
        return (self.copy(params) if params else self)._fit(dataset)

    def fitMultiple(self, dataset: DataFrame, paramMaps: Sequence[ParamMap]) -> Iterator[tuple[int, Any]]:
        estimator = self.copy()
        return enumerate(estimator.fit(dataset, values) for values in paramMaps)


class Transformer(Params):
    def _transform(self, dataset: DataFrame) -> DataFrame:
        raise NotImplementedError

    def transform(self, dataset: DataFrame, params: ParamMap | None = None) -> DataFrame:
        return (self.copy(params) if params else self)._transform(dataset)


class Model(Transformer):
    pass


class Predictor(Estimator):
    pass


class PredictionModel(Model):
    pass


class UnaryTransformer(Transformer):
    """Applies a Python function to one column."""

    def createTransformFunc(self) -> Callable[[Any], Any]:
        raise NotImplementedError

    def outputDataType(self) -> DataType:
        raise NotImplementedError

    def validateInputType(self, inputType: DataType) -> None:
        raise NotImplementedError

    def _transform(self, dataset: DataFrame) -> DataFrame:
        source, target = self.getOrDefault("inputCol"), self.getOrDefault("outputCol")
        self.validateInputType(dataset.schema[source].dataType)
        if target in dataset.columns:
            raise ValueError(f"Output column {target} already exists.")
        return dataset.withColumn(target, functions.udf(self.createTransformFunc(), self.outputDataType())(source))


declare(UnaryTransformer, "inputCol", "the column to read", TypeConverters.toString)
declare(UnaryTransformer, "outputCol", "the column to add", TypeConverters.toString)
