"""The settings of a running session."""

from typing import Any

from pyspark import _engine
from pyspark.errors import SparkNoSuchElementException

_NO_DEFAULT: Any = object()


class RuntimeConfig:
    def set(self, key: str, value: str | int | bool) -> None:
        _engine.call("catalog", "set_conf", key=key, value=setting_text(value))

    def unset(self, key: str) -> None:
        _engine.call("catalog", "set_conf", key=key, value=None)

    def get(self, key: str, default: str | None = _NO_DEFAULT) -> Any:
        if default is not _NO_DEFAULT:
            return self.getAll.get(key, default)
        value = _engine.call("catalog", "get_conf", key=key)
        if value is None:
            raise SparkNoSuchElementException(f'The setting "{key}" has no value.', "SQL_CONF_NOT_FOUND")
        return value

    @property
    def getAll(self) -> dict[str, str]:
        return dict(_engine.call("catalog", "all_conf"))

    def isModifiable(self, key: str) -> bool:
        return key.startswith("spark.sql.") and key not in (
            "spark.sql.warehouse.dir",
            "spark.sql.catalogImplementation",
        )


def session_zone() -> str:
    return str(RuntimeConfig().get("spark.sql.session.timeZone"))


def setting_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
