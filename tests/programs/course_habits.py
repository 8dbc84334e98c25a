from py4j.protocol import Py4JJavaError
from pyspark.errors import PythonException, SparkUpgradeException
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()

# A dict's keys are reordered on their way to the JVM, and again on their way back.
words = "hair eye âge nom ville prix a b c math physics chemistry height weight id name colour size x".split()
dicts = [(dict.fromkeys(words[start : start + n], 1),) for n in (2, 3, 4, 5, 6, 7, 12, 13, 16) for start in (0, 3)]
maps = spark.createDataFrame(dicts, ["m"])
for row in maps.select(F.map_keys("m"), "m").collect():
    print(row[0], list(row[1]))
spark.createDataFrame([({30: "a", 2: "b", 17: "c", 1: "d"},)], ["m"]).show(truncate=False)
print(spark.sql("SELECT map('z', 1, 'hair', 2, 'a', 3), map(9, 1, 4, 2)").first())

people = spark.createDataFrame(
    [(1, "Sales", "NY", 34), (2, "Sales", "NY", 56), (3, "Sales", "CA", 30), (4, "Finance", None, 24),
     (5, "Finance", "CA", None), (6, "Legal", "WA", 25)],
    "id int, team string, state string, age int",
)
people.select("state").distinct().show()
people.select("team", "state").dropDuplicates().show()
people.freqItems(["id", "team", "age"]).show(truncate=False)
everyone, young = people.select("id", "team"), people.filter("age < 32").select("id", "team")
for operation in (everyone.intersect, everyone.intersectAll, everyone.subtract, everyone.exceptAll):
    print([row.id for row in operation(young).collect()])

visits = spark.createDataFrame([("b", 0), ("a", 900), ("a", 0), ("a", 200)], "who string, second long")
sessions = visits.groupBy("who", F.session_window(F.timestamp_seconds("second"), "5 minutes").alias("visit")).count()
sessions.show(truncate=False)


@F.udtf(returnType="word string, size int")
class Words:
    def eval(self, text):
        for word in (text or "").split():
            yield word, len(word)


Words(F.lit("un petit essai")).show()
spark.udtf.register("words", Words)
spark.sql("SELECT * FROM VALUES ('a bc'), (NULL), ('def') AS t(line), LATERAL words(line)").show()

try:
    spark.sparkContext.parallelize([0]).map(lambda n: 1 / n).collect()
except (Py4JJavaError, PythonException) as error:
    print(type(error).__name__)
try:
    spark.range(1).select(F.date_format(F.timestamp_seconds("id"), "YYYY")).collect()
except SparkUpgradeException as error:
    print(error.getCondition())
