"""The names that Spark's own shell defines, which some courses import."""

from pyspark.sql import SparkSession, SQLContext

spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext
sql = spark.sql
sqlContext = sqlCtx = SQLContext(sc, spark)
