"""Nested JSON: fields, generators, lambdas and maps."""
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()

from pyspark.sql.types import IntegerType, MapType, StringType, StructField, StructType

orders = spark.read.json("data/orders.json")
orders.printSchema()
orders.select("id", "client.*", orders.client.city, orders["client"]["name"], orders["items.sku"]).show()
lines = orders.select("id", F.explode_outer("items").alias("item"))
lines.withColumn("total", F.col("item.qty") * F.col("item").getField("price")).show(truncate=False)
orders.select("id", F.posexplode("tags").alias("at", "tag")).show()
orders.select(
    F.size("tags"),
    F.array_contains("tags", "gift"),
    F.transform("tags", lambda tag, n: F.concat(n.cast("string"), F.upper(tag))).alias("numbered"),
    F.filter("items", lambda item: item.qty > 1).alias("several"),
    F.aggregate("items", F.lit(0.0), lambda total, item: total + item.price * item.qty, lambda x: F.round(x, 1)).alias("due"),
    F.concat_ws("/", "tags"),
).show(truncate=False)
orders.select(orders.client.withField("vip", orders.id == 1).dropFields("city").alias("client")).show()
orders.select(F.to_json(F.struct("id", "client")), F.create_map(F.lit("id"), "id")).show(truncate=False)

raw = spark.createDataFrame([('{"a": 1, "b": "x"}',), ("oops",)], ["text"])
shape = StructType([StructField("a", IntegerType()), StructField("b", StringType())])
raw.select(F.from_json("text", shape).alias("j"), F.from_json("text", MapType(StringType(), StringType())), F.get_json_object("text", "$.b")).show()
print(raw.select(F.from_json("text", "a long", {"allowComments": True})).collect())
