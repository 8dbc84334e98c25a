"""The lab's pip and its loader, with a dict for the network."""

import hashlib
import importlib
import io
import json
import sys
import zipfile
from importlib.metadata import version
from types import SimpleNamespace

import pytest

from pyspark import _loader, _resolver
from pyspark._packages import pip

SITE, INDEX, RELEASE = "http://lab.test/packages/", "http://index.test/simple/", "http://release.test/"


def wheel(name, number="1.0", needs=()):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(f"{name}/__init__.py", f"NUMBER = {number!r}")
        lines = [f"Name: {name}", f"Version: {number}", *(f"Requires-Dist: {need}" for need in needs)]
        archive.writestr(f"{name}-{number}.dist-info/METADATA", "\n".join(lines))
    return content.getvalue()


class Host:
    siteUrl, packageUrl = SITE, None

    def __init__(self):
        self.files, self.asked, self.reports = {}, [], []
        self.site = {"lab_oak": self.entry(SITE, "lab_oak")}
        self.release = {"lab-fir": self.entry(RELEASE, "lab_fir")}

    def entry(self, folder, name):
        file = f"{name}-1.0-py3-none-any.whl"
        content = self.files[folder + file] = wheel(name)
        digest = hashlib.sha256(content).hexdigest()
        return {"version": "1.0", "file_name": file, "sha256": digest, "imports": [name], "depends": []}

    def publish(self, name, number="1.0", needs=(), tag="py3-none-any", marks=""):
        file, page = f"{name}-{number}-{tag}.whl", f"{INDEX}{_loader.canonical(name)}/"
        content = self.files[page + file] = wheel(name, number, needs)
        link = f'<a href="{file}#sha256={hashlib.sha256(content).hexdigest()}" {marks}>{file}</a>'
        self.files[page] = self.files.get(page, b"") + link.encode()
        return page + file

    def siteIndex(self):
        packages = {_loader.canonical(name): entry for name, entry in self.site.items()}
        return json.dumps({"packages": packages, "leftOut": {}, "indexUrl": INDEX, "releaseUrl": RELEASE})

    def pyodideIndex(self):
        return json.dumps(self.release)

    def download(self, url):
        self.asked.append(url)
        return SimpleNamespace(to_bytes=lambda: self.files[url]) if url in self.files else "answers 404"

    def report(self, name, size):
        self.reports.append(name)


@pytest.fixture
def host(tmp_path, monkeypatch):
    host, folder = Host(), tmp_path / "site-packages"
    folder.mkdir()
    loader = _loader.Loader(host, str(folder))
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(sys, "meta_path", [loader, *sys.meta_path])
    monkeypatch.setattr(_loader, "active", loader)
    monkeypatch.setattr(_loader, "INSTALLED", str(tmp_path / ".packages"))
    monkeypatch.setattr(_resolver, "_agreed_hosts", set())
    monkeypatch.setattr(sys, "stdin", io.StringIO())
    yield host
    for name in [name for name in sys.modules if name.startswith("lab_")]:
        del sys.modules[name]


def number(module):
    return importlib.import_module(module).NUMBER


def test_an_import_loads_its_package_once_even_beside_a_folder_of_that_name(host, tmp_path, monkeypatch):
    (tmp_path / "lab_oak").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    assert (version("lab_oak"), number("lab_oak"), host.reports) == ("1.0", "1.0", ["lab-oak", None])


def test_the_users_own_module_comes_first(host, tmp_path, monkeypatch):
    (tmp_path / "lab_oak.py").write_text("NUMBER = 'mine'")
    monkeypatch.syspath_prepend(tmp_path)
    assert (number("lab_oak"), host.asked) == ("mine", [])


def test_a_damaged_package_is_refused_and_a_second_try_works(host):
    url = SITE + host.site["lab_oak"]["file_name"]
    whole, host.files[url] = host.files[url], wheel("lab_oak", "6.6")
    with pytest.raises(ModuleNotFoundError, match="not the file that was expected"):
        number("lab_oak")
    host.files[url] = whole
    assert number("lab_oak") == "1.0"


def test_what_the_lab_has_needs_no_network(host, capsys):
    assert pip(["install", "-q", "pyspark==3.5.1", "findspark", "lab_oak", "--user"]) == 0
    printed = capsys.readouterr()
    assert (host.asked, printed.out) == ([], "") and "keeps its own pyspark 4.2" in printed.err


def test_a_wheel_of_the_workspace_brings_those_beside_it(host, tmp_path, capsys):
    needs = ["lab-elm>=2", "lab_oak", "absent; extra == 'more'", "absent; sys_platform == 'none'"]
    (tmp_path / "lab_ash-1.0-py3-none-any.whl").write_bytes(wheel("lab_ash", needs=needs))
    (tmp_path / "lab_elm-2.0-py3-none-any.whl").write_bytes(wheel("lab_elm", "2.0"))
    assert pip(["install", "lab_ash-1.0-py3-none-any.whl"]) == 0
    assert capsys.readouterr().out == "Successfully installed lab-ash-1.0 lab-elm-2.0\n"
    assert (number("lab_ash"), number("lab_elm"), host.asked) == ("1.0", "2.0", [])
    assert pip(["uninstall", "-y", "lab_elm"]) == 0
    del sys.modules["lab_elm"]
    with pytest.raises(ModuleNotFoundError):
        number("lab_elm")


def test_the_network_waits_for_consent(host, monkeypatch, capsys):
    host.publish("lab_ash", needs=["lab-fir"])
    assert (pip(["install", "lab-ash"]), host.asked) == (1, [])
    assert "index.test" in capsys.readouterr().err
    monkeypatch.setattr(sys, "stdin", io.StringIO("y\nno\n"))
    assert pip(["install", "lab-ash"]) == 1
    assert not any(url.startswith(RELEASE) for url in host.asked)
    with pytest.raises(ModuleNotFoundError):
        number("lab_ash")
    monkeypatch.setattr(sys, "stdin", io.StringIO("oui\n"))
    assert pip(["install", "lab-ash"]) == 0
    assert (number("lab_ash"), number("lab_fir")) == ("1.0", "1.0")


def test_the_newest_version_that_fits_is_taken(host, tmp_path):
    for published in ("1.2", "1.10", "2.0", "3.0rc1"):
        host.publish("lab_ash", published)
    host.publish("lab_ash", "1.11", marks="data-yanked")
    host.publish("lab_ash", "1.12", marks='data-requires-python="&gt;=4"')
    (tmp_path / "requirements.txt").write_text("# Trees\nlab-ash<2  # the old one\n")
    assert (pip(["install", "--allow-network", "-r", "requirements.txt"]), version("lab_ash")) == (0, "1.10")
    assert (pip(["install", "--allow-network", "lab-ash"]), version("lab_ash")) == (0, "1.10")
    assert (pip(["install", "--allow-network", "-U", "lab-ash"]), number("lab_ash")) == (0, "2.0")


@pytest.mark.parametrize(
    "words, reason",
    [
        ("lab-native", "cannot run in a browser: it has compiled code"),
        ("lab-absent", "was not found"),
        ("lab-ash>5", "No version"),
        ("lab-altered", "not the file that was expected"),
        ("lab-ash lab-ash>5", "is needed beside"),
        ("git+http://lab.test/ash", "cannot build sources"),
        ("lab_ash-1.0-cp311-cp311-win_arm64.whl", "another system"),
        ("lab-ash --target here", "--target"),
    ],
)
def test_what_cannot_be_installed_says_why(host, tmp_path, capsys, words, reason):
    host.publish("lab_ash")
    host.publish("lab_native", tag="cp27-cp27m-win32")
    host.files[host.publish("lab_altered")] = wheel("lab_altered", "6.6")
    assert pip(["install", "--allow-network", *words.split()]) == 1
    assert reason in capsys.readouterr().err
    assert not (tmp_path / ".packages").exists()
