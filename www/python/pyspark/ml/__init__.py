"""MLlib on DataFrames. Python holds parameters and handles; the models are in the engine."""

from importlib import import_module
from types import ModuleType

from pyspark.ml.base import Estimator, Model, PredictionModel, Predictor, Transformer, UnaryTransformer
from pyspark.ml.pipeline import Pipeline, PipelineModel

__all__ = [
    "Estimator",
    "Model",
    "Pipeline",
    "PipelineModel",
    "PredictionModel",
    "Predictor",
    "Transformer",
    "UnaryTransformer",
]

_MODULES = "classification clustering evaluation feature fpm functions linalg recommendation regression stat tuning"


def __getattr__(name: str) -> ModuleType:
    if name not in _MODULES.split():
        raise AttributeError(f"pyspark.ml has no attribute {name}.")
    return import_module(f"{__name__}.{name}")
