"""Where most programs import `RDD` from."""

from pyspark.core._hashing import portable_hash
from pyspark.core.rdd import RDD, PipelinedRDD, RDDBarrier

__all__ = ["RDD", "PipelinedRDD", "RDDBarrier", "portable_hash"]
