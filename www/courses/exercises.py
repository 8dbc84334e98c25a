"""Checks a learner's answers against a file of expected values, in the lab or on any Spark.

    check = Checker("lesson.checks.json", language="fr")
    check("total", total)

It needs only Python's standard library. docs/lessons.md describes the file.
"""

import json
import math
import sys
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

VERSION = 1
# No answer is this long, so a wrong one is never fetched whole.
MOST_ROWS = 1000

_WORDS = {
    "correct": ("✓ Correct.", "✓ C’est juste."),
    "waiting": ("○ Not answered yet.", "○ Pas encore de réponse."),
    "wrong": ("✗ Not yet.", "✗ Ce n’est pas encore ça."),
    "progress": ("Exercises solved: {} of {}.", "Exercices réussis\xa0: {} sur {}."),
    "kind": ("The answer should be {}.", "La réponse doit être {}."),
    "call": ("This is a function: call it, with ().", "C’est une fonction\xa0: appelez-la, avec ()."),
    "none": (
        "The value is None. show() and print() display something, and return nothing.",
        "La valeur est None. show() et print() affichent, mais ne renvoient rien.",
    ),
    "columns": ("The columns should be {}. Yours are {}.", "Les colonnes doivent être {}. Les vôtres sont {}."),
    "many": ("There are too many rows or items.", "Il y a trop de lignes ou d’éléments."),
    "few": ("Some rows or items are missing.", "Il manque des lignes ou des éléments."),
    "order": ("The content is right, but not its order.", "Le contenu est bon, mais pas son ordre."),
    "table": ("a DataFrame", "un DataFrame"),
    "list": ("a list or an RDD", "une liste ou un RDD"),
    "dict": ("a dictionary", "un dictionnaire"),
    "number": ("a number", "un nombre"),
    "text": ("a string", "une chaîne de caractères"),
    "truth": ("True or False", "True ou False"),
}


class Checker:
    def __init__(self, path: str | Path, language: str = "en") -> None:
        content = json.loads(Path(path).read_text(encoding="utf-8"))
        if content.get("version") != VERSION:
            raise ValueError(f"{path} has version {content.get('version')}, and this checker reads version {VERSION}.")
        self._exercises: dict[str, dict[str, Any]] = content["exercises"]
        self._language = language
        self._solved: set[str] = set()

    def __call__(self, name: str, answer: object) -> None:
        """Prints whether `answer` is right, and a hint if it is not. `...` stands for no answer."""
        if name not in self._exercises:
            raise ValueError(f"There is no exercise {name!r}. The names are: {', '.join(self._exercises)}.")
        self._solved.discard(name)
        exercise, value = self._exercises[name], plain(answer)
        if answer is ... or ("start" in exercise and _matches(value, exercise["start"], exercise)):
            _say(self._word("waiting"))
        elif _matches(value, exercise["answer"], exercise):
            self._solved.add(name)
            _say(self._word("correct"))
        else:
            _say(self._word("wrong"), self._hint(value, exercise))

    def progress(self) -> None:
        _say(self._word("progress").format(len(self._solved), len(self._exercises)))

    def _hint(self, value: Any, exercise: dict[str, Any]) -> str:
        for mistake in exercise.get("mistakes", ()):
            if _matches(value, mistake["answer"], exercise):
                return self._translated(mistake["hint"])
        expected = exercise["answer"]
        if value is None or callable(value):
            return self._word("none" if value is None else "call")
        if _kind(value) != _kind(expected):
            return self._word("kind").format(self._word(_kind(expected)))
        if _kind(value) == "table" and _items(value, expected) is None:
            return self._word("columns").format(", ".join(expected["columns"]), ", ".join(value["columns"]))
        if _matches(value, expected, {**exercise, "ordered": False}):
            return self._word("order")
        hint = self._translated(exercise.get("hint", ""))
        if _kind(value) in ("table", "list"):
            if surplus := len(_items(value, expected) or ()) - len(_items(expected, expected) or ()):
                return f"{self._word('many' if surplus > 0 else 'few')} {hint}"
        return hint

    def _word(self, key: str) -> str:
        return _WORDS[key][self._language == "fr"]

    def _translated(self, text: str | dict[str, str]) -> str:
        return text if isinstance(text, str) else text.get(self._language) or next(iter(text.values()))


def plain(value: Any) -> Any:
    """A value as the file of checks holds it: `json.dumps(plain(solution))` is an exercise's `answer`."""
    # By class, since a Column or a Row answers to any attribute.
    kind = type(value)
    if hasattr(kind, "printSchema"):
        return {"columns": list(value.columns), "rows": plain(value.take(MOST_ROWS + 1))}
    if hasattr(kind, "getNumPartitions"):
        return plain(value.take(MOST_ROWS + 1))
    if hasattr(kind, "toArray"):
        return plain(value.toArray())
    if hasattr(kind, "tolist"):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value), key=repr)
    if isinstance(value, Decimal):
        return float(value)
    return str(value) if isinstance(value, date) else value


def _kind(value: Any) -> str:
    if isinstance(value, dict):
        return "table" if value.keys() == {"columns", "rows"} else "dict"
    kinds = {bool: "truth", int: "number", float: "number", str: "text", list: "list"}
    return kinds.get(type(value), "other")


def _items(value: Any, expected: Any) -> list[Any] | None:
    """A list's items, or a table's rows with the columns in the expected order. None if it has other columns."""
    if isinstance(value, list):
        return value
    given, wanted = ([name.lower() for name in table["columns"]] for table in (value, expected))
    if sorted(given) != sorted(wanted):
        return None
    return [[row[given.index(name)] for name in wanted] for row in value["rows"]]


def _matches(value: Any, expected: Any, exercise: dict[str, Any]) -> bool:
    tolerance = exercise.get("tolerance", 0)
    if _kind(value) != _kind(expected) or _kind(value) not in ("table", "list"):
        return _equal(value, expected, tolerance)
    given, wanted = _items(value, expected), list(_items(expected, expected) or ())
    if given is None or len(given) != len(wanted):
        return False
    if exercise.get("ordered"):
        return _equal(given, wanted, tolerance)
    for item in given:
        place = next((place for place, other in enumerate(wanted) if _equal(item, other, tolerance)), None)
        if place is None:
            return False
        del wanted[place]
    return True


def _equal(value: Any, expected: Any, tolerance: float) -> bool:
    if _kind(value) != _kind(expected):
        return False
    if isinstance(value, list):
        return len(value) == len(expected) and all(map(_equal, value, expected, [tolerance] * len(value)))
    if isinstance(value, dict):
        return value.keys() == expected.keys() and all(_equal(value[key], expected[key], tolerance) for key in value)
    if _kind(value) == "number" and float in (type(value), type(expected)):
        both_nan = math.isnan(value) and math.isnan(expected)
        return both_nan or math.isclose(value, expected, abs_tol=tolerance)
    return type(value) is type(expected) and bool(value == expected)


def _say(*parts: str) -> None:
    # A Windows console may not have the marks.
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(" ".join(parts).encode(encoding, "ignore").decode(encoding).strip())
