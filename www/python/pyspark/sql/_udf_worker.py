"""Evaluates a UDF on an executor, for one batch of rows."""

import json
from typing import Any

from pyspark._worker import Pickle
from pyspark.sql._values import decoder, encoder
from pyspark.sql.types import StringType
from pyspark.sql.types.parsing import from_json


def evaluate(pickles: list[Pickle], parts: list[bytes]) -> list[bytes]:
    function, keywords, result_type = pickles[0].load()
    request = json.loads(parts[0])
    types = list(map(from_json, request["types"]))
    columns = [map(decoder(kind), cells) for kind, cells in zip(types, request["columns"], strict=True)]
    rows = zip(*columns, strict=True) if columns else [()] * request["rows"]
    if keywords:
        plain = len(columns) - len(keywords)
        results = [function(*row[:plain], **dict(zip(keywords, row[plain:], strict=True))) for row in rows]
    else:
        results = [function(*row) for row in rows]
    if any(kind.__module__ == "numpy" for kind in set(map(type, results))):
        results = [value.tolist() if type(value).__module__ == "numpy" else value for value in results]
    if isinstance(result_type, StringType):
        results = [value if value is None or type(value) is str else _as_java_prints(value) for value in results]
    # As in Spark, a result of another type than the declared one is null.
    return [json.dumps(list(map(encoder(result_type, verify=False), results))).encode()]


def _as_java_prints(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_java_prints, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_as_java_prints(k)}={_as_java_prints(v)}" for k, v in value.items()) + "}"
    return "null" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
