"""gzip and its kin, tar, unzip, zip, and checksums."""

import fnmatch
import importlib
import io
import os
import re
import shutil
import sys
from typing import Any

from pyspark._engine import note
from pyspark._notebook.commands import CommandError, options, read, write

# The module and the extension, by the letters that a family's commands share.
_CODECS = {"bz": ("bz2", ".bz2"), "bunzip": ("bz2", ".bz2"), "xz": ("lzma", ".xz"), "": ("gzip", ".gz")}
SPARK_ITSELF = re.compile(r"(^|/)(spark-[\d.]+[\w.-]*-bin-[\w.-]+\.tgz|hadoop-[\d.]+\.tar\.gz)$")


def compress(name: str, arguments: list[str]) -> None:
    long = {"decompress": "d", "stdout": "c", "keep": "k", "force": "f", "quiet": "q", "best": "9", "fast": "1"}
    given, paths = options(arguments, "dckfqvn123456789", long)
    module, extension = next(codec for letters, codec in _CODECS.items() if letters in name)
    codec = importlib.import_module(module)
    expands = "d" in given or "un" in name or name.endswith("cat")
    for path in paths or ["-"]:
        if expands and path != "-" and not os.path.exists(path) and os.path.exists(path + extension):
            path += extension
        if path == "-" or "c" in given or name.endswith("cat"):
            write((codec.decompress if expands else codec.compress)(read(path)))
            continue
        target = re.sub(r"\.tgz$", ".tar", path).removesuffix(extension) if expands else path + extension
        if target == path:
            raise CommandError(f"{path}: unknown suffix")
        if os.path.exists(target) and "f" not in given:
            raise CommandError(f"{target} already exists; -f overwrites it")
        # A file that turns out to be damaged must not leave half of its content.
        content = (codec.decompress if expands else codec.compress)(read(path))
        with open(target, "wb") as file:
            file.write(content)
        if "k" not in given:
            os.remove(path)


def tar(name: str, arguments: list[str]) -> None:
    import tarfile

    if arguments and not arguments[0].startswith("-"):
        letters, *arguments = arguments
        dashed = [[f"-{letter}", *([arguments.pop(0)] if letter in "fC" and arguments else [])] for letter in letters]
        arguments = [word for words in dashed for word in words] + arguments
    long = {"extract": "x", "create": "c", "list": "t", "gzip": "z", "verbose": "v", "file=": "f", "directory=": "C"}
    given, names = options(arguments, "xctzjJvpof:C:", {**long, "strip-components=": "strip", "no-same-owner": "o"})
    path, folder = given.get("f", "-"), given.get("C", ".")
    if SPARK_ITSELF.search(path) and not os.path.exists(path):
        return note(f"Skipped unpacking {path}: Spark is part of the lab.")
    if len(given.keys() & set("xct")) != 1:
        raise CommandError("give one of -c, -t and -x")
    if not os.path.isdir(folder):
        raise CommandError(f"{folder}: No such file or directory")
    if "c" in given:
        codec = next((codec for letter, codec in {"z": "gz", "j": "bz2", "J": "xz"}.items() if letter in given), "")
        mode: Any = f"w:{codec}"
        with tarfile.open(fileobj=(packed := io.BytesIO()), mode=mode) as archive:
            for member in names:
                archive.add(os.path.join(folder, member), member)
            if "v" in given:
                print(*map(_listed, archive), sep="\n", file=sys.stderr if path == "-" else sys.stdout)
        return _save(path, packed.getvalue())
    with tarfile.open(fileobj=io.BytesIO(read(path))) if path == "-" else tarfile.open(path) as archive:
        for entry in _chosen([(entry.name, entry) for entry in archive], names):
            if "t" in given or "v" in given:
                print(_listed(entry))
            kept = "/".join(entry.name.split("/")[int(given.get("strip", 0)) :])
            if "x" in given and kept:
                archive.extract(entry.replace(name=kept, deep=False), folder, set_attrs=False, filter="data")


def _listed(entry: Any) -> str:
    return f"{entry.name}/" if entry.isdir() else str(entry.name)


def _save(path: str, content: bytes) -> None:
    if path == "-":
        return write(content)
    with open(path, "wb") as file:
        file.write(content)


def _chosen(entries: list[tuple[str, Any]], patterns: list[str]) -> list[Any]:
    def matches(name: str, pattern: str) -> bool:
        return fnmatch.fnmatchcase(name, pattern) or name.startswith(pattern.rstrip("/") + "/")

    for pattern in patterns:
        if not any(matches(name, pattern) for name, _ in entries):
            raise CommandError(f"{pattern}: not found in the archive")
    return [entry for name, entry in entries if not patterns or any(matches(name, pattern) for pattern in patterns)]


def unzip(name: str, arguments: list[str]) -> int:
    import zipfile

    given, names = options(arguments, "oqnjlpud:", {})
    if not names:
        raise CommandError("name an archive")
    path = names[0] if os.path.isfile(names[0]) or not os.path.exists(f"{names[0]}.zip") else f"{names[0]}.zip"
    tell = (lambda line: None) if "q" in given or "p" in given else print
    kept = []
    with zipfile.ZipFile(path) as archive:
        tell(f"Archive:  {path}")
        entries = _chosen([(entry.filename, entry) for entry in archive.infolist()], names[1:])
        if "l" in given:
            _list_zip(entries)
            return 0
        for entry in entries:
            parts = [part for part in re.split(r"[/\\]", entry.filename) if part not in ("", ".", "..")]
            target = os.path.join(given.get("d", ""), *(parts[-1:] if "j" in given else parts))
            if "p" in given:
                write(archive.read(entry))
            elif entry.is_dir():
                if "j" not in given and not os.path.isdir(target):
                    os.makedirs(target)
                    tell(f"   creating: {target}/")
            elif os.path.exists(target) and not given.keys() & {"o", "u"}:
                kept.append(target)
            else:
                os.makedirs(os.path.dirname(target) or ".", exist_ok=True)
                with archive.open(entry) as source, open(target, "wb") as file:
                    shutil.copyfileobj(source, file)
                tell(f"{'inflating' if entry.compress_type else 'extracting':>11}: {target:<22}  ")
    if kept and "n" not in given:
        raise CommandError(f"kept what was already there, which -o overwrites: {', '.join(kept[:5])}")
    return 0


def _list_zip(entries: list[Any]) -> None:
    print("  Length      Date    Time    Name\n---------  ---------- -----   ----")
    for entry in entries:
        print("{:9}  {}-{:02}-{:02} {:02}:{:02}   {}".format(entry.file_size, *entry.date_time[:5], entry.filename))
    total, count = sum(entry.file_size for entry in entries), len(entries)
    print(f"---------{'-------':>28}\n{total:9}{'':21}{count} file{'s' * (count != 1)}")


def make_zip(name: str, arguments: list[str]) -> None:
    import zipfile

    given, names = options(arguments, "rqj123456789", {})
    if len(names) < 2:
        raise CommandError("name an archive, then what goes in it")
    path = names[0] if "." in os.path.basename(names[0]) else f"{names[0]}.zip"
    members = []
    for top in names[1:]:
        walked = os.walk(top) if "r" in given and os.path.isdir(top) else []
        members += [top, *(os.path.join(at, name) for at, folders, files in walked for name in sorted(folders + files))]
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for member in members:
            is_skipped = os.path.isdir(member) and ("j" in given or os.path.normpath(member) == ".")
            if not is_skipped and os.path.abspath(member) != os.path.abspath(path):
                archive.write(member, os.path.basename(member) if "j" in given else member)
        for entry in archive.infolist() if "q" not in given else []:
            print(f"  adding: {entry.filename}")
        if os.path.exists(path):
            with zipfile.ZipFile(path) as earlier:
                for entry in earlier.infolist():
                    if entry.filename not in archive.NameToInfo:
                        archive.writestr(entry, earlier.read(entry))
    _save(path, packed.getvalue())


def checksum(name: str, arguments: list[str]) -> None:
    import hashlib

    for path in options(arguments, "", {})[1] or ["-"]:
        print(f"{hashlib.new(name.removesuffix('sum'), read(path)).hexdigest()}  {path}")
