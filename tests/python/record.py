"""Writes the `.out` of the given tests, or of all. The installed `pyspark` must be the real one."""

import sys
from pathlib import Path

import help_examples
from recorded import SOURCES, run

sources = [Path(name).resolve() for name in sys.argv[1:]] or [*SOURCES, *help_examples.FILES]
for source in sources:
    if source in help_examples.FILES:
        continue
    print(source.name, flush=True)
    result = run(source, PYTHONPATH="", PYSPARK_PYTHON=sys.executable)
    if result.returncode:
        sys.exit(result.stderr)
    source.with_suffix(".out").write_text(result.stdout, encoding="utf-8", newline="\n")
if texts := [source for source in sources if source in help_examples.FILES]:
    help_examples.record(texts)
