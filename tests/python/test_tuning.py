"""Large plans are rearranged as they run. SQLite, which knows nothing of that, says what they must give."""

import random
import sqlite3
from decimal import Decimal

import pytest

from pyspark import _engine
from pyspark.sql import functions as F

KEYS = ["a", "b", "s"]
CONDITIONS = ["{t}.a < 5", "{t}.b IN (1, 2, 70)", "{t}.s LIKE '%1%'", "{t}.v % 3 = 0", "{t}.a IS NOT NULL"]


def make_tables(spark, generator):
    """Small tables, some of which the planner must take for large ones."""
    oracle = sqlite3.connect(":memory:")
    # Keys too far apart for one bit each need another index.
    far = generator.choice([[], [2**40, -(2**63)]])
    for name in "pqrs":
        rows = [
            (
                generator.choice([None, *range(-2, 8)]),
                generator.choice([None, 70, *range(6), *far]),
                generator.choice([None, "", "1", "21", "a longer 1"]),
                number,
            )
            for number in range(generator.choice([0, 5, 12, 12, 30, 30]))
        ]
        table = spark.createDataFrame(rows, "a int, b bigint, s string, v int")
        if name == "p" or generator.random() < 0.5:
            none = spark.range(generator.randint(100_001, 400_000)).where("id < 0")
            table = table.union(none.selectExpr("int(id)", "id", "string(id)", "int(id)"))
        table.createOrReplaceTempView(name)
        oracle.execute(f"CREATE TABLE {name} (a, b, s, v)")
        oracle.executemany(f"INSERT INTO {name} VALUES (?, ?, ?, ?)", rows)
    return oracle


def random_query(generator):
    def link(table, earlier):
        def equality():
            key = generator.choice(KEYS)
            other = key if key == "s" else generator.choice("ab")
            return f"{table}.{key} = {generator.choice(earlier)}.{other}"

        parts = [equality() for _ in range(generator.choice([1, 1, 2]))]
        return " AND ".join(parts + [f"{table}.v <> {earlier[0]}.v"] * (generator.random() < 0.3))

    def source():
        name = generator.choice("ppqrs")
        grouped = f"(SELECT a, b, min(s) s, count(*) v FROM {name} GROUP BY a, b)"
        return generator.choice([name, name, name, grouped])

    tables = [f"t{number}" for number in range(generator.randint(2, 4))]
    joined = f"{source()} t0"
    for number, table in enumerate(tables[1:], 1):
        kind = generator.choice(["INNER"] * 5 + ["LEFT", "RIGHT", "FULL"])
        joined += f" {kind} JOIN {source()} {table} ON {link(table, tables[:number])}"
    where = [part.format(t=generator.choice(tables)) for part in generator.sample(CONDITIONS, generator.randint(0, 2))]
    if generator.random() < 0.5:
        where.append(f"{generator.choice(['', 'NOT'])} EXISTS (SELECT 1 FROM {source()} u WHERE {link('u', tables)})")
    keys = ", ".join(f"{generator.choice(tables)}.{key}" for key in generator.sample(KEYS, generator.randint(1, 2)))
    return f"""SELECT {keys}, count(*), sum({tables[-1]}.v) FROM {joined}
        WHERE {" AND ".join(where) or "true"} GROUP BY {keys} ORDER BY {keys}"""


@pytest.mark.parametrize("seed", range(12))
def test_random_joins_of_large_tables_give_sqlites_rows(spark, seed):
    generator = random.Random(seed)
    oracle = make_tables(spark, generator)
    for _ in range(10):
        query = random_query(generator)
        assert [tuple(row) for row in spark.sql(query).collect()] == oracle.execute(query).fetchall(), query


def test_a_joins_keys_thin_out_the_other_side_before_it_is_grouped(spark):
    totals = spark.range(0, 300_000, 1, 2).groupBy("id").count()
    assert sorted(spark.range(300_000).where("id IN (5, 7)").join(totals, "id").collect()) == [(5, 1), (7, 1)]
    tasks = [task for stage in _engine.send({"jobs": {"list": {}}})[-1]["stages"] for task in stage["tasks"]]
    assert sum(task["metrics"]["shuffle_write"]["rows"] for task in tasks) == 2


def test_a_later_condition_hides_no_error_of_an_earlier_one(spark):
    rows = spark.range(0, 30_000, 1, 1)
    with pytest.raises(Exception, match="DIVIDE_BY_ZERO"):
        rows.where("1 / (id - 25000) > 0 AND id < 0").count()
    assert rows.where("id != 25000 AND 1 / (id - 25000) > 0").count() == 4999


@pytest.mark.parametrize("bits", [8, 31, 32, 33, 59])
def test_decimals_are_exact_on_either_side_of_64_bits(spark, bits):
    generator = random.Random(bits)
    edges = [2**bits - 1, -(2**bits), 0]
    units = [(generator.choice(edges), generator.choice([*edges, generator.getrandbits(bits)])) for _ in range(40)]
    rows = spark.createDataFrame(
        [(Decimal(f"{a}e-1"), Decimal(f"{b}e-3")) for a, b in units], "a decimal(18,1), b decimal(18,3)"
    )
    found = rows.select(F.col("a") * F.col("b"), F.col("a") + F.col("b"), F.col("a") - F.col("b")).collect()
    assert [tuple(row) for row in found] == [
        (Decimal(f"{a * b}e-4"), Decimal(f"{100 * a + b}e-3"), Decimal(f"{100 * a - b}e-3")) for a, b in units
    ]
