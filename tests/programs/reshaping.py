"""Joins, set operations, windows, pivots and subqueries."""
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()

import sys

from pyspark.sql.window import Window

emp = spark.createDataFrame([(1, "Ana", None, 10, 300), (2, "Ben", 1, 20, 400), (3, "Cat", 1, 10, 300), (4, "Dov", 2, 50, 100)], ["id", "name", "boss", "dept", "pay"])
dept = spark.createDataFrame([("Finance", 10), ("Sales", 20), ("Legal", 30)], ["name", "dept"])
for how in ("inner", "left_outer", "right", "outer", "leftsemi", "anti"):
    print(how, sorted(emp.join(dept, emp.dept == dept.dept, how).collect(), key=str))
emp.join(F.broadcast(dept), ["dept"]).drop(dept.name).orderBy("id").show()
emp.alias("e").join(emp.alias("b"), [F.col("e.boss") == F.col("b.id"), F.col("e.pay") > 0]).select("e.name", F.col("b.name").alias("boss")).sort(1).show()
emp.select("name", "id").unionByName(dept, allowMissingColumns=True).show()
print(emp.select("dept").subtract(dept.select("dept")).collect(), emp.select("dept").exceptAll(dept.select("dept")).count())
emp.dropDuplicates(["dept", "pay"]).sort("id").show()

ranked = Window.partitionBy("dept").orderBy(F.desc("pay"))
running = Window.orderBy("id").rowsBetween(-sys.maxsize, Window.currentRow)
emp.select("name", F.rank().over(ranked).alias("rank"), F.lag("pay", 1, 0).over(Window.orderBy("id")).alias("before"), F.sum("pay").over(running), F.last("boss", True).over(running).alias("boss"), F.avg("pay").over(Window.orderBy("pay").rangeBetween(-100, 100)).alias("near")).sort("name").show()

wide = emp.groupBy("boss").pivot("dept").agg(F.sum("pay")).sort("boss")
wide.show()
wide.unpivot("boss", ["10", "20"], "dept", "pay").show()
emp.rollup("dept").agg(F.sum("pay"), F.grouping_id()).sort("dept").show()
emp.cube("dept", "boss").count().sort(F.asc_nulls_last("dept"), "boss").show(4)
emp.select("name", "id", "pay").transpose().show()
emp.where(F.col("pay") > emp.select(F.avg("pay")).scalar()).select("name").show()
emp.alias("e").where(dept.alias("d").where(F.col("d.dept") == F.col("e.dept").outer()).exists()).sort("id").select("name").show()
peers = emp.alias("p").where(F.col("p.boss") == F.col("e.boss").outer())
emp.alias("e").where(F.col("pay") > peers.select(F.avg("pay")).scalar()).select("name", -F.col("pay"), F.expr("-pay")).show()
emp.select(F.count(F.expr("*"))).show()

numbers = spark.range(100)
print([part.count() for part in numbers.randomSplit([7.0, 3.0], seed=42)], numbers.sample(0.05, 1).collect())
print(numbers.sampleBy(numbers.id % 3, {0: 0.1, 1: 0.05}, 7).collect())
print(numbers.cache().is_cached, numbers.storageLevel, numbers.unpersist().storageLevel, sep=" / ")
