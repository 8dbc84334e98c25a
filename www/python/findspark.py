"""What courses call to locate Spark. In the lab, `pyspark` is importable already."""

import os

import pyspark


def find() -> str:
    return os.path.dirname(pyspark.__path__[0])


def init(
    spark_home: str | None = None, python_path: str | None = None, edit_rc: bool = False, edit_profile: bool = False
) -> None:
    """There is nothing to set up."""


def add_packages(packages: str | list[str]) -> None:
    pyspark._engine.note(f"Étincelle has no JVM, so {packages} was not loaded.")


def add_jars(jars: str | list[str]) -> None:
    add_packages(jars)
