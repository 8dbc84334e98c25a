"""Reading and writing labelled points. The name of this module is PySpark's."""

from typing import Any

from pyspark.ml._stages import lacking
from pyspark.mllib.linalg import DenseVector, SparseVector, Vector, Vectors
from pyspark.mllib.regression import LabeledPoint
from pyspark.sql import DataFrame

__getattr__ = lacking(__name__, "LinearDataGenerator")


def _read_libsvm(line: str) -> tuple[float, list[tuple[int, float]]]:
    try:
        label, *entries = line.split()
        return float(label), [(int(index) - 1, float(value)) for index, value in (pair.split(":") for pair in entries)]
    except ValueError:
        raise ValueError(f"This line is not a label and pairs of the form index:value: {line[:80]!r}") from None


def _write_libsvm(point: LabeledPoint) -> str:
    vector = point.features
    entries = vector._entries() if isinstance(vector, SparseVector) else enumerate(vector.values.tolist())
    return " ".join([str(point.label), *(f"{index + 1}:{value}" for index, value in entries)])


def _read_point(line: str) -> LabeledPoint:
    if line.startswith("("):
        label, _, features = line.strip()[1:-1].partition(",")
        return LabeledPoint(float(label), Vectors.parse(features))
    label, _, features = line.partition(",")
    return LabeledPoint(float(label), features.split())


class MLUtils:
    @staticmethod
    def loadLibSVMFile(sc: Any, path: str, numFeatures: int = -1, minPartitions: int | None = None) -> Any:
        lines = sc.textFile(path, minPartitions).filter(lambda line: line.strip() and not line.startswith("#"))
        rows = lines.map(_read_libsvm)
        if numFeatures <= 0:
            numFeatures = rows.map(lambda row: max(row[1], default=(-1,))[0] + 1).fold(0, max)
        return rows.map(lambda row: LabeledPoint(row[0], SparseVector(numFeatures, row[1])))

    @staticmethod
    def saveAsLibSVMFile(data: Any, dir: str) -> None:
        data.map(_write_libsvm).saveAsTextFile(dir)

    @staticmethod
    def loadLabeledPoints(sc: Any, path: str, minPartitions: int | None = None) -> Any:
        return sc.textFile(path, minPartitions).map(_read_point)

    @staticmethod
    def loadVectors(sc: Any, path: str) -> Any:
        return sc.textFile(path).map(Vectors.parse)

    @staticmethod
    def appendBias(data: Any) -> Vector:
        vector = Vectors.fromML(data)
        if isinstance(vector, SparseVector):
            return SparseVector(vector.size + 1, [*vector._entries(), (vector.size, 1.0)])
        return DenseVector([*vector, 1.0])

    @staticmethod
    def convertVectorColumnsToML(dataset: DataFrame, *cols: str) -> DataFrame:
        """Both APIs have the same column types here, so there is nothing to convert."""
        dataset.select(*cols)
        return dataset

    convertVectorColumnsFromML = convertMatrixColumnsToML = convertMatrixColumnsFromML = convertVectorColumnsToML
