"""What `df.plot` returns. It answers to the commonest calls of a Plotly figure."""

import math
from collections.abc import Iterator
from numbers import Real
from typing import Any, NoReturn, Self

from pyspark import _engine, _figures
from pyspark._engine import Json
from pyspark._unsupported import UnsupportedAttribute, refuse
from pyspark.errors import PySparkValueError

_BAR_MODES = {"stack": "stack", "relative": "stack", "group": "group", "overlay": "overlay"}


class Figure:
    def __init__(self, figure: Json) -> None:
        self._figure = figure

    def show(self) -> None:
        _figures.show_chart(self._repr_mimebundle_())

    def to_vega_lite(self) -> Json:
        spec: Json = self._repr_mimebundle_()["application/vnd.vegalite.v5+json"]
        return spec

    def update_layout(self, dict1: Json | None = None, overwrite: bool = False, **kwargs: Any) -> Self:
        if overwrite:
            raise refuse("`overwrite` in update_layout")
        settings = dict(_flatten((dict1 or {}) | kwargs))
        # The unit of a range depends on the type of its axis.
        for name in sorted(settings, key=lambda name: name.endswith("_range")):
            self._set(name, settings[name])
        return self

    def update_xaxes(self, patch: Json | None = None, **kwargs: Any) -> Self:
        return self.update_layout(xaxis=(patch or {}) | kwargs)

    def update_yaxes(self, patch: Json | None = None, **kwargs: Any) -> Self:
        return self.update_layout(yaxis=(patch or {}) | kwargs)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> Json:
        bundle: Json = _engine.call("chart", "display", figure=self._figure)
        return bundle

    def __repr__(self) -> str:
        return str(self._repr_mimebundle_()["text/plain"])

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        message = refuse(f"`{name}` on a figure, which is not Plotly's: it has show and update_layout").args[0]
        raise UnsupportedAttribute(message, "UNSUPPORTED_FEATURE")

    def __getitem__(self, name: str) -> NoReturn:
        raise refuse(f"[{name!r}] on a figure, which is not Plotly's: it has show and update_layout")

    def _set(self, name: str, value: Any) -> None:
        layout = self._figure["layout"]
        text = "" if value is None else str(value)
        match name.removesuffix("_text").split("_"):
            case ["title"]:
                layout["title"] = text or None
            case ["legend", "title"]:
                layout["legend_title"] = text
            case ["showlegend"]:
                layout["hide_legend"] = value is not None and not value
            case ["width" | "height"]:
                layout[name] = None if value is None else round(_number(name, value, 10, 4000))
            case ["barmode"] if text in _BAR_MODES:
                layout["bars"] = _BAR_MODES[text]
            case ["xaxis" | "yaxis", "title"]:
                self._axis(name[0])["title"] = text
            case ["xaxis" | "yaxis", "tickangle"]:
                self._axis(name[0])["angle"] = _number(name, value, -360, 360)
            case ["xaxis" | "yaxis", "type"] if text in ("log", "linear"):
                self._axis(name[0], numeric=name)["log"] = text == "log"
            case ["xaxis" | "yaxis", "range"]:
                self._set_range(name[0], value, exponents=self._axis(name[0]).get("log", False))
            case _:
                raise refuse(f"`{name}={value!r}` in the layout of a figure")

    def _set_range(self, side: str, bounds: Any, exponents: bool = False) -> None:
        name = f"{side}axis_range"
        axis = self._axis(side, numeric=name)
        if not isinstance(bounds, list | tuple) or len(bounds) != 2:
            raise PySparkValueError(f"`{name}` must be two numbers, not {bounds!r}.", "VALUE_NOT_ALLOWED")
        if exponents:
            axis["range"] = [10 ** _number(name, bound, -300, 300) for bound in bounds]
        else:
            axis["range"] = [_number(name, bound, 1e-300 if axis.get("log") else -1e300, 1e300) for bound in bounds]

    def _axis(self, side: str, numeric: str | None = None) -> Json:
        """The layout of the axis on that side of the page. `numeric` names a setting that needs numbers there."""
        figure = self._figure
        channel = {"x": "y", "y": "x"}[side] if figure["layout"].get("horizontal") else side
        drawn = figure[channel]
        if numeric and drawn and ("categories" in drawn["positions"] or drawn["scale"] in ("date", "timestamp")):
            raise refuse(f"`{numeric}` on an axis of categories or dates")
        axis: Json = figure["layout"].setdefault(channel, {})
        return axis


def _flatten(settings: Json, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """`xaxis={"title": …}` is `xaxis_title=…`."""
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{name}_")
        else:
            yield prefix + name, value


def _number(name: str, value: Any, least: float, most: float) -> float:
    if not isinstance(value, Real) or not (math.isfinite(value) and least <= float(value) <= most):
        message = f"`{name}` takes numbers from {least:g} to {most:g}, not {value!r}."
        raise PySparkValueError(message, "VALUE_OUT_OF_BOUNDS")
    return float(value)
