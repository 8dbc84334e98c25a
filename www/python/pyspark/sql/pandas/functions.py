"""`pandas_udf`: a UDF that is given whole columns."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import _expr
from pyspark.sql.classic.column import Column, ColumnOrName, column_expr
from pyspark.sql.conf import session_zone
from pyspark.sql.types import DataType
from pyspark.sql.udf import UserDefinedFunction


class PandasUDFType:
    SCALAR, GROUPED_MAP, GROUPED_AGG, SCALAR_ITER = 200, 201, 202, 204


def pandas_udf(f: Any = None, returnType: Any = None, functionType: int | None = None) -> Any:
    """Also a decorator, given the return type. Without `functionType`, the type hints tell the kind."""
    if not callable(f) or isinstance(f, DataType):
        if isinstance(returnType, int):
            returnType, functionType = None, returnType
        return partial(pandas_udf, returnType=returnType or f, functionType=functionType)
    if returnType is None:
        raise PySparkValueError("A pandas UDF needs its return type.", "CANNOT_BE_NONE")
    # In the browser, a missing pandas is explained here and not on an executor.
    import pandas  # noqa: F401

    return PandasFunction(f, returnType, functionType or _kind_by_hints(f))


def _kind_by_hints(function: Callable[..., Any]) -> int:
    try:
        hint = inspect.signature(function).return_annotation
    except (TypeError, ValueError):
        return PandasUDFType.SCALAR
    # As text, since hints are often left as strings.
    written = "Series" if hint is inspect.Signature.empty else str(hint)
    if "Iterator" in written:
        return PandasUDFType.SCALAR_ITER
    return PandasUDFType.SCALAR if "Series" in written or "DataFrame" in written else PandasUDFType.GROUPED_AGG


class PandasFunction(UserDefinedFunction):
    def __init__(self, func: Callable[..., Any], returnType: DataType | str, evalType: int) -> None:
        super().__init__(func, returnType)
        if evalType not in vars(PandasUDFType).values():
            raise PySparkValueError(f"{evalType} is no PandasUDFType.", "INVALID_PANDAS_UDF_TYPE")
        self.evalType = evalType
        self._takes = "groups" if evalType == PandasUDFType.GROUPED_AGG else "columns"

    def __call__(self, *args: ColumnOrName, **kwargs: ColumnOrName) -> Column:
        if self.evalType == PandasUDFType.GROUPED_MAP:
            raise PySparkValueError("A grouped map is given to groupBy(…).apply().", "INVALID_UDF_EVAL_TYPE")
        if self.evalType == PandasUDFType.GROUPED_AGG:
            named = [{"named_argument": {"name": name, "value": column_expr(value)}} for name, value in kwargs.items()]
            return Column(_expr.call(self._key(()), [*map(column_expr, args), *named]))
        return super().__call__(*args, **kwargs)

    def _registered(self, name: str) -> UserDefinedFunction:
        if self.evalType == PandasUDFType.GROUPED_MAP:
            raise PySparkTypeError("A grouped map cannot be registered for SQL.", "INVALID_UDF_EVAL_TYPE")
        function = PandasFunction(self.func, self._type, self.evalType)
        function._name, function.deterministic = name, self.deterministic
        return function

    def _on_executors(self) -> Any:
        from pyspark.sql.pandas._batches import Job

        return Job(self.func, session_zone(), self._takes == "groups", self.evalType == PandasUDFType.SCALAR_ITER)

    def __reduce__(self) -> tuple[Any, ...]:
        return PandasFunction, (self.func, self._type, self.evalType)
