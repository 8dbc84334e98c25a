"""Where the paths of Colab, Databricks and HDFS are in the workspace."""

import glob
import os
import re
import sys

from pyspark._notebook import host

WORKSPACE = "/work" if sys.platform == "emscripten" else os.getcwd()
_DRIVE = "/My ?Drive"
_ALIASES = {"/content": f"/content(/g?drive{_DRIVE})?|/work/g?drive{_DRIVE}", "/dbfs": "/dbfs"}
_SCHEME = re.compile(r"(dbfs|hdfs):(//[^/]*)?")

_patterns: list[str] = []
_cluster_folders: set[str] = set()


def alias(pattern: str) -> None:
    """Paths that start so are in the workspace, for Python, Spark and the shell."""
    pattern = f"^(?:{pattern})(?=/|$)"
    if pattern not in _patterns:
        _patterns.append(pattern)
        if host.browser:
            host.browser.alias(pattern)


def adopt(folder: str) -> None:
    """Unless the user has made a real folder of that name."""
    if not os.path.exists(folder):
        alias(_ALIASES[folder])


def mount_drive(folder: str) -> None:
    alias(re.sub(r"([^\w/ ])", r"\\\1", os.path.abspath(folder)) + _DRIVE)


def notice(text: str, is_command: bool = False) -> None:
    """Adopts the folders that a command names, and those under which a cell names something of the workspace."""
    for folder, name in re.findall(r"""(?<![\w/.-])(/content|/dbfs)(?![\w.-])/?([^/'"\s]*)""", text):
        if is_command or folder == "/dbfs" or (name and os.path.exists(os.path.join(WORKSPACE, name))):
            adopt(folder)


def unaliased(path: str) -> str:
    for pattern in reversed(_patterns):
        path = re.sub(pattern, lambda _: WORKSPACE, path)
    return path


def stored(path: str) -> str:
    """A path of HDFS or DBFS. It is under the workspace, unless a program has already written it at the root."""
    if path.startswith("file:"):
        return unaliased("/" + path.removeprefix("file:").lstrip("/"))
    if scheme := _SCHEME.match(path):
        path = "/" + path[scheme.end() :].lstrip("/")
    path = unaliased(os.path.normpath(path))
    if not os.path.isabs(path):
        return os.path.abspath(path)
    inside = os.path.normpath(WORKSPACE + path)
    is_outside = sys.platform == "emscripten" and not _exists(inside) and _exists(path)
    return path if is_outside or f"{path}/".startswith(f"{WORKSPACE}/") else inside


def on_cluster(path: str) -> str:
    """For `hdfs` and `dbutils`. From then on, Spark takes the paths that start as this one does for the cluster's."""
    if not path.startswith("file:"):
        _cluster_folders.add(_top_folder(_SCHEME.sub("", path)))
    return stored(path)


def _top_folder(path: str) -> str:
    return path.split("/")[1] if path.startswith("/") else ""


def for_spark(path: str) -> str:
    """The engine puts `dbfs:/a` under the workspace and `/a` at the root, but they must be one."""
    if _top_folder(path) and _top_folder(path) in _cluster_folders:
        return stored(path)
    if _SCHEME.match(path):
        return stored(path) if _exists(stored(path)) else path
    return unaliased(path)


def _exists(path: str) -> bool:
    return os.path.exists(path) or bool(glob.glob(path))


def remove(path: str) -> None:
    import shutil

    if os.path.realpath(path) in ("/", WORKSPACE) or re.match(r"/(dev|lib|proc)(/|$)", path):
        raise PermissionError(f"{path} is the workspace itself, or a part of Python: it cannot be removed")
    (shutil.rmtree if os.path.isdir(path) else os.remove)(path)


def copy(source: str, target: str, moves: bool = False) -> None:
    import shutil

    if f"{os.path.realpath(target)}/".startswith(f"{os.path.realpath(source)}/"):
        raise OSError(f"{source} cannot go into itself")
    os.stat(source)
    os.makedirs(os.path.dirname(target), exist_ok=True)
    if moves:
        os.replace(source, target)
    elif os.path.isdir(source):
        shutil.copytree(source, target, copy_function=shutil.copyfile, dirs_exist_ok=True)
    else:
        shutil.copyfile(source, target)


def files_named(name: str) -> list[str]:
    """The one in the current folder, or else all that the workspace has."""
    if os.path.isfile(name):
        return [os.path.realpath(name)]
    return sorted(os.path.join(folder, name) for folder, _, files in os.walk(WORKSPACE) if name in files)
