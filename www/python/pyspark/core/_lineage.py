"""What an RDD is: a recipe for each partition, and the RDDs that it is made from."""

import base64
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, Self

from pyspark import _pickling
from pyspark._unsupported import missing_attribute
from pyspark.accumulators import receive_updates
from pyspark.core._blocks import Reader, Step, Writer, read_pickles, write_pickles
from pyspark.core._hashing import Partitioner
from pyspark.errors import IllegalArgumentException, PySparkRuntimeError, UnsupportedOperationException
from pyspark.storagelevel import StorageLevel

if TYPE_CHECKING:
    from pyspark.context import SparkContext
    from pyspark.core.rdd import RDD

_ids = count()


class Node(NamedTuple):
    """An RDD of the engine."""

    handle: _pickling.Handle
    partitions: int


def define(name: str, kind: str, /, **fields: Any) -> Node:
    answer = _pickling.call("define_rdd", name=name, recipe={kind: fields})
    return Node(_pickling.Handle(answer["id"]), answer["partitions"])


class Source(NamedTuple):
    """Blocks that the engine provides. `node` is only called once they are needed."""

    node: Callable[[], Node]
    reader: Reader = read_pickles

    @classmethod
    def lazy(cls, node: Callable[[], Node], reader: Reader) -> "Source":
        return cls(cache(node), reader)

    @classmethod
    def of(cls, node: Node, reader: Reader = read_pickles) -> "Source":
        return cls(lambda: node, reader)


class Lineage:
    def __init__(
        self,
        context: "SparkContext",
        kind: str,
        operation: str,
        origin: Source | Step,
        parents: Sequence["Lineage"] = (),
    ) -> None:
        self.ctx = context
        self.partitioner: Partitioner | None = None
        self.is_cached = False
        self._id = next(_ids)
        self._kind, self._operation, self._origin, self._parents = kind, operation, origin, parents
        self._name: str | None = None
        self._level = StorageLevel.NONE
        self._stored: Node | None = None
        self._checkpoint: str | None = None
        self._locally_checkpointed = False
        # The start of the pipeline, which has as many partitions.
        self._source: Source = origin if isinstance(origin, Source) else parents[0]._source

    def _pipe(self, operation: str, step: Step, keeps_keys: bool = False) -> "RDD":
        from pyspark.core.rdd import PipelinedRDD

        piped = PipelinedRDD(self.ctx, "PythonRDD", operation, step, [self])
        piped.partitioner = self.partitioner if keeps_keys else None
        return piped

    def _derive(self, kind: str, operation: str, source: Source, *others: "Lineage") -> "RDD":
        return self.ctx._rdd(kind, operation, source, [self, *others])

    def _compile(self, writer: Writer) -> Node:
        """One function for all the steps since the last shuffle or cache, ending in `writer`."""
        rdd, steps, names = self, list[Step](), list[str]()
        while rdd._stored is None or not rdd.is_cached:
            if isinstance(rdd._origin, Source):
                node, reader = rdd._origin.node(), rdd._origin.reader
                break
            steps.append(rdd._origin)
            names.append(rdd._operation)
            rdd = rdd._parents[0]
        else:
            node, reader = rdd._stored, read_pickles
        if not steps and reader is read_pickles and writer is write_pickles:
            return node
        operations = [name for name in dict.fromkeys(reversed(names)) if name]
        code = _pickling.code((reader, steps[::-1], writer))
        return define(self._operation, "python", input=node.handle, code=code, operations=operations)

    def _node(self) -> Node:
        """The items, pickled."""
        if self._stored is None:
            self._stored = self._compile(write_pickles)
        return self._stored

    def _run(self, action: str, partitions: Iterable[int] | None = None) -> list[Any]:
        wanted = None if partitions is None else list(partitions)
        blocks = _pickling.call("run", rdd=self._node().handle, partitions=wanted, description=action)
        self._after_job()
        return list(read_pickles([base64.b64decode(block) for block in blocks]))

    def _each(self, action: str, summary: Callable[[Any], Any], partitions: Iterable[int] | None = None) -> list[Any]:
        """Runs a job that gives one value for each partition."""
        return self._pipe("", lambda _, items: [summary(items)])._run(action, partitions)

    def _after_job(self) -> None:
        receive_updates()
        due = self.ctx._due_checkpoints
        for rdd in [rdd for rdd in self._ancestry() if rdd in due] if due else ():
            if rdd in due:
                due.discard(rdd)
                rdd._write_checkpoint()

    def _ancestry(self) -> Iterable["Lineage"]:
        found, waiting = {self: None}, [self]
        while waiting:
            parents = [parent for parent in waiting.pop()._parents if parent not in found]
            found.update(dict.fromkeys(parents))
            waiting += parents
        return found

    @property
    def context(self) -> "SparkContext":
        return self.ctx

    def id(self) -> int:
        return self._id

    def name(self) -> str | None:
        return self._name

    def setName(self, name: str) -> Self:
        self._name = name
        return self

    def getNumPartitions(self) -> int:
        return self._source.node().partitions

    def cache(self) -> Self:
        return self.persist()

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_ONLY) -> Self:
        if self.is_cached and storageLevel != self._level:
            raise UnsupportedOperationException("This RDD has a storage level already. Unpersist it first.")
        if storageLevel != StorageLevel.NONE:
            _pickling.call("persist", rdd=self._node().handle, name=self._name or self._label())
            self.is_cached, self._level = True, storageLevel
        return self

    def unpersist(self, blocking: bool = False) -> Self:
        if self.is_cached:
            _pickling.call("persist", rdd=self._node().handle, name=None)
        self.is_cached, self._level = False, StorageLevel.NONE
        return self

    def getStorageLevel(self) -> StorageLevel:
        return self._level

    def checkpoint(self) -> None:
        """The next job on this RDD also saves it, and from then on it is read from that file."""
        if self.ctx.getCheckpointDir() is None:
            raise PySparkRuntimeError("Call sc.setCheckpointDir before checkpoint.")
        if self._checkpoint is None:
            self.ctx._due_checkpoints.add(self)

    def _write_checkpoint(self) -> None:
        from pyspark.core._files import checkpointed

        self._checkpoint = f"{self.ctx.getCheckpointDir()}/rdd-{self._id}"
        self._origin = self._source = checkpointed(self, self._checkpoint)
        self._parents = [self.ctx._rdd("ReliableCheckpointRDD", "checkpoint", self._source)]
        if not self.is_cached:
            self._stored = None

    def isCheckpointed(self) -> bool:
        return self._checkpoint is not None

    def getCheckpointFile(self) -> str | None:
        return self._checkpoint

    def localCheckpoint(self) -> None:
        self._locally_checkpointed = True
        if not self.is_cached:
            self.persist(StorageLevel.MEMORY_AND_DISK)

    def isLocallyCheckpointed(self) -> bool:
        return self._locally_checkpointed

    def toDebugString(self) -> bytes:
        """Indented once more behind each shuffle, so that each level is a stage."""
        lines, seen = list[str](), set[Lineage]()
        waiting: list[tuple[Lineage, str, bool]] = [(self, "", True)]
        while waiting:
            rdd, margin, ends_stage = waiting.pop()
            head = f"({rdd.getNumPartitions()})"
            lead = (f"{margin[:-2]}+-{head}" if margin else head) if ends_stage else f"{margin} | "
            lines.append(f"{lead} {rdd!r} [{rdd._level if rdd.is_cached else ''}]")
            shuffled = rdd._kind == "ShuffledRDD"
            if rdd not in seen:
                waiting += [(parent, margin + "   " * shuffled, shuffled) for parent in reversed(rdd._parents)]
            seen.add(rdd)
        return "\n".join(lines).encode()

    def _label(self) -> str:
        return f"{self._kind}[{self._id}] at {self._operation or 'mapPartitions'}"

    def __repr__(self) -> str:
        return f"{self._name} {self._label()}" if self._name else self._label()

    def __reduce__(self) -> NoReturn:
        raise _pickling.driver_only("An RDD", "RDD_TRANSFORM_ONLY_VALID_ON_DRIVER")

    def __class_getitem__(cls, item: object) -> type[Self]:
        return cls

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> NoReturn:
            raise missing_attribute("RDD", name)


def gather(name: str, inputs: Sequence[Lineage], partitions: list[list[tuple[int, int]]], paired: bool = False) -> Node:
    """Each partition is a list of (input, partition of that input)."""
    return define(name, "gather", inputs=[rdd._node().handle for rdd in inputs], partitions=partitions, paired=paired)


def positive(partitions: int) -> int:
    if partitions < 1:
        raise IllegalArgumentException(f"There must be at least one partition, not {partitions}.")
    return int(partitions)
