"""The connection to the cluster."""

import os
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, NoReturn, Self, TypeVar
from weakref import WeakSet

from pyspark import _engine, _pickling
from pyspark._unsupported import missing_attribute
from pyspark.accumulators import Accumulator, AccumulatorParam, AddingAccumulatorParam
from pyspark.conf import SparkConf
from pyspark.core._lineage import Lineage
from pyspark.core._sources import Sources
from pyspark.core.broadcast import Broadcast
from pyspark.core.rdd import RDD
from pyspark.errors import IllegalArgumentException
from pyspark.files import SparkFiles
from pyspark.version import __version__

T = TypeVar("T")

_LOG_LEVELS = ("ALL", "DEBUG", "ERROR", "FATAL", "INFO", "OFF", "TRACE", "WARN")


class SparkContext(Sources):
    """There is one engine, so a new context takes the place of the previous one."""

    _active_spark_context: ClassVar["SparkContext | None"] = None
    # While a cell runs a script, whose `stop()` must leave the cells' session alone.
    _is_shared: ClassVar[bool] = False

    def __init__(
        self,
        master: str | None = None,
        appName: str | None = None,
        sparkHome: str | None = None,
        pyFiles: list[str] | None = None,
        environment: dict[str, Any] | None = None,
        batchSize: int = 0,
        serializer: object = None,
        conf: SparkConf | None = None,
    ) -> None:
        self._conf = SparkConf().setAll(conf.getAll() if conf else [])
        if master:
            self._conf.setMaster(master)
        if appName:
            self._conf.setAppName(appName)
        self.sparkHome, self.environment = sparkHome, environment or {}
        self.pythonVer = f"{sys.version_info.major}.{sys.version_info.minor}"
        self.startTime = int(time.time() * 1000)
        self._conf.setIfMissing("spark.master", "local[*]").setIfMissing("spark.app.name", "pyspark-shell")
        self._conf.set("spark.app.id", f"local-{self.startTime}")
        for key, value in self._conf.getAll():
            _engine.call("catalog", "set_conf", key=key, value=value)
        # The shell's own context gives way to the first that a program asks for.
        self._provisional = False
        self._checkpoint_dir: str | None = None
        self._due_checkpoints: WeakSet[Lineage] = WeakSet()
        self._properties: dict[str, str] = {}
        self._tags: set[str] = set()
        self.listFiles: list[str] = []
        self.listArchives: list[str] = []
        SparkContext._active_spark_context = self
        for path in pyFiles or ():
            self.addPyFile(path)

    @classmethod
    def getOrCreate(cls, conf: SparkConf | None = None) -> "SparkContext":
        active = SparkContext._active_spark_context
        if active is None or (active._provisional and conf is not None and conf.getAll()):
            return cls(conf=conf)
        return active

    @property
    def master(self) -> str | None:
        return self._conf.get("spark.master")

    @property
    def appName(self) -> str | None:
        return self._conf.get("spark.app.name")

    @property
    def applicationId(self) -> str | None:
        return self._conf.get("spark.app.id")

    @property
    def version(self) -> str:
        return __version__

    @property
    def uiWebUrl(self) -> None:
        return None

    def getConf(self) -> SparkConf:
        return SparkConf().setAll(self._conf.getAll())

    def setLogLevel(self, logLevel: str) -> None:
        """The engine keeps no log, so the level is only checked."""
        if logLevel.upper() not in _LOG_LEVELS:
            raise IllegalArgumentException(f"The log level {logLevel} is not one of {', '.join(_LOG_LEVELS)}.")

    def broadcast(self, value: T) -> Broadcast[T]:
        return Broadcast._publish(value)

    def accumulator(self, value: T, accum_param: AccumulatorParam[T] | None = None) -> Accumulator[T]:
        if accum_param is None and not isinstance(value, int | float | complex):
            raise TypeError(f"An accumulator of {type(value).__name__} needs an AccumulatorParam.")
        return Accumulator(value, accum_param or AddingAccumulatorParam(type(value)()))

    def runJob(
        self,
        rdd: RDD,
        partitionFunc: Callable[[Any], Iterable[Any]],
        partitions: Iterable[int] | None = None,
        allowLocal: bool = False,
    ) -> list[Any]:
        return rdd.mapPartitions(partitionFunc)._run("runJob", partitions)

    def setCheckpointDir(self, dirName: str) -> None:
        """Checkpoints go in a folder of their own there, so that two runs do not clash."""
        self._checkpoint_dir = f"{os.fspath(dirName).rstrip('/')}/{os.urandom(8).hex()}"

    def getCheckpointDir(self) -> str | None:
        return self._checkpoint_dir

    def addFile(self, path: str, recursive: bool = False) -> None:
        SparkFiles._add(path, "copytree" if recursive and os.path.isdir(path) else "copy", self.listFiles)

    def addArchive(self, path: str) -> None:
        SparkFiles._add(path, "unpack_archive", self.listArchives)

    def addPyFile(self, path: str) -> None:
        SparkFiles._add_module(SparkFiles._add(path, "copy", self.listFiles))

    def setLocalProperty(self, key: str, value: str | None) -> None:
        self._properties.pop(key, None)
        if value is not None:
            self._properties[key] = value

    def getLocalProperty(self, key: str) -> str | None:
        return self._properties.get(key)

    def setJobDescription(self, value: str | None) -> None:
        """Names the next jobs in the Jobs view."""
        self.setLocalProperty("spark.job.description", value)
        _engine.call("jobs", "describe", description=value)

    def setJobGroup(self, groupId: str, description: str, interruptOnCancel: bool = False) -> None:
        self.setLocalProperty("spark.jobGroup.id", groupId)
        self.setJobDescription(description)

    def addJobTag(self, tag: str) -> None:
        self._tags.add(tag)

    def removeJobTag(self, tag: str) -> None:
        self._tags.discard(tag)

    def getJobTags(self) -> set[str]:
        return set(self._tags)

    def clearJobTags(self) -> None:
        self._tags.clear()

    def sparkUser(self) -> str:
        return os.environ.get("USER", "etincelle")

    def __reduce__(self) -> NoReturn:
        raise _pickling.driver_only("A SparkContext, like a session or a DataFrame,", "CONTEXT_ONLY_VALID_ON_DRIVER")

    def stop(self) -> None:
        SparkContext._active_spark_context = None
        self.setJobDescription(None)
        if not SparkContext._is_shared:
            _engine.call("catalog", "stop")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def __getattr__(self, name: str) -> Any:
        raise missing_attribute("SparkContext", name)

    def __repr__(self) -> str:
        return f"<SparkContext master={self.master} appName={self.appName}>"
