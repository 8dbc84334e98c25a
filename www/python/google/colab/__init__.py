"""Colab's utilities. Its disk, `/content`, and its Drive are both the workspace."""

from google.colab import drive, files
from pyspark import _places

__all__ = ["drive", "files"]

_places.adopt("/content")


def __getattr__(name: str) -> object:
    from pyspark._unsupported import UnsupportedAttribute

    raise UnsupportedAttribute(f"Étincelle does not support google.colab.{name}.", "UNSUPPORTED_FEATURE")
