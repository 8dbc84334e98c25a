"""An expression over the columns of a DataFrame."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from pyspark._engine import Json
from pyspark.errors import IllegalArgumentException, PySparkAttributeError, PySparkTypeError, PySparkValueError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql import _expr
from pyspark.sql._names import split_name
from pyspark.sql.classic._height import measured
from pyspark.sql.types import CharType, DataType, VarcharType
from pyspark.sql.types.parsing import as_type

if TYPE_CHECKING:
    from pyspark.sql.window import WindowSpec


def _unary(name: str) -> Callable[["Column"], "Column"]:
    return lambda self: Column(_expr.call(name, [self._expr]))


def _binary(name: str) -> Callable[["Column", Any], "Column"]:
    return lambda self, other: Column(_expr.call(name, [self._expr, value_expr(other)]))


def _reflected(name: str) -> Callable[["Column", Any], "Column"]:
    return lambda self, other: Column(_expr.call(name, [value_expr(other), self._expr]))


def _ordering(descending: bool, nulls_first: bool) -> Callable[["Column"], "Column"]:
    def order(self: "Column") -> "Column":
        expr = _expr.sort_key(self._expr)["expr"]
        return Column({"ordered": {"expr": expr, "descending": descending, "nulls_first": nulls_first}})

    return order


class Column:
    def __init__(self, expr: Json) -> None:
        self._expr = measured(expr)

    __neg__, __invert__ = _unary("negative"), _unary("not")
    __add__ = __radd__ = _binary("+")
    __mul__ = __rmul__ = _binary("*")
    __and__ = __rand__ = _binary("and")
    __or__ = __ror__ = _binary("or")
    __sub__, __rsub__ = _binary("-"), _reflected("-")
    __truediv__, __rtruediv__ = _binary("/"), _reflected("/")
    __mod__, __rmod__ = _binary("%"), _reflected("%")
    __pow__, __rpow__ = _binary("power"), _reflected("power")
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")
    eqNullSafe = _binary("<=>")
    bitwiseAND, bitwiseOR, bitwiseXOR = _binary("&"), _binary("|"), _binary("^")
    contains, startswith, endswith = _binary("contains"), _binary("startswith"), _binary("endswith")
    like, ilike, rlike = _binary("like"), _binary("ilike"), _binary("rlike")
    isNull, isNotNull, isNaN = _unary("isnull"), _unary("isnotnull"), _unary("isnan")
    asc = asc_nulls_first = _ordering(descending=False, nulls_first=True)
    desc = desc_nulls_last = _ordering(descending=True, nulls_first=False)
    asc_nulls_last = _ordering(descending=False, nulls_first=False)
    desc_nulls_first = _ordering(descending=True, nulls_first=True)

    def __eq__(self, other: object) -> "Column":  # type: ignore[override]
        return Column(_expr.call("=", [self._expr, value_expr(other)]))

    def __ne__(self, other: object) -> "Column":  # type: ignore[override]
        return Column(_expr.call("not", [(self == other)._expr]))

    def between(self, lowerBound: Any, upperBound: Any) -> "Column":
        within: Column = (self >= lowerBound) & (self <= upperBound)
        return within

    def isin(self, *cols: Any) -> "Column":
        from pyspark.sql.dataframe import DataFrame

        if len(cols) == 1 and isinstance(cols[0], DataFrame):
            call = self._expr.get("call", {})
            values = call["args"] if call.get("name") == "struct" else [self._expr]
            return Column({"in_subquery": {"values": values, "query": cols[0]._plan}})
        return Column(_expr.call("in", [self._expr, *map(value_expr, flatten(cols))]))

    def substr(self, startPos: "int | Column", length: "int | Column") -> "Column":
        if type(startPos) is not type(length):
            raise PySparkTypeError("`startPos` and `length` must be both numbers or both columns.", "NOT_SAME_TYPE")
        return Column(_expr.call("substr", [self._expr, value_expr(startPos), value_expr(length)]))

    def getItem(self, key: Any) -> "Column":
        return self[key]

    def getField(self, name: Any) -> "Column":
        return self[name]

    def __getitem__(self, k: Any) -> "Column":
        if not isinstance(k, slice):
            return Column({"extract": {"base": self._expr, "key": value_expr(k)}})
        if k.step is not None:
            raise PySparkValueError("A slice of a column cannot have a step.", "SLICE_WITH_STEP")
        return self.substr(k.start, k.stop)

    def __getattr__(self, item: str) -> "Column":
        if item.startswith("__") or item == "_expr":
            raise PySparkAttributeError(f"A column has no attribute `{item}`.", "CANNOT_ACCESS_TO_DUNDER")
        return self[item]

    def withField(self, fieldName: str, col: "Column") -> "Column":
        value = require_column("col", col)
        return Column({"update_field": {"base": self._expr, "path": split_name(fieldName), "value": value}})

    def dropFields(self, *fieldNames: str) -> "Column":
        expr = self._expr
        for name in fieldNames:
            expr = {"update_field": {"base": expr, "path": split_name(name), "value": None}}
        return Column(expr)

    def alias(self, *alias: str, metadata: dict[str, Any] | None = None) -> "Column":
        for name in alias or [None]:
            if not isinstance(name, str):
                raise wrong_type("alias", "str", name)
        if metadata is not None and len(alias) > 1:
            raise PySparkValueError("Metadata goes with a single name.", "ONLY_ALLOWED_FOR_SINGLE_COLUMN")
        return Column(_expr.alias(self._expr, *alias, metadata=metadata))

    name = alias

    def cast(self, dataType: DataType | str) -> "Column":
        return Column({"cast": {"expr": self._expr, "to": _cast_target(dataType), "lenient": False}})

    astype = cast

    def try_cast(self, dataType: DataType | str) -> "Column":
        return Column({"cast": {"expr": self._expr, "to": _cast_target(dataType), "lenient": True}})

    def when(self, condition: "Column", value: Any) -> "Column":
        return self._extend_case("when", require_column("condition", condition), value_expr(value))

    def otherwise(self, value: Any) -> "Column":
        return self._extend_case("otherwise", value_expr(value))

    def _extend_case(self, method: str, *more: Json) -> "Column":
        call = self._expr.get("call", {})
        if call.get("name") != "when" or len(call["args"]) % 2:
            raise IllegalArgumentException(f"{method}() must follow when(), and nothing may follow otherwise().")
        return Column(_expr.call("when", [*call["args"], *more]))

    def over(self, window: "WindowSpec") -> "Column":
        from pyspark.sql.window import WindowSpec

        if not isinstance(window, WindowSpec):
            raise wrong_type("window", "WindowSpec", window)
        return Column({"over": {"function": self._expr, "window": window._spec}})

    def transform(self, f: Callable[["Column"], "Column"]) -> "Column":
        return f(self)

    def outer(self) -> "Column":
        return Column(_expr.Outer(self._expr))

    def __iter__(self) -> NoReturn:
        message = "A column cannot be iterated over. Was Python's own max, min or sum called in place of Spark's?"
        raise PySparkTypeError(message, "NOT_ITERABLE")

    def __contains__(self, item: object) -> NoReturn:
        message = "`in` does not work on a column. Use contains(), isin() or array_contains()."
        raise PySparkValueError(message, "CANNOT_APPLY_IN_FOR_COLUMN")

    def __bool__(self) -> NoReturn:
        message = "A column is neither true nor false. Write &, | and ~ for and, or and not, and bracket each side."
        raise PySparkValueError(message, "CANNOT_CONVERT_COLUMN_INTO_BOOL")

    def __repr__(self) -> str:
        from pyspark.sql._expr_text import text

        return f"Column<'{text(self._expr)}'>"


ColumnOrName: TypeAlias = Column | str


def _cast_target(data_type: DataType | str) -> Any:
    return "string" if isinstance(data_type, CharType | VarcharType) else as_type(data_type).jsonValue()


def value_expr(value: Any) -> Json:
    """For a place where a string is a literal."""
    return value._expr if isinstance(value, Column) else _expr.literal(value)


def column_expr(col: ColumnOrName) -> Json:
    """For a place where a string names a column."""
    if isinstance(col, str):
        return _expr.named(col)
    if not isinstance(col, Column):
        raise wrong_type("col", "Column or str", col)
    return col._expr


def column_exprs(cols: Sequence[Any]) -> list[Json]:
    return [column_expr(col) for col in flatten(cols)]


def require_column(name: str, col: Column) -> Json:
    if not isinstance(col, Column):
        raise wrong_type(name, "Column", col)
    return col._expr


def flatten(args: Sequence[Any]) -> list[Any]:
    """Variadic arguments, which may also come as one collection."""
    if len(args) == 1 and isinstance(args[0], Iterable) and not isinstance(args[0], str | bytes | bytearray | Column):
        return list(args[0])
    return list(args)
