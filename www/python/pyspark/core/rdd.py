"""The whole RDD: the ways out to files and DataFrames, on top of the other layers."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from pyspark.core import _files, _hadoop
from pyspark.core._pairs import Pairs

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

__all__ = ["RDD"]


class RDD(Pairs):
    def toDF(self, schema: Any = None, sampleRatio: float | None = None) -> "DataFrame":
        from pyspark.sql import SparkSession

        return (SparkSession.getActiveSession() or SparkSession(self.ctx)).createDataFrame(self, schema, sampleRatio)

    def barrier(self) -> "RDDBarrier":
        return RDDBarrier(self)

    def saveAsTextFile(self, path: str, compressionCodecClass: str | None = None) -> None:
        _files.save(self, "saveAsTextFile", path, _files.encode_lines, compressionCodecClass)

    def saveAsPickleFile(self, path: str, batchSize: int = 10) -> None:
        _files.save(self, "saveAsPickleFile", path, _files.encode_pickled)

    def saveAsSequenceFile(self, path: str, compressionCodecClass: str | None = None) -> None:
        _hadoop.save(self, path, "SequenceFileOutputFormat", compressionCodecClass)

    def saveAsHadoopFile(
        self,
        path: str,
        outputFormatClass: str,
        keyClass: str | None = None,
        valueClass: str | None = None,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
        compressionCodecClass: str | None = None,
    ) -> None:
        _hadoop.check_settings(conf)
        _hadoop.save(self, path, outputFormatClass, compressionCodecClass, keyConverter, valueConverter)

    def saveAsHadoopDataset(
        self, conf: dict[str, str], keyConverter: str | None = None, valueConverter: str | None = None
    ) -> None:
        path = _hadoop.setting(conf, "mapreduce.output.fileoutputformat.outputdir", "mapred.output.dir")
        output_format = _hadoop.setting(conf, "mapreduce.job.outputformat.class", "mapred.output.format.class")
        self.saveAsHadoopFile(path, output_format, None, None, keyConverter, valueConverter, conf)

    saveAsNewAPIHadoopFile = saveAsHadoopFile
    saveAsNewAPIHadoopDataset = saveAsHadoopDataset


class PipelinedRDD(RDD):
    """One more step on each partition of its parent. A task runs all such steps in one pass."""


class RDDBarrier:
    """Its tasks are scheduled as any others: without BarrierTaskContext, they cannot tell."""

    def __init__(self, rdd: RDD) -> None:
        self.rdd = rdd

    def mapPartitions(self, f: Callable[[Any], Any], preservesPartitioning: bool = False) -> RDD:
        return self.rdd.mapPartitions(f, preservesPartitioning)

    def mapPartitionsWithIndex(self, f: Callable[[int, Any], Any], preservesPartitioning: bool = False) -> RDD:
        return self.rdd.mapPartitionsWithIndex(f, preservesPartitioning)
