"""What the lab's workers call in Pyodide. Under CPython nothing imports it."""

import importlib
import io
import json
import sys
import time
from functools import partial
from types import ModuleType
from typing import Any

for _stream in (sys.stdout, sys.stderr):
    if isinstance(_stream, io.TextIOWrapper):
        _stream.reconfigure(line_buffering=True)


def start_shell(driver: Any) -> None:
    """Provides the module `_etincelle`, and a `time.sleep` that wakes when the cell is stopped."""

    def wait_for(work: Any, argument: object) -> Any:
        _flush()
        driver.flush()
        result = work(argument)
        if driver.takeInterrupt():
            raise KeyboardInterrupt
        return result

    def sleep(seconds: float) -> None:
        if not seconds >= 0:
            raise ValueError(f"time.sleep cannot wait for {seconds} seconds")
        wait_for(driver.sleep, float(seconds))

    engine = sys.modules["_etincelle"] = ModuleType("_etincelle")
    vars(engine)["call"] = partial(wait_for, driver.call)
    vars(time)["sleep"] = sleep
    importlib.import_module("pyspark._shell")


def enter_folder(folder: str) -> None:
    from pyspark import _folder

    _folder.is_driver = True
    _folder.enter(folder)
    # A module may have been uploaded since the last cell.
    sys.path_importer_cache.pop(folder, None)


def run_cell(source: str) -> str:
    from pyspark import _replaced, _shell

    try:
        with _replaced.watching():
            return json.dumps(_shell.run_cell(source))
    finally:
        _flush()


def run_task(request: Any) -> object:
    """Both the request and the answer are JavaScript's `Uint8Array`."""
    from pyodide.ffi import to_js

    from pyspark import _worker

    try:
        return to_js(_worker.handle(request.to_bytes()))
    finally:
        _flush()


def _flush() -> None:
    for stream in (sys.__stdout__, sys.__stderr__):
        if stream is not None and not stream.closed:
            stream.flush()
