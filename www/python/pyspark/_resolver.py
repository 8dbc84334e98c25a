"""Finds the wheels for `pip install`: in the workspace, in Pyodide's release, or in a package index.

The first version that fits a requirement is taken, and no choice is undone.
"""

import email
import io
import json
import platform
import sys
import zipfile
from argparse import Namespace
from contextlib import suppress
from html.parser import HTMLParser
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urljoin, urlsplit

from packaging.requirements import InvalidRequirement, Requirement
from packaging.specifiers import InvalidSpecifier, SpecifierSet
from packaging.tags import sys_tags
from packaging.utils import InvalidWheelFilename, parse_wheel_filename

from pyspark import _loader
from pyspark._loader import canonical
from pyspark._packages import PipError, installed, provided

_agreed_hosts: set[str] = set()


class Wheel(NamedTuple):
    """Or a shared library of Pyodide's, which is a plain zip file."""

    file_name: str
    content: bytes
    needs: list[str]

    @property
    def version(self) -> str:
        return self.file_name.removesuffix(".zip").split("-")[1]


class Resolver:
    def __init__(self, options: Namespace) -> None:
        self._options, self._provided, self._installed = options, provided(), installed()
        self._folders = list(map(Path, options.find_links))
        self._tags = set(sys_tags())
        self._chosen: dict[str, Wheel] = {}
        self._seen: set[tuple[str, str]] = set()

    def resolve(self, wanted: list[str]) -> dict[str, Wheel]:
        """By name, the wheels that the lab lacks for these requirements, files and addresses."""
        requirements = [self._given(text) if text.endswith(".whl") else _requirement(text) for text in wanted]
        for requirement in requirements:
            if requirement.marker is None or requirement.marker.evaluate():
                self._require(requirement, asked=True)
        return self._chosen

    def _given(self, place: str) -> Requirement:
        is_address = place.startswith(("http://", "https://"))
        file_name = unquote(place.rpartition("/")[2]) if is_address else Path(place).name
        try:
            name = parse_wheel_filename(file_name)[0]
        except InvalidWheelFilename:
            raise PipError(f"{file_name} is not named as a wheel is.") from None
        if not self._runs_here(file_name):
            raise PipError(f"{file_name} was built for another system, and cannot run in a browser.")
        if name not in self._provided:
            self._chosen[name] = _wheel(file_name, self._download(place) if is_address else Path(place).read_bytes())
        if not is_address:
            self._folders.append(Path(place).parent)
        return Requirement(f"{name}=={file_name.split('-')[1]}")

    def _require(self, requirement: Requirement, asked: bool = False) -> None:
        name = canonical(requirement.name)
        if name in self._provided:
            return self._keep_provided(requirement, self._provided[name], asked)
        wheel = self._chosen.get(name) or self._already_installed(requirement, asked)
        if wheel is None:
            wheel = self._chosen[name] = self._find(requirement)
        elif not _fits(requirement, wheel.version):
            raise PipError(f"{requirement} is needed beside {name} {wheel.version}. Name a version that suits both.")
        extras = [extra for extra in ("", *requirement.extras) if (name, extra) not in self._seen]
        self._seen.update((name, extra) for extra in extras)
        for need in map(_requirement, [] if self._options.no_deps else wheel.needs):
            if any(need.marker is None or need.marker.evaluate({"extra": extra}) for extra in extras):
                self._require(need)

    def _keep_provided(self, requirement: Requirement, version: str, asked: bool) -> None:
        if version and not _fits(requirement, version):
            print(f"The lab keeps its own {requirement.name} {version}, in place of {requirement}.", file=sys.stderr)
        elif asked and not self._options.quiet:
            print(f"Requirement already satisfied: {requirement}" + f" ({version})" * bool(version))

    def _already_installed(self, requirement: Requirement, asked: bool) -> Wheel | None:
        file = self._installed.get(canonical(requirement.name))
        if file is None or (asked and self._options.upgrade) or not _fits(requirement, file.name.split("-")[1]):
            return None
        self._keep_provided(requirement, file.name.split("-")[1], asked)
        # What it needs came with it, unless more of it is now asked for.
        return _wheel(file.name, file.read_bytes()) if requirement.extras else Wheel(file.name, b"", [])

    def _find(self, requirement: Requirement) -> Wheel:
        if requirement.url:
            raise PipError(f"{requirement.url} cannot be installed in a browser. Give the address of a .whl file.")
        files = {file.name: file for folder in self._folders for file in folder.glob("*.whl")}
        if best := self._best(requirement, list(files)):
            return _wheel(best, files[best].read_bytes())
        if self._options.no_index:
            raise PipError(f"No wheel in the workspace gives {requirement}.")
        return self._from_pyodide(requirement) or self._from_index(requirement)

    def _from_pyodide(self, requirement: Requirement) -> Wheel | None:
        loader = _active_loader()
        entry = json.loads(loader.host.pyodideIndex()).get(canonical(requirement.name))
        if entry is None or self._options.index_url or not _fits(requirement, entry["version"]):
            return None
        url = (loader.host.packageUrl or loader.site["releaseUrl"]) + entry["file_name"]
        try:
            return Wheel(entry["file_name"], self._download(url, entry["sha256"]), entry["depends"])
        except OSError:
            # A pure wheel is in the index too.
            if not entry["file_name"].endswith("-none-any.whl"):
                raise
        return None

    def _from_index(self, requirement: Requirement) -> Wheel:
        index = self._options.index_url or _active_loader().site["indexUrl"]
        page = f"{index.rstrip('/')}/{canonical(requirement.name)}/"
        try:
            links = _Links(page, self._download(page).decode(errors="replace")).by_file_name
        except OSError as error:
            advice = "Check its name, or put its .whl file in the workspace and install that"
            raise PipError(f"{requirement.name} was not found: {error}. {advice}.") from None
        if best := self._best(requirement, list(links)):
            url, _, digest = links[best].partition("#sha256=")
            # The index chooses where its files are kept.
            return _wheel(best, _active_loader().download(url, digest))
        if any(map(self._runs_here, links)):
            raise PipError(f"No version of {requirement.name} that runs in a browser fits {requirement}.")
        has_wheels = any(name.endswith(".whl") for name in links)
        reason = "it has compiled code, built for other systems" if has_wheels else "it is published without a wheel"
        raise PipError(f"{requirement.name} cannot run in a browser: {reason}.")

    def _best(self, requirement: Requirement, file_names: list[str]) -> str | None:
        parsed = {file: parse_wheel_filename(file) for file in file_names if self._runs_here(file)}
        by_version = {facts[1]: file for file, facts in parsed.items() if facts[0] == canonical(requirement.name)}
        fitting = list(requirement.specifier.filter(by_version, self._options.pre or None))
        return by_version[max(fitting)] if fitting else None

    def _runs_here(self, file_name: str) -> bool:
        try:
            return not self._tags.isdisjoint(parse_wheel_filename(file_name)[3])
        except InvalidWheelFilename:
            return False

    def _download(self, url: str, sha256: str | None = None) -> bytes:
        loader, host = _active_loader(), urlsplit(url).netloc
        is_the_labs = url.startswith((loader.host.siteUrl, loader.host.packageUrl or loader.host.siteUrl))
        if not (is_the_labs or self._options.allow_network or host in _agreed_hosts):
            _ask_consent(host)
        return loader.download(url, sha256)


def _ask_consent(host: str) -> None:
    try:
        answer = input(f"Fetch packages from {host}? Their code will run with access to your files. [y/N] ")
    except (EOFError, OSError):
        answer = ""
    if answer.strip().lower() not in ("y", "yes", "o", "oui"):
        raise PipError(
            f"Nothing was installed, as that takes a download from {host}. To agree to it, answer y or add "
            "--allow-network. A .whl file in the workspace needs no network."
        )
    _agreed_hosts.add(host)


def _active_loader() -> _loader.Loader:
    if _loader.active is None:
        raise PipError("Outside the browser, packages are installed with Python's own pip.")
    return _loader.active


def _requirement(text: str) -> Requirement:
    try:
        return Requirement(text)
    except InvalidRequirement:
        raise PipError(
            f"{text!r} is neither a package's name nor a .whl file. A browser cannot build sources."
        ) from None


def _fits(requirement: Requirement, version: str) -> bool:
    return not requirement.specifier or bool(requirement.specifier.contains(version, prereleases=True))


def _wheel(file_name: str, content: bytes) -> Wheel:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            described = next(name for name in archive.namelist() if name.partition("/")[2] == "METADATA")
            metadata = email.message_from_bytes(archive.read(described))
    except (zipfile.BadZipFile, StopIteration):
        raise PipError(f"{file_name} is damaged, or is not a wheel.") from None
    return Wheel(file_name, content, metadata.get_all("Requires-Dist", []))


class _Links(HTMLParser):
    """The files on a project's page of an index, but for those that are withdrawn or for another Python."""

    def __init__(self, address: str, page: str) -> None:
        super().__init__()
        self._address = address
        self.by_file_name: dict[str, str] = {}
        self.feed(page)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        link = dict(attrs)
        if tag != "a" or "data-yanked" in link:
            return
        with suppress(InvalidSpecifier):
            if platform.python_version() in SpecifierSet(link.get("data-requires-python") or ""):
                url = urljoin(self._address, link.get("href"))
                self.by_file_name[unquote(urlsplit(url).path.rpartition("/")[2])] = url
