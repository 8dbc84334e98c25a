"""Saving and loading. The name of this module is PySpark's.

A saved object is a folder. `metadata/part-00000` holds, as JSON, the version of the format, the class, the uid and
the parameters. What a model has learnt, and any objects inside it, lie beside that.
"""

import json
import os
import shutil
from importlib import import_module
from pathlib import Path
from typing import Any, Self

from pyspark._unsupported import refuse
from pyspark.errors import IllegalArgumentException
from pyspark.ml.linalg import Matrix, MatrixUDT, Vector, VectorUDT
from pyspark.ml.param import Identifiable, Param, ParamMap, Params

__all__ = [
    "DefaultParamsReadable",
    "DefaultParamsReader",
    "DefaultParamsWritable",
    "DefaultParamsWriter",
    "Identifiable",
    "MLReadable",
    "MLReader",
    "MLWritable",
    "MLWriter",
]

_FORMAT = 1
_METADATA = "metadata/part-00000"


def _folder(path: str) -> Path:
    return Path(os.path.abspath(str(path).removeprefix("file://").removeprefix("file:")))


class MLWriter:
    shouldOverwrite = False

    def saveImpl(self, path: str) -> None:
        raise NotImplementedError

    def overwrite(self) -> Self:
        self.shouldOverwrite = True
        return self

    def session(self, sparkSession: object) -> Self:
        return self

    def format(self, source: str) -> Self:
        if source.lower() != "internal":
            raise refuse(f"saving models as {source}")
        return self

    def save(self, path: str) -> None:
        """What was there is only removed once the new folder is whole."""
        target = _folder(path)
        if target.exists() and not self.shouldOverwrite:
            raise IllegalArgumentException(f"{path} already exists. Use write().overwrite().save(path) to replace it.")
        draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}")
        draft.mkdir(parents=True)
        try:
            self.saveImpl(str(draft))
        except BaseException:
            shutil.rmtree(draft)
            raise
        if target.is_dir():
            shutil.rmtree(target)
        target.unlink(missing_ok=True)
        draft.rename(target)


class MLReader:
    def load(self, path: str) -> Any:
        raise NotImplementedError

    def session(self, sparkSession: object) -> Self:
        return self


class MLWritable:
    def write(self) -> MLWriter:
        raise NotImplementedError

    def save(self, path: str) -> None:
        self.write().save(path)


class MLReadable:
    def __class_getitem__(cls, loaded_type: object) -> type[Self]:
        return cls

    @classmethod
    def read(cls) -> MLReader:
        raise NotImplementedError

    @classmethod
    def load(cls, path: str) -> Any:
        return cls.read().load(path)


class DefaultParamsWriter(MLWriter):
    def __init__(self, instance: Any) -> None:
        self.instance = instance

    def saveImpl(self, path: str) -> None:
        instance, folder = self.instance, Path(path)
        saved = {
            "paramMap": _by_name(instance._paramMap),
            "defaultParamMap": _by_name(instance._defaultParamMap),
            "attributes": {name: getattr(instance, name) for name in getattr(instance, "_saved_attributes", ())},
        }
        name = f"{type(instance).__module__}.{type(instance).__name__}"
        _write_metadata(folder, name, uid=instance.uid, **_stored(saved, folder, []))
        if hasattr(instance, "_save_data"):
            instance._save_data(folder)


class DefaultParamsReader(MLReader):
    def __init__(self, cls: type) -> None:
        self.cls = cls

    def load(self, path: str) -> Any:
        folder = _folder(path)
        metadata = _read_metadata(folder)
        saved_class = _class_named(metadata["class"])
        if not issubclass(saved_class, self.cls):
            raise IllegalArgumentException(f"{path} holds a {saved_class.__name__}, not a {self.cls.__name__}.")
        instance = saved_class()._resetUid(metadata["uid"])
        instance._set(**_restored(metadata["paramMap"], folder))
        instance._setDefault(**_restored(metadata["defaultParamMap"], folder))
        vars(instance).update(_restored(metadata["attributes"], folder))
        if hasattr(instance, "_load_data"):
            instance._load_data(folder)
        return instance


class DefaultParamsWritable(MLWritable):
    def write(self) -> MLWriter:
        return DefaultParamsWriter(self)


class DefaultParamsReadable(MLReadable):
    @classmethod
    def read(cls) -> MLReader:
        return DefaultParamsReader(cls)


class Persistent(DefaultParamsReadable, DefaultParamsWritable):
    pass


def _write_metadata(folder: Path, class_name: str, **entries: Any) -> None:
    (folder / _METADATA).parent.mkdir()
    text = json.dumps({"etincelleFormat": _FORMAT, "class": class_name, **entries})
    (folder / _METADATA).write_text(text + "\n", encoding="utf-8")


def _read_metadata(folder: Path) -> dict[str, Any]:
    found = sorted(folder.glob(_METADATA + "*"))
    if not found:
        raise IllegalArgumentException(f"There is no saved model at {folder}.")
    try:
        metadata: dict[str, Any] = json.loads(found[0].read_text(encoding="utf-8"))
    except ValueError:
        raise IllegalArgumentException(f"The saved model at {folder} is damaged.") from None
    if metadata.get("etincelleFormat") != _FORMAT:
        raise refuse("loading a model that Spark or a later version saved")
    return metadata


def _class_named(name: str) -> Any:
    module, _, own_name = name.rpartition(".")
    found = getattr(import_module(module), own_name, None)
    if not isinstance(found, type) or not issubclass(found, Params):
        raise IllegalArgumentException(f"Define the class {name} before loading this model.")
    return found


def _by_name(values: ParamMap) -> dict[str, Any]:
    return {param.name: value for param, value in values.items()}


def _stored(value: Any, folder: Path, parts: list[Params]) -> Any:
    """As JSON. An object with parameters of its own is saved in a numbered folder under `parts`."""
    if isinstance(value, Params):
        if not isinstance(value, MLWritable):
            raise ValueError(f"{type(value).__name__} cannot be saved. Make it inherit from DefaultParamsWritable.")
        parts.append(value)
        value.save(str(folder / "parts" / str(len(parts))))
        return {"$part": len(parts)}
    if isinstance(value, Vector | Matrix):
        return {"$vector" if isinstance(value, Vector) else "$matrix": value.__UDT__.serialize(value)}
    if isinstance(value, dict) and any(isinstance(key, Param) for key in value):
        return {"$params": [[key.parent, key.name, _stored(item, folder, parts)] for key, item in value.items()]}
    if isinstance(value, dict):
        return {key: _stored(item, folder, parts) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_stored(item, folder, parts) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _restored(value: Any, folder: Path) -> Any:
    match value:
        case {"$part": int(number)}:
            part = folder / "parts" / str(number)
            found = _class_named(_read_metadata(part)["class"])
            # A stage keeps the default name of its output, which the next one may read.
            return (found.read() if issubclass(found, Persistent) else found).load(str(part))
        case {"$vector": stored}:
            return VectorUDT().deserialize(stored)
        case {"$matrix": stored}:
            return MatrixUDT().deserialize(stored)
        case {"$params": entries}:
            return {
                Param(Params._dummy(), name, "")._owned_by(uid): _restored(item, folder) for uid, name, item in entries
            }
        case dict():
            return {key: _restored(item, folder) for key, item in value.items()}
        case list():
            return [_restored(item, folder) for item in value]
    return value
