"""wget and curl."""

import itertools
import os

from pyspark import _urls
from pyspark._engine import note
from pyspark._notebook.commands import CommandError, options, read, write
from pyspark._notebook.commands.archives import SPARK_ITSELF

_WGET = {"output-document=": "O", "directory-prefix=": "P", "quiet": "q", "no-clobber": "nc", "timestamping": "N"}
# How to talk to the server, which is the browser's business.
_WGET_MANNERS = "no-verbose no-check-certificate show-progress progress= tries= timeout= user-agent= no-cache"
_CURL = {"output=": "o", "remote-name": "O", "fail": "f", "request=": "X", "data=": "d", "create-dirs": "dirs"}
_CURL_MANNERS = "silent show-error location insecure progress-bar compressed retry= max-time= user-agent="


def wget(name: str, arguments: list[str]) -> None:
    spelled = [{"-nc": "--no-clobber", "-nv": "--no-verbose"}.get(word, word) for word in arguments]
    given, urls = options(spelled, "qcNvO:P:t:T:U:", {**_WGET, "continue": "c", **_manners(_WGET_MANNERS)})
    if "O" in given and len(urls) > 1:
        raise CommandError("-O takes one address in the lab")
    for url in _wanted(urls):
        target = given.get("O") or os.path.join(given.get("P", ""), _urls.file_name(url) or "index.html")
        if "nc" in given and os.path.exists(target):
            continue
        answer = _urls.fetch(url, saved_as=target)
        if answer.status >= 400:
            raise CommandError(f"{url} answers {answer.status} {answer.reason}")
        if not answer.local and not given.keys() & {"O", "N", "c"}:
            numbered = (f"{target}.{number}" if number else target for number in itertools.count())
            target = next(path for path in numbered if not os.path.exists(path))
        if "P" in given:
            os.makedirs(given["P"], exist_ok=True)
        _save(answer, url, target)
        if "q" not in given and target != "-" and not answer.local:
            note(f"Saved {target} ({len(answer.body)} bytes).")


def curl(name: str, arguments: list[str]) -> None:
    headers = [value for flag, value in itertools.pairwise(arguments) if flag in ("-H", "--header")]
    given, urls = options(arguments, "sSLkfO#o:X:d:H:A:m:", {**_CURL, "header=": "H", **_manners(_CURL_MANNERS)})
    if len(urls) > 1 and "o" in given:
        raise CommandError("-o takes one address in the lab")
    data = given.get("d")
    body = None if data is None else read(data[1:]) if data.startswith("@") else data.encode()
    fields = {"Content-Type": "application/x-www-form-urlencoded"} if body else {}
    fields.update((key.strip().title(), value.strip()) for key, _, value in (line.partition(":") for line in headers))
    for url in _wanted(urls):
        target = given.get("o") or (_urls.file_name(url) if "O" in given else "-")
        answer = _urls.fetch(url, given.get("X", "GET" if body is None else "POST"), fields, body, saved_as=target)
        if answer.status >= 400 and "f" in given:
            raise CommandError(f"{url} answers {answer.status} {answer.reason}")
        if answer.status >= 400:
            note(f"curl: {url} answers {answer.status} {answer.reason}")
        if "dirs" in given:
            os.makedirs(os.path.dirname(target) or ".", exist_ok=True)
        _save(answer, url, target)


def _manners(names: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), "ignored")


def _wanted(urls: list[str]) -> list[str]:
    if not urls:
        raise CommandError("give an address")
    needless = [url for url in urls if SPARK_ITSELF.search(url) or url.endswith(".jar")]
    for url in needless:
        note(f"Skipped {url}: Spark is part of the lab, which has no Java.")
    return [url if "://" in url else f"http://{url}" for url in urls if url not in needless]


def _save(answer: _urls.Answer, url: str, target: str) -> None:
    if target == "-":
        write(answer.body)
    elif answer.local != os.path.realpath(target):
        with open(target, "wb") as file:
            file.write(answer.body)
        _urls.origins[os.path.realpath(target)] = url
