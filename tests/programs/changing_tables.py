"""Frames and views that were made before their tables or files changed."""

import tempfile

from pyspark.sql import SparkSession

home = tempfile.mkdtemp()
spark = SparkSession.builder.master("local[2]").config("spark.sql.warehouse.dir", home).getOrCreate()


def ids(frame):
    try:
        # Spark keeps the physical plan of a frame that it has collected, so each look is a new frame.
        return sorted(row[0] for row in frame.select("id").collect())
    except Exception:
        return "fails"


changes = {
    "insert": lambda: spark.sql("INSERT INTO t VALUES (9)"),
    "insert overwrite": lambda: spark.sql("INSERT OVERWRITE t VALUES (9)"),
    "append": lambda: spark.range(8, 9).write.mode("append").saveAsTable("t"),
    "insertInto": lambda: spark.range(8, 9).write.insertInto("t"),
    "truncate": lambda: spark.sql("TRUNCATE TABLE t"),
    "drop": lambda: spark.sql("DROP TABLE t"),
    "overwrite": lambda: spark.range(7, 8).write.mode("overwrite").saveAsTable("t"),
}
for cached in (False, True):
    for name, change in changes.items():
        # A known difference: Spark fails here.
        if name == "overwrite" and not cached:
            continue
        spark.sql("DROP TABLE IF EXISTS t")
        spark.range(2).write.saveAsTable("t")
        frame = spark.table("t").filter("id >= 0")
        spark.sql("CREATE OR REPLACE TEMP VIEW v AS SELECT * FROM t")
        ids(frame.cache() if cached else frame)
        change()
        print(cached, name, ids(frame), ids(spark.table("v")) if name != "drop" else "")
        spark.catalog.clearCache()

for cached in (False, True):
    for mode in ("append", "overwrite"):
        folder = f"{home}/{mode}{cached}"
        spark.range(2).write.parquet(folder)
        frame = spark.read.parquet(folder)
        ids(frame.cache() if cached else frame)
        spark.range(8, 9).write.mode(mode).parquet(folder)
        print(cached, mode, ids(frame), ids(spark.read.parquet(folder)))

spark.range(2).createOrReplaceTempView("base")
spark.sql("CREATE TEMP VIEW named AS SELECT * FROM base")
held = spark.table("base")
spark.range(3).createOrReplaceTempView("base")
print(ids(spark.table("named")), ids(held))
spark.sql("DROP TABLE IF EXISTS t")
