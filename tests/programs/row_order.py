"""Unsorted results on small data come in Spark's order."""

from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()


def rows(label, frame):
    print(label, [tuple(row) for row in frame.collect()])


names = "zebra apple mango kiwi apple fig zebra lime pear fig fig".split()
fruit = spark.createDataFrame([(k, i, f"s{i % 4}") for i, k in enumerate(names)], "k string, i int, s string")
prices = spark.createDataFrame(
    [("fig", 1.5), ("plum", 2.0), (None, 9.0), ("apple", 0.5), ("fig", 1.75)], "k string, price double"
)

rows("count", fruit.groupBy("k").count())
rows("two keys", fruit.groupBy("s", "k").sum("i"))
rows("list", fruit.groupBy("k").agg(F.collect_list("i")))
rows("max of text", fruit.groupBy("k").agg(F.max("s")))
rows("count distinct", fruit.groupBy("k").agg(F.countDistinct("s")))
rows("distinct", fruit.select("s").distinct())
rows("drop duplicates", fruit.dropDuplicates(["k"]))
rows("rollup", fruit.rollup("s").count())
rows("cached groups", fruit.groupBy("k").agg(F.min("i")).cache())
for how in ["inner", "left", "right", "full", "semi", "anti"]:
    rows(how, fruit.join(prices, "k", how))
rows("broadcast", fruit.join(F.broadcast(prices), "k", "left"))
rows("broadcast left", F.broadcast(fruit).join(prices, "k"))
rows("cross", fruit.select("i").where("i % 4 = 0").crossJoin(prices.select("price")))
rows("join then group", fruit.join(prices, "k").groupBy("k").count())
rows("window", fruit.select("k", F.sum("i").over(Window.partitionBy("k").orderBy(F.desc("i")))))
rows("ties", fruit.orderBy("s"))
rows("top with ties", spark.range(0, 60, 1, 1).orderBy(F.expr("(id * 7) % 5").desc()).limit(6))
rows("offset", fruit.offset(3).limit(4))
print("tail", fruit.tail(7))

placed = F.spark_partition_id()
rows("round robin", fruit.repartition(3).select("*", placed))
wide = fruit.selectExpr("array(i, null)", "struct(k, i)", "cast(i as decimal(25, 2))", "i / 2", "i > 3")
rows("round robin, nested", wide.repartition(4).select("*", placed))
rows("by hash", fruit.repartition(4, "k").select("i", placed))
rows("by range", fruit.repartitionByRange(3, "k").select("i", placed))
rows("coalesce", spark.range(0, 10, 1, 5).coalesce(2).select("id", placed))
rows("within partitions", fruit.sortWithinPartitions("k").select("i"))
print([frame.select(placed).distinct().count() for frame in (fruit.groupBy("k").count(), fruit.union(fruit))])

numbers = spark.range(0, 40, 1, 3)
rows("sample", numbers.sample(0.3, 7))
rows("with replacement", numbers.sample(True, 0.8, -11))
for part in numbers.randomSplit([0.7, 0.3], 42):
    rows("split", part)
