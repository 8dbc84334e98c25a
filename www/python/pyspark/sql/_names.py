"""Dotted names and their backticks."""

import re

from pyspark.errors import AnalysisException

_PART = re.compile(r"`((?:[^`]|``)*)`|([^.`]+)")


def split_name(text: str) -> list[str]:
    """`a.b` is two parts, unless backticks enclose the dot."""
    if "." not in text and "`" not in text:
        return [text]
    matches = list(_PART.finditer(text))
    if ".".join(match[0] for match in matches) != text:
        message = f"The name {text} has a stray dot or backtick. Put backticks around a name that contains a dot."
        raise AnalysisException(message, "INVALID_ATTRIBUTE_NAME_SYNTAX", {"name": text})
    return [match[2] or match[1].replace("``", "`") for match in matches]


def quote(name: str) -> str:
    return f"`{name.replace('`', '``')}`"


def quote_if_needed(name: str) -> str:
    return name if name.isascii() and name.isidentifier() else quote(name)


def quote_text(text: str) -> str:
    """A string as an SQL literal."""
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"
