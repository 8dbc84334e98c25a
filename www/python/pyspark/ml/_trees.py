"""What the tree models of classification and regression share."""

from textwrap import indent
from typing import Any, ClassVar

from pyspark.ml._stages import EngineModel, Learnt, on_vector


class _TreeBased(EngineModel):
    numFeatures = Learnt()
    featureImportances = Learnt()
    predict = on_vector("predict")
    predictLeaf = on_vector("predictLeaf")


class SingleTree(_TreeBased):
    depth = Learnt()
    numNodes = Learnt()

    @property
    def toDebugString(self) -> str:
        return f"{self!r}\n{indent(self._ask('outlines')[0]['text'], '  ')}"


class Ensemble(_TreeBased):
    _tree_class: ClassVar[type[SingleTree]]
    getNumTrees = Learnt()
    totalNumNodes = Learnt()
    treeWeights = Learnt()

    @property
    def trees(self) -> list[Any]:
        if "trees" not in self._attributes:
            self._attributes["trees"] = [self._tree_class()._build(tree) for tree in self._ask("trees")]
        return [self._copyValues(tree.copy()) for tree in self._attributes["trees"]]

    @property
    def toDebugString(self) -> str:
        parts = zip(self._ask("outlines"), self.treeWeights, strict=True)
        return f"{self!r}\n" + "".join(
            f"  Tree {number} (weight {weight}):\n{indent(tree['text'], '    ')}"
            for number, (tree, weight) in enumerate(parts)
        )


class Boosted(Ensemble):
    @property
    def numTrees(self) -> Any:
        return self.getNumTrees
