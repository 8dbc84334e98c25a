"""A matplotlib backend that hands figures to the notebook as images."""

import base64
import io
import os
import sys
from typing import Any

_images: list[str] = []


def prepare() -> None:
    os.environ["MPLBACKEND"] = f"module://{__name__}"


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


def __getattr__(name: str) -> Any:
    """matplotlib is imported only once it asks for its canvas."""
    if name != "FigureCanvas":
        raise AttributeError(name)
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    return FigureCanvasAgg
