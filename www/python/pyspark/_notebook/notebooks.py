"""Runs another notebook, from a Jupyter file or from Databricks' source form."""

import json
import os
import re
from typing import Any

from pyspark import _places, _shell

DATABRICKS = "# Databricks notebook source"

_folders: list[str] = []
"""Of the notebooks that are running: their paths start there."""


def find(path: str) -> str:
    """Databricks leaves out the extension, and a dropped file has lost its folders."""
    names = [path, f"{path}.py", f"{path}.ipynb"]
    found = [os.path.join(folder, name) for folder in [*_folders[-1:], ""] for name in names]
    for name in filter(os.path.isfile, found):
        return name
    found = [file for name in names for file in _places.files_named(os.path.basename(name))]
    if len(found) != 1:
        advice = f"It could be {' or '.join(found)}." if found else "Add it to the workspace as a .py file."
        raise FileNotFoundError(f"There is no script or notebook file at {path}. {advice}")
    return found[0]


def run(path: str, variables: dict[str, Any] | None) -> None:
    path = find(path)
    with open(path, encoding="utf-8-sig") as file:
        text = file.read()
    if path.endswith(".ipynb"):
        cells = ["".join(cell["source"]) for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    else:
        text = re.sub(r"^# (MAGIC ?|DBTITLE .*)", "", text.removeprefix(DATABRICKS), flags=re.M)
        cells = re.split(r"^# COMMAND -+$", text, flags=re.M)
    _folders.append(os.path.dirname(os.path.abspath(path)))
    try:
        for cell in cells:
            _shell.evaluate(cell, variables, has_grid=False)
    finally:
        _folders.pop()
