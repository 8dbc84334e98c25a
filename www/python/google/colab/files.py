"""Files come and go through the page's panel of files."""

import os
from collections.abc import Iterator, Mapping

from pyspark import _places
from pyspark._engine import note


class _Uploaded(Mapping[str, bytes]):
    """A file is read only if the program asks for its content."""

    def __init__(self, paths: list[str]) -> None:
        self._paths = {os.path.basename(path): path for path in paths}

    def __getitem__(self, name: str) -> bytes:
        with open(self._paths[name], "rb") as file:
            return file.read()

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)

    def __repr__(self) -> str:
        return f"<files {', '.join(self)}>"


def upload(target_dir: str = "") -> Mapping[str, bytes]:
    """The files at the top of the workspace, the latest first."""
    paths = [entry.path for entry in os.scandir(_places.WORKSPACE) if entry.is_file() and entry.name[0] != "."]
    if not paths:
        raise FileNotFoundError("The workspace has no file yet. Drop yours on the page, then run this cell again.")
    paths.sort(key=os.path.getmtime, reverse=True)
    for path in paths if os.path.realpath(target_dir) != _places.WORKSPACE and target_dir else []:
        _places.copy(path, os.path.abspath(os.path.join(target_dir, os.path.basename(path))))
    uploaded = _Uploaded(paths)
    note(f"The workspace's files count as uploaded: {', '.join(uploaded)}. To add one, drop it on the page.")
    return uploaded


def download(filename: str) -> None:
    path = os.path.realpath(_places.unaliased(os.path.abspath(filename)))
    os.stat(path)
    if path.startswith(_places.WORKSPACE + os.sep):
        note(f"To save {os.path.relpath(path, _places.WORKSPACE)}, choose Download in its menu, under Files.")
    else:
        note(f"{path} is outside the workspace. Copy it to {_places.WORKSPACE}, then download it from Files.")
