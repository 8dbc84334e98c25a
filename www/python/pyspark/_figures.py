"""Hands the notebook the charts of `df.plot`, and matplotlib's figures without importing matplotlib."""

import io
import os
import sys
from typing import Any

from pyspark._engine import Json

is_in_cell = False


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
            show_figure(pyplot.figure(number))
    finally:
        pyplot.close("all")


def show_figure(figure: Any) -> None:
    """Closes it, so that the end of the cell does not show it again."""
    image = io.BytesIO()
    figure.savefig(image, format="png", bbox_inches="tight")
    _publish({"image/png": image.getvalue()})
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)


def show_chart(bundle: Json) -> None:
    """In the lab or in Jupyter a chart is drawn. Elsewhere it is printed in words."""
    jupyter = sys.modules.get("IPython.display") if "ipykernel" in sys.modules else None
    if is_in_cell:
        _publish(bundle)
    elif jupyter:
        jupyter.display(bundle, raw=True)
    else:
        print(bundle["text/plain"])


def _publish(bundle: Json) -> None:
    from pyspark._notebook import displays

    displays.publish(bundle, text="")
