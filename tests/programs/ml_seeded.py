"""Models that depend on random draws, which are Spark's for a seed."""
import hashlib
import random

from pyspark.ml.classification import *
from pyspark.ml.clustering import *
from pyspark.ml.feature import *
from pyspark.ml.functions import array_to_vector
from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import *
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()
draw = random.Random(3).random


def rounded(values, digits=4):
    return [round(float(value), digits) + 0.0 for value in values]


def digest(model):
    """Of the trees, without the first line, which has the uid."""
    return hashlib.md5(model.toDebugString.split("\n", 1)[1].encode()).hexdigest()[:10]


def stone():
    size, shine, veins, quarry = round(9 * draw(), 2), round(5 * draw(), 2), float(int(6 * draw())), float(int(3 * draw()))
    price = round(size + shine * quarry + 4 * draw(), 2)
    return Vectors.dense(size, shine, veins, quarry, round(draw(), 2)), float(price > 9), float(min(price // 6, 2)), price, 0.5 + draw()


stones = spark.createDataFrame([stone() for _ in range(300)], ["features", "label", "grade", "price", "w"]).cache()

for settings in ({"k": 2}, {"k": 5}, {"k": 7, "initSteps": 4}, {"k": 4, "initMode": "random"}, {"k": 3, "weightCol": "w"}, {"k": 3, "distanceMeasure": "cosine"}):
    for seed in (1, 42):
        model = KMeans(seed=seed, **settings).fit(stones)
        print(model.summary.clusterSizes, model.summary.numIter, rounded([model.summary.trainingCost, *model.clusterCenters()[0]]))
few = stones.limit(6).coalesce(1)
print([[row.prediction for row in KMeans(k=3, seed=seed).fit(few).transform(few).collect()] for seed in range(4)])

for k in (2, 4, 7, 13):
    model = BisectingKMeans(k=k, seed=5).fit(stones)
    print(model.summary.clusterSizes, rounded([model.summary.trainingCost, *model.clusterCenters()[-1]]))

for rows, settings in ((stones, {"k": 2}), (stones, {"k": 3, "weightCol": "w", "maxIter": 8}), (stones.limit(40).coalesce(1), {"maxIter": 3})):
    model = GaussianMixture(seed=10, **settings).fit(rows)
    summary = model.summary
    print(summary.clusterSizes, summary.numIter, rounded([summary.logLikelihood, *model.weights, *model.gaussians[0].mean], 3))
print(rounded(model.gaussians[1].cov.toArray()[0], 3), rounded(model.predictProbability(Vectors.dense(1, 2, 3, 1, 0.5)), 3))
print(model.transform(rows).dtypes[-2:], model.gaussiansDF.dtypes, summary.probability.columns)

indexed = VectorIndexer(inputCol="features", outputCol="indexed", maxCategories=6).fit(stones).transform(stones)
for settings in ({"numTrees": 3}, {"numTrees": 20}, {"numTrees": 70, "maxDepth": 3, "impurity": "entropy"}, {"labelCol": "grade", "featuresCol": "indexed"}, {"bootstrap": False, "subsamplingRate": 0.6, "weightCol": "w", "maxDepth": 2}):
    model = RandomForestClassifier(seed=8, **settings).fit(indexed)
    print(model.totalNumNodes, digest(model), rounded(model.featureImportances.toArray()), rounded([model.summary.accuracy]))
tree = model.trees[1]
print(type(tree).__name__, tree.depth, tree.predict(stones.first().features), rounded(tree.featureImportances.toArray()))
model = RandomForestRegressor(seed=2, labelCol="price", featuresCol="indexed", numTrees=8).fit(indexed)
print(model.totalNumNodes, digest(model), rounded(model.featureImportances.toArray()))

marked = stones.withColumn("held", F.col("w") > 1.2)
for settings in ({"subsamplingRate": 0.7, "featureSubsetStrategy": "sqrt", "maxIter": 5}, {"validationIndicatorCol": "held", "maxIter": 40, "stepSize": 0.3}):
    model = GBTClassifier(seed=4, maxDepth=2, **settings).fit(marked)
    print(model.getNumTrees, rounded(model.evaluateEachIteration(stones)[-3:]), type(model.trees[0]).__name__)
    model = GBTRegressor(seed=4, maxDepth=2, labelCol="price", **settings).fit(marked)
    print(model.getNumTrees, rounded(model.evaluateEachIteration(stones, "absolute")[-3:]))

# With this many rows, thresholds come from a sample.
many = spark.range(0, 26000, 1, 3).select(F.rand(1).alias("a"), F.randn(2).alias("b"), F.floor(F.rand(3) * 2).alias("c"))
many = many.select(array_to_vector(F.array("a", "b", "c")).alias("features"), (F.col("a") + F.col("b") * F.col("c") > 0.7).cast("double").alias("label"))
print(DecisionTreeClassifier(maxDepth=2, seed=6).fit(many).toDebugString.split("\n", 1)[1])
print(KMeans(k=3, seed=6, maxIter=2).fit(many).summary.clusterSizes)

model = MultilayerPerceptronClassifier(layers=[5, 3, 3], labelCol="grade", seed=7, maxIter=4).fit(stones)
print(rounded(model.weights[:4]), rounded(model.summary().objectiveHistory))
for settings in ({}, {"solver": "gd", "miniBatchFraction": 0.3, "regParam": 0.1}, {"fitLinear": False, "fitIntercept": False, "regParam": 0.01}):
    model = FMClassifier(factorSize=2, seed=9, stepSize=0.01, maxIter=8, **settings).fit(stones)
    print(rounded([model.intercept, *model.linear.toArray()[:2], *model.factors.toArray()[1]]), model.summary().totalIterations, rounded(model.summary().objectiveHistory[-2:]))
model = FMRegressor(labelCol="price", factorSize=3, seed=9, stepSize=0.05, maxIter=20).fit(stones)
print(rounded([model.intercept, model.transform(stones).first().prediction]))

words = "le la un une chat chien souris mange dort court voit sous sur table jardin maison vite bien rouge gris".split()
sentences = spark.createDataFrame([([words[int(20 * draw() ** 2)] for _ in range(7)],) for _ in range(40)] + [([],)], "text array<string>")
model = Word2Vec(vectorSize=4, minCount=3, seed=11, maxIter=2, inputCol="text", outputCol="mean").fit(sentences)
print([(row.word, rounded(row.vector[:1], 3)) for row in model.getVectors().collect()])
print([(word, round(score, 3)) for word, score in model.findSynonymsArray("chat", 3)])
means = model.transform(sentences).collect()
print(rounded(means[0].mean, 3), means[-1].mean)

sets = spark.createDataFrame([(at, Vectors.sparse(9, {at % 9: 1, at * 2 % 9: 2, 4: 1})) for at in range(6)], ["id", "v"])
for hasher in (MinHashLSH(numHashTables=3), BucketedRandomProjectionLSH(numHashTables=2, bucketLength=1.5)):
    model = hasher.setParams(inputCol="v", outputCol="hashes", seed=12).fit(sets)
    model.transform(sets).limit(2).show(truncate=False)
    near = model.approxNearestNeighbors(sets, Vectors.sparse(9, {1: 1, 2: 1.5, 7: 1}), 2)
    print(near.columns, rounded(row.distCol for row in near.collect()))
    pairs = model.approxSimilarityJoin(sets, sets, 0.7 if isinstance(hasher, MinHashLSH) else 2.5, "gap").filter("datasetA.id < datasetB.id")
    print(pairs.dtypes, sorted((a.id, b.id, round(gap, 4)) for a, b, gap in pairs.collect()))
