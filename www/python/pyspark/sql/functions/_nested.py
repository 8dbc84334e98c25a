"""Arrays, maps, structs, and the generators that unfold them."""

from typing import Any

from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.functions._calls import invoke, lit, number, optional, or_literal, spread, unary

array_compact = unary("array_compact")
array_distinct = unary("array_distinct")
array_max = unary("array_max")
array_min = unary("array_min")
array_size = unary("array_size")
cardinality = unary("cardinality")
explode = unary("explode")
explode_outer = unary("explode_outer")
flatten = unary("flatten")
inline = unary("inline")
inline_outer = unary("inline_outer")
map_entries = unary("map_entries")
map_from_entries = unary("map_from_entries")
map_keys = unary("map_keys")
map_values = unary("map_values")
posexplode = unary("posexplode")
posexplode_outer = unary("posexplode_outer")
reverse = unary("reverse")
size = unary("size")


def array(*cols: Any) -> Column:
    return invoke("array", *spread(cols))


def create_map(*cols: Any) -> Column:
    return invoke("map", *spread(cols))


def map_concat(*cols: Any) -> Column:
    return invoke("map_concat", *spread(cols))


def struct(*cols: Any) -> Column:
    return invoke("struct", *spread(cols))


def array_append(col: ColumnOrName, value: Any) -> Column:
    return invoke("array_append", col, lit(value))


def array_contains(col: ColumnOrName, value: Any) -> Column:
    return invoke("array_contains", col, lit(value))


def array_position(col: ColumnOrName, value: Any) -> Column:
    return invoke("array_position", col, lit(value))


def array_prepend(col: ColumnOrName, value: Any) -> Column:
    return invoke("array_prepend", col, lit(value))


def array_remove(col: ColumnOrName, element: Any) -> Column:
    return invoke("array_remove", col, lit(element))


def array_except(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("array_except", col1, col2)


def array_intersect(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("array_intersect", col1, col2)


def array_union(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("array_union", col1, col2)


def array_insert(arr: ColumnOrName, pos: ColumnOrName | int, value: Any) -> Column:
    return invoke("array_insert", arr, number(pos), lit(value))


def array_join(col: ColumnOrName, delimiter: Column | str, null_replacement: Column | str | None = None) -> Column:
    return invoke("array_join", col, lit(delimiter), optional(null_replacement))


def array_repeat(col: ColumnOrName, count: ColumnOrName | int) -> Column:
    return invoke("array_repeat", col, number(count))


def arrays_overlap(a1: ColumnOrName, a2: ColumnOrName) -> Column:
    return invoke("arrays_overlap", a1, a2)


def arrays_zip(*cols: ColumnOrName) -> Column:
    return invoke("arrays_zip", *cols)


def concat(*cols: ColumnOrName) -> Column:
    return invoke("concat", *cols)


def element_at(col: ColumnOrName, extraction: Any) -> Column:
    return invoke("element_at", col, lit(extraction))


def try_element_at(col: ColumnOrName, extraction: ColumnOrName) -> Column:
    return invoke("try_element_at", col, extraction)


def get(col: ColumnOrName, index: ColumnOrName | int) -> Column:
    return invoke("get", col, number(index))


def map_contains_key(col: ColumnOrName, value: Any) -> Column:
    return invoke("map_contains_key", col, lit(value))


def map_from_arrays(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("map_from_arrays", col1, col2)


def named_struct(*cols: ColumnOrName) -> Column:
    return invoke("named_struct", *cols)


def sequence(start: ColumnOrName, stop: ColumnOrName, step: ColumnOrName | None = None) -> Column:
    return invoke("sequence", start, stop, step)


def shuffle(col: ColumnOrName, seed: Column | int | None = None) -> Column:
    return invoke("shuffle", col, optional(seed))


def slice(x: ColumnOrName, start: ColumnOrName | int, length: ColumnOrName | int) -> Column:
    return invoke("slice", x, number(start), number(length))


def sort_array(col: ColumnOrName, asc: Column | bool = True) -> Column:
    return invoke("sort_array", col, lit(asc))


def stack(*cols: ColumnOrName) -> Column:
    return invoke("stack", *cols)


def str_to_map(
    text: ColumnOrName, pairDelim: ColumnOrName | None = None, keyValueDelim: ColumnOrName | None = None
) -> Column:
    return invoke("str_to_map", text, or_literal(pairDelim, ","), or_literal(keyValueDelim, ":"))
