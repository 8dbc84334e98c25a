"""The backend that matplotlib loads in the lab."""

from matplotlib.backends.backend_agg import FigureCanvasAgg as FigureCanvas

from pyspark._figures import show

__all__ = ["FigureCanvas", "show"]
