"""Missing values and statistics: the methods that `df.na` and `df.stat` also offer."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any, Self

from pyspark._engine import Json
from pyspark.errors import IllegalArgumentException, PySparkTypeError, PySparkValueError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql import _expr
from pyspark.sql.classic.column import Column, ColumnOrName, column_expr, flatten, value_expr
from pyspark.sql.classic.transformations import Transformations, pick_seed
from pyspark.sql.types import NumericType

_NOT_GIVEN: Any = object()
_Subset = str | Sequence[str] | None


class Statistics(Transformations):
    def dropna(self, how: str = "any", thresh: int | None = None, subset: _Subset = None) -> Self:
        if how not in ("any", "all"):
            raise PySparkValueError(f"`how` is 'any' or 'all', not {how!r}.", "VALUE_NOT_ALLOWED")
        least = 1 if thresh is None and how == "all" else thresh
        return self._derive("drop_nulls", min_present=least and max(least, 0), columns=_names(subset))

    def fillna(self, value: Any, subset: _Subset = None) -> Self:
        if isinstance(value, dict):
            values = [(name, _expr.typed_value(item)) for name, item in value.items()]
            return self._derive("fill_nulls_by_column", values=values)
        if not isinstance(value, float | int | str):
            raise wrong_type("value", "bool, dict, float, int or str", value)
        return self._derive("fill_nulls", value=_expr.typed_value(value), columns=_names(subset))

    def replace(self, to_replace: Any, value: Any = _NOT_GIVEN, subset: _Subset = None) -> Self:
        pairs = _replacements(to_replace, value)
        kinds = {_kind(item) for pair in pairs for item in pair if item is not None}
        if len(kinds) > 1:
            message = "Replacements must be all numbers, all strings or all booleans."
            raise PySparkValueError(message, "MIXED_TYPE_REPLACEMENT")
        replacements = [[_expr.typed_value(item) for item in pair] for pair in pairs]
        return self._derive("replace", replacements=replacements, columns=_names(subset))

    def describe(self, *cols: str | list[str]) -> Self:
        return self._derive("summary", statistics=["count", "mean", "stddev", "min", "max"], columns=flatten(cols))

    def summary(self, *statistics: str) -> Self:
        default = ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"]
        return self._derive("summary", statistics=flatten(statistics) or default, columns=[])

    def crosstab(self, col1: str, col2: str) -> Self:
        return self._derive("crosstab", rows=col1, columns=col2)

    def approxQuantile(self, col: str | Sequence[str], probabilities: Sequence[float], relativeError: float) -> Any:
        if not isinstance(probabilities, list | tuple):
            raise wrong_type("probabilities", "list or tuple", probabilities)
        if not all(isinstance(p, int | float) and 0 <= p <= 1 for p in probabilities):
            raise PySparkTypeError("Probabilities are numbers from 0 to 1.", "NOT_EXPECTED_TYPE")
        if relativeError < 0:
            raise PySparkValueError("`relativeError` cannot be negative.", "NEGATIVE_VALUE")
        wanted = [float(p) for p in probabilities]
        accuracy = min(math.ceil(1 / relativeError) if relativeError else 2**31, 2**31 - 1)
        numbers = [_call("nanvl", self._number(name), None) for name in _names(col) or []]
        row = self.select([_call("percentile_approx", number, wanted, accuracy) for number in numbers]).collect()[0]
        quantiles = [found or [] for found in row]
        return quantiles[0] if isinstance(col, str) else quantiles

    def corr(self, col1: str, col2: str, method: str | None = None) -> float:
        if method not in (None, "pearson"):
            raise PySparkValueError(f"The only method is 'pearson', not {method!r}.", "VALUE_NOT_PEARSON")
        found = self.select(_call("corr", *self._pair(col1, col2))).collect()[0][0]
        return math.nan if found is None else float(found)

    def cov(self, col1: str, col2: str) -> float:
        return float(self.select(_call("covar_samp", *self._pair(col1, col2))).collect()[0][0] or 0.0)

    def _pair(self, col1: str, col2: str) -> list[Column]:
        return [_call("coalesce", self._number(name), 0.0) for name in (col1, col2)]

    def _number(self, name: str) -> Column:
        if not isinstance(name, str):
            raise wrong_type("col", "str", name)
        data_type = self.select(name).schema[0].dataType
        if not isinstance(data_type, NumericType):
            raise IllegalArgumentException(f"`{name}` is of type {data_type.simpleString()}, where a number is needed.")
        return self._column(name).cast("double")

    def freqItems(self, cols: Sequence[str], support: float | None = None) -> Self:
        if not isinstance(cols, list | tuple):
            raise wrong_type("cols", "list or tuple", cols)
        support = support or 0.01
        if not 1e-4 <= support <= 1:
            raise IllegalArgumentException(f"The support must be from 0.0001 to 1, not {support}.")
        return reduce(type(self).crossJoin, (self._commonest(name, int(1 / support)) for name in cols))

    def _commonest(self, name: str, count: int) -> Self:
        item, rows = _expr.alias(_expr.named(name), "item"), _expr.alias(_call("count", 1)._expr, "rows")
        counted = self._derive("aggregate", grouping={"keys": [item]}, aggregates=[rows])
        # Spark's list has the order of a set, with a frequent null first.
        listed = "if(count(*) > count(item), array_prepend(collect_set(item), NULL), collect_set(item))"
        items = counted.sort(-2).limit(count).selectExpr(listed)
        return items.toDF(f"{name}_freqItems")

    def sampleBy(self, col: ColumnOrName, fractions: dict[Any, float], seed: int | None = None) -> Self:
        if not isinstance(fractions, dict):
            raise wrong_type("fractions", "dict", fractions)
        if not all(0 <= fraction <= 1 for fraction in fractions.values()):
            raise IllegalArgumentException(f"The fractions {fractions} must be from 0 to 1.")
        stratum = Column(column_expr(col))
        cases = [part for key, fraction in fractions.items() for part in (stratum.eqNullSafe(key), float(fraction))]
        return self.filter(_call("rand", pick_seed(seed)) < (_call("when", *cases, 0.0) if cases else 0.0))


def _call(name: str, *args: Any) -> Column:
    exprs: list[Json] = [value_expr(arg) for arg in args]
    return Column(_expr.call(name, exprs))


def _names(subset: _Subset) -> list[str] | None:
    if subset is not None and not isinstance(subset, str | list | tuple):
        raise wrong_type("subset", "list, str or tuple", subset)
    return None if subset is None else flatten([subset])


def _kind(value: Any) -> type:
    if not isinstance(value, int | float | str):
        raise wrong_type("to_replace", "bool, float, int or str", value)
    return bool if isinstance(value, bool) else str if isinstance(value, str) else float


def _replacements(old: Any, new: Any) -> list[tuple[Any, Any]]:
    if isinstance(old, dict):
        return list(old.items())
    if new is _NOT_GIVEN:
        raise PySparkTypeError("`value` is needed unless `to_replace` is a dict.", "ARGUMENT_REQUIRED")
    olds = old if isinstance(old, list | tuple) else [old]
    news = new if isinstance(new, list | tuple) else [new] * len(olds)
    if len(olds) != len(news):
        raise PySparkValueError("`to_replace` and `value` differ in length.", "LENGTH_SHOULD_BE_THE_SAME")
    return list(zip(olds, news, strict=True))


class DataFrameNaFunctions:
    __module__ = "pyspark.sql.classic.dataframe"

    def __init__(self, df: Statistics) -> None:
        self.df = df
        self.drop, self.fill, self.replace = df.dropna, df.fillna, df.replace


class DataFrameStatFunctions:
    __module__ = "pyspark.sql.classic.dataframe"

    def __init__(self, df: Statistics) -> None:
        self.df = df
        self.approxQuantile, self.corr, self.cov = df.approxQuantile, df.corr, df.cov
        self.crosstab, self.freqItems, self.sampleBy = df.crosstab, df.freqItems, df.sampleBy
