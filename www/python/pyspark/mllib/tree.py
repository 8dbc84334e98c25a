"""Decision trees and their ensembles."""

import json
from collections import Counter
from textwrap import indent
from typing import Any

from pyspark.ml import classification, regression
from pyspark.mllib._frames import for_each, labelled, rdd_of
from pyspark.mllib._saving import Saved
from pyspark.mllib.linalg import Vector


def _compact(node: dict[str, Any]) -> Any:
    """A prediction, or a feature, its threshold or categories, and two branches."""
    if not (split := node["split"]):
        return node["prediction"]
    return [split["feature"], *split["test"].values(), _compact(split["left"]), _compact(split["right"])]


def _walk(node: Any, features: Vector) -> float:
    while isinstance(node, list):
        feature, test, left, right = node
        value = features[feature]  # type: ignore[index]
        node = left if (value in test if isinstance(test, list) else value <= test) else right
    return float(node)


class _TreesModel(Saved):
    def __init__(self, model: Any) -> None:
        self._trees = [_compact(json.loads(text)[0]) for text in model._ask("trees")]
        self._outlines, self._weights = model._ask("outlines"), model._ask("treeWeights")
        self._role, self._size = "classifier" if hasattr(model, "numClasses") else "regressor", model.numFeatures

    def predict(self, x: Any) -> Any:
        return for_each(self._predict, x)

    def _predict(self, features: Vector) -> float:
        if len(features) < self._size:
            raise ValueError(f"The model takes {self._size} features, not {len(features)}.")
        return self._combine([_walk(tree, features) for tree in self._trees])

    def _combine(self, predictions: list[float]) -> float:
        return predictions[0]


class DecisionTreeModel(_TreesModel):
    def numNodes(self) -> Any:
        return self._outlines[0]["numNodes"]

    def depth(self) -> Any:
        return self._outlines[0]["depth"]

    def toDebugString(self) -> str:
        return f"{self!r}\n{indent(self._outlines[0]['text'], '  ')}"

    def __repr__(self) -> str:
        return f"DecisionTreeModel {self._role} of depth {self.depth()} with {self.numNodes()} nodes"


class TreeEnsembleModel(_TreesModel):
    def numTrees(self) -> int:
        return len(self._trees)

    def totalNumNodes(self) -> Any:
        return sum(tree["numNodes"] for tree in self._outlines)

    def toDebugString(self) -> str:
        trees = (f"  Tree {number}:\n{indent(tree['text'], '    ')}" for number, tree in enumerate(self._outlines))
        return f"{self!r}\n{''.join(trees)}"

    def __repr__(self) -> str:
        return f"TreeEnsembleModel {self._role} with {self.numTrees()} trees\n"


class RandomForestModel(TreeEnsembleModel):
    def _combine(self, predictions: list[float]) -> float:
        """Unlike in `pyspark.ml`, each tree of a classifier has one whole vote."""
        if self._role == "classifier":
            return Counter(sorted(predictions)).most_common(1)[0][0]
        return sum(predictions) / len(predictions)


class GradientBoostedTreesModel(TreeEnsembleModel):
    def _combine(self, predictions: list[float]) -> float:
        score: float = sum(weight * own for weight, own in zip(self._weights, predictions, strict=True))
        return float(score > 0) if self._role == "classifier" else score


def _fit(estimator: Any, data: Any, categories: dict[int, int], classes: int | None = None) -> Any:
    rows = labelled(data)
    if categories:
        size = len(rdd_of(data).first().features)
        if not all(0 <= index < size for index in categories):
            raise ValueError(f"The keys of categoricalFeaturesInfo must be features, from 0 to {size - 1}.")
        nominal = [{"idx": index, "num_vals": count} for index, count in categories.items()]
        rows = rows.withMetadata("features", {"ml_attr": {"attrs": {"nominal": nominal}, "num_attrs": size}})
    if classes:
        rows = rows.withMetadata("label", {"ml_attr": {"type": "nominal", "num_vals": classes}})
    return estimator.fit(rows)


class DecisionTree:
    @staticmethod
    def trainClassifier(
        data: Any,
        numClasses: int,
        categoricalFeaturesInfo: dict[int, int],
        impurity: str = "gini",
        maxDepth: int = 5,
        maxBins: int = 32,
        minInstancesPerNode: int = 1,
        minInfoGain: float = 0.0,
    ) -> DecisionTreeModel:
        limits = dict(minInstancesPerNode=minInstancesPerNode, minInfoGain=minInfoGain)
        tree = classification.DecisionTreeClassifier(impurity=impurity, maxDepth=maxDepth, maxBins=maxBins, **limits)
        return DecisionTreeModel(_fit(tree, data, categoricalFeaturesInfo, numClasses))

    @staticmethod
    def trainRegressor(
        data: Any,
        categoricalFeaturesInfo: dict[int, int],
        impurity: str = "variance",
        maxDepth: int = 5,
        maxBins: int = 32,
        minInstancesPerNode: int = 1,
        minInfoGain: float = 0.0,
    ) -> DecisionTreeModel:
        limits = dict(minInstancesPerNode=minInstancesPerNode, minInfoGain=minInfoGain)
        tree = regression.DecisionTreeRegressor(impurity=impurity, maxDepth=maxDepth, maxBins=maxBins, **limits)
        return DecisionTreeModel(_fit(tree, data, categoricalFeaturesInfo))


def _forest(trees: int, strategy: str) -> dict[str, Any]:
    return dict(numTrees=trees, featureSubsetStrategy=strategy, bootstrap=trees > 1)


class RandomForest:
    supportedFeatureSubsetStrategies = ("auto", "all", "sqrt", "log2", "onethird")

    @staticmethod
    def trainClassifier(
        data: Any,
        numClasses: int,
        categoricalFeaturesInfo: dict[int, int],
        numTrees: int,
        featureSubsetStrategy: str = "auto",
        impurity: str = "gini",
        maxDepth: int = 4,
        maxBins: int = 32,
        seed: int | None = None,
    ) -> RandomForestModel:
        forest = classification.RandomForestClassifier(
            impurity=impurity, maxDepth=maxDepth, maxBins=maxBins, seed=seed, **_forest(numTrees, featureSubsetStrategy)
        )
        return RandomForestModel(_fit(forest, data, categoricalFeaturesInfo, numClasses))

    @staticmethod
    def trainRegressor(
        data: Any,
        categoricalFeaturesInfo: dict[int, int],
        numTrees: int,
        featureSubsetStrategy: str = "auto",
        impurity: str = "variance",
        maxDepth: int = 4,
        maxBins: int = 32,
        seed: int | None = None,
    ) -> RandomForestModel:
        forest = regression.RandomForestRegressor(
            impurity=impurity, maxDepth=maxDepth, maxBins=maxBins, seed=seed, **_forest(numTrees, featureSubsetStrategy)
        )
        return RandomForestModel(_fit(forest, data, categoricalFeaturesInfo))


def _boosting(loss: str, iterations: int, rate: float) -> dict[str, Any]:
    names = {"logLoss": "logistic", "leastSquaresError": "squared", "leastAbsoluteError": "absolute"}
    return dict(lossType=names.get(loss, loss), maxIter=iterations, stepSize=rate)


class GradientBoostedTrees:
    @staticmethod
    def trainClassifier(
        data: Any,
        categoricalFeaturesInfo: dict[int, int],
        loss: str = "logLoss",
        numIterations: int = 100,
        learningRate: float = 0.1,
        maxDepth: int = 3,
        maxBins: int = 32,
    ) -> GradientBoostedTreesModel:
        settings = _boosting(loss, numIterations, learningRate)
        trees = classification.GBTClassifier(maxDepth=maxDepth, maxBins=maxBins, **settings)
        return GradientBoostedTreesModel(_fit(trees, data, categoricalFeaturesInfo))

    @staticmethod
    def trainRegressor(
        data: Any,
        categoricalFeaturesInfo: dict[int, int],
        loss: str = "leastSquaresError",
        numIterations: int = 100,
        learningRate: float = 0.1,
        maxDepth: int = 3,
        maxBins: int = 32,
    ) -> GradientBoostedTreesModel:
        settings = _boosting(loss, numIterations, learningRate)
        trees = regression.GBTRegressor(maxDepth=maxDepth, maxBins=maxBins, **settings)
        return GradientBoostedTreesModel(_fit(trees, data, categoricalFeaturesInfo))
