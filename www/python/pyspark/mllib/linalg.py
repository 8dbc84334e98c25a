"""The vectors and matrices of `pyspark.ml.linalg`, which serve both APIs."""

from pyspark.ml import linalg
from pyspark.ml.linalg import DenseMatrix, DenseVector, Matrices, Matrix, SparseMatrix, SparseVector, Vector, VectorUDT

__all__ = [
    "DenseMatrix",
    "DenseVector",
    "Matrices",
    "Matrix",
    "SparseMatrix",
    "SparseVector",
    "Vector",
    "VectorUDT",
    "Vectors",
]


class Vectors(linalg.Vectors):
    @staticmethod
    def fromML(vec: Vector) -> Vector:
        return vec
