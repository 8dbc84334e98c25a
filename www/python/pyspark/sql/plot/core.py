"""The methods of `df.plot`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pyspark.errors import PySparkValueError
from pyspark.sql.plot._kinds import KINDS
from pyspark.sql.plot._request import Columns, Request
from pyspark.sql.plot.figure import Figure

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


class PySparkPlotAccessor:
    def __init__(self, data: "DataFrame") -> None:
        self.data = data

    def __call__(self, kind: str = "line", backend: str | None = None, **kwargs: Any) -> Figure:
        if backend not in (None, "plotly"):
            raise PySparkValueError(f"The only backend is `plotly`, not `{backend}`.", "UNSUPPORTED_PLOT_BACKEND")
        if kind not in KINDS:
            message = f"There is no plot of kind `{kind}`. Choose among {', '.join(sorted(KINDS))}."
            raise PySparkValueError(message, "UNSUPPORTED_PLOT_KIND")
        request = Request(self.data, kind, kwargs)
        KINDS[kind](request)
        return request.draw()

    def line(self, x: str, y: Columns, **kwargs: Any) -> Figure:
        return self("line", x=x, y=y, **kwargs)

    def area(self, x: str, y: Columns, **kwargs: Any) -> Figure:
        return self("area", x=x, y=y, **kwargs)

    def bar(self, x: str, y: Columns, **kwargs: Any) -> Figure:
        return self("bar", x=x, y=y, **kwargs)

    def barh(self, x: Columns, y: Columns, **kwargs: Any) -> Figure:
        return self("barh", x=x, y=y, **kwargs)

    def scatter(self, x: str, y: str, **kwargs: Any) -> Figure:
        return self("scatter", x=x, y=y, **kwargs)

    def pie(self, x: str, y: str | None, **kwargs: Any) -> Figure:
        return self("pie", x=x, y=y, **kwargs)

    def hist(self, column: Columns | None = None, bins: int = 10, **kwargs: Any) -> Figure:
        return self("hist", column=column, bins=bins, **kwargs)

    def box(self, column: Columns | None = None, **kwargs: Any) -> Figure:
        return self("box", column=column, **kwargs)

    def kde(
        self, bw_method: float, column: Columns | None = None, ind: Sequence[float] | int | None = None, **kwargs: Any
    ) -> Figure:
        return self("kde", bw_method=bw_method, column=column, ind=ind, **kwargs)
