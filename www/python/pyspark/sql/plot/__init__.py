"""`df.plot`: PySpark's calls, computed by the engine and drawn by the page."""

from pyspark.sql.plot.core import PySparkPlotAccessor
from pyspark.sql.plot.figure import Figure

__all__ = ["Figure", "PySparkPlotAccessor"]
