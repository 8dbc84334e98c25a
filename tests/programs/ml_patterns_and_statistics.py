"""Frequent patterns, statistics of vectors, and the regressions with a scale or with bounds."""
import math
import random

from pyspark.ml.classification import LogisticRegression
from pyspark.ml.clustering import PowerIterationClustering
from pyspark.ml.feature import StringIndexer, TargetEncoder, VectorAssembler
from pyspark.ml.fpm import FPGrowth, PrefixSpan
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.ml.regression import AFTSurvivalRegression, LinearRegression
from pyspark.ml.stat import KolmogorovSmirnovTest, Summarizer
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()
draw = random.Random(8).random


def rounded(values, digits=3):
    return [round(float(value), digits) + 0.0 for value in values]


goods = ["pain", "lait", "beurre", "café", "thé"]
baskets = spark.createDataFrame([([good for good in goods if draw() < 0.6],) for _ in range(12)] + [(None,)], "items array<string>")
model = FPGrowth(minSupport=0.3, minConfidence=0.7).fit(baskets)
model.freqItemsets.show(30)
model.associationRules.show(30)
model.transform(baskets).show()
model.associationRules.printSchema()
numbers = spark.createDataFrame([([1, 2, 5],), ([1, 2, 3, 5],), ([1, 2],), ([3, 4, 5],), ([2, 3, 4],)], ["items"])
model = FPGrowth(minSupport=0.4, minConfidence=0.6).fit(numbers)
print([tuple(row) for row in model.freqItemsets.collect()], model.freqItemsets.dtypes)
print([tuple(row[:2]) for row in model.associationRules.collect()])
print([row.prediction for row in model.setMinConfidence(0.9).transform(numbers).collect()])

visits = spark.createDataFrame([([[int(4 * draw()) for _ in range(1 + int(2 * draw()))] for _ in range(4)],) for _ in range(9)], ["sequence"])
patterns = PrefixSpan(minSupport=0.4, maxPatternLength=3).findFrequentSequentialPatterns(visits)
print(patterns.dtypes, sorted(([sorted(items) for items in pattern], count) for pattern, count in patterns.collect()))

edges = [(a, b, 1.0) for a in range(9) for b in range(a) if (a < 5) == (b < 5)] + [(4, 5, 0.05)]
method = PowerIterationClustering(k=2, maxIter=15, initMode="degree", weightCol="w")
assigned = method.assignClusters(spark.createDataFrame(edges, ["src", "dst", "w"]))
print(assigned.dtypes, sorted(sorted(row[1]) for row in assigned.groupBy("cluster").agg(F.collect_list("id")).collect()))


def machine():
    load, heat, make = round(4 * draw(), 1), round(draw() - 0.5, 2), float(int(3 * draw()))
    life = math.exp(1 - 0.3 * load + heat + draw())
    return Vectors.dense(load, heat), life, float(draw() < 0.8), make, load + heat + draw() + 30 * (draw() < 0.06)


machines = spark.createDataFrame([machine() for _ in range(150)], ["features", "label", "censor", "make", "noise"]).cache()

every = Summarizer.metrics("mean", "sum", "variance", "std", "count", "numNonZeros", "max", "min", "normL2", "normL1")
summary = machines.select(every.summary(machines.features, machines.censor))
summary.printSchema()
print([figure if isinstance(figure, int) else rounded(figure, 8) for figure in summary.first()[0]])
machines.groupBy("make").agg(Summarizer.max(machines.features), Summarizer.count(F.col("features"))).sort("make").show()
sparse = spark.createDataFrame([(Vectors.sparse(3, {1: 2.0}),), (Vectors.dense(-1, 4, 0),)], ["v"])
sparse.select(Summarizer.metrics("min", "variance").summary(sparse.v)).show(truncate=False)

for rows in (machines, machines.limit(25)):
    print(rounded(KolmogorovSmirnovTest.test(rows, "label", "norm", 2.7, 1.6).first(), 5))

for settings in ({}, {"fitIntercept": False}):
    model = AFTSurvivalRegression(quantileProbabilities=[0.3, 0.6], quantilesCol="range", **settings).fit(machines)
    first = model.transform(machines).first()
    print(rounded([*model.coefficients, model.intercept, model.scale, first.prediction, *first.range]), first.__fields__[-2:])
for settings in ({}, {"regParam": 0.1, "epsilon": 2.0, "standardization": False}, {"fitIntercept": False, "weightCol": "label"}):
    model = LinearRegression(labelCol="noise", loss="huber", tol=1e-12, maxIter=500, **settings).fit(machines)
    print(rounded([*model.coefficients, model.intercept, model.scale]))
for settings in (
    {"labelCol": "censor", "lowerBoundsOnCoefficients": Matrices.dense(1, 2, [0.3, -9]), "upperBoundsOnIntercepts": Vectors.dense(0.5)},
    {"labelCol": "make", "regParam": 0.05, "upperBoundsOnCoefficients": Matrices.dense(3, 2, [0, 0, 0, 1, 0.1, 1])},
):
    model = LogisticRegression(tol=1e-12, maxIter=500, **settings).fit(machines)
    print(rounded(model.coefficientMatrix.toArray().flatten()), rounded(model.transform(machines).first().probability))

towns = spark.createDataFrame([(0, 1.0), (0, 0.0), (1, 1.0), (None, 0.0), (2, None), (1, 1.0)], "town int, label double")
model = TargetEncoder(inputCol="town", outputCol="rate", smoothing=1.0, handleInvalid="keep").fit(towns)
model.transform(towns).show()

cars = spark.createDataFrame([(("Clio", 1.1),), (("Zoé", 1.5),), (("Clio", 1.2),)], "car struct<name: string, tons: double>")
cars = StringIndexer(inputCol="car.name", outputCol="model").fit(cars).transform(cars)
VectorAssembler(inputCols=["car.tons", "model"], outputCol="features").transform(cars).show()
