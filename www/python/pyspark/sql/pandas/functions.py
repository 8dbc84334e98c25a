"""`pandas_udf`: a UDF that is given whole columns."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from pyspark._unsupported import refuse
from pyspark.errors import PySparkRuntimeError, PySparkValueError
from pyspark.sql import _expr
from pyspark.sql._expr_text import text
from pyspark.sql._pandas import _session_zone
from pyspark.sql._udf_worker import ByBatch
from pyspark.sql.classic.column import Column, ColumnOrName, column_expr
from pyspark.sql.pandas._batches import fitted, from_series, to_series
from pyspark.sql.types import DataType
from pyspark.sql.udf import UserDefinedFunction

if TYPE_CHECKING:
    from pyspark.sql.window import WindowSpec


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

    def __call__(self, *args: ColumnOrName, **kwargs: ColumnOrName) -> Column:
        if self.evalType == PandasUDFType.GROUPED_MAP:
            raise PySparkValueError("A grouped map is given to groupBy(…).apply().", "INVALID_UDF_EVAL_TYPE")
        if self.evalType == PandasUDFType.GROUPED_AGG:
            return _Aggregate(self, args, kwargs)
        return super().__call__(*args, **kwargs)

    def _registered(self, name: str) -> UserDefinedFunction:
        if self.evalType in (PandasUDFType.GROUPED_AGG, PandasUDFType.GROUPED_MAP):
            raise refuse("a grouped pandas UDF in SQL")
        function = PandasFunction(self.func, self._type, self.evalType)
        function._name, function.deterministic = name, self.deterministic
        return function

    def _on_executors(self, keywords: tuple[str, ...]) -> Any:
        run = _each_group if self.evalType == PandasUDFType.GROUPED_AGG else _each_row
        function = _iterating(self.func) if self.evalType == PandasUDFType.SCALAR_ITER else self.func
        return ByBatch(partial(run, partial(_with_keywords, function, keywords), self.returnType, _session_zone()))

    def __reduce__(self) -> tuple[Any, ...]:
        return PandasFunction, (self.func, self._type, self.evalType)


class _Aggregate(Column):
    """The engine gathers the rows of a group, or of a window, and the function reduces them."""

    def __init__(self, function: PandasFunction, args: tuple[ColumnOrName, ...], kwargs: dict[str, Any]) -> None:
        inputs = list(map(column_expr, [*args, *kwargs.values()]))
        self._key = function._key(tuple(kwargs))
        self._rows = Column(_expr.call("collect_list", [_expr.call("struct", inputs)]))
        name = f"{function._name}({', '.join(map(text, inputs))})"
        super().__init__(_expr.alias(_expr.call(self._key, [self._rows._expr]), name))

    def over(self, window: "WindowSpec") -> Column:
        return Column(_expr.call(self._key, [self._rows.over(window)._expr]))


def _with_keywords(function: Callable[..., Any], keywords: tuple[str, ...], *columns: Any) -> Any:
    plain = len(columns) - len(keywords)
    return function(*columns[:plain], **dict(zip(keywords, columns[plain:], strict=True)))


def _iterating(function: Callable[..., Any]) -> Callable[..., Any]:
    def run(*columns: Any) -> Any:
        import pandas

        return pandas.concat(function(iter([columns[0] if len(columns) == 1 else columns])))

    return run


def _each_row(
    function: Callable[..., Any], result: DataType, zone: str, columns: list[list[Any]], types: list[DataType]
) -> list[Any]:
    if not columns:
        raise PySparkValueError("A pandas UDF needs at least one column.", "INVALID_PANDAS_UDF")
    series = [to_series(values, kind, zone) for values, kind in zip(columns, types, strict=True)]
    values = from_series(function(*series), result, zone)
    if len(values) != len(columns[0]):
        message = f"The function was given {len(columns[0])} rows, and returned {len(values)}."
        raise PySparkRuntimeError(message, "RESULT_ROWS_MISMATCH")
    return values


def _each_group(
    function: Callable[..., Any], result: DataType, zone: str, columns: list[list[Any]], types: list[Any]
) -> list[Any]:
    tables = (to_series(rows, types[0].elementType, zone) for rows in columns[0])
    values = fitted([function(*(column for _, column in table.items())) for table in tables], result)
    return [None if value != value else value for value in values]
