"""The values of a VARIANT column."""

import base64
import json
import re
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from typing import Any, Self

_EPOCH = datetime(1970, 1, 1)
# The engine stores JSON, with `<type text>` for a value whose type JSON would lose.
_STRING_OR_TAG = re.compile(r'"(?:[^"\\]|\\.)*"|<(\w+) ([^>]*)>')
_TAGGED: dict[str, Callable[[str], Any]] = {
    "binary": base64.b64decode,
    "date": lambda days: date(1970, 1, 1) + timedelta(days=int(days)),
    "decimal": Decimal,
    "double": float,
    "float": float,
    "timestamp": lambda micros: _EPOCH.replace(tzinfo=UTC) + timedelta(microseconds=int(micros)),
    "timestamp_ntz": lambda micros: _EPOCH + timedelta(microseconds=int(micros)),
}


class VariantVal:
    def __init__(self, stored: str) -> None:
        self._stored = stored

    @classmethod
    def parseJson(cls, json_str: str) -> Self:
        return cls(_json(json.loads(json_str, parse_float=_number), "UTC", stored=True))

    def toPython(self) -> Any:
        tagged = []

        # A variant holds no bare NaN, so that word can mark the place of each tagged value.
        def set_aside(found: re.Match[str]) -> str:
            if found[1] is None:
                return found[0]
            tagged.append(_TAGGED[found[1]](found[2]))
            return "NaN"

        text = _STRING_OR_TAG.sub(set_aside, self._stored)
        values = iter(tagged)
        return json.loads(text, parse_float=_number, parse_constant=lambda _: next(values))

    def toJson(self, zone_id: str = "UTC") -> str:
        return _json(self.toPython(), zone_id, stored=False)

    def __str__(self) -> str:
        return self.toJson()

    def __repr__(self) -> str:
        return f"VariantVal.parseJson({self.toJson()!r})"


def _number(text: str) -> float | Decimal:
    return float(text) if "e" in text.lower() else Decimal(text)


def _json(value: Any, zone: str, stored: bool) -> str:
    match value:
        case dict():
            entries = (f"{json.dumps(key)}:{_json(item, zone, stored)}" for key, item in sorted(value.items()))
            return f"{{{','.join(entries)}}}"
        case list():
            return f"[{','.join(_json(item, zone, stored) for item in value)}]"
        case float() if stored:
            return f"<double {value}>"
        case Decimal():
            return f"{value:f}"
        case bytes():
            return json.dumps(base64.b64encode(value).decode())
        case datetime() if value.tzinfo and zone != "UTC":
            from zoneinfo import ZoneInfo

            return json.dumps(str(value.astimezone(ZoneInfo(zone))))
        case date():
            return json.dumps(str(value))
    return json.dumps(value)
