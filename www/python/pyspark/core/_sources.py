"""The part of SparkContext that makes RDDs."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from pyspark import _engine, _pickling
from pyspark.core import _files, _hadoop
from pyspark.core._blocks import batches, pack
from pyspark.core._lineage import Lineage, Source, define, gather, positive
from pyspark.core.rdd import RDD

if TYPE_CHECKING:
    from pyspark.context import SparkContext

_LONGEST_BLOCK = 1024


class Sources:
    @property
    def defaultParallelism(self) -> int:
        return int(_engine.call("catalog", "parallelism"))

    @property
    def defaultMinPartitions(self) -> int:
        return min(self.defaultParallelism, 2)

    def _rdd(self, kind: str, operation: str, source: Source, parents: Sequence[Lineage] = ()) -> RDD:
        return RDD(cast("SparkContext", self), kind, operation, source, parents)

    def emptyRDD(self) -> RDD:
        return self._rdd("EmptyRDD", "emptyRDD", Source.of(define("emptyRDD", "blocks", partitions=[])))

    def parallelize(self, c: Iterable[Any], numSlices: int | None = None) -> RDD:
        slices = positive(self.defaultParallelism if numSlices is None else int(numSlices))
        if isinstance(c, range):
            # len() would overflow in the browser beyond two thousand million.
            size = max(0, -((c.start - c.stop) // c.step))
            return self.parallelize([], slices)._pipe("range", lambda n, _: c[_share(n, size, slices)])
        items = list(c)
        # Spark shares out whole blocks, so the last partition may be much longer than the others.
        length = max(1, min(len(items) // slices, _LONGEST_BLOCK))
        blocks = [_pickling.to_text(pack(batch)) for batch in batches(iter(items), length)]
        node = define(
            "parallelize", "blocks", partitions=[blocks[_share(n, len(blocks), slices)] for n in range(slices)]
        )
        return self._rdd("ParallelCollectionRDD", "parallelize", Source.of(node))

    def union(self, rdds: Sequence[Lineage]) -> RDD:
        """RDDs that are partitioned alike stay so, which spares a later join its shuffle."""
        if not rdds or not all(isinstance(rdd, Lineage) for rdd in rdds):
            raise TypeError("A union takes one or more RDDs.")
        partitioner = rdds[0].partitioner
        alike = partitioner is not None and all(rdd.partitioner == partitioner for rdd in rdds)
        if alike:
            parts = [[(side, n) for side in range(len(rdds))] for n in range(rdds[0].getNumPartitions())]
        else:
            parts = [[(side, n)] for side, rdd in enumerate(rdds) for n in range(rdd.getNumPartitions())]
        source = Source.of(gather("union", rdds, parts))
        united = self._rdd("PartitionerAwareUnionRDD" if alike else "UnionRDD", "union", source, rdds)
        united.partitioner = partitioner if alike else None
        return united

    def _from_files(self, operation: str, path: Any, split: str, partitions: int | None, reader: Any) -> RDD:
        source = _files.read(operation, path, split, partitions or self.defaultMinPartitions, reader)
        return self._rdd("MapPartitionsRDD", operation, source).setName(str(path))

    def textFile(self, name: str, minPartitions: int | None = None, use_unicode: bool = True) -> RDD:
        reader = _files.read_lines if use_unicode else _files.read_byte_lines
        return self._from_files("textFile", name, "lines", minPartitions, reader)

    def wholeTextFiles(self, path: str, minPartitions: int | None = None, use_unicode: bool = True) -> RDD:
        texts = self._from_files("wholeTextFiles", path, "packed_files", minPartitions, _files.read_texts)
        return texts if use_unicode else texts.map(lambda pair: (pair[0].encode(), pair[1].encode()))

    def binaryFiles(self, path: str, minPartitions: int | None = None) -> RDD:
        return self._from_files("binaryFiles", path, "packed_files", minPartitions, _files.read_binaries)

    def binaryRecords(self, path: str, recordLength: int) -> RDD:
        if recordLength < 1:
            raise ValueError(f"A record cannot have {recordLength} bytes.")
        return self._from_files("binaryRecords", path, "files", None, partial(_files.read_records, recordLength))

    def pickleFile(self, name: str, minPartitions: int | None = None) -> RDD:
        return self._from_files("pickleFile", name, "files", minPartitions, _files.read_pickled)

    def hadoopFile(
        self,
        path: str,
        inputFormatClass: str,
        keyClass: str | None,
        valueClass: str | None,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
        batchSize: int = 0,
    ) -> RDD:
        _hadoop.check_settings(conf)
        source = _hadoop.read(path, inputFormatClass, self.defaultMinPartitions, keyConverter, valueConverter)
        return self._rdd("HadoopRDD", "hadoopFile", source)

    def hadoopRDD(
        self,
        inputFormatClass: str,
        keyClass: str,
        valueClass: str,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        conf: dict[str, str] | None = None,
        batchSize: int = 0,
    ) -> RDD:
        path = _hadoop.setting(conf, "mapreduce.input.fileinputformat.inputdir", "mapred.input.dir")
        return self.hadoopFile(path, inputFormatClass, keyClass, valueClass, keyConverter, valueConverter, conf)

    newAPIHadoopFile = hadoopFile
    newAPIHadoopRDD = hadoopRDD

    def sequenceFile(
        self,
        path: str,
        keyClass: str | None = None,
        valueClass: str | None = None,
        keyConverter: str | None = None,
        valueConverter: str | None = None,
        minSplits: int | None = None,
        batchSize: int = 0,
    ) -> RDD:
        return self.hadoopFile(path, "SequenceFileInputFormat", keyClass, valueClass, keyConverter, valueConverter)

    def range(self, start: int, end: int | None = None, step: int = 1, numSlices: int | None = None) -> RDD:
        return self.parallelize(range(0, start, step) if end is None else range(start, end, step), numSlices)


def _share(index: int, size: int, shares: int) -> slice:
    return slice(index * size // shares, (index + 1) * size // shares)
