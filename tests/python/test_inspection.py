import json

import pytest

from pyspark import _engine, _inspection


def cell(source, **given):
    names = {"__name__": "__main__", **given}
    exec(source, names)
    return names


def described(names):
    found = json.loads(json.dumps(_inspection.variables(names)))
    return {variable.pop("name"): variable for variable in found}


def test_only_what_the_cells_made_is_listed(spark):
    source = "import os\nfrom math import sqrt\nfrom pyspark.sql.functions import *\n_ = 1\nZ = 2\ndef add(a, b=1): ..."
    names = cell(source, spark=spark, sc=spark.sparkContext, sql=spark.sql)
    assert list(described(names).items()) == [
        ("add", {"type": "function", "value": "(a, b)"}),
        ("Z", {"type": "int", "value": "2"}),
    ]


def test_frames_and_rdds_are_described_without_a_job(spark):
    source = "df = spark.range(9).selectExpr('id', 'raise_error(1) AS boom').orderBy('id')\nrdd = df.rdd.map(len)"
    names = cell(source, spark=spark)
    before = _engine.send({"jobs": {"list": {}}})
    assert described(names) == {
        "df": {"type": "DataFrame", "shape": [None, 2], "columns": [["id", "bigint"], ["boom", "void"]]},
        "rdd": {"type": "RDD"},
    }
    assert _engine.send({"jobs": {"list": {}}}) == before


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("'é\\n'", {"type": "str", "value": "'é\\n'"}),
        ("10 ** 5000", {"type": "int", "value": "≈2**16610"}),
        ("(1,)", {"type": "tuple", "shape": [1], "value": "(1,)"}),
        ("set()", {"type": "set", "shape": [0], "value": "set()"}),
        ("{'a': [Row(n=None)]}", {"type": "dict", "shape": [1], "value": "{'a': [Row(n=None)]}"}),
        ("[0] * 10**6", {"type": "list", "shape": [10**6], "value": f"[{'0, ' * 12}…]"}),
        ("[]; x.append(x)", {"type": "list", "shape": [1], "value": "[[[[…]]]]"}),
        ("np.zeros((2, 3))", {"type": "numpy.ndarray", "shape": [2, 3], "value": "float64"}),
        ("np.float64(1.5)", {"type": "numpy.float64", "value": "1.5"}),
        ("pd.DataFrame({'a': [1]})", {"type": "pandas.DataFrame", "shape": [1, 1], "columns": [["a", "int64"]]}),
    ],
)
def test_values_are_previewed(source, expected):
    names = cell(f"import numpy as np, pandas as pd\nfrom pyspark.sql import Row\nx = {source}")
    assert described(names) == {"x": expected}


NOSY = """
calls = []
class Nosy(list):
    "Notes every look at it."
    def __repr__(self): calls.append("repr")
    def __len__(self): calls.append("len")
    def __getattr__(self, name): calls.append(name)
    @property
    def costly(self):
        "Takes an hour."
        calls.append("costly")
    def scale(self, by: float = 2, *more): "Multiplies."
nosy = Nosy()
inside = [nosy]
steps = (calls.append(n) for n in range(3))
"""


def test_no_code_of_the_users_runs():
    names = cell(NOSY)
    found = described(names)
    assert (found["nosy"], found["inside"]["value"]) == ({"type": "Nosy"}, "[<Nosy>]")
    assert _inspection.documentation("nosy.scale", names) == {"parameters": "by=2, *more", "text": "Multiplies."}
    assert _inspection.documentation("nosy.costly", names) == {"parameters": None, "text": "Takes an hour."}
    assert _inspection.documentation("nosy", names) == {"parameters": None, "text": "Notes every look at it."}
    for unknown in ("nosy.costly.real", "nosy.other", "nothing", "calls.clear()"):
        assert _inspection.documentation(unknown, names) is None
    assert _inspection.documentation("len", names)["parameters"] == "obj"
    assert names["calls"] == []
