"""Reading files and tables into a DataFrame, and writing one out."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

from pyspark import _engine, _places
from pyspark._unsupported import missing_attribute
from pyspark.core.rdd import RDD
from pyspark.errors import AnalysisException, IllegalArgumentException
from pyspark.errors.exceptions.base import wrong_type
from pyspark.sql._names import split_name
from pyspark.sql.classic.column import flatten
from pyspark.sql.conf import setting_text
from pyspark.sql.types import StructType
from pyspark.sql.types.parsing import as_fields

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame
    from pyspark.sql.session import SparkSession

_Schema = StructType | str | None
_RECORD_END = "\x1e"
# Has a reader take a copy of its files, which can then go.
_COPY = "etincelle.copy"
_Names = str | Sequence[str] | None
_MODES = {"errorifexists": "error", "default": "error", **{m: m for m in ("error", "append", "overwrite", "ignore")}}


class _Options:
    def __init__(self) -> None:
        self._format: str | None = None
        self._options: dict[str, str] = {}

    def format(self, source: str) -> Self:
        self._format = source
        return self

    def option(self, key: str, value: object) -> Self:
        if value is None:
            self._options.pop(key.lower(), None)
        else:
            self._options[key.lower()] = setting_text(value)
        return self

    def options(self, **options: object) -> Self:
        for key, value in options.items():
            self.option(key, value)
        return self

    def _configure(self, source: str | None, options: dict[str, object]) -> None:
        """For the arguments of a method, where None means that nothing was given."""
        self._format = source or self._format
        self.options(**{key: value for key, value in options.items() if value is not None})

    def _source(self) -> str:
        return self._format or _engine.call("catalog", "get_conf", key="spark.sql.sources.default") or "parquet"

    def __getattr__(self, name: str) -> Any:
        raise missing_attribute(type(self).__name__, name)


class DataFrameReader(_Options):
    def __init__(self, spark: "SparkSession") -> None:
        super().__init__()
        self._session = spark
        self._fields: list[_engine.Json] | None = None

    def schema(self, schema: StructType | str) -> Self:
        self._fields = as_fields(schema)
        return self

    def load(self, path: Any = None, format: str | None = None, schema: _Schema = None, **options: Any) -> "DataFrame":
        from pyspark.sql.dataframe import DataFrame

        if isinstance(path, RDD) and format == "json":
            documents = path.map(lambda item: (str(item),))
            path = self._session.createDataFrame(documents, "value string")
        if isinstance(path, DataFrame) and format in ("json", "csv"):
            from tempfile import TemporaryDirectory

            # Each row is one record, even if it has line breaks.
            with TemporaryDirectory() as folder:
                path.coalesce(1).write.text(f"{folder}/lines", lineSep=_RECORD_END)
                return self.load(f"{folder}/lines", format, schema, **{**options, _COPY: True, "lineSep": _RECORD_END})
        if isinstance(path, RDD):
            from tempfile import TemporaryDirectory

            with TemporaryDirectory() as folder:
                path.coalesce(1).saveAsTextFile(f"{folder}/lines")
                return self.load(f"{folder}/lines", format, schema, **{**options, _COPY: True})
        self._configure(format, options)
        if schema is not None:
            self.schema(schema)
        options = dict(self._options)
        self._options.pop(_COPY, None)
        paths = [options.pop("path")] if "path" in options else []
        if path is not None:
            paths += path if isinstance(path, list | tuple) else [path]
        paths = [source_path(path) for path in paths]
        read = {"format": self._source(), "paths": paths, "options": options, "schema": self._fields}
        return self._session._resolve({"read": read})

    def csv(
        self, path: Any, schema: _Schema = None, sep: str | None = None, encoding: str | None = None, **options: Any
    ) -> "DataFrame":
        return self.load(path, "csv", schema, sep=sep, encoding=encoding, **options)

    def json(self, path: Any, schema: _Schema = None, **options: Any) -> "DataFrame":
        return self.load(path, "json", schema, **options)

    def xml(self, path: Any, rowTag: str | None = None, schema: _Schema = None, **options: Any) -> "DataFrame":
        if isinstance(path, RDD):
            raise wrong_type("path", "str or list (for strings of XML, use from_xml)", path)
        return self.load(path, "xml", schema, rowTag=rowTag, **options)

    def text(self, paths: Any, wholetext: bool = False, lineSep: str | None = None, **options: Any) -> "DataFrame":
        return self.load(paths, "text", wholetext=wholetext or None, lineSep=lineSep, **options)

    def parquet(self, *paths: str, **options: Any) -> "DataFrame":
        return self.load(paths, "parquet", **options)

    def table(self, tableName: str) -> "DataFrame":
        return self._session.table(tableName)


class DataFrameWriter(_Options):
    def __init__(self, df: "DataFrame") -> None:
        super().__init__()
        self._df = df
        self._mode = "error"
        self._partition_by: list[str] = []

    def mode(self, saveMode: str | None) -> Self:
        if saveMode is not None:
            if saveMode.lower() not in _MODES:
                message = f"'{saveMode}' is not a save mode. Choose among {', '.join(_MODES)}."
                raise AnalysisException(message, "INVALID_SAVE_MODE")
            self._mode = _MODES[saveMode.lower()]
        return self

    def partitionBy(self, *cols: str | Sequence[str]) -> Self:
        self._partition_by = flatten(cols)
        return self

    def _settings(self, source: str | None, mode: str | None, names: _Names, options: dict[str, Any]) -> _engine.Json:
        self.mode(mode)._configure(source, options)
        if names is not None:
            self.partitionBy(names)
        options = dict(self._options)
        return {"format": self._source(), "mode": self._mode, "partition_by": self._partition_by, "options": options}

    def save(
        self,
        path: Any = None,
        format: str | None = None,
        mode: str | None = None,
        partitionBy: _Names = None,
        **options: Any,
    ) -> None:
        settings = self._settings(format, mode, partitionBy, options)
        path = settings["options"].pop("path", path)
        if settings["format"] == "noop":
            self._df.checkpoint()
        elif path is None:
            raise IllegalArgumentException("save() needs a path.")
        else:
            _engine.call("files", "write", plan=self._df._plan, path=_path(path), **settings)

    def saveAsTable(
        self, name: str, format: str | None = None, mode: str | None = None, partitionBy: _Names = None, **options: Any
    ) -> None:
        settings = self._settings(format, mode, partitionBy, options)
        self._df.sparkSession._command("create_table", name=split_name(name), query=self._df._plan, **settings)

    def insertInto(self, tableName: str, overwrite: bool | None = None) -> None:
        replace = self._mode == "overwrite" if overwrite is None else overwrite
        self._df.sparkSession._command("insert", name=split_name(tableName), overwrite=replace, query=self._df._plan)

    def csv(
        self, path: str, mode: str | None = None, compression: str | None = None, sep: str | None = None, **options: Any
    ) -> None:
        self.save(path, "csv", mode, compression=compression, sep=sep, **options)

    def json(self, path: str, mode: str | None = None, compression: str | None = None, **options: Any) -> None:
        self.save(path, "json", mode, compression=compression, **options)

    def xml(self, path: str, rowTag: str | None = None, mode: str | None = None, **options: Any) -> None:
        self.save(path, "xml", mode, rowTag=rowTag, **options)

    def text(self, path: str, compression: str | None = None, lineSep: str | None = None) -> None:
        self.save(path, "text", compression=compression, lineSep=lineSep)

    def parquet(
        self, path: str, mode: str | None = None, partitionBy: _Names = None, compression: str | None = None
    ) -> None:
        self.save(path, "parquet", mode, partitionBy, compression=compression)


def _path(path: Any) -> str:
    if not isinstance(path, str | os.PathLike):
        raise wrong_type("path", "str or list", path)
    text = str(path)
    # The engine does not follow os.chdir. It does make sense of URLs and Windows paths.
    is_relative = text and not os.path.isabs(text) and ":" not in text.partition("/")[0] and "\\" not in text
    return _places.for_spark(os.path.join(os.getcwd(), text) if is_relative else text)


def source_path(path: Any) -> str:
    """Of something to read, which is first fetched if it is on the web."""
    text = _path(path)
    if not text.lower().startswith(("http://", "https://")):
        return text
    from pyspark import _urls

    try:
        return _urls.local_copy(text)
    except _urls.Unreachable as error:
        # The engine also knows folders and patterns, and can choose between files of one name.
        name = _urls.file_name(text.rstrip("/"))
        if "*" in name or os.path.isdir(name) or len(_places.files_named(name)) > 1:
            return text
        raise AnalysisException(str(error), "PATH_NOT_FOUND", {"path": text}) from None
