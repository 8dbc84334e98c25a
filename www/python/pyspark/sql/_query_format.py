"""`spark.sql("SELECT {df.a} FROM {df}", df=df)`."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from string import Formatter
from typing import Any

from pyspark.errors import PySparkValueError
from pyspark.sql._names import quote, quote_text
from pyspark.sql.classic.column import Column
from pyspark.sql.dataframe import DataFrame

_view_numbers = count()


class _QueryFormatter(Formatter):
    def __init__(self) -> None:
        self.views: dict[DataFrame, str] = {}

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, DataFrame):
            if value not in self.views:
                name = f"_pyspark_{next(_view_numbers)}"
                value.createOrReplaceTempView(name)
                self.views[value] = name
            return self.views[value]
        if isinstance(value, Column):
            column = value._expr.get("column") or value._expr.get("frame_column")
            if not column:
                raise PySparkValueError(f"{value} is not a plain column.", "VALUE_NOT_PLAIN_COLUMN_REFERENCE")
            return ".".join(map(quote, column["name"]))
        return quote_text(value) if isinstance(value, str) else format(value, format_spec)


@contextmanager
def formatted(query: str, values: dict[str, Any]) -> Iterator[str]:
    """The text of the query, for as long as the views that stand for its DataFrames exist."""
    formatter = _QueryFormatter()
    try:
        yield formatter.vformat(query, (), values)
    finally:
        for df, name in formatter.views.items():
            df.sparkSession.catalog.dropTempView(name)
