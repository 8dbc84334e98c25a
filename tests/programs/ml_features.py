"""Feature transformers."""
import json

from pyspark.ml import Pipeline
from pyspark.ml.feature import *
from pyspark.ml.functions import array_to_vector, vector_to_array
from pyspark.ml.linalg import Vectors
from pyspark.sql import SparkSession

spark = SparkSession.builder.master("local[2]").getOrCreate()


def rounded(vector):
    return type(vector).__name__[0], [round(float(value), 6) + 0.0 for value in vector.toArray()]


shops = spark.createDataFrame(
    [
        ("Crème  brûlée, café", "bakery", 3, 12.5, True, Vectors.dense(1, 0, 4)),
        ("the café is open ", "bar", 1, None, False, Vectors.sparse(3, {1: 2.0})),
        ("", "bakery", 0, 7.0, True, Vectors.dense(-2, 2, 4.5)),
        ("Bread and the bread", "market", 2, 30.0, False, Vectors.dense(5, 0, 1)),
        ("café café bread", "bar", 1, 9.5, True, Vectors.sparse(3, {0: 3.0, 2: 8.0})),
    ],
    ["text", "kind", "staff", "rent", "open", "place"],
)

text = Pipeline(
    stages=[
        Tokenizer(inputCol="text", outputCol="plain"),
        RegexTokenizer(inputCol="text", outputCol="ascii", pattern=r"\W+"),
        RegexTokenizer(inputCol="text", outputCol="words", pattern=r"\p{L}+", gaps=False, minTokenLength=3),
        StopWordsRemover(inputCol="words", outputCol="kept"),
        NGram(inputCol="kept", outputCol="pairs"),
        CountVectorizer(inputCol="kept", outputCol="bag", minDF=2),
        HashingTF(inputCol="kept", outputCol="hashed", numFeatures=64),
        IDF(inputCol="bag", outputCol="weighted"),
    ]
).fit(shops)
text.transform(shops).drop(*shops.columns).show(truncate=False)
print(text.stages[5].vocabulary)
for language in ("english", "french"):
    print(" ".join(sorted(StopWordsRemover.loadDefaultStopWords(language))))

encoded = Pipeline(
    stages=[
        StringIndexer(inputCol="kind", outputCol="index", handleInvalid="keep"),
        OneHotEncoder(inputCols=["index", "staff"], outputCols=["kinds", "staffs"]),
        IndexToString(inputCol="index", outputCol="again"),
        Imputer(inputCol="rent", outputCol="filled", strategy="median"),
        QuantileDiscretizer(inputCol="filled", outputCol="band", numBuckets=3),
        Binarizer(inputCol="place", outputCol="flags", threshold=1.0),
        Interaction(inputCols=["index", "filled"], outputCol="crossed"),
        VectorAssembler(inputCols=["kinds", "index", "open", "place", "filled"], outputCol="all"),
    ]
).fit(shops).transform(shops).drop(*shops.columns)
encoded.show(truncate=False)
print(encoded.schema.simpleString(), [field.nullable for field in encoded.schema])
print(json.dumps(encoded.schema["all"].metadata, sort_keys=True))

columns = {"inputCol": "place", "outputCol": "out"}
for stage in (
    StandardScaler(withMean=True, **columns),
    MinMaxScaler(min=-1.0, **columns),
    MaxAbsScaler(**columns),
    RobustScaler(**columns),
    Normalizer(p=1.0, **columns),
    PolynomialExpansion(degree=3, **columns),
    DCT(**columns),
    VectorIndexer(maxCategories=2, **columns),
    VectorSlicer(indices=[2, 0], **columns),
    FeatureHasher(inputCols=["kind", "rent", "open"], outputCol="out", numFeatures=8),
):
    result = Pipeline(stages=[stage]).fit(shops).transform(shops)
    print(type(stage).__name__, [rounded(row.out) for row in result.take(2)])

shops = shops.withColumn("day", shops.open.cast("int") + 2)
for formula in ("open ~ kind + staff", "kind ~ staff * day - 1", "staff ~ kind:day + kind + 0"):
    result = RFormula(formula=formula).fit(shops).transform(shops)
    result.select("features", "label").show(3, truncate=False)
    print(json.dumps(result.schema["features"].metadata, sort_keys=True))

shops.select(vector_to_array("place").alias("array")).withColumn("back", array_to_vector("array")).show(2)
