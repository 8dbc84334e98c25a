"""What a cell shows besides its printed text. A bundle is one value in several forms, by media type."""

import base64
import contextlib
import io
from collections.abc import Iterator
from typing import Any

from pyspark import _figures
from pyspark._engine import Json
from pyspark._notebook import host
from pyspark.sql import DataFrame
from pyspark.sql.plot import Figure

_METHODS = {
    "text/html": "_repr_html_",
    "text/markdown": "_repr_markdown_",
    "text/latex": "_repr_latex_",
    "image/svg+xml": "_repr_svg_",
    "image/png": "_repr_png_",
    "image/jpeg": "_repr_jpeg_",
}
_ROWS = 20

shown: list[Json] = []
"""The bundles of the running cell."""

_captures: list[list[Json]] = []


def display(*values: object, **options: Any) -> Any:
    """Shows values under the cell: a DataFrame as a table, and HTML, Markdown or images as such."""
    if options.keys() - {"streamName", "processingTime", "trigger", "checkpointLocation"}:
        from IPython.display import display as ipython_display

        return ipython_display(*values, **options)
    for value in values:
        if isinstance(value, DataFrame):
            _show_frame(value)
        elif isinstance(value, Figure):
            value.show()
        elif draws_itself(value):
            value._ipython_display_()  # type: ignore[attr-defined]
        elif _figures.is_figure(value):
            _figures.show_figure(value)
        else:
            publish({"text/plain": repr(value), **rich_forms(value)})
    return None


def displayHTML(html: str) -> None:
    """Shows HTML under the cell, without its scripts and styles."""
    publish({"text/html": html})


def draws_itself(value: object) -> bool:
    return hasattr(type(value), "_ipython_display_")


def rich_forms(value: object) -> Json:
    """By the methods that Jupyter asks. They are looked up on the class, as some objects have every attribute."""
    forms: Json = {}
    if hasattr(type(value), "_repr_mimebundle_"):
        forms.update(_without_metadata(value._repr_mimebundle_(include=None, exclude=None)) or {})  # type: ignore[attr-defined]
    for kind, method in _METHODS.items():
        if kind not in forms and hasattr(type(value), method):
            form = _without_metadata(getattr(value, method)())
            if form is not None:
                forms[kind] = form
    return _encoded(forms)


def _without_metadata(form: Any) -> Any:
    return form[0] if isinstance(form, tuple) else form


def _encoded(bundle: Json) -> Json:
    return {kind: base64.b64encode(form).decode() if isinstance(form, bytes) else form for kind, form in bundle.items()}


def publish(bundle: Json, name: str | None = None, is_update: bool = False, text: str | None = None) -> None:
    """`text` is printed in its place by a host that shows no displays. A `name` lets a later one replace it."""
    bundle = _encoded(bundle)
    if text is None:
        text = f"{bundle['text/plain']}\n" if "text/plain" in bundle else ""
    if _captures:
        _captures[-1].append(bundle)
    elif bundle.keys() == {"text/plain"} and name is None:
        print(text, end="")
    else:
        shown.append(bundle)
        if host.browser:
            host.browser.display({"display": {"data": bundle, "id": name, "isUpdate": is_update}, "text": text})
        else:
            print(text, end="")


def clear() -> None:
    shown.clear()
    if host.browser:
        host.browser.display({"display": {"data": None, "id": None, "isUpdate": False}, "text": ""})


@contextlib.contextmanager
def captured() -> Iterator[list[Json]]:
    _captures.append([])
    try:
        yield _captures[-1]
    finally:
        _captures.pop()


def _show_frame(frame: DataFrame) -> None:
    """The rows are computed once, for both forms."""
    first = frame.limit(_ROWS + 1).localCheckpoint()
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        first.show(_ROWS, truncate=False)
    publish({"text/html": frame_as_html(first), "text/plain": printed.getvalue()}, text=printed.getvalue())


def frame_as_html(frame: DataFrame) -> str:
    from html import escape

    numbered = frame.limit(_ROWS + 1).toDF(*(f"c{n}" for n in range(len(frame.columns))))
    rows = numbered.select([numbered[name].try_cast("string") for name in numbered.columns]).collect()
    head = "".join(f"<th>{escape(name)}<br><small>{escape(kind)}</small></th>" for name, kind in frame.dtypes)
    cells = [["<em>NULL</em>" if value is None else escape(value) for value in row] for row in rows[:_ROWS]]
    body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in cells)
    more = "<p>…</p>" if len(rows) > _ROWS else ""
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{more}"
