"""Gathers the wheels that the site ships, in a cache. Usage: gather.py CACHE REPORT

REPORT is written as JSON: the `files` to ship, what was `leftOut`, by import name, and where `%pip` finds the rest.
docs/building.md has the settings.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pins import CORE, HERE, ROOT, Unavailable, checked_download
from pip._internal.models.index import PyPI

PYODIDE = ROOT / "node_modules/pyodide"
OFFICIAL_RELEASE = "https://cdn.jsdelivr.net/pyodide/v{version}/full/"
# By the name of the distribution: its import name.
WANTED = {"numpy": "numpy", "pandas": "pandas", "matplotlib": "matplotlib", "scipy": "scipy", "scikit-learn": "sklearn"}


def announce(step: str) -> None:
    print(f"==> {step}", file=sys.stderr, flush=True)


def place(cache: Path, kind: str, pins: object) -> Path:
    return cache / f"{kind}-{hashlib.sha256(json.dumps(pins, sort_keys=True).encode()).hexdigest()[:12]}"


def filled(folder: Path, fill: Callable[[Path], object]) -> list[Path]:
    """The files of a folder of the cache, which exists only once it is whole."""
    if not folder.exists():
        partial = folder.with_suffix(".partial")
        shutil.rmtree(partial, ignore_errors=True)
        partial.mkdir(parents=True)
        fill(partial)
        partial.rename(folder)
    return sorted(folder.iterdir())


def requirements(name: str) -> list[str]:
    return [line for line in (HERE / name).read_text().splitlines() if line and not line.startswith("#")]


def from_index(cache: Path, name: str) -> list[Path]:
    def fill(folder: Path) -> None:
        announce(f"Fetching the wheels of www/build/wheels/{name}")
        target = ["--python-version", CORE["python"], "--platform", CORE["platform"], "--only-binary=:all:"]
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check", "--no-deps"]
        if subprocess.run([*pip, *target, "--require-hashes", "-r", HERE / name, "--dest", folder]).returncode:
            raise Unavailable(f"pip could not fetch www/build/wheels/{name}")

    return filled(place(cache, Path(name).stem, requirements(name)), fill)


def release_files(lock: dict[str, Any]) -> dict[str, str]:
    """The hash of each wanted file, and of those that it needs and pure.txt does not pin."""
    pinned = {line.partition("==")[0] for line in requirements("pure.txt")}
    names = list(WANTED)
    for name in names:
        needed = (other.lower().replace("_", "-") for other in lock["packages"][name]["depends"])
        names += [other for other in needed if other not in pinned and other not in names]
    return {lock["packages"][name]["file_name"]: lock["packages"][name]["sha256"] for name in names}


def fetch_release(address: str, files: dict[str, str], folder: Path) -> None:
    announce(f"Fetching NumPy, pandas, matplotlib, SciPy and scikit-learn from {address}")
    for name, sha256 in files.items():
        (folder / name).write_bytes(checked_download(f"{address.rstrip('/')}/{name}", sha256))


def compile_core(cache: Path, numpy_wheel: Path, output: Path) -> None:
    if os.environ.get("ETINCELLE_COMPILE_WHEELS") == "no":
        raise Unavailable("ETINCELLE_COMPILE_WHEELS is `no`")
    if os.name == "nt":
        raise Unavailable("they cannot be compiled on Windows")
    work, log = cache / "work", cache / "compile.log"
    announce(f"Compiling pandas and matplotlib, once (about ten minutes of one core; the log is {log})")
    shutil.rmtree(work, ignore_errors=True)
    (work / "build").mkdir(parents=True)
    tools = work / "compilers/bin"
    pip = ["-m", "pip", "install", "--disable-pip-version-check"]
    steps: list[tuple[list[str | Path], dict[str, str]]] = [
        ([sys.executable, *pip, "--target", work / "installer", CORE["installer"]], {}),
        ([sys.executable, HERE / "compilers.py", tools.parent], {"PYTHONPATH": str(work / "installer")}),
        ([tools / "python", *pip, *CORE["tools"]], {}),
        ([tools / "python", HERE / "compile.py", numpy_wheel, output], {"PATH": f"{tools}:{os.environ['PATH']}"}),
    ]
    plain = os.environ | {"PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": "1"}
    with log.open("wb") as lines:
        for words, settings in steps:
            if subprocess.run(words, cwd=work / "build", env=plain | settings, stdout=lines, stderr=lines).returncode:
                raise Unavailable(f"compiling failed: see {log}, or set ETINCELLE_COMPILE_WHEELS=no to skip it")
    shutil.rmtree(work)


def scientific_wheels(cache: Path, lock: dict[str, Any], version: str) -> tuple[list[Path], list[str]]:
    """From the best source that works, with the reason why each better one did not."""
    files = release_files(lock)
    release, compiled = place(cache, "release", files), place(cache, "compiled", [CORE, requirements("binary.txt")])
    setting = os.environ.get("ETINCELLE_PYODIDE_RELEASE")
    try:
        if setting == "none":
            raise Unavailable("ETINCELLE_PYODIDE_RELEASE is `none`")
        if not setting and compiled.exists() and not release.exists():
            raise Unavailable("an earlier build did without it; ETINCELLE_PYODIDE_RELEASE=official tries again")
        address = setting if setting and setting != "official" else OFFICIAL_RELEASE.format(version=version)
        return filled(release, lambda folder: fetch_release(address, files, folder)), []
    except Unavailable as error:
        reasons = [f"Pyodide's release was not used: {error}."]
    wheels: list[Path] = []
    try:
        wheels += from_index(cache, "binary.txt")
        numpy_wheel = next(wheel for wheel in wheels if wheel.name.startswith("numpy-"))
        wheels += filled(compiled, lambda folder: compile_core(cache, numpy_wheel, folder))
    except Unavailable as error:
        reasons.append(f"The core was not built: {error}.")
    return wheels, reasons


def gather(cache: Path, lock: dict[str, Any], version: str) -> dict[str, object]:
    wheels, reasons = scientific_wheels(cache, lock, version)
    present = {wheel.name.partition("-")[0].lower().replace("_", "-") for wheel in wheels}
    absent = [name for name in WANTED if name not in present]
    if absent:
        announce("\n    ".join([f"The site will have no {', '.join(absent)}.", *reasons]))
    files = [str(wheel) for wheel in (*from_index(cache, "pure.txt"), *wheels)]
    remote = {"releaseUrl": OFFICIAL_RELEASE.format(version=version), "indexUrl": f"{PyPI.simple_url}/"}
    return {"files": files, "leftOut": {WANTED[name]: name for name in absent}, **remote}


if __name__ == "__main__":
    lock = json.loads((PYODIDE / "pyodide-lock.json").read_text(encoding="utf-8"))
    version = json.loads((PYODIDE / "package.json").read_text(encoding="utf-8"))["version"]
    try:
        Path(sys.argv[2]).write_text(json.dumps(gather(Path(sys.argv[1]), lock, version)))
    except Unavailable as error:
        sys.exit(f"error: {error}")
