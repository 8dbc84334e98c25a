"""IPython's shell, for its magics, its help and `IPython.display`. Cells are run by `_shell`, not by it."""

import os
import sys
import tempfile
from typing import Any

from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import ExecutionResult, InteractiveShell
from IPython.display import display
from IPython.utils.text import SList
from traitlets.config import Config

from pyspark import _magics, _shell
from pyspark._engine import Json
from pyspark._notebook import bash, displays
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame
from pyspark.sql.plot import Figure


class _Publisher(DisplayPublisher):  # type: ignore[misc]
    def publish(self, data: Json, metadata: object = None, *_: object, **options: Any) -> None:
        name = (options.get("transient") or {}).get("display_id")
        displays.publish(data, name, bool(options.get("update")))

    def clear_output(self, wait: bool = False) -> None:
        displays.clear()


class Shell(InteractiveShell):  # type: ignore[misc]
    def init_user_ns(self) -> None:
        """`In`, `Out` and IPython's own `open` stay out of the user's variables, and so of closures."""
        given = _shell.given_names()
        self.user_ns_hidden.update(given)
        for name, value in given.items():
            self.user_ns.setdefault(name, value)

    def init_virtualenv(self) -> None:
        """`sys.path` stays as it is."""

    def enable_gui(self, gui: object = None) -> None:
        """Figures are images under the cell, whatever the toolkit."""

    def run_cell(self, raw_cell: str, *args: object, **options: object) -> Any:
        result = ExecutionResult(None)
        result.result = _shell.evaluate(raw_cell)
        show_result(result.result)
        return result

    def showtraceback(self, *args: object, **options: object) -> None:
        """An error under a magic ends the cell, as any other does."""
        if error := sys.exception():
            raise error

    def system(self, cmd: str) -> None:
        bash.system(_magics.expanded(cmd, sys._getframe(1)))

    def getoutput(self, cmd: str, split: bool = True, depth: int = 0) -> Any:
        ended = bash.captured(_magics.expanded(cmd, sys._getframe(1 + depth)))
        text = ended.stdout.decode(errors="replace") + ended.stderr
        return SList(text.splitlines()) if split else text


def show_result(value: object) -> None:
    if value is not None:
        display(value)


def _table(frame: DataFrame) -> str | None:
    """Jupyter shows only a frame's schema, so rows that cannot be computed are no error."""
    try:
        return displays.frame_as_html(frame)
    except PySparkException:
        return None


def shell() -> Any:
    main = _shell._main()
    if Shell.initialized() and Shell.instance().user_module is main:
        return Shell.instance()
    Shell.clear_instance()
    config = Config()
    config.HistoryManager.enabled, config.InteractiveShell.colors = False, "nocolor"
    config.AliasManager.default_aliases = []
    folder = os.environ.get("IPYTHONDIR") or tempfile.mkdtemp()
    running = sys.modules["__main__"]
    made = Shell.instance(config=config, user_module=main, ipython_dir=folder, display_pub_class=_Publisher)
    sys.modules["__main__"] = running
    made.set_hook("show_in_pager", lambda _, data, **__: print(data["text/plain"] if isinstance(data, dict) else data))
    made.display_formatter.formatters["text/html"].for_type(DataFrame, _table)
    made.display_formatter.ipython_display_formatter.for_type(Figure, displays.display)
    made.display_formatter.ipython_display_formatter.for_type_by_name("matplotlib.figure", "Figure", displays.display)
    made.magics_manager.magics["line"].update(_magics.LINE)
    made.magics_manager.magics["cell"].update(_magics.CELL)
    return made
