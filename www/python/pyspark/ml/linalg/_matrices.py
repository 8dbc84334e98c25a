from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import Any

from pyspark.ml.linalg._array import as_array
from pyspark.ml.linalg._printing import brief, ends
from pyspark.sql import types as T


class MatrixUDT(T.UserDefinedType):
    @classmethod
    def sqlType(cls) -> T.DataType:
        return (
            T.StructType()
            .add("type", T.ByteType(), False)
            .add("numRows", T.IntegerType(), False)
            .add("numCols", T.IntegerType(), False)
            .add("colPtrs", T.ArrayType(T.IntegerType(), False))
            .add("rowIndices", T.ArrayType(T.IntegerType(), False))
            .add("values", T.ArrayType(T.DoubleType(), False))
            .add("isTransposed", T.BooleanType(), False)
        )

    @classmethod
    def module(cls) -> str:
        return "pyspark.ml.linalg"

    @classmethod
    def scalaUDT(cls) -> str:
        return "org.apache.spark.ml.linalg.MatrixUDT"

    def serialize(self, obj: Any) -> tuple[Any, ...]:
        if not isinstance(obj, Matrix):
            raise TypeError(f"{obj!r} is not a matrix.")
        shape, rest = (obj.numRows, obj.numCols), (obj.values.tolist(), bool(obj.isTransposed))
        if isinstance(obj, SparseMatrix):
            return 0, *shape, obj.colPtrs.tolist(), obj.rowIndices.tolist(), *rest
        return 1, *shape, None, None, *rest

    def deserialize(self, datum: Any) -> "Matrix":
        kind, rows, columns, starts, indices, values, transposed = datum
        if kind:
            return DenseMatrix(rows, columns, values, transposed)
        return SparseMatrix(rows, columns, starts, indices, values, transposed)

    def simpleString(self) -> str:
        return "matrix"


class Matrix:
    """Stored column by column or, when `isTransposed`, row by row."""

    __UDT__: Any = MatrixUDT()

    def __init__(self, numRows: int, numCols: int, values: Iterable[Any], isTransposed: bool = False) -> None:
        self.numRows, self.numCols, self.isTransposed = numRows, numCols, isTransposed
        self.values = as_array(list(map(float, values)))

    def _rows(self) -> list[list[float]]:
        raise NotImplementedError

    def _check(self, row: int, column: int) -> None:
        if not (0 <= row < self.numRows and 0 <= column < self.numCols):
            raise IndexError(f"A {self.numRows} × {self.numCols} matrix has no entry ({row}, {column}).")

    def toArray(self) -> Any:
        return as_array(self._rows())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.numCols == other.numCols and self._rows() == other._rows()


class DenseMatrix(Matrix):
    def __init__(self, numRows: int, numCols: int, values: Iterable[Any], isTransposed: bool = False) -> None:
        super().__init__(numRows, numCols, values, isTransposed)
        assert len(self.values) == numRows * numCols, f"{numRows * numCols} values are needed"

    def _rows(self) -> list[list[float]]:
        values, width = self.values.tolist(), self.numCols
        if self.isTransposed:
            return [values[row * width : (row + 1) * width] for row in range(self.numRows)]
        return [values[row :: self.numRows] for row in range(self.numRows)]

    def toSparse(self) -> "SparseMatrix":
        columns = [[(row, value) for row, value in enumerate(line) if value] for line in self.toArray().T]
        rows, values = ([entry[part] for column in columns for entry in column] for part in (0, 1))
        return SparseMatrix(self.numRows, self.numCols, accumulate(map(len, columns), initial=0), rows, values)

    def __getitem__(self, indices: tuple[int, int]) -> Any:
        row, column = indices
        self._check(row, column)
        return self.values[row * self.numCols + column if self.isTransposed else column * self.numRows + row]

    def __str__(self) -> str:
        margin = " " * (len("DenseMatrix") - len("array"))
        return repr(self.toArray()).replace("array", "DenseMatrix").replace("\n", "\n" + margin)

    def __repr__(self) -> str:
        values = ends([brief(value) for value in self.values])
        return f"DenseMatrix({self.numRows}, {self.numCols}, [{values}], {self.isTransposed})"


class SparseMatrix(Matrix):
    def __init__(
        self,
        numRows: int,
        numCols: int,
        colPtrs: Iterable[int],
        rowIndices: Iterable[int],
        values: Iterable[Any],
        isTransposed: bool = False,
    ) -> None:
        super().__init__(numRows, numCols, values, isTransposed)
        self.colPtrs, self.rowIndices = as_array(list(colPtrs), "int32"), as_array(list(rowIndices), "int32")
        starts = (numRows if isTransposed else numCols) + 1
        if len(self.colPtrs) != starts or len(self.rowIndices) != len(self.values):
            raise ValueError(f"This matrix takes {starts} colPtrs, and as many rowIndices as values.")

    def _entries(self) -> Iterator[tuple[int, int, float]]:
        for outer, (start, end) in enumerate(pairwise(self.colPtrs.tolist())):
            for inner, value in zip(self.rowIndices[start:end].tolist(), self.values[start:end].tolist(), strict=True):
                yield (outer, inner, value) if self.isTransposed else (inner, outer, value)

    def _rows(self) -> list[list[float]]:
        rows = [[0.0] * self.numCols for _ in range(self.numRows)]
        for row, column, value in self._entries():
            rows[row][column] = value
        return rows

    def toDense(self) -> DenseMatrix:
        return DenseMatrix(self.numRows, self.numCols, self.toArray().T.flatten())

    def __getitem__(self, indices: tuple[int, int]) -> float:
        self._check(*indices)
        return next((value for row, column, value in self._entries() if (row, column) == indices), 0.0)

    def __str__(self) -> str:
        title = f"{self.numRows} X {self.numCols} {'CSR' if self.isTransposed else 'CSC'}Matrix\n"
        lines, outer = [], 0
        for at, (inner, value) in enumerate(zip(self.rowIndices[:16], self.values[:16], strict=True)):
            # As in PySpark, this moves on by one line at most, so that it lags after an empty one.
            outer += int(self.colPtrs[outer + 1] <= at)
            lines.append((f"({outer},{inner}) " if self.isTransposed else f"({inner},{outer}) ") + brief(value))
        return title + "\n".join(lines) + "\n.." * 2 * (len(self.values) > 16)

    def __repr__(self) -> str:
        starts, indices = (ends([str(item) for item in items]) for items in (self.colPtrs, self.rowIndices))
        values = ends([brief(value) for value in self.values])
        return f"SparseMatrix({self.numRows}, {self.numCols}, [{starts}], [{indices}], [{values}], {self.isTransposed})"


class Matrices:
    dense = DenseMatrix
    sparse = SparseMatrix
