import inspect
import pydoc
import subprocess
import sys
from importlib import import_module

import compatibility
import help_generated
import pytest
from help_examples import EXAMPLE, FILES, FOLDER, transcript

from pyspark import _help
from pyspark._help import reference, texts
from pyspark.errors import AnalysisException
from pyspark.ml import Estimator, Transformer
from pyspark.ml.classification import LogisticRegression, LogisticRegressionModel
from pyspark.ml.evaluation import Evaluator
from pyspark.sql import DataFrame, SparkSession, Window
from pyspark.sql import functions as F


def where(module):
    own = [f"{name}.txt" for name in _help.FILES[module] if not name.startswith("generated")]
    return f"{' or '.join(own)} in www/python/pyspark/_help"


def test_the_engines_part_is_current(spark):
    for file, text in help_generated.files(spark).items():
        assert file.read_text(encoding="utf-8") == text, "run `cargo xtask docs`"


def test_every_function_and_method_has_its_sentence():
    lacking = [
        f"Add a sentence for `{topic.owner or topic.module}.{topic.name}` to {where(topic.module)}."
        for topic in reference.topics()
        if not topic.text.partition("\n\n")[0].endswith(".") or topic.text.startswith((">>>", "sql>"))
    ]
    advice = "For a function of the engine, run `cargo xtask docs` instead."
    assert not lacking, "\n".join([*lacking, advice])
    assert [name for name in F.__all__ if name != "PandasUDFType" and not getattr(F, name).__doc__] == []


def test_every_estimator_transformer_and_evaluator_has_its_sentence():
    documented = {topic.value for topic in reference.topics() if isinstance(topic.value, type)}
    lacking = [
        f"Add `# {name}` and a sentence to {where(module)}."
        for module in _help.FILES
        for name, found in inspect.getmembers(import_module(module), inspect.isclass)
        if found.__module__ == module and not name.startswith("_") and found not in documented
        if issubclass(found, Estimator | Transformer | Evaluator) or hasattr(found, "train")
    ]
    assert not lacking, "\n".join(lacking)


def test_no_text_is_left_without_its_subject(spark):
    known = {function.name for function in spark.catalog.listFunctions()} | set(F.__all__)
    assert [topic.name for topic in reference.topics() if topic.value is None and topic.name not in known] == []
    for module in _help.FILES:
        for owner, members in _help.texts_of(module).items():
            if owner not in ("", texts.ANY_CLASS):
                attached = dict(_help.members(_help.find_class(import_module(module), owner)))
                for name in filter(None, members):
                    assert attached[name].__doc__ == members[name], f"{owner}.{name} has two texts"
    listed = {name for files in _help.FILES.values() for name in files} | {reference.SQL_EXAMPLES}
    assert {file.relative_to(FOLDER).with_suffix("").as_posix() for file in FOLDER.glob("*/*.txt")} == listed


def test_the_functions_said_to_be_lacking_are(spark):
    said = {topic.name for topic in reference.topics() if "The lab lacks it." in topic.text}
    built_in = [function.name for function in spark.catalog.listFunctions()]
    assert said == set(compatibility.lacking_functions(built_in)), f"correct {where(reference.FUNCTIONS)}"


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.relative_to(FOLDER).as_posix())
def test_the_examples_print_what_spark_prints(file, tmp_path):
    # The examples write files and tables, so they get an engine of their own, in a folder of its own.
    script = f"import sys; sys.path[:] = {sys.path!r}; import test_help; test_help.check_examples({str(file)!r})"
    result = subprocess.run([sys.executable, "-X", "utf8", "-c", script], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()


def check_examples(path):
    # Not the two cores that they were recorded on: a reader's machine has any number.
    spark = SparkSession.builder.master("local[3]").getOrCreate()
    with open(path, encoding="utf-8") as file:
        pairs = [(example, transcript(example, spark)) for example in EXAMPLE.findall(file.read())]
    sys.exit("\n\n".join(f"Spark:\n{spark}\nThe lab:\n{ours}" for spark, ours in pairs if spark != ours) or 0)


def test_help_shows_the_sentence_and_an_example_that_stands_alone():
    shown = pydoc.render_doc(DataFrame.withColumn, renderer=pydoc.plaintext)
    assert "Adds a computed column" in shown and ">>> people = spark.createDataFrame(" in shown
    assert F.upper.__doc__.startswith(
        "In upper case.\n\nSQL: upper(text)\n\n>>> from pyspark.sql import functions as F\n>>> cities = "
    )
    assert Window.partitionBy.__doc__.startswith("Splits the rows into groups")
    assert LogisticRegressionModel.coefficients.__doc__ == "The weight of each feature, as a vector."
    assert "\n  maxIter=100 - " in LogisticRegression.__doc__
    assert LogisticRegression().setMaxIter.__doc__.startswith("Sets `maxIter`: ")


def test_describe_function_gives_the_sentence_and_on_request_the_example(spark):
    def described(words):
        return [row.function_desc for row in spark.sql(f"DESCRIBE FUNCTION {words}").collect()]

    assert described("UCASE") == ["Function: ucase", "Usage: ucase(text) - In upper case."]
    assert described("EXTENDED ucase")[2:] == ["Extended Usage:\nsql> SELECT upper('été')\nÉTÉ"]
    assert described("EXTENDED acosh") == described("acosh")
    assert described("nvl2")[1].startswith("Usage: nvl2(value, present, absent) - ")
    spark.udf.register("Upper", str.lower)
    assert described("EXTENDED upper")[1:] == ["Usage: upper(...) - A function that this session registered."]
    with pytest.raises(AnalysisException, match="UNRESOLVED_ROUTINE"):
        described("no_such_function")
