"""Details that show in what courses print: vectors, metadata, the order of distinct rows, and an early stop."""

from pyspark.ml.classification import DecisionTreeClassifier
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()

for size in (2, 5, 14):
    flags = spark.createDataFrame([[1.0] * ones + [0.0] * (size - ones) for ones in range(size + 1)])
    rows = VectorAssembler(inputCols=flags.columns, outputCol="all").transform(flags).collect()
    print([type(row.all).__name__[0] for row in rows])

rows = [(n, f"shop{n % 3}", n % 2, n * 1.5, n % 4, f"r{n}") for n in range(9)]
sales = spark.createDataFrame(rows * 2, "id int, shop string, paid int, price double, aisle int, receipt string")
for unique in (sales.distinct(), sales.dropDuplicates(["receipt", "id", "id", "price", "paid", "shop"])):
    print([row.id for row in unique.collect()])

indexed = StringIndexer(inputCol="shop", outputCol="place").fit(sales).transform(sales)
assembled = VectorAssembler(inputCols=["place", "price"], outputCol="features").transform(indexed)
print(assembled.schema["place"].metadata, assembled.schema["features"].metadata, sep="\n")
tree = DecisionTreeClassifier(labelCol="paid", maxDepth=3).fit(assembled)
print(tree._java_obj.getMaxDepth(), tree._java_obj.parent().getImpurity())

shares = spark.range(0, 100, 1, 1).where(F.lit(100) / (F.col("id") - 40) < -3)
print(shares.take(3))
try:
    shares.take(50)
except Exception as error:
    print(type(error).__name__)

documents = spark.sparkContext.parallelize(['{"a":\n1}', b'[{"a": 2},\n{"a": 3}]', "oops"])
spark.read.json(documents).show()
