"""Étincelle's PySpark: Spark's Python API over the lab's engine."""

import sys

from pyspark import _engine as _engine
from pyspark import _help
from pyspark._keywords import keyword_only as keyword_only
from pyspark._unsupported import ModuleRefuser, stand_in
from pyspark.accumulators import Accumulator, AccumulatorParam
from pyspark.conf import SparkConf
from pyspark.context import SparkContext
from pyspark.core.broadcast import Broadcast
from pyspark.files import SparkFiles
from pyspark.rdd import RDD, RDDBarrier
from pyspark.sql import HiveContext, Row, SQLContext
from pyspark.storagelevel import StorageLevel
from pyspark.taskcontext import TaskContext
from pyspark.version import __version__

__all__ = [
    "RDD",
    "Accumulator",
    "AccumulatorParam",
    "Broadcast",
    "RDDBarrier",
    "SparkFiles",
    "TaskContext",
    "HiveContext",
    "Row",
    "SQLContext",
    "SparkConf",
    "SparkContext",
    "StorageLevel",
    "__version__",
]

sys.meta_path.append(ModuleRefuser)
_help.install()


def __getattr__(name: str) -> object:
    return stand_in(name, "pyspark")
