"""Hands the notebook the charts of `df.plot`, and matplotlib's figures without importing matplotlib."""

import base64
import io
import os
import sys

from pyspark._engine import Json

_images: list[str] = []
# None outside a cell of the lab.
_charts: list[Json] | None = None


def prepare() -> None:
    os.environ["MPLBACKEND"] = "module://pyspark._figure_backend"


def is_figure(value: object) -> bool:
    return type(value).__module__ == "matplotlib.figure"


def show(*args: object, **kwargs: object) -> None:
    """What `plt.show()` calls."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot is None:
        return
    try:
        for number in pyplot.get_fignums():
            image = io.BytesIO()
            pyplot.figure(number).savefig(image, format="png", bbox_inches="tight")
            _images.append(base64.b64encode(image.getvalue()).decode())
    finally:
        pyplot.close("all")


def take() -> list[str]:
    """The figures shown since the last call, as base64 PNG."""
    images = _images.copy()
    _images.clear()
    return images


def gather_charts() -> None:
    global _charts
    _charts = []


def show_chart(bundle: Json) -> None:
    """In the lab or in Jupyter a chart is drawn. Elsewhere it is printed in words."""
    jupyter = sys.modules.get("IPython.display") if "ipykernel" in sys.modules else None
    if _charts is not None:
        _charts.append(bundle)
    elif jupyter:
        jupyter.display(bundle, raw=True)
    else:
        print(bundle["text/plain"])


def take_charts() -> list[Json]:
    """Those shown since `gather_charts`, each under its media types."""
    global _charts
    charts, _charts = _charts, None
    return charts or []
