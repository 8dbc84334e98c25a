"""Running a DataFrame, and keeping it in the cache or the catalog."""

from collections.abc import Iterator
from typing import Any, Self, overload

from pyspark import _engine
from pyspark._engine import Json
from pyspark.errors import IllegalArgumentException, PySparkValueError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql import _expr
from pyspark.sql._names import split_name
from pyspark.sql._values import decoder
from pyspark.sql.classic.frame import Frame
from pyspark.sql.types import Row
from pyspark.storagelevel import StorageLevel

_EXPLAIN_MODES = ("simple", "extended", "codegen", "cost", "formatted")


class Actions(Frame):
    def _collect(self, plan: Json) -> list[Row]:
        """Runs a plan that has this DataFrame's schema."""
        return list(map(decoder(self._fresh_schema()), _engine.call("frame", "collect", plan=plan)))

    def collect(self) -> list[Row]:
        return self._collect(self._plan)

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[Row]:
        return iter(self.collect())

    def take(self, num: int) -> list[Row]:
        return self._collect(self._step("limit", count=_expr.literal(num)))

    def tail(self, num: int) -> list[Row]:
        return self._collect(self._step("tail", count=num))

    @overload
    def head(self) -> Row | None: ...
    @overload
    def head(self, n: int) -> list[Row]: ...
    def head(self, n: int | None = None) -> Row | list[Row] | None:
        return self.first() if n is None else self.take(n)

    def first(self) -> Row | None:
        return next(iter(self.take(1)), None)

    def count(self) -> int:
        return int(self._ask("count"))

    def isEmpty(self) -> bool:
        return not _engine.call("frame", "count", plan=self._step("limit", count=_expr.literal(1)))

    def show(self, n: int = 20, truncate: bool | int = True, vertical: bool = False) -> None:
        if not isinstance(n, int) or isinstance(n, bool):
            raise wrong_type("n", "int", n)
        if not isinstance(vertical, bool):
            raise wrong_type("vertical", "bool", vertical)
        try:
            width = 20 if truncate is True else int(truncate)
        except ValueError:
            raise wrong_type("truncate", "bool or int", truncate) from None
        text = self._ask("show", rows=min(max(n, 0), 2**31 - 2), truncate=max(width, 0), vertical=vertical)
        print(text)

    def toPandas(self) -> Any:
        from pyspark.sql.pandas._conversion import to_pandas

        return to_pandas(self)

    def explain(self, extended: bool | str | None = None, mode: str | None = None) -> None:
        if extended is not None and mode is not None:
            raise PySparkValueError("Give `extended` or `mode`, not both.", "CANNOT_SET_TOGETHER")
        chosen = extended if isinstance(extended, str) else mode or ("extended" if extended else "simple")
        if chosen.lower() not in _EXPLAIN_MODES:
            raise IllegalArgumentException(f"The mode {chosen} is not one of {', '.join(_EXPLAIN_MODES)}.")
        print(self._ask("explain", mode=chosen.lower()))

    def isLocal(self) -> bool:
        operators = self._ask("explain", mode="simple").strip().splitlines()[1:]
        return len(operators) == 1 and operators[0].startswith(("LocalTableScan", "CommandResult"))

    @property
    def isStreaming(self) -> bool:
        return False

    def inputFiles(self) -> list[str]:
        return list(self._ask("input_files"))

    def semanticHash(self) -> int:
        return int(self._ask("semantic_hash"))

    def sameSemantics(self, other: "Actions") -> bool:
        if not isinstance(other, Actions):
            raise wrong_type("other", "DataFrame", other)
        return self.semanticHash() == other.semanticHash()

    def cache(self) -> Self:
        return self.persist()

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_AND_DISK_DESER) -> Self:
        _engine.call("frame", "persist", frame=self._id, level=storageLevel._name())
        return self

    def unpersist(self, blocking: bool = False) -> Self:
        _engine.call("frame", "unpersist", frame=self._id)
        return self

    @property
    def storageLevel(self) -> StorageLevel:
        return StorageLevel._from_name(_engine.call("frame", "storage_level", frame=self._id))

    @property
    def is_cached(self) -> bool:
        return self.storageLevel != StorageLevel.NONE

    def checkpoint(self, eager: bool = True) -> Self:
        return self._from_frame(self._ask("materialize"), self._session)

    def localCheckpoint(self, eager: bool = True, storageLevel: StorageLevel | None = None) -> Self:
        return self.checkpoint(eager)

    def _create_view(self, name: str, scope: str, mode: str) -> None:
        self._session._command("create_view", name=split_name(name), scope=scope, mode=mode, query=self._plan)

    def createTempView(self, name: str) -> None:
        self._create_view(name, "temporary", "error")

    def createOrReplaceTempView(self, name: str) -> None:
        self._create_view(name, "temporary", "overwrite")

    registerTempTable = createOrReplaceTempView

    def createGlobalTempView(self, name: str) -> None:
        self._create_view(name, "global_temporary", "error")

    def createOrReplaceGlobalTempView(self, name: str) -> None:
        self._create_view(name, "global_temporary", "overwrite")
