"""Prints what each statement of an SQL file gives, with real PySpark or with ours.

Usage: python transcript.py FILE.sql. A statement ends with a semicolon at the end of a line.
"""

import contextlib
import io
import re
import sys

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession


def statements(text):
    for chunk in re.split(r";[ \t]*$", text, flags=re.MULTILINE):
        statement = "\n".join(line for line in chunk.splitlines() if not line.lstrip().startswith("--")).strip()
        if statement:
            yield statement


def describe(field):
    """Unlike printSchema, it fits the nullability of nested types on one line."""
    return f"{field.name}: {type_text(field.dataType)}{'' if field.nullable else '!'}"


def type_text(kind):
    if kind.typeName() == "struct":
        return f"struct<{', '.join(map(describe, kind.fields))}>"
    if kind.typeName() == "array":
        return f"array<{type_text(kind.elementType)}{'' if kind.containsNull else '!'}>"
    if kind.typeName() == "map":
        return f"map<{type_text(kind.keyType)}, {type_text(kind.valueType)}{'' if kind.valueContainsNull else '!'}>"
    return kind.simpleString()


def rows(df):
    """Cells as `show` words them, strings quoted, without the padding that lets one fault change every line."""
    names = [f"c{n}" for n in range(len(df.columns))]
    cells = [f"concat('\"', c{n}, '\"')" if kind == "string" else f"c{n}" for n, (_, kind) in enumerate(df.dtypes)]
    with contextlib.redirect_stdout(io.StringIO()) as shown:
        df.toDF(*names).selectExpr(*cells).toDF(*names).show(1000, truncate=False, vertical=True)
    records = re.split(r"^-RECORD \d+-*\n", shown.getvalue(), flags=re.MULTILINE)[1:]
    return [[line.partition("| ")[2].rstrip(" ") for line in record.split("\n") if "|" in line] for record in records]


def outcome(spark, statement):
    df = spark.sql(statement)
    if not df.columns:
        return []
    columns, found = [describe(field) for field in df.schema], rows(df)
    if len(found) == 1:
        return [f"{column} => {cell}".rstrip() for column, cell in zip(columns, found[0], strict=True)]
    return columns + [f"| {' | '.join(row)} |" for row in found]


def condition(error):
    """Real Spark wraps some errors in Py4J's, where only the text has the class."""
    named = error.getCondition() if isinstance(error, PySparkException) else None
    found = re.search(r"\[([A-Z][A-Z_0-9.]+)\]", str(error))
    name = named or (found[1] if found else "")
    return "" if name.startswith("_LEGACY") else name


def transcribe(spark, text, explain_errors=False):
    spark.conf.set("spark.sql.session.timeZone", "UTC")
    for statement in statements(text):
        print(f"> {statement}")
        try:
            lines = outcome(spark, statement)
        except Exception as error:
            lines = [f"error {condition(error)}".rstrip()]
            if explain_errors:
                print(f"{statement}\n  {error}", file=sys.stderr)
        print("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        transcribe(SparkSession.builder.master("local[2]").getOrCreate(), file.read(), explain_errors=True)
