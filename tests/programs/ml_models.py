"""Models whose fit is determined by the data, down to where an unfinished descent stops."""
import random

from pyspark.ml.classification import *
from pyspark.ml.evaluation import *
from pyspark.ml.linalg import Vectors
from pyspark.ml.recommendation import ALS
from pyspark.ml.regression import *
from pyspark.sql import SparkSession

spark = SparkSession.builder.master("local[2]").getOrCreate()
draw = random.Random(5).random


def plant():
    light, water, shade = round(10 * draw(), 1), round(200 * draw()), float(draw() < 0.3)
    growth = 0.4 * light + 0.01 * water - shade + 3 * draw()
    return Vectors.dense(light, water, shade), float(growth > 4), float(min(int(growth / 2.7), 2)), abs(growth), 0.5 + draw()


def rounded(values, digits=4):
    return [round(float(value), digits) + 0.0 for value in values]


plants = spark.createDataFrame([plant() for _ in range(60)], ["features", "label", "size", "growth", "w"]).coalesce(1).cache()

for settings in ({"maxIter": 3}, {"regParam": 0.1, "elasticNetParam": 0.5, "maxIter": 4}, {"weightCol": "w", "fitIntercept": False}):
    model = LogisticRegression(**settings).fit(plants)
    print(rounded([*model.coefficients, model.intercept]), model.summary.totalIterations, rounded(model.summary.objectiveHistory[:4]))
print(rounded([model.summary.areaUnderROC, model.summary.accuracy, *model.summary.fMeasureByLabel()]))
model = LogisticRegression(labelCol="size", regParam=0.05, standardization=False, tol=1e-10).fit(plants)
print(rounded(model.coefficientMatrix.toArray().flatten(), 3), rounded(model.interceptVector, 3))
model = LinearSVC(maxIter=4, regParam=0.1).fit(plants)
print(rounded([*model.coefficients, model.intercept]))

for kind in ("multinomial", "complement", "gaussian"):
    scored = NaiveBayes(labelCol="size", modelType=kind, weightCol="w").fit(plants).transform(plants)
    print(kind, rounded(scored.first().rawPrediction), rounded(scored.first().probability))
judge = MulticlassClassificationEvaluator(labelCol="size", weightCol="w")
print(rounded(judge.evaluate(scored, {judge.metricName: name}) for name in ("f1", "weightedFalsePositiveRate", "logLoss")))

for settings in ({"regParam": 0.2, "elasticNetParam": 1.0}, {"solver": "l-bfgs", "regParam": 0.3, "maxIter": 2}, {"weightCol": "w"}):
    model = LinearRegression(labelCol="growth", **settings).fit(plants)
    print(rounded([*model.coefficients, model.intercept, model.summary.r2adj, model.summary.explainedVariance]))
print(rounded(model.summary.coefficientStandardErrors), rounded(model.summary.pValues, 7), rounded(model.summary.devianceResiduals))

for settings in ({"family": "gamma", "link": "log", "labelCol": "growth"}, {"family": "poisson", "labelCol": "size", "offsetCol": "w"}):
    summary = GeneralizedLinearRegression(**settings).fit(plants).summary
    print(summary, rounded(summary.residuals().first()))
model = GeneralizedLinearRegression(family="binomial", link="probit", regParam=0.1).fit(plants)
print(rounded([*model.coefficients, model.intercept]))
model = IsotonicRegression(labelCol="growth", weightCol="w").fit(plants)
print(rounded(model.boundaries), rounded(model.predictions, 2))

tree = DecisionTreeClassifier(labelCol="size", maxDepth=2, maxBins=8).fit(plants)
print(tree.toDebugString.split(", ", 1)[1], rounded(tree.featureImportances.toArray()))
boosted = GBTRegressor(labelCol="growth", maxIter=3, maxDepth=2).fit(plants)
print(rounded([RegressionEvaluator(labelCol="growth").evaluate(boosted.transform(plants))]))

ratings = spark.createDataFrame([(user, item, 1 + int(5 * draw())) for user in range(12) for item in range(5) if draw() < 0.7], ["user", "item", "rating"])
model = ALS(rank=2, maxIter=2, seed=3, numUserBlocks=2, numItemBlocks=1).fit(ratings)
print(rounded(model.userFactors.orderBy("id").first().features, 3))
