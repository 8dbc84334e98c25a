"""The rows that a window function sees."""

from typing import Any

from pyspark._engine import Json
from pyspark.sql import _expr
from pyspark.sql.classic.column import column_exprs

_LONGEST = 2**63 - 1
# Programs write sys.maxsize for "unbounded", and that is 2**31 - 1 in the browser.
_UNBOUNDED = 2**31 - 1


class WindowSpec:
    def __init__(self, spec: Json) -> None:
        self._spec = spec

    def partitionBy(self, *cols: Any) -> "WindowSpec":
        return WindowSpec({**self._spec, "partition_by": column_exprs(cols)})

    def orderBy(self, *cols: Any) -> "WindowSpec":
        return WindowSpec({**self._spec, "order_by": [_expr.sort_key(key) for key in column_exprs(cols)]})

    def rowsBetween(self, start: int, end: int) -> "WindowSpec":
        return WindowSpec({**self._spec, "frame": {"rows": True, "start": _bound(start), "end": _bound(end)}})

    def rangeBetween(self, start: int, end: int) -> "WindowSpec":
        start_bound, end_bound = _bound(start, "long"), _bound(end, "long")
        return WindowSpec({**self._spec, "frame": {"rows": False, "start": start_bound, "end": end_bound}})


class Window:
    unboundedPreceding = -_LONGEST - 1
    unboundedFollowing = _LONGEST
    currentRow = 0

    partitionBy = WindowSpec({}).partitionBy
    orderBy = WindowSpec({}).orderBy
    rowsBetween = WindowSpec({}).rowsBetween
    rangeBetween = WindowSpec({}).rangeBetween


def _bound(offset: int, kind: str | None = None) -> Json | str:
    if abs(offset) >= _LONGEST or abs(offset) == _UNBOUNDED:
        return "unbounded_preceding" if offset < 0 else "unbounded_following"
    distance = (
        {"literal": {"value": offset, "type": kind}} if kind and isinstance(offset, int) else _expr.literal(offset)
    )
    return {"following": distance} if offset else "current_row"
