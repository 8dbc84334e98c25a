"""Text, regular expressions and URLs."""

from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.functions._calls import invoke, lit, number, optional, or_literal, unary

ascii = unary("ascii")
base64 = unary("base64")
bit_length = unary("bit_length")
char = unary("char")
collation = unary("collation")
initcap = unary("initcap")
length = unary("length")
lower = unary("lower")
octet_length = unary("octet_length")
quote = unary("quote")
soundex = unary("soundex")
unbase64 = unary("unbase64")
upper = unary("upper")


def btrim(str: ColumnOrName, trim: ColumnOrName | None = None) -> Column:
    return invoke("btrim", str, trim)


def char_length(str: ColumnOrName) -> Column:
    return invoke("char_length", str)


def character_length(str: ColumnOrName) -> Column:
    return invoke("character_length", str)


def chr(n: ColumnOrName) -> Column:
    return invoke("chr", n)


def lcase(str: ColumnOrName) -> Column:
    return invoke("lcase", str)


def ucase(str: ColumnOrName) -> Column:
    return invoke("ucase", str)


def collate(col: ColumnOrName, collation: Column | str) -> Column:
    return invoke("collate", col, lit(collation))


def concat_ws(sep: Column | str, *cols: ColumnOrName) -> Column:
    return invoke("concat_ws", lit(sep), *cols)


def contains(left: ColumnOrName, right: ColumnOrName) -> Column:
    return invoke("contains", left, right)


def decode(col: ColumnOrName, charset: Column | str) -> Column:
    return invoke("decode", col, lit(charset))


def encode(col: ColumnOrName, charset: Column | str) -> Column:
    return invoke("encode", col, lit(charset))


def elt(*inputs: ColumnOrName) -> Column:
    return invoke("elt", *inputs)


def endswith(str: ColumnOrName, suffix: ColumnOrName) -> Column:
    return invoke("endswith", str, suffix)


def startswith(str: ColumnOrName, prefix: ColumnOrName) -> Column:
    return invoke("startswith", str, prefix)


def find_in_set(str: ColumnOrName, str_array: ColumnOrName) -> Column:
    return invoke("find_in_set", str, str_array)


def format_number(col: ColumnOrName, d: Column | int) -> Column:
    return invoke("format_number", col, lit(d))


def format_string(format: Column | str, *cols: ColumnOrName) -> Column:
    return invoke("format_string", lit(format), *cols)


def printf(format: ColumnOrName, *cols: ColumnOrName) -> Column:
    return invoke("printf", format, *cols)


def ilike(str: ColumnOrName, pattern: ColumnOrName, escapeChar: ColumnOrName | None = None) -> Column:
    return invoke("ilike", str, pattern, escapeChar)


def like(str: ColumnOrName, pattern: ColumnOrName, escapeChar: ColumnOrName | None = None) -> Column:
    return invoke("like", str, pattern, escapeChar)


def instr(str: ColumnOrName, substr: Column | str) -> Column:
    return invoke("instr", str, lit(substr))


def is_valid_utf8(str: ColumnOrName) -> Column:
    return invoke("is_valid_utf8", str)


def make_valid_utf8(str: ColumnOrName) -> Column:
    return invoke("make_valid_utf8", str)


def validate_utf8(str: ColumnOrName) -> Column:
    return invoke("validate_utf8", str)


def try_validate_utf8(str: ColumnOrName) -> Column:
    return invoke("try_validate_utf8", str)


def left(str: ColumnOrName, len: ColumnOrName) -> Column:
    return invoke("left", str, len)


def right(str: ColumnOrName, len: ColumnOrName) -> Column:
    return invoke("right", str, len)


def levenshtein(left: ColumnOrName, right: ColumnOrName, threshold: Column | int | None = None) -> Column:
    return invoke("levenshtein", left, right, optional(threshold))


def locate(substr: Column | str, str: ColumnOrName, pos: Column | int = 1) -> Column:
    return invoke("locate", lit(substr), str, lit(pos))


def lpad(col: ColumnOrName, len: Column | int, pad: Column | str | bytes) -> Column:
    return invoke("lpad", col, lit(len), lit(pad))


def rpad(col: ColumnOrName, len: Column | int, pad: Column | str | bytes) -> Column:
    return invoke("rpad", col, lit(len), lit(pad))


def mask(
    col: ColumnOrName,
    upperChar: ColumnOrName | None = None,
    lowerChar: ColumnOrName | None = None,
    digitChar: ColumnOrName | None = None,
    otherChar: ColumnOrName | None = None,
) -> Column:
    return invoke(
        "mask",
        col,
        or_literal(upperChar, "X"),
        or_literal(lowerChar, "x"),
        or_literal(digitChar, "n"),
        or_literal(otherChar, None),
    )


def overlay(src: ColumnOrName, replace: ColumnOrName, pos: ColumnOrName | int, len: ColumnOrName | int = -1) -> Column:
    return invoke("overlay", src, replace, number(pos), number(len))


def parse_url(url: ColumnOrName, partToExtract: ColumnOrName, key: ColumnOrName | None = None) -> Column:
    return invoke("parse_url", url, partToExtract, key)


def try_parse_url(url: ColumnOrName, partToExtract: ColumnOrName, key: ColumnOrName | None = None) -> Column:
    return invoke("try_parse_url", url, partToExtract, key)


def position(substr: ColumnOrName, str: ColumnOrName, start: ColumnOrName | None = None) -> Column:
    return invoke("position", substr, str, start)


def randstr(length: Column | int, seed: Column | int | None = None) -> Column:
    return invoke("randstr", lit(length), optional(seed))


def regexp(str: ColumnOrName, regexp: ColumnOrName) -> Column:
    return invoke("regexp", str, regexp)


def regexp_count(str: ColumnOrName, regexp: ColumnOrName) -> Column:
    return invoke("regexp_count", str, regexp)


def regexp_like(str: ColumnOrName, regexp: ColumnOrName) -> Column:
    return invoke("regexp_like", str, regexp)


def regexp_substr(str: ColumnOrName, regexp: ColumnOrName) -> Column:
    return invoke("regexp_substr", str, regexp)


def rlike(str: ColumnOrName, regexp: ColumnOrName) -> Column:
    return invoke("rlike", str, regexp)


def regexp_extract(str: ColumnOrName, pattern: Column | str, idx: Column | int) -> Column:
    return invoke("regexp_extract", str, lit(pattern), lit(idx))


def regexp_extract_all(str: ColumnOrName, regexp: ColumnOrName, idx: Column | int | None = None) -> Column:
    return invoke("regexp_extract_all", str, regexp, optional(idx))


def regexp_instr(str: ColumnOrName, regexp: ColumnOrName, idx: Column | int | None = None) -> Column:
    return invoke("regexp_instr", str, regexp, optional(idx))


def regexp_replace(string: ColumnOrName, pattern: Column | str, replacement: Column | str) -> Column:
    return invoke("regexp_replace", string, lit(pattern), lit(replacement))


def repeat(col: ColumnOrName, n: ColumnOrName | int) -> Column:
    return invoke("repeat", col, number(n))


def replace(src: ColumnOrName, search: ColumnOrName, replace: ColumnOrName | None = None) -> Column:
    return invoke("replace", src, search, replace)


def sentences(
    string: ColumnOrName, language: ColumnOrName | None = None, country: ColumnOrName | None = None
) -> Column:
    return invoke("sentences", string, or_literal(language, ""), or_literal(country, ""))


def split(str: ColumnOrName, pattern: Column | str, limit: ColumnOrName | int = -1) -> Column:
    return invoke("split", str, lit(pattern), number(limit))


def split_part(src: ColumnOrName, delimiter: ColumnOrName, partNum: ColumnOrName) -> Column:
    return invoke("split_part", src, delimiter, partNum)


def substr(str: ColumnOrName, pos: ColumnOrName, len: ColumnOrName | None = None) -> Column:
    return invoke("substr", str, pos, len)


def substring(str: ColumnOrName, pos: ColumnOrName | int, len: ColumnOrName | int) -> Column:
    return invoke("substring", str, number(pos), number(len))


def substring_index(str: ColumnOrName, delim: Column | str, count: Column | int) -> Column:
    return invoke("substring_index", str, lit(delim), lit(count))


def to_binary(col: ColumnOrName, format: ColumnOrName | None = None) -> Column:
    return invoke("to_binary", col, format)


def try_to_binary(col: ColumnOrName, format: ColumnOrName | None = None) -> Column:
    return invoke("try_to_binary", col, format)


def to_char(col: ColumnOrName, format: ColumnOrName) -> Column:
    return invoke("to_char", col, format)


def to_number(col: ColumnOrName, format: ColumnOrName) -> Column:
    return invoke("to_number", col, format)


def to_varchar(col: ColumnOrName, format: ColumnOrName) -> Column:
    return invoke("to_varchar", col, format)


def try_to_number(col: ColumnOrName, format: ColumnOrName) -> Column:
    return invoke("try_to_number", col, format)


def translate(srcCol: ColumnOrName, matching: Column | str, replace: Column | str) -> Column:
    return invoke("translate", srcCol, lit(matching), lit(replace))


def try_url_decode(str: ColumnOrName) -> Column:
    return invoke("try_url_decode", str)


def url_decode(str: ColumnOrName) -> Column:
    return invoke("url_decode", str)


def url_encode(str: ColumnOrName) -> Column:
    return invoke("url_encode", str)


def _trimming(name: str, col: ColumnOrName, characters: ColumnOrName | None) -> Column:
    return invoke(name, col) if characters is None else invoke(name, characters, col)


def ltrim(col: ColumnOrName, trim: ColumnOrName | None = None) -> Column:
    return _trimming("ltrim", col, trim)


def rtrim(col: ColumnOrName, trim: ColumnOrName | None = None) -> Column:
    return _trimming("rtrim", col, trim)


def trim(col: ColumnOrName, trim: ColumnOrName | None = None) -> Column:
    return _trimming("trim", col, trim)
