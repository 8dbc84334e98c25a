"""The vectors and matrices of `pyspark.ml.linalg`, with what only the older API has. Both share one column type."""

import re
from collections.abc import Iterable
from typing import Any

from pyspark.ml import linalg as ml
from pyspark.ml.linalg import MatrixUDT, VectorUDT
from pyspark.ml.linalg._vectors import as_vector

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


class Vector(ml.Vector):
    def asML(self) -> ml.Vector:
        return VectorUDT().deserialize(VectorUDT().serialize(self))


class DenseVector(Vector, ml.DenseVector):
    @staticmethod
    def parse(s: str) -> "DenseVector":
        found = re.search(r"\[(.*?)\]", s, re.DOTALL)
        if not found:
            raise ValueError(f"{s!r} has no values between brackets.")
        return DenseVector([float(value) for value in found[1].split(",") if value.strip()])


class SparseVector(Vector, ml.SparseVector):
    @staticmethod
    def parse(s: str) -> "SparseVector":
        found = re.search(r"\(\s*(\d+)\s*,\s*(\[.*?\])\s*,\s*(\[.*?\])\s*\)", s, re.DOTALL)
        if not found:
            raise ValueError(f"{s!r} is not of the form (size, [indices], [values]).")
        return SparseVector(int(found[1]), DenseVector.parse(found[2]), DenseVector.parse(found[3]))


class Vectors(ml.Vectors):
    @staticmethod
    def dense(*elements: Any) -> DenseVector:
        return DenseVector(elements[0] if len(elements) == 1 and isinstance(elements[0], Iterable) else elements)

    @staticmethod
    def sparse(size: int, *args: Any) -> SparseVector:
        return SparseVector(size, *args)

    @staticmethod
    def zeros(size: int) -> DenseVector:
        return DenseVector([0.0] * size)

    @staticmethod
    def fromML(vec: Any) -> Vector:
        """Also takes a list or an array."""
        if isinstance(vec, Vector):
            return vec
        if isinstance(vec, ml.SparseVector):
            return SparseVector(vec.size, vec.indices, vec.values)
        return DenseVector(vec if isinstance(vec, list | tuple) else as_vector(vec))

    @staticmethod
    def stringify(vector: Vector) -> str:
        return str(vector)

    @staticmethod
    def parse(s: str) -> Vector:
        return SparseVector.parse(s) if "(" in s else DenseVector.parse(s)


class Matrix(ml.Matrix):
    def asML(self) -> ml.Matrix:
        return MatrixUDT().deserialize(MatrixUDT().serialize(self))


class DenseMatrix(Matrix, ml.DenseMatrix):
    def toSparse(self) -> Any:
        return Matrices.fromML(super().toSparse())


class SparseMatrix(Matrix, ml.SparseMatrix):
    def toDense(self) -> Any:
        return Matrices.fromML(super().toDense())


class Matrices:
    dense = DenseMatrix
    sparse = SparseMatrix

    @staticmethod
    def fromML(mat: ml.Matrix) -> Matrix:
        if isinstance(mat, ml.SparseMatrix):
            return SparseMatrix(mat.numRows, mat.numCols, mat.colPtrs, mat.rowIndices, mat.values, mat.isTransposed)
        return DenseMatrix(mat.numRows, mat.numCols, mat.values, mat.isTransposed)
