"""Vectors and matrices, and their column types."""

from pyspark.ml.linalg._matrices import DenseMatrix, Matrices, Matrix, MatrixUDT, SparseMatrix
from pyspark.ml.linalg._vectors import DenseVector, SparseVector, Vector, Vectors, VectorUDT

__all__ = [
    "DenseMatrix",
    "DenseVector",
    "Matrices",
    "Matrix",
    "MatrixUDT",
    "SparseMatrix",
    "SparseVector",
    "Vector",
    "VectorUDT",
    "Vectors",
]
