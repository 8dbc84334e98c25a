"""Saving the models of `pyspark.mllib`, in the folders of `pyspark.ml`. A model is its attributes."""

from pathlib import Path
from typing import Any, Self

from pyspark.errors import IllegalArgumentException
from pyspark.ml.util import MLWriter, _folder, _read_metadata, _restored, _stored, _write_metadata


def _name(owner: type) -> str:
    return f"{owner.__module__}.{owner.__name__}"


class _Writer(MLWriter):
    def __init__(self, model: Any) -> None:
        self._model = model

    def saveImpl(self, path: str) -> None:
        kept = {name: value for name, value in vars(self._model).items() if not isinstance(value, type)}
        attributes = _stored(kept, Path(path), [])
        _write_metadata(Path(path), _name(type(self._model)), attributes=attributes)


class Saved:
    def save(self, sc: object, path: str) -> None:
        folder = _folder(path)
        if folder.is_dir() and not any(folder.iterdir()):
            folder.rmdir()
        if folder.exists():
            raise IllegalArgumentException(f"{path} already exists. Remove it, or choose another folder.")
        _Writer(self).save(path)

    @classmethod
    def load(cls, sc: object, path: str) -> Self:
        metadata = _read_metadata(_folder(path))
        if metadata["class"] != _name(cls):
            raise IllegalArgumentException(f"{path} holds a {metadata['class']}, not a {_name(cls)}.")
        model = cls.__new__(cls)
        vars(model).update(_restored(metadata["attributes"], _folder(path)))
        model._after_load()
        return model

    def _after_load(self) -> None:
        """For the ways in which one of PySpark's loaded models is not quite the one that was saved."""
