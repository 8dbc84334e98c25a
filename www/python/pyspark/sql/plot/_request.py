"""One call of `df.plot`, on its way to becoming a chart of `crates/common/protocol`."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from pyspark import _engine
from pyspark._engine import Json
from pyspark._unsupported import refuse
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql._names import quote
from pyspark.sql.plot.figure import Figure
from pyspark.sql.types import NumericType

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

Columns = str | Sequence[str]

# Arguments of a plot that are also settings of its figure.
_LAYOUT = ("title", "width", "height", "barmode", "showlegend")


class Request:
    """Each kind takes the options that it knows. Any that is left is refused."""

    def __init__(self, data: "DataFrame", kind: str, options: dict[str, Any]) -> None:
        self.data = data
        self.kind = kind
        self.options = {name: value for name, value in options.items() if value is not None}
        self.chart: Json = {"sort": "rows", "layout": {}}

    def name(self, option: str) -> str | None:
        value = self.options.pop(option, None)
        if value is not None and not isinstance(value, str):
            raise PySparkTypeError(f"`{option}` must be the name of a column, not {type(value).__name__}.", "NOT_STR")
        return value

    def names(self, option: str) -> list[str] | None:
        value = self.options.pop(option, None)
        if value is None or isinstance(value, str):
            return value if value is None else [value]
        if not isinstance(value, list | tuple) or not all(isinstance(name, str) for name in value):
            raise PySparkTypeError(f"`{option}` must be a column's name, or a list of names.", "NOT_LIST_OR_STR")
        return list(value)

    def number(self, option: str, default: float | None = None) -> float:
        value = self.options.pop(option, default)
        if not isinstance(value, Real) or not math.isfinite(value):
            raise PySparkTypeError(f"`{option}` must be a finite number, not {value!r}.", "NOT_FLOAT_OR_INT")
        return float(value)

    def count(self, option: str, default: int) -> int:
        value = self.number(option, default)
        if not value.is_integer() or not 1 <= value <= 5000:
            message = f"`{option}` must be a whole number from 1 to 5000, not {value:g}."
            raise PySparkValueError(message, "VALUE_OUT_OF_BOUNDS")
        return int(value)

    def numeric_columns(self) -> list[str]:
        return [field.name for field in self.data.schema if isinstance(field.dataType, NumericType)]

    def numeric(self, names: list[str] | None) -> list[str]:
        """By default, all the numeric columns."""
        numeric = self.numeric_columns()
        for name in names or ():
            if name not in numeric:
                found = dict(self.data.dtypes).get(name)
                why = f"is of type {found}" if found else "does not exist"
                raise PySparkTypeError(f"This plot needs numbers, and `{name}` {why}.", "PLOT_INVALID_TYPE_COLUMN")
        return numeric if names is None else names

    def spread(self, names: list[str], value: str, variable: str, always: bool = False) -> None:
        """Puts columns on the channel `value`. Several become one, which the channel `variable` tells apart."""
        if not names:
            raise PySparkValueError("There is no numeric column to plot.", "CANNOT_BE_EMPTY")
        if len(names) == 1 and not always:
            self.chart[value] = names[0]
            return
        if self.chart.get(variable):
            raise refuse(f"`color` together with several columns in df.plot.{self.kind}")
        kept = [name for channel in ("x", "y", "color") if (name := self.chart.get(channel))]
        taken = {name.lower() for name in kept}
        labels, values = (name + "_" if name in taken else name for name in ("variable", "value"))
        self.data = self.data.unpivot([quote(name) for name in kept], [quote(name) for name in names], labels, values)
        self.chart |= {value: values, variable: labels}

    def draw(self) -> Figure:
        labels = self.options.pop("labels", {})
        if not isinstance(labels, dict):
            raise PySparkTypeError("`labels` must be a dict from columns to their titles.", "NOT_DICT")
        layout = {name: self.options.pop(name) for name in _LAYOUT if name in self.options}
        for side in "xy":
            if self.options.pop(f"log_{side}", False):
                layout[f"{side}axis_type"] = "log"
        ranges = {side: self.options.pop(f"range_{side}") for side in "xy" if f"range_{side}" in self.options}
        if self.options:
            raise refuse(f"{', '.join(f'`{name}`' for name in self.options)} in df.plot.{self.kind}")

        drawn = _engine.call("chart", "draw", plan={"frame": self.data._id}, chart=self.chart)
        for axis in (drawn["x"], drawn["y"], drawn["color"]):
            if axis and axis["column"] in labels:
                axis["column"] = str(labels[axis["column"]])
        figure = Figure(drawn).update_layout(layout)
        for side, bounds in ranges.items():
            figure._set_range(side, bounds)
        return figure
