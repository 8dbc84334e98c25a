"""Reads the text files of this folder."""

import os
import re
from collections.abc import Iterable
from functools import cache
from typing import Any

# By class, then by member. The module's own functions are under the class "", and a class's text is its member "".
Texts = dict[str, dict[str, str]]

ANY_CLASS = "*"
PYTHON_PROMPT = ">>> "
SQL_PROMPT = "sql> "


def read(files: Iterable[str]) -> Texts:
    """A name that is in several files gets the paragraphs of all, then their examples."""
    texts: Texts = {}
    for file in files:
        for owners, names, text in _entries(file):
            text = with_samples(text)
            for owner in owners:
                known = texts.setdefault(owner, {})
                for name in names:
                    known[name] = _merged(known[name], text) if name in known else text
    return texts


def with_samples(text: str) -> str:
    """Starts an example with the imports and the sample data that it names, so that it runs by itself."""
    prose, prompt, example = text.partition(PYTHON_PROMPT)
    if not example:
        return text
    samples, pattern = _samples()
    used = set(pattern.findall(example))
    used.update(*(pattern.findall(samples[name]) for name in list(used)))
    lines = [samples[name] for name in samples if name in used] + [prompt + example]
    # The example's own imports go with those of the samples.
    imports = re.match(r"(>>> (from|import) .*\n)*", lines[-1])
    first = imports[0] if imports else ""
    lines[-1] = lines[-1].removeprefix(first)
    return prose + first + "\n".join(lines)


def _entries(file: str) -> Iterable[tuple[list[str], list[str], str]]:
    owners = [""]
    for entry in f"\n{_content(file)}".split("\n#")[1:]:
        heading, _, text = entry.partition("\n")
        if heading.startswith("#"):
            yield owners, heading[1:].split(), text.strip()
        else:
            owners = heading.split()
            yield owners, [""], text.strip()


def _merged(first: str, second: str) -> str:
    prose, prompt, example = first.partition(PYTHON_PROMPT)
    return "\n\n".join(filter(None, [prose.strip(), second, prompt + example]))


@cache
def _samples() -> tuple[dict[str, str], re.Pattern[str]]:
    samples = {names[0]: text for _, names, text in _entries("samples")}
    return samples, re.compile(rf"""(?<![\w./"'])({"|".join(samples)})\b""")


def _content(file: str) -> str:
    # Through the loader, since the package is a zip file in the browser.
    loader: Any = __spec__.loader
    content: bytes = loader.get_data(os.path.join(os.path.dirname(__file__), *f"{file}.txt".split("/")))
    return content.decode().replace("\r\n", "\n")
