"""The usual inputs of createDataFrame, and the values that come back."""
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()

from collections import namedtuple
from datetime import date, datetime, timedelta
from decimal import Decimal

from pyspark.sql import Row
from pyspark.sql.types import *


def look(df):
    print(df, df.collect(), sep="\n")


class Pet:
    def __init__(self, name, legs):
        self.name, self.legs = name, legs


Point = namedtuple("Point", "y x")
Person = Row("name", "age")
look(spark.createDataFrame([("a", 1), ("b", None)]))
look(spark.createDataFrame([["a", 1.5, True]], ["only"]))
look(spark.createDataFrame([{"z": 1, "a": "x"}, {"z": 2, "m": [1, None]}]))
look(spark.createDataFrame([Person("Zoé", 7), Person("Max", 9)]).toDF("n", "a"))
look(spark.createDataFrame([Point(1, 2)], ["b", "a"]))
look(spark.createDataFrame([Pet("Rex", 4)]))
look(spark.createDataFrame(zip(range(2), "ab"), "n: short, s: string"))
look(spark.createDataFrame([3, None], IntegerType()))
look(spark.createDataFrame(["x"], "string"))
look(spark.createDataFrame([(1,), ("two",), (False,)], ["mixed"]))
look(spark.createDataFrame([], StructType([])))
look(spark.createDataFrame([(float("nan"), float("-inf"), 0.1, 2**62)], "a double, b double, c float, d long"))
look(spark.createDataFrame([(Decimal("1.005"), Decimal("-12"))], "a decimal(5,2), b decimal(38,18)"))
rich = spark.createDataFrame([Row(d=date(1969, 7, 20), t=datetime(2024, 2, 29, 23, 59, 1, 500), i=timedelta(1, 2), b=b"\x00A", n=Decimal("2.5"), m={"k": [1]}, s=Row(p=(1, "x")))])
look(rich)
rich.printSchema()
rich.printSchema(1)
rich.show(truncate=False)
print(rich.first().asDict(True), rich.schema, rich.schema.simpleString(), sep="\n")
print(StructType.fromJson(rich.schema.jsonValue()) == rich.schema)

schema = StructType().add("id", "integer", False).add("tags", ArrayType(StringType(), False), metadata={"unit": "word"})
print(schema.json(), schema["tags"], schema[:1], schema.toDDL(), sep="\n")
spark.createDataFrame([], schema).show()
row = Person("Zoé", 7)
print(Person, row, row["age"], row[-1], "age" in row, row == ("Zoé", 7), list(row), Row())

for rows, shape in [([], None), ([(None,)], None), ([(1,), (1.5,)], None), ([1], None), ([(1,)], "a double"), ([(1, 2)], "a int"), ([(300,)], "a byte"), ([(None, [])], schema)]:
    try:
        spark.createDataFrame(rows, shape)
    except Exception as error:
        print(type(error).__name__, error.getCondition())
