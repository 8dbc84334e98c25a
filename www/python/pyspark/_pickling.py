"""Sending functions to executors, with what they need from the driver."""

import base64
import linecache
import pickle
from typing import Any

from pyspark import _engine, _folder, _modules
from pyspark._engine import Json
from pyspark.errors import PySparkImportError, PySparkPicklingError
from pyspark.files import SparkFiles

_unused: list[int] = []
_is_driver = False

broadcasts_met: list["Handle"] | None = None
"""While a function is being pickled, the broadcast variables that it refers to."""


class Handle(int):
    """Keeps an RDD or a broadcast value alive in the engine."""

    def __del__(self, unused: list[int] = _unused) -> None:
        # The collector may run in the middle of a request, so the release waits for the next one.
        unused.append(int(self))


def call(request: str, /, **fields: Any) -> Any:
    if _unused:
        _engine.call("python", "release", ids=[_unused.pop() for _ in range(len(_unused))])
    return _engine.call("python", request, **fields)


def to_text(data: bytes) -> str:
    return base64.b64encode(data).decode()


def dumps(value: object) -> bytes:
    try:
        import cloudpickle
    except ImportError:
        message = "RDDs and UDFs need the cloudpickle package, which was missing when the lab was built."
        raise PySparkImportError(message, "PACKAGE_NOT_INSTALLED") from None
    data: bytes = cloudpickle.dumps(value)
    return data


def code(function: object) -> Json:
    """A function as the engine takes it."""
    global broadcasts_met, _is_driver
    _is_driver = True
    met: list[Handle] = []
    broadcasts_met = met
    try:
        data = dumps(function)
    except (TypeError, pickle.PicklingError) as error:
        message = f"This function uses something that cannot be sent to executors: {error}"
        raise PySparkPicklingError(message, "CANNOT_PICKLE") from None
    finally:
        broadcasts_met = None
    # Cells are not files, so a worker's tracebacks could not quote them otherwise.
    cells = {name: entry for name, entry in linecache.cache.items() if entry[1:2] == (None,) and name.encode() in data}
    modules = SparkFiles._modules + _modules.search_path()
    parcel = _Parcel((data, cells, SparkFiles._root, modules, (_folder.current, _folder.edition)))
    return {"pickle": to_text(pickle.dumps(parcel)), "broadcasts": met}


class _Parcel:
    def __init__(self, contents: tuple[Any, ...]) -> None:
        self._contents = contents

    def __reduce__(self) -> tuple[Any, ...]:
        return _unwrap, self._contents


def _unwrap(data: bytes, cells: dict[str, Any], files: str | None, modules: list[str], place: tuple[str, int]) -> Any:
    _folder.follow(*place)
    linecache.cache.update(cells)
    SparkFiles._root = files
    # Where there are no executors, this is the driver's own Python.
    if not _is_driver:
        _modules.follow(modules)
    return pickle.loads(data)


def driver_only(what: str, condition: str) -> PySparkPicklingError:
    message = f"{what} only exists on the driver, so a function that runs on executors cannot use it."
    return PySparkPicklingError(f"{message} Collect or broadcast what the function needs first.", condition)
