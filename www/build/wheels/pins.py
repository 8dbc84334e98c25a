"""What the build is pinned to, and downloads that are checked against a pin."""

import hashlib
import tomllib
import urllib.request
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
CORE = tomllib.loads((HERE / "core.toml").read_text(encoding="utf-8"))
PATIENCE_SECONDS = 30


class Unavailable(Exception):
    """One way to get the wheels has failed, for a reason that the user can be told."""


def download(url: str) -> bytes:
    try:
        with urllib.request.urlopen(url, timeout=PATIENCE_SECONDS) as response:
            return bytes(response.read())
    except Exception as error:
        raise Unavailable(f"{url} cannot be fetched ({error})") from error


def checked_download(url: str, sha256: str) -> bytes:
    content = download(url)
    if hashlib.sha256(content).hexdigest() != sha256:
        raise Unavailable(f"{url} does not have its pinned SHA-256")
    return content
