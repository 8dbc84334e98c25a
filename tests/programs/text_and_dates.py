"""Cleaning text and working with dates, with a star import."""
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").getOrCreate()

from pyspark.sql.functions import *

df = spark.createDataFrame([("  jean-luc PICARD ", "13/07/2005 08:30", "06-12-34"), ("zoé", "29/02/2024 23:59", None)], "name string, seen string, phone string")
df = df.withColumn("name", initcap(trim(col("name")))).withColumn("seen", to_timestamp("seen", "dd/MM/yyyy HH:mm"))
df.select(split("name", " ")[0], length("name"), regexp_replace("phone", r"\D", ""), regexp_extract("phone", r"(\d+)$", 1), lpad("name", 5, "*"), df.name.substr(1, 2), df.name[2:3]).show()
df.select(concat(col("name"), lit("!")), coalesce("phone", lit("none")), df.name.like("Z%"), df.name.rlike("^J"), format_string("%s:%05d", "name", year("seen")), trim(df.name, lit("Z"))).show()
df.select(to_date("seen"), date_format("seen", "EEEE d MMM yy"), dayofweek("seen"), hour("seen"), add_months("seen", 12), date_trunc("month", "seen")).show()
df.select(datediff(lit("2025-01-01"), "seen"), round(months_between(lit("2025-01-01"), "seen"), 2), unix_timestamp("seen"), col("seen") + expr("INTERVAL 2 HOURS")).show()
print(df.agg(min("seen"), max(to_date("seen")), count_distinct("phone"), first("phone"), sort_array(collect_set("name"))).first())
df.groupBy(window("seen", "1 day")).count().sort("window").show(truncate=False)
