"""Every estimator on awkward rows: whether it fails, and if not what it predicts."""
from pyspark.ml.classification import *
from pyspark.ml.clustering import *
from pyspark.ml.feature import *
from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import *
from pyspark.sql import SparkSession

spark = SparkSession.builder.master("local[1]").getOrCreate()
spark.sparkContext.setLogLevel("OFF")
NAN = float("nan")
GOOD = [([1.0, 5.0], 0.0), ([2.0, 3.0], 1.0), ([4.0, 4.0], 0.0), ([3.0, 0.0], 1.0), ([5.0, 1.0], 1.0), ([2.5, 2.0], 0.0), ([0.5, 1.5], 1.0)]
CASES = {
    "null vector": [*GOOD, (None, 1.0)],
    "NaN feature": [*GOOD, ([NAN, 1.0], 1.0)],
    "null label": [*GOOD, ([1.0, 1.0], None)],
    "NaN label": [*GOOD, ([1.0, 1.0], NAN)],
    "negative label": [*GOOD, ([1.0, 1.0], -1.0)],
    "missing class": [(row, 2 * label) for row, label in GOOD],
    "only zeros": [(row, 0.0) for row, _ in GOOD],
    "only ones": [(row, 1.0) for row, _ in GOOD],
    "negative count": [*GOOD, ([-1.0, 1.0], 0.0)],
    "constant feature": [([row[0], 3.0], label) for row, label in GOOD],
    "twin features": [([row[1], 2 * row[1]], label) for row, label in GOOD],
    "one row": GOOD[1:2],
    "no row": [],
}
LEARNERS = [
    LogisticRegression(maxIter=3),
    LinearSVC(maxIter=2),
    NaiveBayes(),
    DecisionTreeClassifier(maxDepth=1),
    RandomForestClassifier(numTrees=2, maxDepth=1, seed=1),
    GBTClassifier(maxIter=1, maxDepth=1),
    MultilayerPerceptronClassifier(layers=[2, 2], maxIter=1, seed=1),
    FMClassifier(maxIter=1, seed=1),
    LinearRegression(),
    GeneralizedLinearRegression(family="poisson", maxIter=2),
    IsotonicRegression(),
    DecisionTreeRegressor(maxDepth=1),
    KMeans(seed=1, maxIter=2),
    BisectingKMeans(k=2, seed=1, maxIter=2),
    GaussianMixture(seed=1, maxIter=1),
    *(scaler(inputCol="features", outputCol="prediction") for scaler in (StandardScaler, MinMaxScaler, RobustScaler, IDF)),
]


def outcome(learner, rows):
    try:
        found = learner.fit(rows).transform(probe).first().prediction
    except Exception:
        return "fails"
    return [round(float(value), 2) + 0.0 for value in (found.toArray() if hasattr(found, "toArray") else [found])]


probe = spark.createDataFrame([(Vectors.dense(2.2, 4.4), 0.0)], ["features", "label"])
for name, rows in CASES.items():
    rows = spark.createDataFrame([(row and Vectors.dense(row), label) for row, label in rows], probe.schema).cache()
    for learner in LEARNERS:
        if learner.hasParam("labelCol") or "label" not in name and "only" not in name and "class" not in name:
            print(name, type(learner).__name__, outcome(learner, rows))
