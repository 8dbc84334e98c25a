"""The writers, save modes, partition folders and file patterns."""

import glob
import os
import re
import tempfile

from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession

spark = SparkSession.builder.master("local[2]").getOrCreate()
folder = tempfile.mkdtemp()


def at(name):
    return os.path.join(folder, name)


def contents(name):
    for path in sorted(glob.glob(at(name) + "/**/[_p]*", recursive=True)):
        print(re.sub("[0-9a-f]{8}-[0-9a-f-]{27}", "ID", os.path.relpath(path, folder)))
        if path.endswith((".csv", ".json", ".txt")):
            with open(path, encoding="utf-8") as part:
                print(part.read())


def fails(action):
    try:
        action()
    except AnalysisException as error:
        print(error.getCondition())


flat = spark.sql(
    r"""SELECT ' a ' s, '' e, string(NULL) n, 'q"x,y' q, 'b\\,c' b, 1e10 d, float(1.1) f, 1.50 m, true t,
    DATE'2020-01-02' day, TIMESTAMP'2020-01-02 03:04:05.678912' ts, TIMESTAMP_NTZ'2020-01-02 03:04:05' ntz"""
)
flat.write.csv(at("csv"), header=True)
flat.write.csv(at("excel"), sep=";", escape='"', nullValue="NA", dateFormat="dd/MM/yyyy", ignoreLeadingWhiteSpace=False)
flat.write.json(at("json"))
flat.select("q").write.text(at("text"))
for name in ["csv", "excel", "json", "text"]:
    contents(name)

nested = flat.selectExpr("*", "array(1, NULL) l", "map('k', array(ts)) mp", "named_struct('1', 1Y, '0', x'01') st", "INTERVAL 3 DAYS i")
for codec in ["snappy", "gzip", "zstd", "none"]:
    nested.write.parquet(at("parquet"), mode="overwrite", compression=codec)
    contents("parquet")
    print(spark.read.load(at("parquet")).collect() == nested.collect())
print(spark.read.parquet(at("parquet")).dtypes)
spark.read.schema("T boolean, absent int, st struct<`0`: binary>").parquet(at("parquet")).show()

fails(lambda: flat.write.csv(at("csv")))
fails(lambda: flat.select("d").write.text(at("no")))
fails(lambda: nested.write.csv(at("no")))
fails(lambda: flat.select("d").write.partitionBy("d").csv(at("no")))
fails(lambda: flat.select("d", "d").write.json(at("no")))
for mode in ["append", "append", "ignore", "overwrite"]:
    spark.range(3).write.json(at("modes"), mode=mode, compression="gzip")
    print(mode, spark.read.json(at("modes")).count())
spark.range(0).write.parquet(at("none"))
spark.read.parquet(at("none")).show()

sales = spark.createDataFrame(
    [(2023, "a/b", 1.5), (2024, "c", 2.5), (2024, None, 3.5), (2024, "c", 4.5)], "year int, shop string, sum double"
).coalesce(1)
sales.write.partitionBy("year", "shop").option("maxRecordsPerFile", 1).csv(at("sales"), header=True)
contents("sales")
reader = lambda: spark.read.option("header", True)  # noqa: E731
print(reader().csv(at("sales")).dtypes)
reader().csv(at("sales")).sort("sum").show()
reader().csv(at("sales/year=2024")).sort("sum").show()
reader().option("basePath", at("sales")).csv(at("sales/year=202[0-3]")).show()
reader().schema("year string, sum float").csv(at("sales")).printSchema()
print(reader().csv(at("sales"), recursiveFileLookup=True, pathGlobFilter="*c000.{csv,tsv}").count())
sales.where("sum < 2").write.partitionBy("year", "shop").option("partitionOverwriteMode", "dynamic").csv(at("sales"), "overwrite", header=True)
print(reader().csv(at("sales")).count())

spark.range(1).selectExpr("1 a").write.parquet(at("merged/k=2024-01-01"))
spark.range(1).selectExpr("'x' b").write.parquet(at("merged/k=2024-01-02"))
merged = spark.read.parquet(at("merged"), mergeSchema=True)
print(merged.dtypes, merged.sort("k").collect())
spark.read.format("binaryFile").load(at("text")).select("length", "content").show()
