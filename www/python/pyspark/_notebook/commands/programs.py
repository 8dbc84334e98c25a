"""`python` and `spark-submit`. A script runs in the cells' interpreter, set apart as far as a process would be."""

import contextlib
import os
import platform
import runpy
import sys
from collections.abc import Callable, Iterator
from types import ModuleType

from pyspark import SparkConf, SparkContext, __version__, _modules, _shell
from pyspark._engine import note
from pyspark._notebook import bash, commands
from pyspark._notebook.commands import CommandError
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession

_SETTINGS = {"--master": "spark.master", "--name": "spark.app.name"}
_SWITCHES = ("--verbose", "-v", "--supervise")
# They size a cluster, or choose one.
_CLUSTER = (
    "deploy-mode driver-memory driver-cores executor-memory executor-cores num-executors total-executor-cores queue"
)
_JAVA = "packages jars repositories exclude-packages driver-class-path driver-java-options driver-library-path"


def python(name: str, arguments: list[str]) -> int:
    while arguments[:1] in (["-u"], ["-B"]):
        arguments = arguments[1:]
    match arguments:
        case ["--version" | "-V"]:
            print("Python", platform.python_version())
            return 0
        case ["-m", "pip", *rest]:
            return commands.run(["pip", *rest])
        case ["-m", module, *rest]:
            return _run([module, *rest], ".", lambda: runpy.run_module(module, run_name="__main__", alter_sys=True))
        case ["-c", source, *rest]:
            return _run(["-c", *rest], ".", lambda: _execute(source.encode(), "<string>"))
        case [] | ["-", *_]:
            return _run(arguments or [""], ".", lambda: _execute(commands.read("-"), "<stdin>"))
        case [option, *_] if option.startswith("-"):
            raise CommandError(f"{option} is not supported")
    return _run_file(arguments)


def spark_submit(name: str, arguments: list[str]) -> int:
    settings: dict[str, str] = {}
    added: list[tuple[str, str]] = []
    words = list(arguments)
    while words and words[0].startswith("-"):
        option, has_value, value = words.pop(0).partition("=")
        if option == "--version":
            print("Étincelle, with the API of Spark version", __version__)
            return 0
        if option in _SWITCHES:
            continue
        value = value if has_value or not words else words.pop(0)
        if option in ("--conf", "-c"):
            key, _, setting = value.partition("=")
            settings[key] = setting
        elif option in _SETTINGS:
            settings[_SETTINGS[option]] = value
        elif option in ("--py-files", "--files", "--archives"):
            added += [(option, path) for path in value.split(",")]
        elif option[2:] in _JAVA.split():
            note(f"Étincelle has no JVM, so {option} {value} was not loaded.")
        elif option[2:] not in _CLUSTER.split():
            raise CommandError(f"{option} is not supported")
    if not words or words[0].endswith((".jar", ".R")):
        raise CommandError("give a Python script, then its arguments")
    settings.setdefault("spark.app.name", os.path.basename(words[0]))

    def prepare() -> None:
        SparkConf._submitted = settings
        if added:
            context = SparkContext()
            adders = {"--py-files": context.addPyFile, "--files": context.addFile, "--archives": context.addArchive}
            for option, path in added:
                adders[option](path)
            context._provisional = True

    return _run_file(words, prepare)


def _run_file(words: list[str], prepare: Callable[[], None] = lambda: None) -> int:
    source, path = commands.read(words[0]), os.path.abspath(words[0])

    def start() -> None:
        prepare()
        vars(sys.modules["__main__"])["__file__"] = path
        _execute(source, path)

    return _run(words, os.path.dirname(path), start)


def _execute(source: bytes, filename: str) -> None:
    exec(compile(source, filename, "exec"), vars(sys.modules["__main__"]))


def _run(argv: list[str], folder: str, start: Callable[[], object]) -> int:
    with contextlib.chdir("."), bash.environment({}), _own_modules(argv, folder), _own_session():
        try:
            start()
        except SystemExit as stop:
            if not isinstance(stop.code, int | None):
                print(stop.code, file=sys.stderr)
            return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
        except Exception as error:
            sys.stderr.write(_shell.report(error))
            return 1
    return 0


@contextlib.contextmanager
def _own_modules(argv: list[str], folder: str) -> Iterator[None]:
    """The script reads the workspace's modules as they are now, and the cells keep theirs."""
    before = sys.argv, sys.path[:], sys.stdout, sys.stderr
    kept = {name: sys.modules.pop(name) for name in {"__main__", *_modules.of_workspace()}}
    sys.modules["__main__"], sys.argv = ModuleType("__main__"), argv
    sys.path[:0] = [os.path.abspath(folder), *filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))]
    try:
        yield
    finally:
        for name in _modules.of_workspace():
            del sys.modules[name]
        sys.modules.update(kept)
        sys.argv, sys.path[:], sys.stdout, sys.stderr = before


@contextlib.contextmanager
def _own_session() -> Iterator[None]:
    """There is one engine: the script's `stop()` must not end the cells' session, nor its settings and views stay."""
    context, session = SparkContext._active_spark_context, SparkSession._active
    shared, submitted = SparkContext._is_shared, SparkConf._submitted
    spark = _shell.given_names()["spark"]
    settings = spark.conf.getAll
    views = _temporary_views(spark)
    SparkContext._active_spark_context, SparkContext._is_shared = None, True
    try:
        for key in filter(spark.conf.isModifiable, settings):
            spark.conf.unset(key)
        yield
    finally:
        SparkContext._active_spark_context, SparkSession._active = context, session
        SparkContext._is_shared, SparkConf._submitted = shared, submitted
        now = spark.conf.getAll
        for key in now.keys() - settings.keys():
            spark.conf.unset(key)
        for key, value in settings.items() - now.items():
            spark.conf.set(key, value)
        left = _temporary_views(spark)
        for name in left.keys() - views.keys():
            spark.catalog.dropTempView(_quoted(name))
        for name, frame in views.items():
            if frame is not None and not ((other := left.get(name)) is not None and frame.sameSemantics(other)):
                frame.createOrReplaceTempView(_quoted(name))


def _temporary_views(spark: SparkSession) -> dict[str, DataFrame | None]:
    """None for one that cannot be read, as when its file has gone."""
    views: dict[str, DataFrame | None] = {table.name: None for table in spark.catalog.listTables() if table.isTemporary}
    for name in views:
        with contextlib.suppress(PySparkException):
            views[name] = spark.table(_quoted(name))
    return views


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"
