"""Aggregate and window functions."""

from typing import Any

from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.functions._calls import invoke, lit, number, optional, unary, with_settings

array_agg = unary("array_agg")
avg = unary("avg")
bit_and = unary("bit_and")
bit_or = unary("bit_or")
bit_xor = unary("bit_xor")
bitmap_and_agg = unary("bitmap_and_agg")
bitmap_construct_agg = unary("bitmap_construct_agg")
bitmap_or_agg = unary("bitmap_or_agg")
bool_and = unary("bool_and")
bool_or = unary("bool_or")
collect_list = unary("collect_list")
collect_set = unary("collect_set")
count = unary("count")
count_if = unary("count_if")
every = unary("every")
grouping = unary("grouping")
kurtosis = unary("kurtosis")
max = unary("max")
median = unary("median")
min = unary("min")
product = unary("product")
skewness = unary("skewness")
some = unary("some")
std = unary("std")
stddev = unary("stddev")
stddev_pop = unary("stddev_pop")
stddev_samp = unary("stddev_samp")
sum = unary("sum")
try_avg = unary("try_avg")
try_sum = unary("try_sum")
var_pop = unary("var_pop")
var_samp = unary("var_samp")
variance = unary("variance")


def any_value(col: ColumnOrName, ignoreNulls: Column | bool | None = None) -> Column:
    return invoke("any_value", col, optional(ignoreNulls))


def approx_count_distinct(col: ColumnOrName, rsd: Column | float | None = None) -> Column:
    return invoke("approx_count_distinct", col, optional(rsd))


def corr(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("corr", col1, col2)


def covar_pop(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("covar_pop", col1, col2)


def covar_samp(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("covar_samp", col1, col2)


def count_min_sketch(
    col: ColumnOrName, eps: Column | float, confidence: Column | float, seed: Column | int | None = None
) -> Column:
    return invoke("count_min_sketch", col, lit(eps), lit(confidence), optional(seed))


def first_value(col: ColumnOrName, ignoreNulls: Column | bool | None = None) -> Column:
    return invoke("first_value", col, optional(ignoreNulls))


def last_value(col: ColumnOrName, ignoreNulls: Column | bool | None = None) -> Column:
    return invoke("last_value", col, optional(ignoreNulls))


def grouping_id(*cols: ColumnOrName) -> Column:
    return invoke("grouping_id", *cols)


def histogram_numeric(col: ColumnOrName, nBins: ColumnOrName | int) -> Column:
    return invoke("histogram_numeric", col, number(nBins))


def listagg(col: ColumnOrName, delimiter: Column | str | bytes | None = None) -> Column:
    return invoke("listagg", col, optional(delimiter))


def string_agg(col: ColumnOrName, delimiter: Column | str | bytes | None = None) -> Column:
    return invoke("string_agg", col, optional(delimiter))


def max_by(col: ColumnOrName, ord: ColumnOrName, k: Column | int | None = None) -> Column:
    return invoke("max_by", col, ord, optional(k))


def min_by(col: ColumnOrName, ord: ColumnOrName, k: Column | int | None = None) -> Column:
    return invoke("min_by", col, ord, optional(k))


def mode(col: ColumnOrName, deterministic: Column | bool = False) -> Column:
    return invoke("mode", col, lit(deterministic))


def regr_avgx(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_avgx", y, x)


def regr_avgy(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_avgy", y, x)


def regr_count(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_count", y, x)


def regr_intercept(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_intercept", y, x)


def regr_r2(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_r2", y, x)


def regr_slope(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_slope", y, x)


def regr_sxx(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_sxx", y, x)


def regr_sxy(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_sxy", y, x)


def regr_syy(y: ColumnOrName, x: ColumnOrName) -> Column:
    return invoke("regr_syy", y, x)


def cume_dist() -> Column:
    return invoke("cume_dist")


def dense_rank() -> Column:
    return invoke("dense_rank")


def percent_rank() -> Column:
    return invoke("percent_rank")


def rank() -> Column:
    return invoke("rank")


def row_number() -> Column:
    return invoke("row_number")


def ntile(n: Column | int) -> Column:
    return invoke("ntile", lit(n))


def lag(col: ColumnOrName, offset: Column | int = 1, default: Any = None) -> Column:
    return invoke("lag", col, lit(offset), optional(default))


def lead(col: ColumnOrName, offset: Column | int = 1, default: Any = None) -> Column:
    return invoke("lead", col, lit(offset), optional(default))


mean = avg
approxCountDistinct = approx_count_distinct


def _distinct(name: str, *cols: ColumnOrName | None) -> Column:
    return with_settings(invoke(name, *cols), distinct=True)


def count_distinct(col: ColumnOrName, *cols: ColumnOrName) -> Column:
    return _distinct("count", col, *cols)


def sum_distinct(col: ColumnOrName) -> Column:
    return _distinct("sum", col)


countDistinct, sumDistinct = count_distinct, sum_distinct


def listagg_distinct(col: ColumnOrName, delimiter: Column | str | bytes | None = None) -> Column:
    return _distinct("listagg", col, optional(delimiter))


def string_agg_distinct(col: ColumnOrName, delimiter: Column | str | bytes | None = None) -> Column:
    return _distinct("string_agg", col, optional(delimiter))


def first(col: ColumnOrName, ignorenulls: bool = False) -> Column:
    return with_settings(invoke("first", col), ignore_nulls=ignorenulls or None)


def last(col: ColumnOrName, ignorenulls: bool = False) -> Column:
    return with_settings(invoke("last", col), ignore_nulls=ignorenulls or None)


def nth_value(col: ColumnOrName, offset: int, ignoreNulls: bool | None = False) -> Column:
    return with_settings(invoke("nth_value", col, lit(offset)), ignore_nulls=ignoreNulls or None)


def _percentages(percentage: Any) -> Column:
    return lit(list(percentage) if isinstance(percentage, tuple) else percentage)


def percentile(col: ColumnOrName, percentage: Any, frequency: Column | int = 1) -> Column:
    return invoke("percentile", col, _percentages(percentage), lit(frequency))


def percentile_approx(col: ColumnOrName, percentage: Any, accuracy: Column | int = 10000) -> Column:
    return invoke("percentile_approx", col, _percentages(percentage), lit(accuracy))


def approx_percentile(col: ColumnOrName, percentage: Any, accuracy: Column | int = 10000) -> Column:
    return invoke("approx_percentile", col, _percentages(percentage), lit(accuracy))
