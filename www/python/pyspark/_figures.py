"""Hands matplotlib's figures to the notebook as images, without importing matplotlib."""

import base64
import io
import os
import sys

_images: list[str] = []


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
