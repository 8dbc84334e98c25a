"""Which column a name means after projections, renamings and self-joins."""

from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()
staff = spark.createDataFrame(
    [(1, "Ana", 10, 3000.0, None), (2, "Bob", 10, 2500.0, 1), (3, "Cléo", 20, 4100.5, 1), (4, "Dan", 20, None, 3)],
    "id int, name string, team int, pay double, boss int",
)


def attempt(action):
    try:
        action()
    except Exception as error:
        print(type(error).__name__)


staff.select("name").filter(staff.pay > 2600).orderBy(F.desc("id")).show()
staff.withColumnRenamed("pay", "wage").filter("pay < 3500").drop("boss", "nothing").show()
staff.withColumn("pay", staff.pay * 2).filter(staff.pay < 2600).show()
staff.groupBy("team").agg(F.sum("pay")).orderBy(F.sum("pay").desc()).show()
staff.groupBy("team").agg(F.max("id").alias("last")).filter(F.count("pay") > 1).show()
staff.groupBy("team", staff.id.cast("long"), staff.id % 2).count().printSchema()

bosses = staff.filter("id < 4").alias("b")
staff.alias("s").join(bosses, F.col("s.boss") == F.col("b.id")).select("s.name", "b.name").show()
staff.join(staff, staff.id == staff.id).show()
totals = staff.groupBy("team").agg(F.sum("pay").alias("total"))
staff.join(totals, "team").withColumn("share", F.round(F.col("pay") / F.col("total"), 2)).show()
teams = spark.createDataFrame([(10, "Sales"), (30, "Legal")], ["team", "label"])
staff.join(teams, staff.team == teams.team, "left").drop(teams.team).show()
staff.join(teams, "team", "outer").select(teams.team, staff["*"]).show()
attempt(lambda: staff.join(teams, staff.team == teams.team).select("team"))
attempt(lambda: staff.select(teams.label))
attempt(lambda: staff.join(staff, "id").select("name"))

staff.select("id", "id").union(staff.select("boss", "team")).distinct().toDF("a", "b").orderBy(1, 2).show()
staff.select("id", "name").unionByName(teams, allowMissingColumns=True).show()
staff.dropDuplicates(["team"]).show()
attempt(lambda: staff.orderBy(F.row_number().over(Window.orderBy("name"))))
staff.groupBy("team").pivot("boss").agg(F.count("id"), F.max("name").alias("who")).show()
staff.groupBy().pivot("team").avg("pay").show()
staff.unpivot("id", ["team", "boss"], "key", "value").show(3)
staff.crosstab("team", "boss").show()
staff.describe().show()
staff.summary("count", "50%").show()
staff.fillna(0).replace("Ana", "Anna").dropna(thresh=5).show()
staff.dropna(thresh=4, subset=["id", "pay", "boss", "team", "name"]).fillna({"pay": 1, "boss": -1}).show()

staff.createOrReplaceTempView("hinted_staff")
teams.createOrReplaceTempView("hinted_teams")
spark.sql("SELECT /*+ BROADCAST(t) */ name, label FROM hinted_staff s LEFT JOIN hinted_teams t USING (team)").show()

nested = staff.select(F.struct("id", F.struct("name", "pay").alias("more")).alias("s"))
nested.select(F.col("s").withField("more.pay", F.lit(0)).dropFields("id")).show(2, truncate=False)
nested.select("s.more.*", nested.s.id).printSchema()
dotted = staff.toDF("a.b", "c d", "e`f", "g", "h")
dotted.select("`a.b`", "c d", dotted.colRegex("`[gh]`")).show(1)
attempt(lambda: dotted.select("a.b"))

cached = staff.filter("id > 1").cache()
cached.createOrReplaceTempView("kept")
print(cached.count(), spark.sql("SELECT sum(id) FROM kept").first(), spark.catalog.isCached("kept"))
print(cached.unpersist().is_cached, spark.catalog.isCached("kept"))
spark.createDataFrame([("a\nb", "日本語", "x" * 30)], ["line\tbreak", "wide", "long"]).show()
staff.show(1, vertical=True)
staff.limit(0).show()
