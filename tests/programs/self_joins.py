"""Which side a column means when a DataFrame meets itself."""

from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()
staff = spark.createDataFrame([(1, None, 90), (2, 1, 50), (3, 1, 70)], "id int, boss int, pay int")
a, b = staff.alias("a"), staff.alias("b")
teams = staff.groupBy("boss").agg(F.max("pay").alias("top"))
rich = staff.filter("pay > 60")
renamed = staff.select(F.col("id").alias("chief"), F.col("pay").alias("chief_pay"))
twice = a.join(b, F.col("a.boss") == F.col("b.id"))

QUERIES = {
    "same key": lambda: staff.join(staff, staff.id == staff.id).select(F.lit(1)),
    "same key, within OR": lambda: staff.join(rich, (staff.id == rich.id) | F.lit(False)).select(F.lit(1)),
    "other keys": lambda: staff.join(rich, staff.boss == rich.id),
    "aliases' own columns": lambda: a.join(b, a.boss == b.id),
    "aliases by name": lambda: twice.select("a.id", "b.pay"),
    "the join's own columns": lambda: twice.select(twice["a.id"], twice["b.pay"]),
    "renamed": lambda: staff.join(renamed, staff.boss == renamed.chief).select(staff.id, renamed.chief_pay),
    "left key": lambda: staff.join(teams, staff.boss == teams.boss).select(staff.boss),
    "right key": lambda: staff.join(teams, staff.boss == teams.boss).select(teams.boss),
    "not keys": lambda: staff.join(teams, staff.boss == teams.boss).select(staff.pay, teams.top),
    "beyond the aggregate": lambda: staff.join(teams, (staff.boss == teams.boss) & (staff.pay < teams.top)),
    "aggregate first": lambda: teams.join(staff, staff.boss == teams.boss).select(staff.pay, teams.top),
    "using": lambda: staff.join(teams, "boss", "left").select(staff.boss, teams.boss, teams.top),
    "using, other columns": lambda: staff.join(rich, "id", "left").select(staff.pay),
    "using, filtered first": lambda: rich.join(staff, "id", "left").select(rich.pay),
    "using, right": lambda: staff.join(teams, "boss", "right").select(teams.boss, teams.top),
    "using, full": lambda: staff.join(teams, "boss", "full").select(teams.boss, teams.top),
    "star": lambda: staff.join(teams, staff.boss == teams.boss).select(staff["*"], "top"),
    "drop": lambda: staff.join(rich, staff.id == rich.id, "left").drop(rich.pay).drop(staff.boss),
    "semi": lambda: staff.join(rich, staff.id == rich.id, "semi").select(staff.pay),
    "anti, other keys": lambda: staff.join(rich, staff.boss == rich.id, "anti"),
    "two halves": lambda: staff.select("id", "pay").join(staff.select("id", "boss"), "id").select(staff.pay, staff.boss),
    "dropna": lambda: staff.join(rich, "id").na.drop(),
    "fillna": lambda: staff.join(rich, "id").na.fill(0),
    "count(*) in a pivot": lambda: staff.groupBy("id").pivot("boss").agg(F.count("*")),
    "count() in a pivot": lambda: staff.groupBy("id").pivot("boss").count(),
}


def show(label, query):
    try:
        print(label, sorted(map(tuple, query().collect()), key=repr))
    except AnalysisException:
        print(label, "is refused")


for label, query in QUERIES.items():
    show(label, query)
spark.conf.set("spark.sql.analyzer.failAmbiguousSelfJoin", "False")
show("right key, unchecked", QUERIES["right key"])
spark.conf.set("spark.sql.retainGroupColumns", False)
show("without keys", lambda: staff.groupBy("boss").count())
