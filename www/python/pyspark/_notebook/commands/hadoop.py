"""`hdfs dfs` and `hadoop fs`. HDFS is the workspace: `_places.on_cluster` says where a path is."""

import contextlib
import glob
import gzip
import os
import time
from collections.abc import Callable, Iterator

from pyspark import _places
from pyspark._notebook.commands import CommandError, read, write

_Paths = list[str]


def hadoop(name: str, arguments: list[str]) -> int | None:
    if len(arguments) < 2 or arguments[0] not in ("dfs", "fs"):
        raise CommandError(f"the lab has only `{name} {'dfs' if name == 'hdfs' else 'fs'} -COMMAND`, on its workspace")
    command, *rest = arguments[1:]
    if command not in _COMMANDS:
        raise CommandError(f"{command} is not supported. These are: {' '.join(_COMMANDS)}")
    function, known = _COMMANDS[command]
    flags = {word[1:] for word in rest if word.startswith("-") and word != "-"}
    if unknown := flags - set(known.split()):
        raise CommandError(f"{command} -{unknown.pop()} is not supported")
    if command in ("-rmr", "-lsr"):
        flags.add("R")
    paths = [word for word in rest if not word.startswith("-") or word == "-"]
    if not paths and function is not _list:
        raise CommandError(f"{command} needs a path")
    return function(flags, paths)


def _found(patterns: _Paths, place: Callable[[str], str] = _places.on_cluster) -> Iterator[tuple[str, str]]:
    """Each match as the user would name it, and where it is."""
    for pattern in patterns:
        real = place(pattern)
        matches = [real] if os.path.exists(real) else sorted(glob.glob(real))
        if not matches:
            raise CommandError(f"`{pattern}': No such file or directory")
        depth = len(real.split("/")) - next((n for n, part in enumerate(real.split("/")) if glob.has_magic(part)), 0)
        for match in matches:
            yield pattern if match == real else "/".join(pattern.split("/")[:-depth] + match.split("/")[-depth:]), match


def _children(shown: str, real: str) -> list[tuple[str, str]]:
    names = sorted(name for name in os.listdir(real) if not name.endswith(".crc"))
    return [(name if shown == "." else f"{shown.rstrip('/')}/{name}", os.path.join(real, name)) for name in names]


def _size(real: str) -> int:
    return sum(_size(path) for _, path in _children("", real)) if os.path.isdir(real) else os.path.getsize(real)


def _amount(size: float, flags: set[str]) -> str:
    for unit in "KMG" if "h" in flags and size >= 1024 else "":
        if (size := size / 1024) < 1024:
            return f"{size:.1f} {unit}"
    return str(int(size))


def _list(flags: set[str], paths: _Paths) -> None:
    def show(shown: str, real: str) -> None:
        is_folder = os.path.isdir(real)
        rights = "drwxr-xr-x   -" if is_folder else "-rw-r--r--   1"
        size = _amount(0 if is_folder else os.path.getsize(real), flags)
        date = time.strftime("%Y-%m-%d %H:%M", time.localtime(os.path.getmtime(real)))
        print(shown if "C" in flags else f"{rights} etincelle supergroup {size:>10} {date} {shown}")
        for child in _children(shown, real) if is_folder and "R" in flags else []:
            show(*child)

    for shown, real in _found(paths or ["."]):
        is_opened = os.path.isdir(real) and "d" not in flags
        entries = _children(shown, real) if is_opened else [(shown, real)]
        if is_opened and entries and not flags & {"R", "C"}:
            print(f"Found {len(entries)} items")
        for entry in entries:
            show(*entry)


def _usage(flags: set[str], paths: _Paths) -> None:
    for shown, real in _found(paths):
        for name, path in _children(shown, real) if os.path.isdir(real) and "s" not in flags else [(shown, real)]:
            print(size := _amount(_size(path), flags), size, name, sep="  ")


def _count(flags: set[str], paths: _Paths) -> None:
    for shown, real in _found(paths):
        counts = [len(files) for _, _, files in os.walk(real)]
        print(f"{len(counts):12} {sum(counts) if counts else 1:12} {_amount(_size(real), flags):>18} {shown}")


def _printer(part: Callable[[bytes], bytes]) -> Callable[[set[str], _Paths], None]:
    def show(flags: set[str], paths: _Paths) -> None:
        for _, real in _found(paths):
            write(part(read(real)))

    return show


def _make_folders(flags: set[str], paths: _Paths) -> None:
    """A cluster starts with folders such as /user, so parents are always made."""
    for path in paths:
        os.makedirs(_places.on_cluster(path), exist_ok="p" in flags)


def _remove(flags: set[str], paths: _Paths) -> None:
    for pattern in paths:
        with contextlib.suppress(
            *([CommandError] if "f" in flags and not glob.glob(_places.on_cluster(pattern)) else [])
        ):
            for shown, real in _found([pattern]):
                if os.path.isdir(real) and not flags & {"r", "R"}:
                    raise CommandError(f"`{shown}': Is a directory")
                _places.remove(real)
                print(f"Deleted {shown}")


def _remove_folders(flags: set[str], paths: _Paths) -> None:
    for _, real in _found(paths):
        os.rmdir(real)


def _copier(source: Callable[[str], str], target: Callable[[str], str], moves: bool = False) -> Callable[..., None]:
    def copy(flags: set[str], paths: _Paths) -> None:
        *sources, last = paths if len(paths) > 1 else [*paths, "."]
        if sources == ["-"]:
            return _write(target(last), read("-"), "wb" if "f" in flags else "xb")
        found = list(_found(sources, source))
        is_folder = os.path.isdir(target(last)) or last.endswith("/")
        if len(found) > 1 and not is_folder:
            raise CommandError(f"`{last}': Is not a directory")
        for _, real in found:
            to = os.path.join(target(last), os.path.basename(real)) if is_folder else target(last)
            # The local disk and HDFS are one, so the file may already be where it is put.
            if os.path.realpath(to) == os.path.realpath(real):
                continue
            if os.path.exists(to) and "f" not in flags:
                raise CommandError(f"`{os.path.relpath(to)}': File exists")
            _places.copy(real, to, moves)

    return copy


def _write(real: str, content: bytes, mode: str) -> None:
    os.makedirs(os.path.dirname(real), exist_ok=True)
    with open(real, mode) as file:
        file.write(content)


def _merge(flags: set[str], paths: _Paths) -> None:
    found = [real for _, real in _found(paths[:-1])]
    files = [file for real in found for _, file in (_children("", real) if os.path.isdir(real) else [("", real)])]
    if not found:
        raise CommandError("-getmerge needs a source and a local file")
    _write(os.path.abspath(paths[-1]), b"".join(read(file) + b"\n" * ("nl" in flags) for file in files), "wb")


def _append(flags: set[str], paths: _Paths) -> None:
    _write(_places.on_cluster(paths[-1]), b"".join(map(read, paths[:-1])), "ab")


def _touch(flags: set[str], paths: _Paths) -> None:
    for path in paths:
        _write(_places.on_cluster(path), b"", "ab")


def _test(flags: set[str], paths: _Paths) -> int:
    real = _places.on_cluster(paths[0])
    exists = os.path.exists(real)
    size = _size(real) if exists else -1
    facts = {"e": exists, "d": os.path.isdir(real), "f": os.path.isfile(real), "z": size == 0, "s": size > 0}
    return int(not all(facts[flag] for flag in flags))


def _set_rights(flags: set[str], paths: _Paths) -> None:
    """The workspace has neither owners nor replicas, so the paths are only checked."""
    list(_found(paths[1:]))


_put, _get = _copier(os.path.abspath, _places.on_cluster), _copier(_places.on_cluster, os.path.abspath)
_COMMANDS: dict[str, tuple[Callable[[set[str], _Paths], int | None], str]] = {
    "-ls": (_list, "R h d C"),
    "-lsr": (_list, "h"),
    "-du": (_usage, "s h"),
    "-count": (_count, "h"),
    "-cat": (_printer(lambda data: data), ""),
    "-text": (_printer(lambda data: gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data), ""),
    "-head": (_printer(lambda data: data[:1024]), ""),
    "-tail": (_printer(lambda data: data[-1024:]), ""),
    "-mkdir": (_make_folders, "p"),
    "-rm": (_remove, "r R f skipTrash"),
    "-rmr": (_remove, "skipTrash"),
    "-rmdir": (_remove_folders, ""),
    "-put": (_put, "f p"),
    "-copyFromLocal": (_put, "f p"),
    "-moveFromLocal": (_copier(os.path.abspath, _places.on_cluster, moves=True), "f"),
    "-get": (_get, "f p"),
    "-copyToLocal": (_get, "f p"),
    "-cp": (_copier(_places.on_cluster, _places.on_cluster), "f p"),
    "-mv": (_copier(_places.on_cluster, _places.on_cluster, moves=True), ""),
    "-getmerge": (_merge, "nl"),
    "-appendToFile": (_append, ""),
    "-touchz": (_touch, ""),
    "-touch": (_touch, ""),
    "-test": (_test, "e d f z s"),
    "-chmod": (_set_rights, "R"),
    "-chown": (_set_rights, "R"),
    "-setrep": (_set_rights, "R w"),
}
