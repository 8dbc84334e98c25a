"""Writes the `.out` of the given tests, or of all. The installed `pyspark` must be the real one."""

import sys
from pathlib import Path

from recorded import SOURCES, run

for source in [Path(name).resolve() for name in sys.argv[1:]] or SOURCES:
    print(source.name, flush=True)
    result = run(source, PYTHONPATH="", PYSPARK_PYTHON=sys.executable)
    if result.returncode:
        sys.exit(result.stderr)
    source.with_suffix(".out").write_text(result.stdout, encoding="utf-8", newline="\n")
