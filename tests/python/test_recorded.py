"""Our output against what real Spark printed."""

import pytest
from recorded import SOURCES, TESTS, run


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: f"{source.parent.name}/{source.name}")
def test_prints_what_spark_prints(source):
    result = run(source, PYTHONPATH=str(TESTS.parent / "www/python"))
    assert result.returncode == 0, result.stderr
    assert result.stdout == source.with_suffix(".out").read_text(encoding="utf-8"), result.stderr
