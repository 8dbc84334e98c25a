"""Settings gathered before a context starts."""

from collections.abc import Iterable
from typing import ClassVar, Self

from pyspark.errors import PySparkRuntimeError


class SparkConf:
    # What `spark-submit` was given, while its script runs.
    _submitted: ClassVar[dict[str, str]] = {}

    def __init__(self, loadDefaults: bool = True) -> None:
        self._values: dict[str, str] = dict(self._submitted) if loadDefaults else {}

    def set(self, key: str, value: object) -> Self:
        self._values[key] = str(value)
        return self

    def setIfMissing(self, key: str, value: object) -> Self:
        return self if self.contains(key) else self.set(key, value)

    def setAll(self, pairs: Iterable[tuple[str, object]]) -> Self:
        for key, value in pairs:
            self.set(key, value)
        return self

    def setMaster(self, value: str) -> Self:
        return self.set("spark.master", value)

    def setAppName(self, value: str) -> Self:
        return self.set("spark.app.name", value)

    def setSparkHome(self, value: str) -> Self:
        return self.set("spark.home", value)

    def setExecutorEnv(
        self, key: str | None = None, value: str | None = None, pairs: list[tuple[str, str]] | None = None
    ) -> Self:
        if (key is None) == (pairs is None):
            raise PySparkRuntimeError("Give either a key and a value, or pairs.", "KEY_VALUE_PAIR_REQUIRED")
        return self.setAll((f"spark.executorEnv.{name}", text) for name, text in pairs or [(str(key), str(value))])

    def get(self, key: str, defaultValue: str | None = None) -> str | None:
        return self._values.get(key, defaultValue)

    def getAll(self) -> list[tuple[str, str]]:
        return list(self._values.items())

    def contains(self, key: str) -> bool:
        return key in self._values

    def toDebugString(self) -> str:
        return "\n".join(f"{key}={value}" for key, value in sorted(self._values.items()))
