"""Python functions as columns. The engine calls them on executors, a batch of rows at a time."""

from collections.abc import Callable
from functools import partial, update_wrapper
from itertools import count
from typing import Any

from pyspark import _pickling
from pyspark._unsupported import missing_attribute
from pyspark.context import SparkContext
from pyspark.errors import PySparkTypeError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql import _expr
from pyspark.sql.classic.column import Column, ColumnOrName, column_expr
from pyspark.sql.types import DataType, StringType
from pyspark.sql.types.parsing import as_type

__all__ = ["UDFRegistration", "UserDefinedFunction"]

_serials = count()


class UserDefinedFunction:
    def __init__(
        self,
        func: Callable[..., Any],
        returnType: DataType | str | None = None,
        name: str | None = None,
        deterministic: bool = True,
    ) -> None:
        if not callable(func):
            raise PySparkTypeError(f"A UDF is made from a function, not a {type(func).__name__}.", "NOT_CALLABLE")
        if not isinstance(returnType, DataType | str | None):
            raise wrong_type("returnType", "DataType or str", returnType)
        update_wrapper(self, func, updated=())
        self.func = func
        self.deterministic = deterministic
        self._takes = "rows"
        self._type = StringType() if returnType is None else returnType
        self._name = name or getattr(func, "__name__", type(func).__name__)
        # The engine's name for it, by context and by the keywords that it is called with.
        self._keys: dict[tuple[object, tuple[str, ...]], str] = {}

    @property
    def returnType(self) -> DataType:
        return as_type(self._type)

    def asNondeterministic(self) -> "UserDefinedFunction":
        self.deterministic, self._keys = False, {}
        return self

    def __call__(self, *args: ColumnOrName, **kwargs: ColumnOrName) -> Column:
        return Column(_expr.call(self._key(tuple(kwargs)), map(column_expr, [*args, *kwargs.values()])))

    def _key(self, keywords: tuple[str, ...]) -> str:
        use = (SparkContext._active_spark_context, keywords)
        if use not in self._keys:
            self._keys[use] = self._define(f"{self._name}#{next(_serials)}", keywords)
        return self._keys[use]

    def _on_executors(self) -> Any:
        return self.func

    def _registered(self, name: str) -> "UserDefinedFunction":
        return UserDefinedFunction(self.func, self.returnType, name, self.deterministic)

    def _define(self, key: str, keywords: tuple[str, ...] = ()) -> str:
        result = self.returnType
        code = _pickling.code((self._on_executors(), keywords, result))
        function = {"name": self._name, "data_type": result.jsonValue(), "deterministic": self.deterministic}
        _pickling.call("define_function", key=key, function=function | {"takes": self._takes}, code=code)
        return key

    def __reduce__(self) -> tuple[Any, ...]:
        return UserDefinedFunction, (self.func, self._type, self._name, self.deterministic)


def udf(f: Any = None, returnType: DataType | str | None = None, *, useArrow: bool | None = None) -> Any:
    """Also a decorator, bare or given the return type."""
    if f is None or isinstance(f, DataType | str):
        return partial(UserDefinedFunction, returnType=returnType if f is None else f)
    return UserDefinedFunction(f, returnType)


class UDFRegistration:
    def register(
        self, name: str, f: Callable[..., Any], returnType: DataType | str | None = None
    ) -> UserDefinedFunction:
        if not isinstance(f, UserDefinedFunction):
            function = UserDefinedFunction(f, returnType, name)
        elif returnType is None:
            function = f._registered(name)
        else:
            raise PySparkTypeError("This UDF has its return type already.", "CANNOT_SPECIFY_RETURN_TYPE_FOR_UDF")
        function._define(name)
        return function

    def __getattr__(self, name: str) -> Any:
        raise missing_attribute("UDFRegistration", name)
