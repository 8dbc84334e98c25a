"""What courses print of fitted models: signs, sparse forms, orders and descriptions."""
import random
import re

from pyspark.ml.classification import LogisticRegression
from pyspark.ml.feature import PCA, Imputer, StandardScaler
from pyspark.ml.linalg import Vectors
from pyspark.ml.recommendation import ALS
from pyspark.ml.stat import ChiSquareTest
from pyspark.sql import SparkSession

spark = SparkSession.builder.master("local[2]").getOrCreate()
draw = random.Random(2).random


def vectors(size):
    rows = [(Vectors.dense(at % 3, *(draw() * (1 + entry % 4) for entry in range(size - 1))), at % 3) for at in range(90)]
    return spark.createDataFrame(rows, ["features", "label"])


for size in (2, 3, 6, 20):
    axes = PCA(k=size, inputCol="features").fit(vectors(size)).pc.toArray()
    print("".join("-" if entry < 0 else "+" for entry in axes[0]))

rows = vectors(5).cache()
model = LogisticRegression(regParam=0.2, elasticNetParam=1.0, maxIter=3).fit(rows)
print(model.coefficientMatrix, repr(model.coefficientMatrix))
print(ChiSquareTest.test(rows, "features", "label").first().pValues[0])
for stage in (StandardScaler(inputCol="features"), Imputer(inputCols=["label"], outputCols=["filled"])):
    print(re.sub("_[0-9a-f]{12}", "", repr(stage.fit(rows))))

ratings = [(user, item, 1 + int(5 * draw())) for user in range(14) for item in range(6) if draw() < 0.7]
model = ALS(rank=3, maxIter=2, seed=1, nonnegative=True, numUserBlocks=3, numItemBlocks=2).fit(spark.createDataFrame(ratings, ["user", "item", "rating"]))
print([(row.id, round(row.features[0], 3)) for row in model.itemFactors.collect()])
print([(row.user, row.recommendations[0].item) for row in model.recommendForAllUsers(1).collect()])
