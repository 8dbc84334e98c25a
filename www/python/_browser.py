"""What the lab's workers call in Pyodide. Under CPython nothing imports it."""

import importlib
import io
import json
import sys
import time
from functools import partial
from types import ModuleType
from typing import Any

from pyspark import _modules
from pyspark._notebook import adapters, host

request_url: Any = None
"""`download.js`, which `interpreter.js` puts here."""

for _stream in (sys.stdout, sys.stderr):
    if isinstance(_stream, io.TextIOWrapper):
        _stream.reconfigure(line_buffering=True)
_modules.watch()
adapters.adapt_any_python()


def start_shell(driver: Any) -> None:
    """Provides the module `_etincelle`, and a `time.sleep` that wakes when the cell is stopped."""

    def wait_for(work: Any, *arguments: object) -> Any:
        _flush()
        driver.flush()
        result = work(*arguments)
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
    host.browser = _Services(driver, wait_for)
    adapters.adapt_driver()


class _Services:
    def __init__(self, services: Any, wait_for: Any) -> None:
        self._services, self._wait_for = services, wait_for

    def display(self, message: dict[str, Any]) -> None:
        self._wait_for(self._services.display, json.dumps(message, default=str))

    def ask(self, prompt: str, is_secret: bool) -> str | None:
        answer: str | None = self._wait_for(self._services.ask, prompt, is_secret)
        return answer

    def alias(self, pattern: str) -> None:
        self._services.alias(pattern)

    def bash(self, request: dict[str, Any], stdin: bytes, run_command: host.CommandRunner) -> host.Ended:
        from pyodide.ffi import JsException, to_js

        def run(text: str, given: Any) -> object:
            call = json.loads(text)
            try:
                return to_js(list(run_command(call["words"], call["cwd"], call["env"], given.to_bytes())))
            except KeyboardInterrupt:
                return None

        try:
            ended = self._wait_for(self._services.bash, json.dumps(request), to_js(stdin), run)
        except JsException as error:
            return host.Ended(1, b"", f"bash: {error.message}\n")
        if ended is None:
            raise KeyboardInterrupt
        return host.Ended(ended.status, ended.stdout.encode(errors="replace"), ended.stderr)


def download(url: str, method: str, fields: dict[str, str], body: bytes | None) -> tuple[Any, ...] | None:
    from pyodide.ffi import to_js

    _flush()
    found = request_url(url, method, to_js(list(fields.items())), to_js(body))
    return (found.status, found.reason, found.url, found.fields, found.body.to_bytes()) if found else None


def enter_folder(folder: str) -> None:
    from pyspark import _folder

    _folder.is_driver = True
    _folder.enter(folder)


def run_cell(source: str) -> str:
    from pyspark import _replaced, _shell

    try:
        with _replaced.watching():
            return json.dumps(_shell.run_cell(source))
    finally:
        _flush()


def inspect(name: str | None = None) -> str:
    from pyspark import _inspection, _shell

    names = vars(_shell._main())
    return json.dumps(_inspection.variables(names) if name is None else _inspection.documentation(name, names))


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
