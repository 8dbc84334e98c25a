"""Times frames on their way to and from pandas, and a pandas UDF. Each piece of work gives a value to compare."""

import json
import time

import numpy as np
import pandas as pd

from pyspark.sql import SparkSession
from pyspark.sql import functions as F


def report(rows, rounds):
    # Without Arrow, Spark would fall back on its slow way, and flatter the lab.
    builder = SparkSession.builder.master("local[2]")
    spark = builder.config("spark.sql.execution.arrow.pyspark.fallback.enabled", False).getOrCreate()
    n = np.arange(rows, dtype="int64")
    sales = pd.DataFrame(
        {
            "id": n,
            "price": np.where(n % 50 == 0, np.nan, n % 997 / 4),
            "shop": pd.Series(n % 1000).astype(str) + " rue Haute",
            "at": pd.Timestamp("2024-01-01") + pd.to_timedelta(n, "s"),
        }
    )
    frame = spark.createDataFrame(sales).repartition(2).cache()
    frame.count()

    @F.pandas_udf("double")
    def taxed(price: pd.Series) -> pd.Series:
        return price * 1.25

    def to_pandas():
        table = frame.toPandas()
        return [len(table), table.price.sum(), str(table["at"].max()), list(map(str, table.dtypes))]

    work = {
        "createDataFrame": lambda: spark.createDataFrame(sales).agg(F.count("price"), F.max("id")).first(),
        "toPandas": to_pandas,
        "pandas UDF": lambda: frame.agg(F.sum(taxed("price"))).first(),
    }
    results = {name: {"times": []} for name in work}
    for _ in range(1 + rounds):
        for name, run in work.items():
            started = time.perf_counter()
            results[name]["answer"] = run()
            results[name]["times"].append(time.perf_counter() - started)
    print(json.dumps(results))
