"""The tests whose expected output comes from real Spark, and how one of them is run."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
SOURCES = sorted([*TESTS.glob("sql/*.sql"), *TESTS.glob("programs/*.py")])


def run(source, **environment):
    """Runs it with the `pyspark` on the path, in an empty folder but for a copy of the `data` beside it."""
    script = [TESTS / "sql/transcript.py", source] if source.suffix == ".sql" else [source]
    with tempfile.TemporaryDirectory() as folder:
        if (source.parent / "data").is_dir():
            shutil.copytree(source.parent / "data", Path(folder) / "data")
        return subprocess.run(
            [sys.executable, "-P", *script],
            cwd=folder,
            env={**os.environ, "TZ": "UTC", "PYTHONUTF8": "1", **environment},
            capture_output=True,
            encoding="utf-8",
        )
