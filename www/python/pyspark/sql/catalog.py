"""Databases, tables, views and functions."""

import json
import re
from typing import TYPE_CHECKING, Any, NamedTuple

from pyspark import _engine
from pyspark._engine import Json
from pyspark._unsupported import missing_attribute, refuse
from pyspark.errors import AnalysisException
from pyspark.sql._names import split_name
from pyspark.sql.conf import setting_text
from pyspark.sql.types import StructType
from pyspark.sql.types.parsing import as_fields
from pyspark.storagelevel import StorageLevel

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession

_CATALOG = "spark_catalog"


class CatalogMetadata(NamedTuple):
    name: str
    description: str | None


class Database(NamedTuple):
    name: str
    catalog: str | None
    description: str | None
    locationUri: str


class Table(NamedTuple):
    name: str
    catalog: str | None
    namespace: list[str] | None
    description: str | None
    tableType: str
    isTemporary: bool

    @property
    def database(self) -> str | None:
        return self.namespace[0] if self.namespace else None


class Column(NamedTuple):
    name: str
    description: str | None
    dataType: str
    nullable: bool
    isPartition: bool
    isBucket: bool
    isCluster: bool


class Function(NamedTuple):
    name: str
    catalog: str | None
    namespace: list[str] | None
    description: str | None
    className: str
    isTemporary: bool


class TablePartition(NamedTuple):
    partition: str


class Catalog:
    def __init__(self, sparkSession: "SparkSession") -> None:
        self._session = sparkSession
        self._command = sparkSession._command

    def currentCatalog(self) -> str:
        return _CATALOG

    def setCurrentCatalog(self, catalogName: str) -> None:
        if catalogName != _CATALOG:
            raise refuse(f"catalogs other than {_CATALOG}")

    def listCatalogs(self, pattern: str | None = None) -> list[CatalogMetadata]:
        return [CatalogMetadata(_CATALOG, None)] if _matches(_CATALOG, pattern) else []

    def currentDatabase(self) -> str:
        return str(_engine.call("catalog", "current_database"))

    def setCurrentDatabase(self, dbName: str) -> None:
        self._command("use", database=_database_name(dbName))

    def listDatabases(self, pattern: str | None = None) -> list[Database]:
        found = (info for info in _engine.call("catalog", "databases") if _matches(info["name"], pattern))
        return [Database(info["name"], _CATALOG, info["comment"] or "", info["location"]) for info in found]

    def databaseExists(self, dbName: str) -> bool:
        return any(database.name == _database_name(dbName) for database in self.listDatabases())

    def getDatabase(self, dbName: str) -> Database:
        for database in self.listDatabases():
            if database.name == _database_name(dbName):
                return database
        raise AnalysisException(f"There is no database `{dbName}`.", "SCHEMA_NOT_FOUND")

    def createDatabase(self, dbName: str, ifNotExists: bool = False, properties: dict[str, str] | None = None) -> None:
        name, properties = _database_name(dbName), dict(properties or {})
        comment = properties.pop("comment", None)
        self._command("create_database", name=name, if_not_exists=ifNotExists, comment=comment, properties=properties)

    def dropDatabase(self, dbName: str, ifExists: bool = False, cascade: bool = False) -> None:
        self._command("drop_database", name=_database_name(dbName), if_exists=ifExists, cascade=cascade)

    def listTables(self, dbName: str | None = None, pattern: str | None = None) -> list[Table]:
        found = _engine.call("catalog", "tables", database=dbName and _database_name(dbName))
        return [_table(info) for info in found if _matches(info["name"], pattern)]

    def listViews(self, dbName: str | None = None, pattern: str | None = None) -> list[Table]:
        return [table for table in self.listTables(dbName, pattern) if table.tableType in ("VIEW", "TEMPORARY")]

    def _find(self, name: str, database: str | None = None) -> Json | None:
        parts = [database, name] if database else split_name(name)
        info: Json | None = _engine.call("catalog", "table", name=parts)
        return info

    def _describe(self, name: str, database: str | None = None) -> Json:
        info = self._find(name, database)
        if info is None:
            raise AnalysisException(f"There is no table or view `{name}`.", "TABLE_OR_VIEW_NOT_FOUND")
        return info

    def tableExists(self, tableName: str, dbName: str | None = None) -> bool:
        return self._find(tableName, dbName) is not None

    def getTable(self, tableName: str) -> Table:
        return _table(self._describe(tableName))

    def getTableProperties(self, tableName: str) -> dict[str, str]:
        name = ".".join(f"`{part.replace('`', '``')}`" for part in split_name(tableName))
        described = json.loads(self._session.sql(f"DESCRIBE EXTENDED {name} AS JSON").collect()[0][0])
        options = {f"option.{key}": value for key, value in described.get("storage_properties", {}).items()}
        return {**options, **described.get("table_properties", {})}

    def listColumns(self, tableName: str, dbName: str | None = None) -> list[Column]:
        info = self._describe(tableName, dbName)
        return [
            Column(
                name=field.name,
                description=field.metadata.get("comment"),
                dataType=field.dataType.simpleString(),
                nullable=field.nullable,
                isPartition=field.name in info["partition_by"],
                isBucket=False,
                isCluster=False,
            )
            for field in StructType.fromJson(info)
        ]

    def listPartitions(self, tableName: str) -> list[TablePartition]:
        return [TablePartition(*row) for row in self._command("show_partitions", name=split_name(tableName)).collect()]

    def getCreateTableString(self, tableName: str, asSerde: bool = False) -> str:
        if asSerde:
            raise refuse("Hive SerDe tables")
        return str(self._command("show_create_table", name=split_name(tableName)).collect()[0][0])

    def createTable(
        self,
        tableName: str,
        path: str | None = None,
        source: str | None = None,
        schema: StructType | None = None,
        description: str | None = None,
        **options: object,
    ) -> "DataFrame":
        given = {**options, "path": path}
        self._command(
            "create_table",
            name=split_name(tableName),
            mode="error",
            fields=[] if schema is None else as_fields(schema),
            format=source,
            options={key.lower(): setting_text(value) for key, value in given.items() if value is not None},
            comment=description,
        )
        return self._session.table(tableName)

    createExternalTable = createTable

    def dropTable(self, tableName: str, ifExists: bool = False, purge: bool = False) -> None:
        self._command("drop_table", name=split_name(tableName), view=False, if_exists=ifExists)

    def dropView(self, viewName: str, ifExists: bool = False) -> None:
        self._command("drop_table", name=split_name(viewName), view=True, if_exists=ifExists)

    def dropTempView(self, viewName: str) -> bool:
        return self._drop_temporary([viewName])

    def dropGlobalTempView(self, viewName: str) -> bool:
        return self._drop_temporary(["global_temp", viewName])

    def _drop_temporary(self, name: list[str]) -> bool:
        info = _engine.call("catalog", "table", name=name)
        if info is None or info["kind"] != "TEMPORARY":
            return False
        self._command("drop_table", name=name, view=True, if_exists=True)
        return True

    def truncateTable(self, tableName: str) -> None:
        self._command("truncate", name=split_name(tableName))

    def refreshTable(self, tableName: str) -> None:
        self._command("refresh", name=split_name(tableName))

    recoverPartitions = refreshTable

    def analyzeTable(self, tableName: str, noScan: bool = False) -> None:
        self.refreshTable(tableName)

    def refreshByPath(self, path: str) -> None:
        for table in self.listTables():
            if table.tableType == "EXTERNAL":
                self._command("refresh", name=[table.database, table.name])

    def isCached(self, tableName: str) -> bool:
        return bool(self._describe(tableName)["cached"])

    def cacheTable(self, tableName: str, storageLevel: StorageLevel | None = None) -> None:
        self._command("cache", name=split_name(tableName), lazy=True)

    def uncacheTable(self, tableName: str) -> None:
        self._command("uncache", name=split_name(tableName), if_exists=False)

    def clearCache(self) -> None:
        self._command("clear_cache")

    def listFunctions(self, dbName: str | None = None, pattern: str | None = None) -> list[Function]:
        names = sorted(_engine.call("catalog", "functions"))
        return [Function(name, None, None, None, "", True) for name in names if _matches(name, pattern)]

    def functionExists(self, functionName: str, dbName: str | None = None) -> bool:
        return functionName.lower() in _engine.call("catalog", "functions")

    def getFunction(self, functionName: str) -> Function:
        if not self.functionExists(functionName):
            raise AnalysisException(f"There is no function `{functionName}`.", "UNRESOLVED_ROUTINE")
        return Function(functionName.lower(), None, None, None, "", True)

    def __getattr__(self, name: str) -> Any:
        raise missing_attribute("Catalog", name)


def _database_name(name: str) -> str:
    return split_name(name)[-1].lower()


def _table(info: Json) -> Table:
    temporary = info["kind"] == "TEMPORARY"
    namespace = [info["database"]] if info["database"] else []
    return Table(info["name"], None if temporary else _CATALOG, namespace, info["comment"], info["kind"], temporary)


def _matches(name: str, pattern: str | None) -> bool:
    """In a pattern, `*` is any text and `|` separates choices."""
    if pattern is None:
        return True
    return any(re.fullmatch(choice.replace("*", ".*"), name, re.IGNORECASE) for choice in pattern.strip().split("|"))
