"""What each kind of `df.plot` asks of the engine."""

from collections.abc import Callable, Iterable

from pyspark._unsupported import refuse
from pyspark.errors import PySparkValueError
from pyspark.sql.plot._request import Request

_MOST_BARS = 100


def _series(request: Request, kind: str) -> None:
    """Without `x`, rows are numbered; without `y`, every other numeric column is drawn."""
    x, ys, color = request.name("x"), request.names("y"), request.name("color")
    if ys is None:
        ys = [name for name in request.numeric_columns() if name not in (x, color)]
    if x is None:
        x = "index"
        while x in map(str.lower, request.data.columns):
            x += "_"
        request.data = request.data.zipWithIndex(x)
    request.chart |= {"kind": kind, "x": x, "color": color}
    request.spread(ys, "y", "color")


def _line(request: Request) -> None:
    request.chart["layout"]["markers"] = bool(request.options.pop("markers")) if "markers" in request.options else None
    _series(request, request.kind)


def _bar(request: Request) -> None:
    """Bars lie down if `x` is what they measure, as in Plotly."""
    options, numeric = request.options, request.numeric_columns()
    x, y = options.get("x"), options.get("y")
    is_label = [isinstance(name, str) and name in request.data.columns and name not in numeric for name in (x, y)]
    lying = request.kind == "barh" or is_label == [False, True]
    if lying and isinstance(y, str) and x is not None and is_label != [True, False]:
        options["x"], options["y"] = y, x
    request.chart |= {"limit": _MOST_BARS, "layout": {"horizontal": lying, "bars": "stack"}}
    _series(request, "bar")


def _pie(request: Request) -> None:
    if request.options.pop("subplots", False):
        raise refuse("`subplots` in df.plot.pie")
    x, y = request.name("x"), request.name("y")
    if y is None:
        raise PySparkValueError("A pie needs a column for `y`.", "UNSUPPORTED_PIE_PLOT_PARAM")
    request.chart |= {"kind": "pie", "x": x, "y": request.numeric([y])[0], "sort": "value"}


def _histogram(request: Request) -> None:
    request.chart |= {"kind": "histogram", "bins": request.count("bins", 10)}
    request.spread(request.numeric(request.names("column")), "x", "color")


def _box(request: Request) -> None:
    points = request.options.pop("boxpoints", "suspectedoutliers")
    if points not in ("suspectedoutliers", False) or request.options.pop("notched", False):
        message = "`boxpoints` can be 'suspectedoutliers' or False, and `notched` only False."
        raise PySparkValueError(message, "UNSUPPORTED_PLOT_BACKEND_PARAM")
    reach, precision = request.number("whis", 1.5), request.number("precision", 0.01)
    statistics = {"reach": reach, "precision": precision, "hide_outliers": not points}
    request.chart |= {"kind": "box", "limit": _MOST_BARS, "statistics": statistics}
    request.chart["layout"] = {"horizontal": False, "x": {"title": ""}}
    request.spread(request.numeric(request.names("column")), "y", "x", always=True)


def _density(request: Request) -> None:
    request.chart |= {"kind": "density", "statistics": {"bandwidth": request.number("bw_method")}}
    if isinstance(request.options.get("ind"), Iterable):
        request.chart["statistics"]["at"] = sorted(map(float, request.options.pop("ind")))
    else:
        request.chart["bins"] = request.count("ind", 1000)
    request.spread(request.numeric(request.names("column")), "x", "color")


KINDS: dict[str, Callable[[Request], None]] = {
    "area": _line,
    "bar": _bar,
    "barh": _bar,
    "box": _box,
    "density": _density,
    "hist": _histogram,
    "kde": _density,
    "line": _line,
    "pie": _pie,
    "scatter": lambda request: _series(request, "scatter"),
}
