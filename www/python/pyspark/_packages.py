"""The lab's `pip`, which `%pip` and `!pip` run. It puts wheels in the workspace, where `_loader` finds them."""

import argparse
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NoReturn

from pyspark import _loader
from pyspark.version import __version__

_OWN = {"pyspark": __version__, "py4j": "", "findspark": "", "cloudpickle": ""}
# They say how or where pip works on a computer, and change nothing of what can then be imported.
_IDLE_OPTIONS = """
    --user --no-cache-dir --disable-pip-version-check --no-warn-script-location --break-system-packages --prefer-binary
    --no-warn-conflicts --no-color --verbose -v
""".split()


class PipError(Exception):
    pass


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PipError(f"The lab's pip does not take this: {message}.")


def pip(arguments: list[str]) -> int:
    """Runs `pip ARGUMENTS…`, and gives its exit status."""
    try:
        options = _parser().parse_intermixed_args(arguments)
        if options.version:
            print(f"pip of Étincelle (python {sys.version_info.major}.{sys.version_info.minor})")
        elif options.command:
            _COMMANDS[options.command](options)
        else:
            raise PipError(f"pip takes one of {', '.join(_COMMANDS)}.")
    except (PipError, OSError) as error:
        print(f"ERROR: {error}", file=sys.stderr)
        return 1
    return 0


def _parser() -> _Parser:
    parser = _Parser("pip", add_help=False, allow_abbrev=False)
    parser.add_argument("command", nargs="?", choices=list(_COMMANDS))
    parser.add_argument("names", nargs="*")
    parser.add_argument("-r", "--requirement", action="append", default=[])
    parser.add_argument("-f", "--find-links", action="append", default=[])
    parser.add_argument("-i", "--index-url")
    parser.add_argument("-q", "--quiet", action="count")
    parser.add_argument("-U", "--upgrade", "--force-reinstall", "-I", "--ignore-installed", action="store_true")
    parser.add_argument("-V", "--version", action="store_true")
    parser.add_argument("-y", "--yes", action="store_true")
    for flag in ("--no-deps", "--no-index", "--pre", "--allow-network"):
        parser.add_argument(flag, action="store_true")
    parser.add_argument(*_IDLE_OPTIONS, action="store_true")
    parser.add_argument("--progress-bar", "--root-user-action")
    return parser


def provided() -> dict[str, str]:
    """The version of each package that comes with the lab. It is empty for one that only stands in for another."""
    if _loader.active is None:
        from importlib.metadata import distributions

        return {_loader.canonical(found.name): found.version for found in distributions()} | _OWN
    return {name: entry["version"] for name, entry in _loader.active.site["packages"].items()} | _OWN


def installed() -> dict[str, Path]:
    """By name, the wheels that `install` has put in the workspace."""
    return {_loader.canonical(wheel.name.split("-")[0]): wheel for wheel in Path(_loader.INSTALLED).glob("*.whl")}


def _versions() -> dict[str, str]:
    versions = {name: wheel.name.split("-")[1] for name, wheel in installed().items()} | provided()
    return {name: version for name, version in sorted(versions.items()) if version}


def _install(options: argparse.Namespace) -> None:
    from pyspark._resolver import Resolver

    wanted = [*options.names, *(line for file in options.requirement for line in _requirements_in(Path(file)))]
    if not wanted:
        raise PipError("pip install takes the name of a package, or a .whl file.")
    # Nothing is written until every wheel is at hand.
    wheels = Resolver(options).resolve(wanted)
    for name, wheel in wheels.items():
        _remove(name)
        os.makedirs(_loader.INSTALLED, exist_ok=True)
        Path(_loader.INSTALLED, wheel.file_name).write_bytes(wheel.content)
    if wheels and not options.quiet:
        print("Successfully installed", *(f"{name}-{wheel.version}" for name, wheel in sorted(wheels.items())))


def _requirements_in(file: Path) -> Iterator[str]:
    for line in file.read_text(encoding="utf-8-sig").splitlines():
        line = f" {line}".partition(" #")[0].strip()
        if line.startswith("-r "):
            yield from _requirements_in(file.parent / line[3:].strip())
        elif line:
            yield line


def _remove(name: str) -> bool:
    wheel = installed().get(name)
    if wheel is None:
        return False
    if _loader.active and any(module in sys.modules for module in _loader.active.forget_installed(wheel.name)):
        print(f"{name} has been imported: the change takes effect once the engine restarts.", file=sys.stderr)
    wheel.unlink()
    return True


def _uninstall(options: argparse.Namespace) -> None:
    for name in map(_loader.canonical, options.names):
        if not _remove(name):
            reason = "it comes with the lab" if name in provided() else "it is not installed"
            print(f"WARNING: Skipping {name}, as {reason}.", file=sys.stderr)
        elif not options.quiet:
            print(f"Successfully uninstalled {name}")


def _list(options: argparse.Namespace) -> None:
    versions = _versions()
    width = max(map(len, versions))
    for name, version in [("Package", "Version"), ("-" * width, "-------"), *versions.items()]:
        print(name.ljust(width), version)


def _freeze(options: argparse.Namespace) -> None:
    for name, version in _versions().items():
        print(f"{name}=={version}")


def _show(options: argparse.Namespace) -> None:
    versions, names = _versions(), list(map(_loader.canonical, options.names))
    if found := [f"Name: {name}\nVersion: {versions[name]}" for name in names if name in versions]:
        print("\n---\n".join(found))
    if absent := [name for name in names if name not in versions]:
        raise PipError(f"Not installed: {', '.join(absent)}.")


_COMMANDS = {"install": _install, "uninstall": _uninstall, "list": _list, "freeze": _freeze, "show": _show}
