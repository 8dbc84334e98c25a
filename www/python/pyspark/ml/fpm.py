"""Frequent patterns."""

from pyspark.ml._stages import lacking

__getattr__ = lacking(__name__, "FPGrowth PrefixSpan")
