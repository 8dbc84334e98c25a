"""Every lesson, exported with each exercise left blank, then got wrong, then solved."""

import ast
import json
import re

import pytest
from lessons import NAMES, RECORDED, build, export, run


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return build(tmp_path_factory.mktemp("worked"), "--worked")


def exercises(course, name):
    return json.loads((course / "checks" / f"{name}.json").read_text(encoding="utf-8"))["exercises"]


@pytest.mark.parametrize("name", NAMES)
def test_prints_what_spark_prints_and_judges_each_attempt(course, name):
    [output] = run([export(course, name)])
    verdicts = []
    for exercise in exercises(course, name).values():
        hints = [f"✗ Not yet. {mistake['hint']['en']}" for mistake in exercise["mistakes"]]
        assert hints
        verdicts += ["○ Not answered yet.", *hints, "✓ Correct."]
    assert [line for line in output.splitlines() if line.startswith(("○", "✗", "✓"))] == verdicts
    assert output == (RECORDED / f"{name}.out").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", NAMES)
def test_both_languages_run_the_same_program(course, name):
    english, french = (export(course, name, language).read_text(encoding="utf-8") for language in ("en", "fr"))
    assert english != french
    assert ast.dump(ast.parse(english)) == ast.dump(ast.parse(french.replace('language="fr"', 'language="en"')))


def test_a_learner_gets_the_files_and_folded_solutions_but_no_answers(tmp_path):
    shipped = build(tmp_path)
    assert len(NAMES) == 7
    for path in shipped.glob("*.ipynb"):
        notebook = json.loads(path.read_text(encoding="utf-8"))
        names = list(exercises(shipped, path.name.split(".")[0]))
        code = "\n".join(cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code")
        assert len(names) >= 3
        assert re.findall(r'^check\("(\w+)"', code, re.MULTILINE) == names
        assert sum("<summary>Solution</summary>" in cell["source"] for cell in notebook["cells"]) == len(names)
        files = notebook["metadata"]["etincelle"]["files"]
        assert set(files) == {"exercises.py", *re.findall(r'"([\w/-]+\.(?:csv|jsonl?|txt))"', code)}
        assert all((shipped / file).is_file() for file in files)
