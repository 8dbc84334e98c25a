"""Turns a wheel into what the site ships: bytecode, without tests or headers. Runs in Pyodide, at build time."""

import email
import importlib.util
import io
import json
import marshal
import re
import sysconfig
import warnings
import zipfile

HEADER = importlib.util.MAGIC_NUMBER + bytes(12)
UNUSED = re.compile(r"(^|/)(tests|__pycache__)/|^[^/]+\.data/|\.(pyi|pyx|pxd|pxi|h|c|cpp|a|typed)$|/RECORD$|/$")
NOTICE = re.compile(r"\.dist-info/(licenses/|(licen[cs]e|copying|notice))|/fonts/.*(licen[cs]e|readme)", re.IGNORECASE)


def pack_wheel(file_name: str, content: memoryview) -> tuple[bytes, str]:
    """The archive, and JSON of what the index and the licences page say of it."""
    warnings.simplefilter("ignore", SyntaxWarning)
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as wheel, zipfile.ZipFile(output, "w") as archive:
        names = sorted(name for name in wheel.namelist() if not UNUSED.search(name))
        for name in names:
            name, data = _compiled(name, wheel.read(name))
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        facts = _facts(file_name, wheel, names)
    return output.getvalue(), json.dumps(facts)


def _compiled(name: str, data: bytes) -> tuple[str, bytes]:
    if not name.endswith(".py"):
        return name, data
    try:
        code = compile(data, f"{sysconfig.get_path('purelib')}/{name}", "exec", dont_inherit=True)
    except SyntaxError:
        # A template, or code for another Python.
        return name, data
    return f"{name}c", HEADER + marshal.dumps(code)


def _facts(file_name: str, wheel: zipfile.ZipFile, names: list[str]) -> dict[str, object]:
    """A shared library is a plain zip file, with no metadata and nothing to import."""
    name, version = file_name.removesuffix(".zip").split("-")[:2]
    described = next((name for name in names if name.endswith(".dist-info/METADATA")), None)
    metadata = email.message_from_string(wheel.read(described).decode() if described else "")
    written = str(metadata.get("License", ""))
    classes = [line.rpartition(" :: ")[2] for line in metadata.get_all("Classifier", []) if line.startswith("License")]
    notices = [wheel.read(name).decode(errors="replace") for name in names if NOTICE.search(name)]
    tops = {name.split("/")[0].split(".")[0] for name in names if name.endswith((".py", ".so"))}
    return {
        "name": name.lower().replace("_", "-"),
        "version": version,
        "imports": sorted(filter(str.isidentifier, tops)) if described else [],
        "licence": metadata.get("License-Expression") or ", ".join(classes) or written.partition("\n")[0],
        "notices": "\n\n".join(notices) or written or f"{name} {version} comes from Pyodide's release, with no notice.",
    }
