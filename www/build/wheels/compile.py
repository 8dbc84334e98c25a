"""Compiles pandas, matplotlib, kiwisolver and Pillow for Pyodide. Usage: compile.py NUMPY_WHEEL OUTPUT

It runs in an empty folder, on the Python that compilers.py installs.
"""

import html
import io
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import urllib.parse
import zipfile
from pathlib import Path

from pins import CORE, HERE, ROOT, Unavailable, checked_download, download
from pip._internal.models.index import PyPI

WORK = Path.cwd()
CC, CXX, LIBRARIES = WORK / "cc", WORK / "c++", WORK / "libraries"
FREETYPE, QHULL = LIBRARIES / "vendor/freetype-sys/freetype2", LIBRARIES / "vendor/qhull-sys/qhull"
FREETYPE_FILES = """
    autofit/autofit base/ftbase base/ftbbox base/ftbdf base/ftbitmap base/ftdebug base/ftglyph base/ftinit base/ftmm
    base/ftstroke base/ftsystem base/fttype1 bdf/bdf cff/cff cid/type1cid gzip/ftgzip lzw/ftlzw pcf/pcf pfr/pfr
    psaux/psaux pshinter/pshinter psnames/psnames raster/raster sdf/sdf svg/svg sfnt/sfnt smooth/smooth
    truetype/truetype type1/type1 type42/type42 winfonts/winfnt
""".split()
NOT_IN_PILLOW = "jpeg tiff freetype raqm lcms webp jpeg2000 imagequant xcb avif platform-guessing".split()
CROSS_FILE = f"""
[binaries]
c = '{CC}'
cpp = '{CXX}'
ar = 'emar'
python = '{sys.executable}'
pkg-config = 'pkg-config'
[properties]
needs_exe_wrapper = true
skip_sanity_check = true
longdouble_format = 'IEEE_QUAD_LE'
[host_machine]
system = 'emscripten'
cpu_family = 'wasm32'
cpu = 'wasm'
endian = 'little'
"""


def run(*words: object, cwd: Path = WORK, **environment: str) -> None:
    subprocess.run(list(map(str, words)), cwd=cwd, env=os.environ | environment, check=True)


def answer(*words: str, cwd: Path = WORK) -> str:
    return subprocess.run(words, cwd=cwd, stdout=subprocess.PIPE, text=True, check=False).stdout.strip()


def fetch_source(name: str) -> Path:
    """`pip download` would build the package natively, just to read its metadata."""
    pin = CORE["sources"][name]
    folder = f"{name}-{pin['version']}"
    configured = os.environ.get("PIP_INDEX_URL") or answer(
        sys.executable, "-m", "pip", "config", "get", "global.index-url"
    )
    page = f"{(configured or PyPI.simple_url).rstrip('/')}/{name}/"
    link = re.search(rf'href="([^"]*{re.escape(folder)}\.tar\.gz[^"]*)"', download(page).decode())
    if link is None:
        raise Unavailable(f"{page} does not list {folder}.tar.gz")
    archive = checked_download(urllib.parse.urljoin(page, html.unescape(link[1])), pin["sha256"])
    with tarfile.open(fileobj=io.BytesIO(archive)) as source:
        source.extractall(WORK, filter="data")
    return WORK / folder


def fetch_crates() -> None:
    (LIBRARIES / "src").mkdir(parents=True)
    (LIBRARIES / "src/lib.rs").touch()
    wanted = "".join(f'{name} = "={pin["version"]}"\n' for name, pin in CORE["crates"].items())
    manifest = f'[package]\nname = "libraries"\nedition = "2021"\n[workspace]\n[dependencies]\n{wanted}'
    (LIBRARIES / "Cargo.toml").write_text(manifest)
    run(os.environ.get("CARGO", "cargo"), "vendor", "--quiet", "--respect-source-config", cwd=LIBRARIES)
    for name, pin in CORE["crates"].items():
        if json.loads((LIBRARIES / "vendor" / name / ".cargo-checksum.json").read_text())["package"] != pin["sha256"]:
            raise Unavailable(f"the crate {name} does not have its pinned SHA-256")


def write_headers(numpy_wheel: str) -> Path:
    """Pyodide's headers are in no registry: these are CPython's, with Pyodide's own settings in pyconfig.h."""
    question = "import json, sysconfig; json.dumps(sysconfig.get_config_vars(), default=str)"
    script = f'console.log((await (await import("pyodide")).loadPyodide()).runPython("{question}"))'
    settings = json.loads(answer("node", "--input-type=module", "-e", script, cwd=ROOT))

    def define(line: re.Match[str]) -> str:
        name = line[1] or line[2]
        if name == "Py_PYCONFIG_H" or name not in settings:
            return line[0]
        return f"#define {name} {settings[name]}" if settings[name] else f"/* #undef {name} */"

    headers = Path(shutil.copytree(sysconfig.get_path("include"), WORK / "include"))
    config = headers / "pyconfig.h"
    config.write_text(re.sub(r"^(?:#define (\w+) .*|/\* #undef (\w+) \*/)$", define, config.read_text(), flags=re.M))
    # The builds ask the native NumPy where its headers are.
    with zipfile.ZipFile(numpy_wheel) as wheel:
        names = [name for name in wheel.namelist() if name.startswith("numpy/_core/include/")]
        wheel.extractall(sysconfig.get_path("platlib"), names)
    return headers


def write_compilers(headers: Path) -> None:
    for script, tool in ((CC, "emcc"), (CXX, "em++")):
        command = shlex.join([sys.executable, str(HERE / "cc.py"), tool, str(headers)])
        script.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        script.chmod(0o755)
    (WORK / "cross.ini").write_text(CROSS_FILE)


def compile_library(name: str, version: str, headers: Path, *arguments: object) -> None:
    """A static library that pkg-config finds."""
    objects, archive = LIBRARIES / name, LIBRARIES / f"lib{name}.a"
    objects.mkdir()
    run(CC, "-O1", "-fvisibility=hidden", f"-I{headers}", "-c", *arguments, cwd=objects)
    run("emar", "rcs", archive, *sorted(objects.glob("*.o")))
    fields = {"Name": name, "Description": name, "Version": version, "Cflags": f"-I{headers}", "Libs": archive}
    (LIBRARIES / f"{name}.pc").write_text("".join(f"{key}: {value}\n" for key, value in fields.items()))


def build_wheel(source: Path, options: list[str], **environment: str) -> Path:
    built = source / "built"
    words = ["--no-isolation", "--skip-dependency-check", "--wheel", "--outdir", built, source]
    run(sys.executable, "-m", "build", *words, *(f"-C{option}" for option in options), cwd=WORK, **environment)
    return next(built.glob("*.whl"))


def with_meson(source: Path, *options: str) -> Path:
    return build_wheel(source, [f"setup-args={option}" for option in (f"--cross-file={WORK}/cross.ini", *options)])


def with_setuptools(source: Path, *options: str) -> Path:
    # Pyodide itself exports zlib, so Pillow needs only its headers.
    zlib = WORK / "zlib"
    zlib.mkdir(exist_ok=True)
    for header in ("zlib.h", "zconf.h"):
        shutil.copy(Path(sys.prefix, "include", header), zlib)
    linkers = {"LDSHARED": f"{CC} -shared", "LDCXXSHARED": f"{CXX} -shared", "LDFLAGS": ""}
    flags = {"CFLAGS": f"-O1 -DNDEBUG -I{zlib}", "CXXFLAGS": "-O1 -DNDEBUG"}
    return build_wheel(source, list(options), CC=str(CC), CXX=str(CXX), **linkers, **flags)


def build_matplotlib(source: Path) -> Path:
    freetype_files = (FREETYPE / f"src/{name}.c" for name in FREETYPE_FILES)
    compile_library("freetype2", "26.1.20", FREETYPE / "include", "-DFT2_BUILD_LIBRARY", *freetype_files)
    compile_library("qhull_r", "8.0.2", QHULL / "src", *sorted(QHULL.glob("src/libqhull_r/*.c")))
    # It would start a thread while it lists fonts, and Pyodide has none.
    fonts = source / "lib/matplotlib/font_manager.py"
    fonts.write_text(re.sub(r" *timer\.start\(\)\n", "", fonts.read_text()))
    search = f"-Dpkg_config_path={LIBRARIES}:{answer('pybind11-config', '--pkgconfigdir')}"
    return with_meson(source, search, "-Dsystem-freetype=true", "-Dsystem-qhull=true", "-Db_lto=false")


def mend_pandas(source: Path) -> Path:
    """One file names NumPy's table of functions too late for NumPy 2.6's headers, and so misreads every datetime64."""
    file = source / "pandas/_libs/src/vendored/numpy/datetime/np_datetime.c"
    names = b"#define NO_IMPORT_ARRAY\n#define PY_ARRAY_UNIQUE_SYMBOL PANDAS_DATETIME_NUMPY\n"
    file.write_bytes(names + file.read_bytes())
    return source


def retag(wheel: Path, output: str, **notices: Path) -> None:
    """The build tools have named the wheel and its modules after this machine."""
    folder, python = wheel.with_suffix(""), CORE["python"].replace(".", "")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    for tests in list(folder.glob("*/tests")):
        shutil.rmtree(tests)
    for module in list(folder.rglob("*.so")):
        module.rename(module.with_name(f"{module.name.split('.')[0]}.cpython-{python}-wasm32-emscripten.so"))
    info = next(folder.glob("*.dist-info/WHEEL"))
    info.write_text(re.sub(r"Tag: .*", f"Tag: cp{python}-cp{python}-{CORE['platform']}", info.read_text()))
    for name, notice in notices.items():
        shutil.copy(notice, info.with_name(name))
    run(sys.executable, "-m", "wheel", "pack", folder, "--dest-dir", output)


def main(numpy_wheel: str, output: str) -> None:
    sources = {name: fetch_source(name) for name in CORE["sources"]}
    fetch_crates()
    write_compilers(write_headers(numpy_wheel))
    retag(with_setuptools(sources["kiwisolver"]), output)
    retag(with_setuptools(sources["pillow"], *(f"{name}=disable" for name in NOT_IN_PILLOW)), output)
    notices = {"LICENSE_FREETYPE": FREETYPE / "docs/FTL.TXT", "LICENSE_QHULL": QHULL / "COPYING.txt"}
    retag(build_matplotlib(sources["matplotlib"]), output, **notices)
    retag(with_meson(mend_pandas(sources["pandas"])), output)


if __name__ == "__main__":
    main(*sys.argv[1:])
