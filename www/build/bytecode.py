"""Makes the archives of bytecode that Pyodide imports from. Runs in Pyodide, at build time."""

import importlib.util
import io
import marshal
import sys
import zipfile
from collections.abc import Iterable
from pathlib import Path

# The flags, date and size that follow the magic number. Nothing checks them when there is no source.
HEADER = importlib.util.MAGIC_NUMBER + bytes(12)


def compile_standard_library() -> bytes:
    location = next(entry for entry in sys.path if entry.endswith(".zip"))
    with zipfile.ZipFile(location) as library:
        return _archive(location, ((name, library.read(name)) for name in library.namelist()))


def compile_folders(parent: str) -> bytes:
    """Merges the packages of each folder in `parent`, with their licences and the texts of the help."""
    sources = (
        (str(file.relative_to(folder)), file.read_bytes())
        for folder in sorted(Path(parent).iterdir())
        for file in sorted([*folder.rglob("*.py"), *folder.rglob("LICENSE*"), *folder.glob("pyspark/_help/**/*.txt")])
    )
    return _archive("/lib/etincelle.zip", sources)


def _archive(location: str, files: Iterable[tuple[str, bytes]]) -> bytes:
    """`location` is where the archive will be, which is what tracebacks show."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in files:
            if name.endswith(".py"):
                code = compile(content, f"{location}/{name}", "exec", dont_inherit=True)
                name, content = f"{name}c", HEADER + marshal.dumps(code)
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return output.getvalue()
