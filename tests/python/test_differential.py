"""Random queries give the rows that DuckDB gives. `cargo xtask differential` runs many more."""

import os
from collections import Counter

import duckdb
import pytest
from random_queries import TABLES, random_query, random_rows

QUERIES_PER_DATABASE = 25
DATABASES = int(os.environ.get("DIFFERENTIAL_QUERIES", "200")) // QUERIES_PER_DATABASE


def definitions(seed):
    for table, rows in random_rows(seed).items():
        cells = [", ".join(f"CAST({'NULL' if value is None else value} AS INT)" for value in row) for row in rows]
        values = ", ".join(f"({row})" for row in cells)
        yield f"CREATE OR REPLACE TEMP VIEW {table} AS SELECT * FROM (VALUES {values}) v({', '.join(TABLES[table])})"


@pytest.mark.parametrize("seed", range(max(DATABASES, 1)))
def test_random_queries_give_the_rows_of_duckdb(spark, seed):
    reference = duckdb.connect(config={"threads": 1})
    spark.conf.set("spark.sql.shuffle.partitions", 3)
    for statement in definitions(seed):
        spark.sql(statement)
        reference.execute(statement)
    for number in range(seed * QUERIES_PER_DATABASE, (seed + 1) * QUERIES_PER_DATABASE):
        query = random_query(number)
        expected = Counter(reference.execute(query).fetchall())
        assert Counter(map(tuple, spark.sql(query).collect())) == expected, f"query {number}: {query}"
