"""Makes the standard library and common packages work where there are no sockets, processes or threads."""

import builtins
import functools
import io
import os
import sys
from typing import Any

from pyspark._notebook import caching, host
from pyspark._notebook.imports import after_import


def adapt_any_python() -> None:
    """For the driver and the executors."""
    vars(functools)["lru_cache"] = caching.lru_cache
    after_import("urllib.request", _urllib)
    after_import("requests", _requests)
    after_import("tqdm.std", lambda module: setattr(module.tqdm, "monitor_interval", 0))
    after_import("tqdm.notebook", _bars_as_text)


def adapt_driver() -> None:
    sys.executable = "/usr/bin/python3"
    sys.stdin = Keyboard()
    vars(builtins)["input"] = _input
    vars(os)["system"] = _system
    after_import("IPython", _ipython)
    after_import("getpass", lambda module: setattr(module, "getpass", _getpass))
    after_import("asyncio", lambda module: setattr(module, "run", _run_coroutine))
    after_import("pyodide.webloop", _browsers_loop)
    after_import("subprocess", lambda module: setattr(module, "Popen", _process_class(module.Popen)))


def _urllib(request: Any) -> None:
    from pyspark import _urls

    request.HTTPHandler.http_open = lambda self, asked: _urls.open_for_urllib(asked)
    request.HTTPSHandler.https_open = request.HTTPHandler.http_open


def _requests(requests: Any) -> None:
    from pyspark import _urls

    requests.adapters.HTTPAdapter.send = _urls.send_for_requests


def _bars_as_text(notebook: Any) -> None:
    """Its own bars are widgets, and without `IProgress` it warns that they are missing."""
    from tqdm.std import tqdm, trange

    vars(notebook).update(tqdm=tqdm, tqdm_notebook=tqdm, trange=trange, tnrange=trange, IProgress=tqdm)


def _ipython(package: Any) -> None:
    from pyspark import _magics

    # Without a shell, `IPython.display` would only print.
    _magics.ipython()
    # Where they were before IPython 9, and where many courses look for them.
    for name in ("display", "clear_output", "update_display"):
        setattr(package.core.display, name, getattr(sys.modules["IPython.display"], name))


def _browsers_loop(module: Any) -> None:
    module.WebLoop.run_until_complete = lambda self, main: _run_coroutine(main)


def _run_coroutine(main: Any, **options: object) -> Any:
    from pyspark._notebook import waiting

    return waiting.run(main)


def _system(command: str) -> int:
    from pyspark._notebook import bash

    return bash.system(command) << 8


def _process_class(original: type) -> type:
    def start(cls: type, *args: Any, **options: Any) -> object:
        from pyspark._notebook.process import Process

        return Process(*args, **options)

    return type("Popen", (original,), {"__new__": start, "__module__": "subprocess"})


def _ask(prompt: str, is_secret: bool = False) -> str:
    answer = host.browser.ask(prompt, is_secret) if host.browser else None
    if answer is None:
        print(prompt, end="")
        raise EOFError("There is no answer to read. The lab can ask for one only on a page that has its executors.")
    print(prompt + ("·" * 8 if is_secret else answer))
    return answer


def _input(prompt: object = "", /) -> str:
    """Asks for a line of text under the cell, and gives it without its end."""
    if isinstance(sys.stdin, Keyboard):
        return _ask(str(prompt))
    print(prompt, end="")
    if line := sys.stdin.readline():
        return line.removesuffix("\n")
    raise EOFError("EOF when reading a line")


def _getpass(prompt: str = "Password: ", stream: object = None, **options: object) -> str:
    return _ask(prompt, is_secret=True)


class Keyboard(io.StringIO):
    """As in Jupyter, the standard input is empty and only `input()` asks."""

    def close(self) -> None:
        """`exit()` closes the standard input, but only ends the cell."""
