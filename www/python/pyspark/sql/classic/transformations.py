"""Choosing, ordering, combining and redistributing rows and columns."""

import random
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any, Self

from pyspark._engine import Json
from pyspark.errors import AnalysisException, IllegalArgumentException, PySparkTypeError, PySparkValueError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql import _expr
from pyspark.sql.classic.actions import Actions
from pyspark.sql.classic.column import (
    Column,
    ColumnOrName,
    column_expr,
    column_exprs,
    flatten,
    require_column,
    value_expr,
)
from pyspark.sql.classic.frame import Frame
from pyspark.sql.types import StructType
from pyspark.sql.types.parsing import as_fields

_JOIN_KINDS = {
    "inner": "inner",
    "cross": "cross",
    **dict.fromkeys(("outer", "full", "fullouter"), "full"),
    **dict.fromkeys(("left", "leftouter"), "left"),
    **dict.fromkeys(("right", "rightouter"), "right"),
    **dict.fromkeys(("semi", "leftsemi"), "semi"),
    **dict.fromkeys(("anti", "leftanti"), "anti"),
}


class Transformations(Actions):
    def selectExpr(self, *expr: str | list[str]) -> Self:
        return self._derive("project", items=[{"sql": _text("expr", text)} for text in flatten(expr)])

    def colRegex(self, colName: str) -> Column:
        if len(_text("colName", colName)) > 2 and colName[0] == colName[-1] == "`":
            return Column({"columns_matching": colName[1:-1]})
        return self._column(colName)

    def withColumn(self, colName: str, col: Column) -> Self:
        return self.withColumns({colName: col})

    def withColumns(self, colsMap: dict[str, Column]) -> Self:
        if not isinstance(colsMap, dict):
            raise wrong_type("colsMap", "dict", colsMap)
        items = [_expr.alias(require_column("col", col), _text("colName", name)) for name, col in colsMap.items()]
        return self._derive("with_columns", items=items)

    def withMetadata(self, columnName: str, metadata: dict[str, Any]) -> Self:
        if not isinstance(metadata, dict):
            raise wrong_type("metadata", "dict", metadata)
        item = _expr.alias(self._column(columnName)._expr, columnName, metadata=metadata)
        return self._derive("with_columns", items=[item])

    def withColumnRenamed(self, existing: str, new: str) -> Self:
        return self.withColumnsRenamed({_text("existing", existing): new})

    def withColumnsRenamed(self, colsMap: dict[str, str]) -> Self:
        if not isinstance(colsMap, dict):
            raise wrong_type("colsMap", "dict", colsMap)
        return self._derive("rename", renames=[(old, _text("new", new)) for old, new in colsMap.items()])

    def toDF(self, *cols: str) -> Self:
        return self._derive("rename_all", names=[_text("cols", name) for name in cols])

    def to(self, schema: StructType) -> Self:
        return self._derive("conform", fields=as_fields(schema))

    def drop(self, *cols: ColumnOrName) -> Self:
        names = [col for col in cols if isinstance(col, str)]
        return self._derive("drop", names=names, columns=[column_expr(col) for col in cols if not isinstance(col, str)])

    def alias(self, alias: str) -> Self:
        return self._derive("alias", name=_text("alias", alias))

    def transform(self, func: Callable[..., Self], *args: Any, **kwargs: Any) -> Self:
        result = func(self, *args, **kwargs)
        if not isinstance(result, Frame):
            raise AssertionError(f"The function must return a DataFrame, not {type(result).__name__}.")
        return result

    def limit(self, num: int) -> Self:
        return self._derive("limit", count=_expr.literal(num))

    def offset(self, num: int) -> Self:
        return self._derive("offset", count=_expr.literal(num))

    def distinct(self) -> Self:
        return self._derive("distinct")

    def dropDuplicates(self, subset: Sequence[str] | None = None) -> Self:
        if subset is not None and not isinstance(subset, list | tuple):
            raise wrong_type("subset", "list or tuple", subset)
        return self._derive("distinct", subset=None if subset is None else [_text("subset", name) for name in subset])

    drop_duplicates = dropDuplicates

    def sort(self, *cols: Any, ascending: Any = True) -> Self:
        return self._derive("sort", keys=self._sort_keys(cols, ascending), **{"global": True})

    orderBy = sort

    def sortWithinPartitions(self, *cols: Any, ascending: Any = True) -> Self:
        return self._derive("sort", keys=self._sort_keys(cols, ascending), **{"global": False})

    def _sort_keys(self, cols: Sequence[Any], ascending: Any = True) -> list[Json]:
        if not cols:
            raise PySparkValueError("Sorting takes at least one column.", "CANNOT_BE_EMPTY")
        keys = [self._sort_column(col) for col in flatten(cols)]
        if not isinstance(ascending, int | list):
            raise wrong_type("ascending", "bool or list", ascending)
        directions = ascending if isinstance(ascending, list) else [ascending] * len(keys)
        return [_expr.sort_key((key if up else key.desc())._expr) for key, up in zip(keys, directions, strict=False)]

    def _sort_column(self, col: Any) -> Column:
        if type(col) is not int:
            return Column(column_expr(col))
        return self._at(-col).desc() if col < 0 else self._at(col)

    def join(self, other: Frame, on: Any = None, how: str | None = None) -> Self:
        return self._join(other, on, how, lateral=False)

    def crossJoin(self, other: Frame) -> Self:
        return self.join(other, None, "cross")

    def lateralJoin(self, other: Frame, on: Column | None = None, how: str | None = None) -> Self:
        return self._join(other, on, how, lateral=True)

    def _join(self, other: Frame, on: Any, how: str | None, lateral: bool) -> Self:
        kind = _JOIN_KINDS.get(_text("how", how or "inner").lower().replace("_", ""))
        if kind is None:
            message = f"'{how}' is not a kind of join. Choose among {', '.join(_JOIN_KINDS)}."
            raise AnalysisException(message, "UNSUPPORTED_JOIN_TYPE")
        sides = {"left": self._plan, "right": _plan_of(other)}
        return self._with_plan({"join": {**sides, "kind": kind, "condition": _join_condition(on), "lateral": lateral}})

    def _set_operation(self, operator: str, other: Frame, keep_all: bool) -> Self:
        sides = {"left": self._plan, "right": _plan_of(other)}
        return self._with_plan({"set_operation": {"operator": operator, "all": keep_all, **sides}})

    def union(self, other: Frame) -> Self:
        return self._set_operation("union", other, keep_all=True)

    unionAll = union

    def unionByName(self, other: Frame, allowMissingColumns: bool = False) -> Self:
        sides = {"left": self._plan, "right": _plan_of(other)}
        return self._with_plan({"union_by_name": {**sides, "allow_missing": bool(allowMissingColumns)}})

    def intersect(self, other: Frame) -> Self:
        return self._set_operation("intersect", other, keep_all=False)

    def intersectAll(self, other: Frame) -> Self:
        return self._set_operation("intersect", other, keep_all=True)

    def subtract(self, other: Frame) -> Self:
        return self._set_operation("except", other, keep_all=False)

    def exceptAll(self, other: Frame) -> Self:
        return self._set_operation("except", other, keep_all=True)

    def scalar(self) -> Column:
        return Column({"scalar_subquery": self._plan})

    def exists(self) -> Column:
        return Column({"exists": self._plan})

    def sample(self, withReplacement: Any = None, fraction: Any = None, seed: int | None = None) -> Self:
        if isinstance(withReplacement, float):
            withReplacement, fraction, seed = False, withReplacement, seed if fraction is None else fraction
        if not isinstance(fraction, float) or not isinstance(withReplacement, bool | None):
            message = "sample() takes an optional bool, then a fraction as a float, then an optional seed."
            raise PySparkTypeError(message, "NOT_EXPECTED_TYPE")
        if not (fraction >= 0 and (withReplacement or fraction <= 1)):
            raise IllegalArgumentException(f"{fraction} is not a fraction of the rows to sample.")
        replace = bool(withReplacement)
        return self._derive("sample", lower=0.0, upper=fraction, with_replacement=replace, seed=pick_seed(seed))

    def randomSplit(self, weights: Sequence[float], seed: int | None = None) -> list[Self]:
        if any(weight < 0 for weight in weights) or sum(weights) <= 0:
            raise PySparkValueError(f"The weights {weights} must be positive.", "VALUE_NOT_POSITIVE")
        *_, total = accumulate(map(float, weights))
        bounds = pairwise(accumulate((weight / total for weight in weights), initial=0.0))
        seed = pick_seed(seed)
        return [self._derive("sample", lower=lower, upper=upper, seed=seed, split=True) for lower, upper in bounds]

    def repartition(self, numPartitions: int | ColumnOrName, *cols: ColumnOrName) -> Self:
        count, keys = _partitioning(numPartitions, cols)
        return self._derive("repartition", partitions=count, keys=column_exprs(keys))

    def repartitionByRange(self, numPartitions: int | ColumnOrName, *cols: ColumnOrName) -> Self:
        count, keys = _partitioning(numPartitions, cols)
        return self._derive("repartition_by_range", partitions=count, keys=self._sort_keys(keys))

    def coalesce(self, numPartitions: int) -> Self:
        if not isinstance(numPartitions, int):
            raise wrong_type("numPartitions", "int", numPartitions)
        return self._derive("coalesce", partitions=_partitioning(numPartitions, ())[0])

    def hint(self, name: str, *parameters: Any) -> Self:
        values = [_expr.named(value) if isinstance(value, str) else value_expr(value) for value in flatten(parameters)]
        return self._derive("hint", name=_text("name", name), parameters=values)

    def withWatermark(self, eventTime: str, delayThreshold: str) -> Self:
        """As in Spark, a watermark does nothing to a DataFrame that is not a stream."""
        self._column(eventTime)
        return self


def pick_seed(seed: int | None) -> int:
    return random.SystemRandom().getrandbits(63) if seed is None else int(seed)


def _text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "str", value)
    return value


def _plan_of(other: Frame) -> Json:
    if not isinstance(other, Frame):
        raise wrong_type("other", "DataFrame", other)
    return other._plan


def _join_condition(on: Any) -> Json | str:
    keys = [] if on is None else flatten([on])
    if not keys:
        return "none"
    if isinstance(keys[0], str):
        return {"using": [_text("on", key) for key in keys]}
    condition = require_column("on", keys[0])
    for key in keys[1:]:
        condition = _expr.call("and", [condition, require_column("on", key)])
    return {"on": condition}


def _partitioning(first: Any, rest: Sequence[Any]) -> tuple[int | None, Sequence[Any]]:
    if not isinstance(first, int):
        return None, (first, *rest)
    if first < 1:
        raise IllegalArgumentException(f"The number of partitions must be positive, not {first}.")
    return first, rest
