"""An expression as the repr of a Column shows it."""

from collections.abc import Callable, Iterable
from typing import Any

from pyspark._engine import Json
from pyspark.sql._names import quote
from pyspark.sql._values import decoder
from pyspark.sql.types.nested import type_sql
from pyspark.sql.types.parsing import from_json

_SPELLINGS = {"not": "!", "isnull": "isNull", "isnotnull": "isNotNull"}


def text(expr: Json) -> str:
    [(kind, body)] = expr.items()
    return _WRITERS[kind](body) if kind in _WRITERS else f"{kind.replace('_', '')}()"


def _list(exprs: Iterable[Json]) -> str:
    return ", ".join(map(text, exprs))


def _literal(literal: Json) -> str:
    value = decoder(from_json(literal["type"]))(literal["value"])
    if isinstance(value, str):
        return f"'{value}'"
    if isinstance(value, bool):
        return str(value).lower()
    return "NULL" if value is None else f"{value}{'L' * (literal['type'] == 'long')}"


def _call(call: Json) -> str:
    # A UDF goes by its name and a serial number.
    name, args = call["name"].partition("#")[0], call["args"]
    if name != "when":
        return f"{_SPELLINGS.get(name, name)}({_list(args)})"
    branches = "".join(f" WHEN {text(a)} THEN {text(b)}" for a, b in zip(args[::2], args[1::2], strict=False))
    return f"CASE{branches}{f' ELSE {text(args[-1])}' if len(args) % 2 else ''} END"


def _names(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"({', '.join(names)})"


def _sort_key(key: Json) -> str:
    nulls_first = not key["descending"] if key.get("nulls_first") is None else key["nulls_first"]
    return f"{text(key['expr'])} {'DESC' if key['descending'] else 'ASC'} NULLS {'FIRST' if nulls_first else 'LAST'}"


def _bound(bound: Json | str) -> str:
    return bound.replace("_", " ").upper() if isinstance(bound, str) else text(bound["following"])


def _over(over: Json) -> str:
    window, clauses = over["window"], []
    if window.get("partition_by"):
        clauses.append(f"PARTITION BY {_list(window['partition_by'])}")
    if window.get("order_by"):
        clauses.append(f"ORDER BY {', '.join(map(_sort_key, window['order_by']))}")
    if frame := window.get("frame"):
        unit = "ROWS" if frame["rows"] else "RANGE"
        clauses.append(f"{unit} BETWEEN {_bound(frame['start'])} AND {_bound(frame['end'])}")
    return f"{text(over['function'])} OVER ({' '.join(clauses)})"


def _update_field(update: Json) -> str:
    target = f"{text(update['base'])}, {'.'.join(update['path'])}"
    return f"update_field({target}, {text(update['value'])})" if update["value"] else f"drop_field({target})"


_WRITERS: dict[str, Callable[[Any], str]] = {
    "literal": _literal,
    "column": lambda column: ".".join(column["name"]),
    "frame_column": lambda column: ".".join(quote(part) if "." in part else part for part in column["name"]),
    "star": lambda star: "resolvedstar()" if "frame" in star else ".".join([*star["target"], "*"]),
    "call": _call,
    "cast": lambda cast: f"{'TRY_' * cast['lenient']}CAST({text(cast['expr'])} AS {type_sql(from_json(cast['to']))})",
    "alias": lambda alias: f"{text(alias['expr'])} AS {_names(alias['names'])}",
    "extract": lambda extract: f"{text(extract['base'])}[{text(extract['key'])}]",
    "update_field": _update_field,
    "over": _over,
    "lambda": lambda function: f"{_names(function['parameters'])} -> {text(function['body'])}",
    "named_argument": lambda argument: f"{argument['name']} => {text(argument['value'])}",
    "ordered": _sort_key,
    "sql": str,
}
