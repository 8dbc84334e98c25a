"""Fetches an address for Spark, the shell, urllib and requests, or else takes the workspace's file of that name."""

import io
import os
import re
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.error import HTTPError, URLError
from urllib.parse import unquote, urlsplit

from pyspark import _places
from pyspark._engine import note

# Pages may read GitHub's files, but not the redirections that lead to them.
_GITHUB = re.compile(r"https?://(?:www\.)?github\.com/([^/]+/[^/]+)/(?:raw/([^?]+)|blob/([^?]+)\?raw=true)", re.I)
# The browser sets these itself, and any other that a program adds makes it ask the site's leave first.
_AUTOMATIC = ("host", "user-agent", "accept-encoding", "connection", "content-length")
_GONE = (404, 410)
_REFUSALS = (*_GONE, 401, 403, 407, 429, 451, 500, 502, 503, 504)

origins: dict[str, str] = {}
"""The address from which each file was downloaded: it cannot stand in for another of the same name."""


class Answer(NamedTuple):
    status: int
    reason: str
    url: str
    fields: str
    body: bytes
    local: str | None = None
    """The file that stands in."""


class Unreachable(URLError):
    def __str__(self) -> str:
        return str(self.reason)


def is_url(path: str) -> bool:
    return path.lower().startswith(("http://", "https://"))


def file_name(url: str) -> str:
    return os.path.basename(unquote(urlsplit(url).path))


def fetch(
    url: str,
    method: str = "GET",
    fields: Mapping[str, str] | None = None,
    body: bytes | None = None,
    saved_as: str = "",
) -> Answer:
    github = _GITHUB.match(url)
    address = f"https://raw.githubusercontent.com/{github[1]}/{github[2] or github[3]}" if github else url
    sent = {name: value for name, value in (fields or {}).items() if name.lower() not in _AUTOMATIC}
    answer = _request(address, method, sent, body)
    if answer and answer.status not in _REFUSALS:
        return answer
    why = f"it answers {answer.status}" if answer else "there is no network, or its site does not let pages read it"
    name = file_name(url)
    found = _places.files_named(name) if name and method == "GET" else []
    if not found and method == "GET" and os.path.isfile(saved_as) and os.path.getsize(saved_as):
        found = [os.path.realpath(saved_as)]
    found = [path for path in found if origins.get(path, url) == url]
    if len(found) == 1:
        note(f"{url} cannot be fetched: {why}. {found[0]} is used instead.")
        with open(found[0], "rb") as file:
            content = file.read()
        return Answer(200, "OK", url, f"Content-Length: {len(content)}\r\n", content, found[0])
    wanted = os.path.basename(saved_as.strip("-")) or name
    advice = f"Download it in another tab, drop it on the page{f' as {wanted}' if wanted else ''}, and run this again."
    if found:
        advice = f"It could be {' or '.join(found)}: read the right one by its path."
    message = f"{url} cannot be fetched: {why}. {advice if method == 'GET' else ''}".strip()
    if answer is None:
        raise Unreachable(message)
    if answer.status not in _GONE:
        note(message)
    return answer


def local_copy(url: str) -> str:
    """A file with the content of the address, for those who read only files."""
    import tempfile

    answer = fetch(url)
    if answer.status >= 400:
        raise Unreachable(f"{url} answers {answer.status} {answer.reason}".strip())
    if answer.local:
        return answer.local
    # A new one each time, as frames that were read earlier may still need theirs, unless nothing has changed.
    import hashlib

    folder = os.path.join(tempfile.gettempdir(), "downloads", hashlib.sha256(answer.body).hexdigest()[:16])
    path = os.path.join(folder, re.sub(r"^[_.]+|[*?\[\]{},\\]", "", file_name(url)) or "download")
    if not os.path.exists(path):
        os.makedirs(folder, exist_ok=True)
        with open(path, "wb") as file:
            file.write(answer.body)
    return path


def _request(url: str, method: str, fields: dict[str, str], body: bytes | None) -> Answer | None:
    if sys.platform == "emscripten":
        import _browser

        found = _browser.download(url, method, fields, body)
        return found and Answer(*found)
    from urllib.request import Request, urlopen

    try:
        response = urlopen(Request(url, body, fields, method=method))
    except HTTPError as refusal:
        response = refusal
    except OSError:
        return None
    with response:
        return Answer(response.status, response.reason, response.url, str(response.headers), response.read())


def _headers(answer: Answer) -> Any:
    """The browser has already undone any compression in transit."""
    from http.client import parse_headers

    headers = parse_headers(io.BytesIO(answer.fields.encode("latin-1", "replace")))
    for name in ("Content-Encoding", "Transfer-Encoding", "Content-Length"):
        del headers[name]
    headers["Content-Length"] = str(len(answer.body))
    return headers


def _bytes(body: Any) -> bytes | None:
    body = body.read() if hasattr(body, "read") else body
    return body.encode() if isinstance(body, str) else body


def open_for_urllib(request: Any) -> Any:
    from urllib.response import addinfourl

    answer = fetch(request.full_url, request.get_method(), dict(request.header_items()), _bytes(request.data))
    response = addinfourl(io.BytesIO(answer.body), _headers(answer), answer.url, answer.status)
    vars(response).update(msg=answer.reason, reason=answer.reason, getheader=response.headers.get)
    return response


def send_for_requests(adapter: Any, request: Any, *args: object, **options: object) -> Any:
    import requests
    from urllib3 import HTTPResponse

    try:
        answer = fetch(request.url, request.method, request.headers, _bytes(request.body))
    except Unreachable as error:
        raise requests.ConnectionError(str(error), request=request) from None
    fields = dict(_headers(answer))
    raw = HTTPResponse(io.BytesIO(answer.body), fields, answer.status, reason=answer.reason, preload_content=False)
    return adapter.build_response(request, raw)
