"""What a DataFrame is: a plan that the engine has resolved, and its schema."""

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NoReturn, Self

from pyspark import _engine
from pyspark._engine import FrameId, Json
from pyspark._unsupported import missing_attribute
from pyspark.errors import AnalysisException, PySparkIndexError, PySparkRuntimeError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql import _expr
from pyspark.sql._names import quote
from pyspark.sql.classic.column import Column, column_expr, flatten
from pyspark.sql.types import StructType

if TYPE_CHECKING:
    from pyspark.sql.session import SparkSession


class Frame:
    def __init__(self, plan: Json, fields: list[Json] | None, session: "SparkSession") -> None:
        self._plan = plan
        self._known_fields = fields
        self._session = session

    @classmethod
    def _from_frame(cls, frame: Json, session: "SparkSession") -> Self:
        """Takes ownership of a frame that the engine answered with."""
        return cls({"frame": FrameId(frame["id"])}, frame["fields"], session)

    @classmethod
    def _resolve(cls, plan: Json | str, session: "SparkSession") -> Self:
        try:
            return cls._from_frame(_engine.call("frame", "resolve", plan=plan), session)
        except AnalysisException:
            # A correlated subquery only makes sense inside the query that will enclose it.
            if isinstance(plan, dict) and _expr.has_outer(plan):
                return cls(plan, None, session)
            raise

    def _with_plan(self, plan: Json) -> Self:
        return self._resolve(plan, self._session)

    def _step(self, variant: str, /, **fields: Any) -> Json:
        return {variant: {"input": self._plan, **fields}}

    def _derive(self, variant: str, /, **fields: Any) -> Self:
        return self._with_plan(self._step(variant, **fields))

    def _ask(self, request: str, /, **fields: Any) -> Any:
        return _engine.call("frame", request, plan=self._plan, **fields)

    @property
    def _fields(self) -> list[Json]:
        fields: list[Json] = self._ask("schema") if self._known_fields is None else self._known_fields
        return fields

    @property
    def _id(self) -> FrameId:
        if "frame" not in self._plan:
            self._ask("schema")
        frame: FrameId = self._plan["frame"]
        return frame

    @property
    def sparkSession(self) -> "SparkSession":
        return self._session

    @cached_property
    def schema(self) -> StructType:
        return self._fresh_schema()

    def _fresh_schema(self) -> StructType:
        """Programs do change `df.schema` in place, so results are not read through it."""
        return StructType.fromJson({"fields": self._fields})

    @property
    def columns(self) -> list[str]:
        return [field["name"] for field in self._fields]

    @property
    def dtypes(self) -> list[tuple[str, str]]:
        return [(field.name, field.dataType.simpleString()) for field in self._fresh_schema()]

    def printSchema(self, level: int | None = None) -> None:
        print(self._fresh_schema().treeString(level or 0))

    def select(self, *cols: Any) -> Self:
        return self._derive("project", items=[column_expr(col) for col in flatten(cols)])

    def filter(self, condition: Column | str) -> Self:
        if not isinstance(condition, Column | str):
            raise wrong_type("condition", "Column or str", condition)
        return self._derive("filter", condition={"sql": condition} if isinstance(condition, str) else condition._expr)

    where = filter

    def _column(self, name: str) -> Column:
        expr = _expr.named(name)
        if "star" in expr:
            return Column({"star": {**expr["star"], "frame": self._id}} if name == "*" else expr)
        parts = expr["column"]["name"]
        if len(parts) > 1 or self.columns.count(parts[0]) != 1:
            _engine.call("frame", "schema", plan=self._step("project", items=[expr]))
        return Column({"frame_column": {"frame": self._id, "name": parts}})

    def _keys(self, cols: tuple[Any, ...]) -> list[Json]:
        """Grouping keys: names, columns, or positions from 1."""
        return [self._at(col)._expr if type(col) is int else column_expr(col) for col in flatten(cols)]

    def _at(self, position: int) -> Column:
        if position < 1:
            raise PySparkIndexError(
                "Positions of columns start at 1.", "INDEX_NOT_POSITIVE" if position else "ZERO_INDEX"
            )
        return self._column(quote(self.columns[position - 1]))

    def __getitem__(self, item: Any) -> Any:
        if isinstance(item, str):
            return self._column(item)
        if isinstance(item, int):
            return self._column(quote(self.columns[item]))
        if isinstance(item, Column):
            return self.filter(item)
        if isinstance(item, list | tuple):
            return self.select(*item)
        raise wrong_type("item", "Column, int, list, str or tuple", item)

    def __getattr__(self, name: str) -> Column:
        if name == "display" and name not in self.columns:
            # Databricks adds this method, which must not hide a column.
            from pyspark._notebook.displays import display

            return partial(display, self)  # type: ignore[return-value]
        if "_plan" not in self.__dict__ or name not in self.columns:
            raise missing_attribute("DataFrame", name)
        return self._column(quote(name))

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *filter(str.isidentifier, self.columns)})

    def __repr__(self) -> str:
        return f"DataFrame[{', '.join(f'{name}: {kind}' for name, kind in self.dtypes)}]"

    def __copy__(self) -> Self:
        return type(self)(self._plan, self._known_fields, self._session)

    def __reduce__(self) -> NoReturn:
        message = "A DataFrame lives on the driver: it cannot be pickled, nor used in a function that executors run."
        raise PySparkRuntimeError(message, "CONTEXT_ONLY_VALID_ON_DRIVER")
