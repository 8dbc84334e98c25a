"""What the tree models of classification and regression share."""

from textwrap import indent
from typing import Any, NamedTuple

from pyspark.ml._stages import EngineModel, Learnt, on_vector


class Tree(NamedTuple):
    """One tree of an ensemble."""

    depth: int
    numNodes: int
    toDebugString: str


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
    getNumTrees = Learnt()
    totalNumNodes = Learnt()
    treeWeights = Learnt()

    @property
    def trees(self) -> list[Tree]:
        return [Tree(tree["depth"], tree["numNodes"], tree["text"]) for tree in self._ask("outlines")]

    @property
    def toDebugString(self) -> str:
        parts = zip(self.trees, self.treeWeights, strict=True)
        return f"{self!r}\n" + "".join(
            f"  Tree {number} (weight {weight}):\n{indent(tree.toDebugString, '    ')}"
            for number, (tree, weight) in enumerate(parts)
        )


class Boosted(Ensemble):
    @property
    def numTrees(self) -> Any:
        return self.getNumTrees
