"""DESCRIBE EXTENDED and its kin, less the lines that tell of a machine or a moment, and variants in Python."""

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()
spark.conf.set("spark.sql.session.timeZone", "UTC")
LOCAL = ("Created Time", "Location", "Owner")


def describe(statement):
    print(statement)
    for row in spark.sql(statement).collect():
        print("  ", row[0] if row[0] in LOCAL else tuple(row))


spark.sql("CREATE DATABASE shop COMMENT 'Sales' WITH DBPROPERTIES (Region = 'east')")
spark.sql("ALTER DATABASE shop SET DBPROPERTIES ('floor' = 2)")
spark.sql("COMMENT ON SCHEMA shop IS 'All sales'")
describe("DESCRIBE DATABASE EXTENDED shop")
spark.sql("""CREATE TABLE shop.sales (item VARCHAR(9) COMMENT 'Name', box STRUCT<w: INT>, n INT DEFAULT 1, year INT)
    USING json OPTIONS (mode 'FAILFAST') PARTITIONED BY (year) COMMENT 'Each sale' TBLPROPERTIES (b = 1, a = 'x')""")
spark.sql("CREATE VIEW shop.items (name) COMMENT 'Names' AS SELECT item FROM shop.sales")
describe("DESCRIBE EXTENDED shop.sales")
describe("DESCRIBE EXTENDED shop.items")
describe("DESCRIBE EXTENDED shop.sales item")
for row in spark.sql("SHOW TABLE EXTENDED IN shop LIKE 'sal*'").collect():
    print(row[:3], *(line for line in row.information.split("\n") if not line.startswith(LOCAL)), sep="\n")
print(spark.catalog.getTableProperties("shop.sales"))
spark.sql("DROP DATABASE shop CASCADE")

texts = spark.createDataFrame([('{"a": [1, 2.50, 1e3], "b": {"c": "@é"}, "d": null}',)], "text string")
parsed = texts.select(F.parse_json("text").alias("v"))
parsed.printSchema()
value = parsed.first().v
print(value, value.toJson(), value.toPython())
parsed.select(
    F.variant_get("v", "$.a[1]", "double"),
    F.try_variant_get("v", "$.b", "int"),
    F.schema_of_variant("v"),
    F.is_variant_null("v"),
).show(truncate=False)
dated = spark.sql("SELECT to_variant_object(named_struct('d', DATE'2024-02-29', 'x', 0.5D, 'b', X'01')) v").first().v
print(dated, dated.toPython())
spark.createDataFrame([(dated,)], "v variant").select(F.schema_of_variant_agg("v")).show(truncate=False)
spark.tvf.variant_explode(F.try_parse_json(F.lit('["x", {}]'))).show()
