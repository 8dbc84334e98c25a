"""Values that carry their own type."""

from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.functions._calls import invoke, lit, unary

is_variant_null = unary("is_variant_null")
parse_json = unary("parse_json")
schema_of_variant = unary("schema_of_variant")
schema_of_variant_agg = unary("schema_of_variant_agg")
to_variant_object = unary("to_variant_object")
try_parse_json = unary("try_parse_json")


def try_variant_get(v: ColumnOrName, path: Column | str, targetType: str) -> Column:
    return invoke("try_variant_get", v, lit(path), lit(targetType))


def variant_get(v: ColumnOrName, path: Column | str, targetType: str) -> Column:
    return invoke("variant_get", v, lit(path), lit(targetType))
