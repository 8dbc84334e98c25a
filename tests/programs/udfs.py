"""Python UDFs, in DataFrames and in SQL."""

import datetime
import warnings

from pyspark.errors import PythonException
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, IntegerType, StringType

warnings.simplefilter("ignore")
spark = SparkSession.builder.master("local[2]").getOrCreate()
rows = [("Ada", 36, datetime.date(1815, 12, 10)), ("Grace", None, None), ("Émilie", 42, datetime.date(1706, 12, 17))]
people = spark.createDataFrame(rows, "name string, age int, born date")


@F.udf
def letters(name):
    return [letter for letter in name if letter < "e"] + [None]


@F.udf("struct<year: int, later: date>")
def calendar(day):
    return day and (day.year, day + datetime.timedelta(days=30))


@F.udf(returnType=ArrayType(StringType()))
def halves(text, at):
    return [text[:at], text[at:]]


size = F.udf(len, IntegerType())
mistyped = F.udf(lambda age: age, "double")
result = people.select(letters("name"), calendar("born"), halves("name", F.lit(2)), size(F.upper("name")), mistyped("age"))
result.show(truncate=False)
result.printSchema()
print(people.select(halves(at=F.lit(1), text="name").alias("h"), F.udf(lambda: True)().alias("t")).first())
print(people.where(size("name") > 3).groupBy(size("name").alias("n")).count().orderBy("n").collect())

ranks = spark.sparkContext.broadcast({"Ada": 1})
spark.udf.register("Rank_Of", lambda name: ranks.value.get(name, 0), "int")
people.createOrReplaceTempView("udf_people")
spark.sql("SELECT name, rank_of(name) + 1 AS r, rank_of('Ada') AS c FROM udf_people").show()
spark.catalog.dropTempView("udf_people")

try:
    people.select(F.udf(lambda age: age + 1)("age")).collect()
except PythonException as error:
    print("TypeError" in str(error))
