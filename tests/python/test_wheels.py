"""The build's way to Pyodide's release, against a stand-in for it on this machine."""

import hashlib
import importlib
import json
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def gather(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "www/build/wheels")
    module = importlib.import_module("gather")
    from_index = {"pure.txt": [Path("six-1.0-py3-none-any.whl")], "binary.txt": [Path("numpy-2.0-wasm.whl")]}
    monkeypatch.setattr(module, "from_index", lambda cache, name: from_index[name])
    monkeypatch.setenv("ETINCELLE_COMPILE_WHEELS", "no")
    return module


@pytest.fixture
def release(tmp_path, monkeypatch):
    """A folder with a file for each entry of Pyodide's lock file, and that lock file with their hashes."""
    lock = json.loads((ROOT / "node_modules/pyodide/pyodide-lock.json").read_text())
    folder = tmp_path / "release"
    folder.mkdir()
    for name, entry in lock["packages"].items():
        (folder / entry["file_name"]).write_text(name)
        entry["sha256"] = hashlib.sha256(name.encode()).hexdigest()
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        monkeypatch.setenv("ETINCELLE_PYODIDE_RELEASE", f"http://127.0.0.1:{server.server_port}")
        yield folder, lock
        server.shutdown()


def names(report):
    return {Path(file).name.partition("-")[0] for file in report["files"]}


def test_the_release_gives_the_whole_stack_and_is_fetched_once(gather, release, tmp_path):
    folder, lock = release
    report = gather.gather(tmp_path / "cache", lock, "1.0")
    stack = "numpy pandas matplotlib contourpy kiwisolver pillow scipy scikit_learn joblib threadpoolctl"
    assert (names(report), report["leftOut"]) == ({"six", *stack.split()}, {})
    assert next(Path(file) for file in report["files"] if "scipy" in file).read_text() == "scipy"
    for file in folder.iterdir():
        file.unlink()
    assert gather.gather(tmp_path / "cache", lock, "1.0") == report


@pytest.mark.parametrize("damage, reason", [(Path.unlink, "404"), (lambda file: file.write_text("other"), "SHA-256")])
def test_a_release_with_a_wrong_file_is_not_used_and_the_user_is_told(
    gather, release, tmp_path, capsys, damage, reason
):
    folder, lock = release
    damage(folder / lock["packages"]["scipy"]["file_name"])
    report = gather.gather(tmp_path / "cache", lock, "1.0")
    assert names(report) == {"six", "numpy"}
    assert list(report["leftOut"]) == ["pandas", "matplotlib", "scipy", "sklearn"]
    told = capsys.readouterr().err
    assert "no pandas, matplotlib, scipy, scikit-learn" in told and reason in told and "COMPILE_WHEELS" in told
    assert all(kept.suffix == ".partial" for kept in (tmp_path / "cache").iterdir())


def test_the_core_is_compiled_once_where_the_release_is_skipped(gather, release, tmp_path, monkeypatch):
    runs = []

    def compile_core(cache, numpy_wheel, output):
        runs.append(numpy_wheel.name)
        for name in ("pandas", "matplotlib"):
            (output / f"{name}-1.0-wasm.whl").touch()

    monkeypatch.setattr(gather, "compile_core", compile_core)
    monkeypatch.setenv("ETINCELLE_PYODIDE_RELEASE", "none")
    for _ in range(2):
        report = gather.gather(tmp_path / "cache", release[1], "1.0")
        assert report["leftOut"] == {"scipy": "scipy", "sklearn": "scikit-learn"}
    assert runs == ["numpy-2.0-wasm.whl"]
