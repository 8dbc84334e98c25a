"""The entry points of Spark 1, which older courses still use."""

from typing import Any, Self

from pyspark.context import SparkContext
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.session import SparkSession

_OF_CATALOG = ("cacheTable", "uncacheTable", "clearCache", "refreshTable", "createExternalTable")


class SQLContext:
    """What it does not define, it takes from its session."""

    def __init__(self, sparkContext: SparkContext, sparkSession: SparkSession | None = None) -> None:
        self.sparkSession = sparkSession or SparkSession.builder.getOrCreate()

    @classmethod
    def getOrCreate(cls, sc: SparkContext) -> Self:
        return cls(sc)

    def newSession(self) -> Self:
        return type(self)(self.sparkSession.sparkContext, self.sparkSession.newSession())

    def setConf(self, key: str, value: str | int | bool) -> None:
        self.sparkSession.conf.set(key, value)

    def getConf(self, key: str, *defaultValue: str | None) -> Any:
        return self.sparkSession.conf.get(key, *defaultValue)

    def registerDataFrameAsTable(self, df: DataFrame, tableName: str) -> None:
        df.createOrReplaceTempView(tableName)

    def registerFunction(self, name: str, f: Any, returnType: Any = None) -> Any:
        return self.sparkSession.udf.register(name, f, returnType)

    def dropTempTable(self, tableName: str) -> None:
        self.sparkSession.catalog.dropTempView(tableName)

    def tables(self, dbName: str | None = None) -> DataFrame:
        return self.sparkSession._command("show_tables", database=dbName)

    def tableNames(self, dbName: str | None = None) -> list[str]:
        return [table.name for table in self.sparkSession.catalog.listTables(dbName)]

    def __getattr__(self, name: str) -> Any:
        if name == "sparkSession":
            raise AttributeError(name)
        return getattr(self.sparkSession.catalog if name in _OF_CATALOG else self.sparkSession, name)


class HiveContext(SQLContext): ...
