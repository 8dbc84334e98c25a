"""Files given to `addFile`, as tasks find them."""

import importlib
import os
import sys
from typing import ClassVar


class SparkFiles:
    _root: ClassVar[str | None] = None
    _modules: ClassVar[list[str]] = []

    @classmethod
    def get(cls, filename: str) -> str:
        return os.path.join(cls.getRootDirectory(), filename)

    @classmethod
    def getRootDirectory(cls) -> str:
        if cls._root is None:
            import tempfile

            cls._root = tempfile.mkdtemp(prefix="spark-files-")
        return cls._root

    @classmethod
    def _add(cls, path: str, how: str, listed: list[str]) -> str:
        """`how` names the function of shutil that brings the file over."""
        import shutil

        from pyspark import _places, _urls

        source, _, alias = os.fspath(path).removeprefix("file://").removeprefix("file:").partition("#")
        is_remote = _urls.is_url(source)
        name = _urls.file_name(source) if is_remote else os.path.basename(source.rstrip("/"))
        target, uri = cls.get(alias or name), source if is_remote else f"file:{os.path.abspath(source)}"
        if uri not in listed:
            if source.startswith(("dbfs:", "hdfs:")):
                source = _places.stored(source)
            getattr(shutil, how)(_urls.local_copy(source) if is_remote else source, target)
            listed.append(uri)
        return target

    @classmethod
    def _add_module(cls, path: str) -> None:
        entry = cls.getRootDirectory() if path.endswith(".py") else path
        cls._modules.append(entry)
        sys.path.insert(1, entry)
        importlib.invalidate_caches()
