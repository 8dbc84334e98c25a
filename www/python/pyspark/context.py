"""The connection to the cluster."""

import time
from typing import Any, ClassVar, Self

from pyspark import _engine
from pyspark._unsupported import missing_attribute
from pyspark.conf import SparkConf
from pyspark.errors import IllegalArgumentException
from pyspark.version import __version__

_LOG_LEVELS = ("ALL", "DEBUG", "ERROR", "FATAL", "INFO", "OFF", "TRACE", "WARN")


class SparkContext:
    """There is one engine, so a new context takes the place of the previous one."""

    _active_spark_context: ClassVar["SparkContext | None"] = None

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
        self.startTime = int(time.time() * 1000)
        self._conf.setIfMissing("spark.master", "local[*]").setIfMissing("spark.app.name", "pyspark-shell")
        self._conf.set("spark.app.id", f"local-{self.startTime}")
        for key, value in self._conf.getAll():
            _engine.call("catalog", "set_conf", key=key, value=value)
        # The shell's own context gives way to the first that a program asks for.
        self._provisional = False
        SparkContext._active_spark_context = self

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

    @property
    def defaultParallelism(self) -> int:
        return int(_engine.call("catalog", "parallelism"))

    @property
    def defaultMinPartitions(self) -> int:
        return min(self.defaultParallelism, 2)

    def getConf(self) -> SparkConf:
        return SparkConf().setAll(self._conf.getAll())

    def setLogLevel(self, logLevel: str) -> None:
        """The engine keeps no log, so the level is only checked."""
        if logLevel.upper() not in _LOG_LEVELS:
            raise IllegalArgumentException(f"The log level {logLevel} is not one of {', '.join(_LOG_LEVELS)}.")

    def stop(self) -> None:
        SparkContext._active_spark_context = None
        _engine.call("catalog", "stop")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def __getattr__(self, name: str) -> Any:
        raise missing_attribute("SparkContext", name)

    def __repr__(self) -> str:
        return f"<SparkContext master={self.master} appName={self.appName}>"
