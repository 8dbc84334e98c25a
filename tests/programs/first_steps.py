"""A first lesson: read a CSV, look at it, clean it and group it."""
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()

print(spark.read.csv("data/staff.csv"))
df = spark.read.option("header", "true").csv("data/staff.csv", inferSchema=True)
print(type(df), type(df["Name"]), type(df.head()), type(df.schema))
df.printSchema()
print(df.dtypes, df.columns, df.head(2), df.tail(1), sep="\n")
df.select(["Name", "Experience"]).show(3)
df.describe().show()
df.select("age", "Salary").summary().show()
df.withColumn("In two years", df["Experience"] + 2).drop("hired").withColumnRenamed("Name", "Who").show(2)

df.na.drop().show()
df.na.drop(how="any", thresh=5).show()
df.na.drop(how="all", subset=["Name", "Team"]).show()
df.na.fill("unknown", ["Name", "age"]).na.fill(0).show()
df.fillna({"Team": "none", "Salary": 1.5}).replace(["Data", "Web"], ["D", "W"], "Team").show()
df.select([F.count(F.when(F.col(c).isNull(), c)).alias(c) for c in df.columns]).show()

df.filter("Salary <= 30000").select(["Name", "age"]).show()
df.filter(~(df["Salary"] <= 30000) | df.Name.startswith("I")).show()
df[df.Team.isin("Ops", "Web") & df.age.between(24, 34)][["Name", "age"]].show()

df.groupBy("Team").sum().orderBy("Team").show()
df.groupBy("Team").mean("Salary").sort(F.col("avg(Salary)").desc()).show()
df.groupBy("Team").count().orderBy(["count", "Team"], ascending=[0, 1]).show()
df.agg({"Salary": "sum", "age": "max", "Name": "count"}).show()
df.agg({"Salary": "min", "age": "avg", "Name": "max", "Team": "min", "hired": "max", "*": "count"}).show()
print(df.groupBy("Team"))
print(round(df.stat.corr("age", "Salary"), 6), round(df.cov("age", "Experience"), 6))
print(df.approxQuantile(["age", "Salary"], [0.5, 1.0], 0.01))
df.crosstab("Team", "Experience").sort("Team_Experience").show()
print(sorted(df.freqItems(["Experience"]).first()[0], key=str))
df.show(2, truncate=3)
df.show(1, False, True)
