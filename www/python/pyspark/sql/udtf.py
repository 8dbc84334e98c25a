"""Python classes as table functions. Each is a UDF that gives an array of rows, which the engine unrolls."""

from functools import partial
from typing import TYPE_CHECKING, Any

from pyspark._unsupported import refuse
from pyspark.errors import PySparkTypeError
from pyspark.sql.classic.column import column_expr
from pyspark.sql.types import ArrayType, StructType
from pyspark.sql.types.parsing import as_type
from pyspark.sql.udf import UserDefinedFunction, _serials

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

__all__ = ["UDTFRegistration", "UserDefinedTableFunction"]


class UserDefinedTableFunction:
    def __init__(self, func: Any, returnType: StructType | str | None = None) -> None:
        if not isinstance(func, type):
            raise PySparkTypeError("A table function is made from a class.", "INVALID_UDTF_HANDLER_TYPE")
        if not hasattr(func, "eval"):
            raise PySparkTypeError(f"{func.__name__} needs an eval method.", "INVALID_UDTF_NO_EVAL")
        for method in ("analyze", "terminate"):
            if hasattr(func, method):
                raise refuse(f"the {method} method of a Python table function")
        row_type = None if returnType is None else as_type(returnType)
        if not isinstance(row_type, StructType):
            raise PySparkTypeError("A table function needs a struct as its returnType.", "INVALID_UDTF_RETURN_TYPE")
        self.func, self.returnType = func, row_type

    def _define(self, name: str) -> None:
        # Each task has its own copy of this list, and so one instance for all its rows.
        handler, instances = self.func, list[Any]()

        def rows(*args: Any) -> list[Any]:
            if not instances:
                instances.append(handler())
            return list(instances[0].eval(*args) or ())

        UserDefinedFunction(rows, ArrayType(self.returnType), name)._define(f"{name}#table")

    def __call__(self, *args: Any, **kwargs: Any) -> "DataFrame":
        from pyspark.sql.session import SparkSession

        if kwargs:
            raise refuse("named arguments of a Python table function")
        name = f"{self.func.__name__}#{next(_serials)}"
        self._define(name)
        return SparkSession.active()._resolve({"table_function": {"name": name, "args": list(map(column_expr, args))}})


def udtf(cls: Any = None, *, returnType: StructType | str | None = None, useArrow: bool | None = None) -> Any:
    """Also a decorator, given the return type."""
    make = partial(UserDefinedTableFunction, returnType=returnType)
    return make if cls is None else make(cls)


class UDTFRegistration:
    def register(self, name: str, f: UserDefinedTableFunction) -> UserDefinedTableFunction:
        if not isinstance(f, UserDefinedTableFunction):
            raise PySparkTypeError(f"Make {name} with udtf() before registering it.", "CANNOT_REGISTER_UDTF")
        f._define(name)
        return f
