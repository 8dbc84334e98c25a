"""Named metrics over the rows of a DataFrame."""

from typing import TYPE_CHECKING, Any

from pyspark.errors import PySparkAssertionError

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


class Observation:
    """The metrics are computed by a job of their own, when they are first read."""

    def __init__(self, name: str | None = None) -> None:
        self._metrics: DataFrame | None = None
        self._values: dict[str, Any] | None = None

    def _attach(self, metrics: "DataFrame") -> None:
        if self._metrics is not None:
            raise PySparkAssertionError("An Observation serves one DataFrame only.", "REUSE_OBSERVATION")
        self._metrics = metrics

    @property
    def get(self) -> dict[str, Any]:
        if self._metrics is None:
            raise PySparkAssertionError("Call DataFrame.observe first.", "NO_OBSERVE_BEFORE_GET")
        if self._values is None:
            self._values = self._metrics.collect()[0].asDict()
        return self._values
