"""A short program that groups rows, maps an RDD and fits a model."""

from pyspark.ml.feature import VectorAssembler
from pyspark.ml.regression import LinearRegression
from pyspark.sql import SparkSession

spark = SparkSession.builder.master("local[2]").getOrCreate()

parcels = spark.range(10_000).selectExpr("id % 3 AS zone", "id % 20 AS kilos", "4 + 2 * kilos + zone AS label")
parcels.groupBy("zone").sum("label").sort("zone").show()
print(parcels.rdd.map(lambda parcel: parcel.kilos).sum())

rows = VectorAssembler(inputCols=["zone", "kilos"], outputCol="features").transform(parcels)
tariff = LinearRegression().fit(rows)
print([round(float(value), 3) for value in tariff.coefficients], round(tariff.intercept, 3))
