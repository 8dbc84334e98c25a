"""Columns, literals, conditions, sort orders, hashes and facts about the session."""

from typing import TYPE_CHECKING, Any

from pyspark.errors import PySparkValueError
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql.classic.column import Column, ColumnOrName, column_expr, require_column
from pyspark.sql.functions._calls import invoke, lit, optional, or_literal, unary

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame

crc32 = unary("crc32")
isnotnull = unary("isnotnull")
isnull = unary("isnull")
md5 = unary("md5")
nullifzero = unary("nullifzero")
sha = unary("sha")
sha1 = unary("sha1")
typeof = unary("typeof")
unwrap_udt = unary("unwrap_udt")
zeroifnull = unary("zeroifnull")


def aes_decrypt(
    input: ColumnOrName,
    key: ColumnOrName,
    mode: ColumnOrName | None = None,
    padding: ColumnOrName | None = None,
    aad: ColumnOrName | None = None,
) -> Column:
    return invoke(
        "aes_decrypt", input, key, or_literal(mode, "GCM"), or_literal(padding, "DEFAULT"), or_literal(aad, "")
    )


def try_aes_decrypt(
    input: ColumnOrName,
    key: ColumnOrName,
    mode: ColumnOrName | None = None,
    padding: ColumnOrName | None = None,
    aad: ColumnOrName | None = None,
) -> Column:
    return invoke(
        "try_aes_decrypt", input, key, or_literal(mode, "GCM"), or_literal(padding, "DEFAULT"), or_literal(aad, "")
    )


def aes_encrypt(
    input: ColumnOrName,
    key: ColumnOrName,
    mode: ColumnOrName | None = None,
    padding: ColumnOrName | None = None,
    iv: ColumnOrName | None = None,
    aad: ColumnOrName | None = None,
) -> Column:
    return invoke(
        "aes_encrypt",
        input,
        key,
        or_literal(mode, "GCM"),
        or_literal(padding, "DEFAULT"),
        or_literal(iv, ""),
        or_literal(aad, ""),
    )


def assert_true(col: ColumnOrName, errMsg: Column | str | None = None) -> Column:
    return invoke("assert_true", col, optional(errMsg))


def raise_error(errMsg: Column | str) -> Column:
    return invoke("raise_error", lit(errMsg))


def coalesce(*cols: ColumnOrName) -> Column:
    return invoke("coalesce", *cols)


def hash(*cols: ColumnOrName) -> Column:
    return invoke("hash", *cols)


def xxhash64(*cols: ColumnOrName) -> Column:
    return invoke("xxhash64", *cols)


def current_catalog() -> Column:
    return invoke("current_catalog")


def current_database() -> Column:
    return invoke("current_database")


def current_schema() -> Column:
    return invoke("current_schema")


def current_user() -> Column:
    return invoke("current_user")


def session_user() -> Column:
    return invoke("session_user")


def user() -> Column:
    return invoke("user")


def version() -> Column:
    return invoke("version")


def equal_null(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("equal_null", col1, col2)


def ifnull(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("ifnull", col1, col2)


def nullif(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("nullif", col1, col2)


def nvl(col1: ColumnOrName, col2: ColumnOrName) -> Column:
    return invoke("nvl", col1, col2)


def nvl2(col1: ColumnOrName, col2: ColumnOrName, col3: ColumnOrName) -> Column:
    return invoke("nvl2", col1, col2, col3)


def input_file_block_length() -> Column:
    return invoke("input_file_block_length")


def input_file_block_start() -> Column:
    return invoke("input_file_block_start")


def input_file_name() -> Column:
    return invoke("input_file_name")


def monotonically_increasing_id() -> Column:
    return invoke("monotonically_increasing_id")


def spark_partition_id() -> Column:
    return invoke("spark_partition_id")


def sha2(col: ColumnOrName, numBits: Column | int) -> Column:
    return invoke("sha2", col, lit(numBits))


def uuid(seed: Column | int | None = None) -> Column:
    return invoke("uuid", optional(seed))


def col(col: str) -> Column:
    if not isinstance(col, str):
        raise wrong_type("col", "str", col)
    return Column(column_expr(col))


column = col


def expr(str: str) -> Column:
    return Column({"sql": str})


def when(condition: Column, value: Any) -> Column:
    require_column("condition", condition)
    return invoke("when", condition, lit(value))


def broadcast(df: "DataFrame") -> "DataFrame":
    return df.hint("broadcast")


def call_function(funcName: str, *cols: ColumnOrName) -> Column:
    return invoke(funcName, *cols)


def call_udf(udfName: str, *cols: ColumnOrName) -> Column:
    return invoke(udfName, *cols)


def _extreme(name: str, cols: tuple[ColumnOrName, ...]) -> Column:
    if len(cols) < 2:
        raise PySparkValueError(f"{name}() takes at least two columns.", "WRONG_NUM_COLUMNS")
    return invoke(name, *cols)


def greatest(*cols: ColumnOrName) -> Column:
    return _extreme("greatest", cols)


def least(*cols: ColumnOrName) -> Column:
    return _extreme("least", cols)


def asc(col: ColumnOrName) -> Column:
    return Column(column_expr(col)).asc()


def asc_nulls_first(col: ColumnOrName) -> Column:
    return Column(column_expr(col)).asc_nulls_first()


def asc_nulls_last(col: ColumnOrName) -> Column:
    return Column(column_expr(col)).asc_nulls_last()


def desc(col: ColumnOrName) -> Column:
    return Column(column_expr(col)).desc()


def desc_nulls_first(col: ColumnOrName) -> Column:
    return Column(column_expr(col)).desc_nulls_first()


def desc_nulls_last(col: ColumnOrName) -> Column:
    return Column(column_expr(col)).desc_nulls_last()
