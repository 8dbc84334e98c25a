"""The entry point to DataFrames and SQL."""

import sys
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pyspark import _engine
from pyspark._engine import Json
from pyspark._unsupported import missing_attribute, refuse
from pyspark.conf import SparkConf
from pyspark.context import SparkContext
from pyspark.core.rdd import RDD
from pyspark.errors import PySparkRuntimeError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql._local import local_plan
from pyspark.sql._names import split_name
from pyspark.sql._rdds import frame_of
from pyspark.sql.catalog import Catalog
from pyspark.sql.classic.column import value_expr
from pyspark.sql.conf import RuntimeConfig, setting_text
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.readwriter import DataFrameReader
from pyspark.sql.types import StructType
from pyspark.sql.types.parsing import as_fields
from pyspark.sql.udf import UDFRegistration
from pyspark.sql.udtf import UDTFRegistration
from pyspark.version import __version__

if TYPE_CHECKING:
    from pyspark.sql.tvf import TableValuedFunction


class _NewBuilder:
    def __get__(self, instance: object, owner: object) -> "SparkSession.Builder":
        return SparkSession.Builder()


class SparkSession:
    """Every session is a view of the one engine, and so of the same tables and settings."""

    class Builder:
        def __init__(self) -> None:
            self._options: dict[str, str] = {}

        def config(
            self,
            key: str | None = None,
            value: object = None,
            conf: SparkConf | None = None,
            *,
            map: dict[str, Any] | None = None,
        ) -> Self:
            pairs = conf.getAll() if conf else map.items() if map is not None else [(str(key), value)]
            self._options.update((name, setting_text(item)) for name, item in pairs)
            return self

        def master(self, master: str) -> Self:
            return self.config("spark.master", master)

        def appName(self, name: str) -> Self:
            return self.config("spark.app.name", name)

        def enableHiveSupport(self) -> Self:
            return self.config("spark.sql.catalogImplementation", "hive")

        def remote(self, url: str) -> Self:
            raise refuse("Spark Connect")

        def getOrCreate(self) -> "SparkSession":
            context = SparkContext.getOrCreate(SparkConf().setAll(self._options.items()))
            session = SparkSession.getActiveSession() or SparkSession(context)
            # A running context keeps its master, and with it its parallelism.
            for key, value in self._options.items():
                if key != "spark.master":
                    session.conf.set(key, value)
            return session

        create = getOrCreate

    builder = _NewBuilder()
    _active: ClassVar["SparkSession | None"] = None

    def __init__(self, sparkContext: SparkContext) -> None:
        self._context = sparkContext
        if SparkSession.getActiveSession() is None:
            SparkSession._active = self

    @classmethod
    def getActiveSession(cls) -> "SparkSession | None":
        session = SparkSession._active
        return session if session and session._context is SparkContext._active_spark_context else None

    @classmethod
    def active(cls) -> "SparkSession":
        session = cls.getActiveSession()
        if session is None:
            raise PySparkRuntimeError("No session is running.", "NO_ACTIVE_OR_DEFAULT_SESSION")
        return session

    def newSession(self) -> "SparkSession":
        return SparkSession(self.sparkContext)

    @property
    def sparkContext(self) -> SparkContext:
        return SparkContext._active_spark_context or self._context

    _sc = sparkContext

    @property
    def version(self) -> str:
        return __version__

    @cached_property
    def conf(self) -> RuntimeConfig:
        return RuntimeConfig()

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog(self)

    @property
    def read(self) -> DataFrameReader:
        return DataFrameReader(self)

    @property
    def udf(self) -> UDFRegistration:
        return UDFRegistration()

    @property
    def udtf(self) -> UDTFRegistration:
        return UDTFRegistration()

    @property
    def tvf(self) -> "TableValuedFunction":
        from pyspark.sql.tvf import TableValuedFunction

        return TableValuedFunction(self)

    def _resolve(self, plan: Json) -> DataFrame:
        return DataFrame._resolve(plan, self)

    def _command(self, command: str, /, **fields: Any) -> DataFrame:
        frame = _engine.call("frame", "command", command={command: fields} if fields else command)
        return DataFrame._from_frame(frame, self)

    def range(self, start: int, end: int | None = None, step: int = 1, numPartitions: int | None = None) -> DataFrame:
        start, end = (0, start) if end is None else (start, end)
        bounds = {"start": int(start), "end": int(end), "step": int(step)}
        return self._resolve({"range": {**bounds, "partitions": numPartitions}})

    def createDataFrame(
        self,
        data: Iterable[Any] | RDD,
        schema: Any = None,
        samplingRatio: float | None = None,
        verifySchema: bool = True,
    ) -> DataFrame:
        if isinstance(data, DataFrame):
            raise wrong_type("data", "rows", data)
        if isinstance(data, RDD):
            return DataFrame._from_frame(frame_of(data, schema, samplingRatio, verifySchema), self)
        if "pandas" in sys.modules and isinstance(data, getattr(sys.modules["pandas"], "DataFrame", ())):
            from pyspark.sql.pandas._conversion import from_pandas

            return DataFrame._from_frame(from_pandas(data, schema, verifySchema), self)
        return self._resolve(local_plan(data, schema, verifySchema))

    def emptyDataFrame(self, schema: StructType | str) -> DataFrame:
        return self._resolve({"local": {"fields": as_fields(schema), "rows": []}})

    def table(self, tableName: str) -> DataFrame:
        if not isinstance(tableName, str):
            raise wrong_type("tableName", "str", tableName)
        return self._resolve({"table": {"name": split_name(tableName)}})

    def sql(self, sqlQuery: str, args: dict[str, Any] | list[Any] | None = None, **kwargs: Any) -> DataFrame:
        if not isinstance(sqlQuery, str):
            raise wrong_type("sqlQuery", "str", sqlQuery)
        if kwargs:
            from pyspark.sql._query_format import formatted

            with formatted(sqlQuery, kwargs) as text:
                return self.sql(text, args)
        if not isinstance(args, dict | list | None):
            raise wrong_type("args", "dict or list", args)
        pairs = args.items() if isinstance(args, dict) else enumerate(args or [])
        parameters = {str(name): value_expr(value) for name, value in pairs}
        return DataFrame._from_frame(_engine.call("frame", "sql", text=sqlQuery, parameters=parameters), self)

    def stop(self) -> None:
        self.sparkContext.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def __getattr__(self, name: str) -> Any:
        raise missing_attribute("SparkSession", name)
