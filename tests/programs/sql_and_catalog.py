"""Views, parameters, settings, and the errors that a learner meets."""
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()

from datetime import date

from pyspark.errors import AnalysisException, ParseException
from pyspark.sql import SQLContext

towns = spark.createDataFrame([("Brest", 140), ("L'Isle", 20)], ["name", "size"])
towns.createOrReplaceTempView("towns")
print(spark.catalog.listTables(pattern="town*"), spark.catalog.listColumns("towns")[1], sep="\n")
spark.sql("SELECT name, :day AS day FROM towns WHERE size > :least", args={"least": 50, "day": date(2024, 1, 2)}).show()
spark.sql("SELECT ? + ?, ?", [1, 2.5, F.array(F.lit("a"))]).show()
spark.sql("SELECT {t.size} FROM {t} WHERE name = {name} AND size < {most}", t=towns, name="L'Isle", most=99).show()
print(SQLContext(spark.sparkContext).table("towns").count())
spark.catalog.cacheTable("towns")
print(spark.catalog.isCached("towns"), spark.catalog.dropTempView("towns"), spark.catalog.dropTempView("towns"))

print(spark.conf.get("spark.sql.shuffle.partitions"), spark.conf.get("no.such.key", "fallback"))
spark.conf.set("spark.sql.ansi.enabled", False)
towns.select(towns.name.cast("int"), towns.size / 0).show()
spark.conf.set("spark.sql.ansi.enabled", True)

size = F.col("size")
print(size + 1, ~(size > 1), size.cast("long").alias("n"), size.desc(), F.when(size.isNull(), "?").otherwise(2**40))
mistakes = [
    lambda: towns["nom"],
    lambda: towns.nom,
    lambda: towns.select(1),
    lambda: towns.withColumn("a", 1),
    lambda: towns.filter(size > 1 and size < 5),
    lambda: max(size),
    lambda: towns.join(towns, "name", "sideways"),
    lambda: towns.join(towns.select("name", "size"), "size").select("name"),
    lambda: towns.union(towns.select("name")),
    lambda: towns.select(size / 0).collect(),
    lambda: towns.select(towns.name.cast("int")).show(),
    lambda: towns.select(size.cast("strng")),
    lambda: spark.table("nowhere"),
    lambda: spark.sql("SELEC 1"),
    lambda: spark.read.csv("data/nothing_here.csv"),
    lambda: spark.conf.get("no.such.key"),
]
for mistake in mistakes:
    try:
        mistake()
    except Exception as error:
        print(type(error).__name__, error.getCondition())
print(issubclass(ParseException, AnalysisException))
