"""The hidden columns of files, damaged files, locales and the files of tables."""

import glob
import gzip
import os
import re
import tempfile

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

folder = tempfile.mkdtemp()
warehouse = os.path.join(folder, "warehouse")
spark = SparkSession.builder.master("local[2]").config("spark.sql.warehouse.dir", warehouse).getOrCreate()


def write(name, content):
    path = os.path.join(folder, name)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "wb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return path


write("months/jan.csv", "n\n1\n2\n")
write("months/feb 2.csv", "n\n30\n")
months = spark.read.csv(folder + "/months", header=True, inferSchema=True)
print(months.columns, months.select(F.input_file_name()).schema.simpleString())
for row in months.withColumn("file", F.input_file_name()).orderBy("n").collect():
    print(row.n, row.file.replace(folder, "/FOLDER"))
months.groupBy(F.substring_index(F.input_file_name(), "/", -1).alias("file")).count().orderBy("file").show()
months.select("n", "_metadata.file_name", "_metadata.file_size", F.input_file_block_start()).orderBy("n").show()
print(months.select("_metadata").schema.simpleString())
print(months.orderBy("n").select("_metadata.file_path").first()[0].replace(folder, "/FOLDER"))
months.select((F.col("n") * 2).alias("m")).where("_metadata.file_name = 'jan.csv'").show()
months.createOrReplaceTempView("months")
spark.sql("SELECT *, input_file_name() LIKE '%jan.csv' AS first FROM months ORDER BY n").show()
named = months.withColumn("file", F.col("_metadata.file_name"))
named.union(named).join(named.select("n", F.col("file").alias("again")), "n").orderBy("n").show()
print(spark.range(1).select(F.input_file_name(), F.input_file_block_length()).collect())

spark.range(3).coalesce(1).write.parquet(folder + "/mixed")
write("mixed/stray.json", '{"id": 9}')
spark.read.option("ignoreCorruptFiles", True).parquet(folder + "/mixed").show()
write("packed/good.csv.gz", gzip.compress(b"1,a\n2,b\n"))
write("packed/bad.csv.gz", b"not gzip at all")
spark.conf.set("spark.sql.files.ignoreCorruptFiles", "true")
spark.read.csv(folder + "/packed", schema="n INT, s STRING").show()
spark.conf.unset("spark.sql.files.ignoreCorruptFiles")

wide = write("wide.json", '[\r\n  {"a": 1},\r\n  {"a": 2}\r\n]\r\n'.encode("utf-16"))
print(spark.read.json(wide).collect())

prices = write("prices.csv", "1,5;1,5;3 août 2024\n1.234,5;2.5;1 February 2024\n1\u202f000,25;3;12 MARS 2023\n")
schema = "exact DECIMAL(8, 2), near DOUBLE, day DATE"
spark.read.csv(prices, schema, sep=";", locale="fr-FR", dateFormat="d MMMM yyyy").show()
spark.read.csv(prices, schema, sep=";", locale="de-DE").show()
counts = write("counts.csv", "1.000;1,5;1.5\n")
for locale in ["en-US", "de-DE", "fr-FR"]:
    print(spark.read.csv(counts, sep=";", locale=locale, inferSchema=True).dtypes)
days = spark.sql("SELECT DATE'2024-02-06' AS day UNION ALL SELECT DATE'2024-03-03'")
days.select(F.to_csv(F.struct("day"), {"locale": "fr-FR", "dateFormat": "EEE d MMM yyyy"}).alias("text")).show()


def tables():
    paths = glob.glob(warehouse + "/**/part*", recursive=True)
    print(sorted(re.sub(r"part-[^.]*(\.c000)?", "PART", os.path.relpath(path, warehouse)) for path in paths))


people = spark.createDataFrame([("Ana", 1), ("Bo", 2)], "name STRING, team INT").coalesce(1)
people.write.partitionBy("team").saveAsTable("People")
people.write.format("json").saveAsTable("copy")
spark.sql("INSERT INTO copy VALUES ('Cy', 3)")
tables()
spark.read.parquet(warehouse + "/people").orderBy("name").show()
spark.read.json(warehouse + "/copy").orderBy("name").show()
people.write.mode("overwrite").saveAsTable("people")
spark.sql("ALTER TABLE copy RENAME TO spare")
tables()
spark.sql("TRUNCATE TABLE spare")
spark.sql("DROP TABLE people")
spark.sql("CREATE DATABASE shop")
people.write.saveAsTable("shop.staff")
tables()
spark.sql("DROP DATABASE shop CASCADE")
tables()
