"""Spark's built-in functions. Each builds a call, which the engine checks and runs."""

from types import FunctionType as _FunctionType
from typing import Any as _Any

from pyspark._unsupported import stand_in as _stand_in
from pyspark.sql.functions import _calls
from pyspark.sql.functions._aggregates import *
from pyspark.sql.functions._calls import lit as lit
from pyspark.sql.functions._date_builders import *
from pyspark.sql.functions._dates import *
from pyspark.sql.functions._formats import *
from pyspark.sql.functions._general import *
from pyspark.sql.functions._lambdas import *
from pyspark.sql.functions._nested import *
from pyspark.sql.functions._numbers import *
from pyspark.sql.functions._strings import *
from pyspark.sql.functions._variants import *
from pyspark.sql.pandas.functions import PandasUDFType as PandasUDFType
from pyspark.sql.pandas.functions import pandas_udf as pandas_udf
from pyspark.sql.udf import UserDefinedFunction as UserDefinedFunction
from pyspark.sql.udf import udf as udf
from pyspark.sql.udtf import udtf as udtf

# The families' own imports came in with their functions, and must not reach the user's `import *`.
__all__ = sorted(
    name
    for name, value in list(globals().items())
    if isinstance(value, _FunctionType)
    and value.__module__.startswith((__name__, "pyspark.sql.udf", "pyspark.sql.udtf", "pyspark.sql.pandas"))
    and (name == "lit" or value.__module__ != _calls.__name__)
    and not name.startswith("_")
) + ["PandasUDFType"]


def __dir__() -> list[str]:
    return __all__


def __getattr__(name: str) -> _Any:
    return _stand_in(name)
