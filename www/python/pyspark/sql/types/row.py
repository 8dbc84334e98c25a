"""A row of a DataFrame."""

from collections.abc import Iterable
from typing import Any

from pyspark.errors import PySparkAttributeError, PySparkRuntimeError, PySparkTypeError, PySparkValueError


class Row(tuple[Any, ...]):
    """A tuple with named fields. Made of names alone, it is a factory of such rows."""

    __module__ = "pyspark.sql.types"
    __fields__: list[str]

    def __new__(cls, /, *args: Any, **kwargs: Any) -> "Row":
        if args and kwargs:
            raise PySparkValueError("A Row takes values by position or by name, not both.", "CANNOT_SET_TOGETHER")
        row = tuple.__new__(cls, kwargs.values() if kwargs else args)
        if kwargs:
            row.__dict__["__fields__"] = list(kwargs)
        return row

    def _names(self) -> list[str] | None:
        return self.__dict__.get("__fields__")

    def asDict(self, recursive: bool = False) -> dict[str, Any]:
        names = self._names()
        if names is None:
            raise PySparkTypeError("A Row whose fields have no names cannot become a dict.", "CANNOT_CONVERT_TYPE")
        return dict(zip(names, map(_plain, self) if recursive else self, strict=False))

    def __call__(self, *args: Any) -> "Row":
        if len(args) > len(self):
            raise PySparkValueError(f"{self} has {len(self)} fields, not {len(args)}.", "TOO_MANY_VALUES")
        return _create_row(list(self), args)

    def __contains__(self, item: object) -> bool:
        names = self._names()
        return super().__contains__(item) if names is None else item in names

    def __getitem__(self, item: Any) -> Any:
        if not isinstance(item, str):
            return tuple.__getitem__(self, item)
        names = self._names() or []
        if item not in names:
            raise PySparkValueError(item)
        return tuple.__getitem__(self, names.index(item))

    def __getattr__(self, item: str) -> Any:
        names = self._names() or []
        if item not in names[: len(self)]:
            raise PySparkAttributeError(f"The row has no field `{item}`.", "ATTRIBUTE_NOT_SUPPORTED")
        return tuple.__getitem__(self, names.index(item))

    def __setattr__(self, key: str, value: Any) -> None:
        if key != "__fields__":
            raise PySparkRuntimeError("A Row cannot be changed.", "READ_ONLY")
        self.__dict__[key] = value

    def __reduce__(self) -> tuple[Any, ...]:
        names = self._names()
        return (Row, tuple(self)) if names is None else (_create_row, (names, tuple(self)))

    def __repr__(self) -> str:
        names = self._names()
        if names is None:
            return f"<Row({', '.join(map(repr, self))})>"
        return f"Row({', '.join(f'{name}={value!r}' for name, value in zip(names, self, strict=False))})"


def _create_row(fields: list[str], values: Iterable[Any]) -> Row:
    row = tuple.__new__(Row, values)
    row.__dict__["__fields__"] = fields
    return row


def _plain(value: Any) -> Any:
    if isinstance(value, Row):
        return value.asDict(True)
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return value
