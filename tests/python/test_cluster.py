"""Stages, caches and faults, as the Jobs view sees them."""

import os
import random
import tempfile
from operator import add

import pytest

from pyspark import _engine
from pyspark.errors import PySparkException, PySparkPicklingError, PythonException
from pyspark.sql import Window
from pyspark.sql import functions as F


def last_stages():
    return _engine.send({"jobs": {"list": {}}})[-1]["stages"]


def kill(executor):
    _engine.call("jobs", "kill", executor=executor)


def test_a_finished_shuffle_is_skipped_and_only_lost_output_is_made_again(spark):
    sums = spark.sparkContext.range(100, numSlices=2).map(lambda n: (n % 3, n)).reduceByKey(add)
    expected = sums.collect()
    assert [{task["executor"] for task in stage["tasks"]} for stage in last_stages()] == [{0, 1}, {0, 1}]
    assert sum(task["metrics"]["shuffle_write"]["rows"] for task in last_stages()[0]["tasks"]) == 6
    sums.count()
    assert [stage["status"] for stage in last_stages()] == ["skipped", "succeeded"]
    kill(1)
    assert sums.collect() == expected
    assert [task["partition"] for task in last_stages()[0]["tasks"]] == [1]


def test_a_lost_executor_takes_only_its_own_cached_partitions(spark):
    computed = spark.sparkContext.accumulator(0)
    note = F.udf(lambda n: (computed.add(1), n)[1], "long")
    frame = spark.range(0, 10, 1, 2).select(note("id")).cache()
    assert (frame.count(), frame.count(), computed.value) == (10, 10, 10)
    kill(0)
    [cached] = _engine.send({"jobs": {"storage": {}}})
    assert [block["executor"] for block in cached["blocks"]] == [1]
    assert (frame.count(), computed.value) == (10, 15)


def test_take_stops_early(spark):
    assert spark.sparkContext.range(10**12, numSlices=8).take(2) == [0, 1]
    assert spark.range(0, 10**12, 1, 8).take(1)[0].id == 0
    assert [len(stage["tasks"]) for stage in last_stages()] == [1]


def test_a_failure_names_the_users_line_the_partition_and_the_executor(spark):
    with pytest.raises(
        PythonException, match=r"(?s)partition 1 .* executor 1.*test_cluster.py.*ZeroDivisionError"
    ) as e:
        spark.sparkContext.range(4, numSlices=2).map(lambda n: 1 // (3 - n)).count()
    assert "_transformations" not in str(e.value)


def test_a_worker_that_dies_fails_its_job_and_is_replaced(spark):
    numbers = spark.sparkContext.range(2, numSlices=1)
    with pytest.raises(PythonException, match="its process ended"):
        numbers.foreach(os._exit)
    assert numbers.sum() == 1


def test_an_rdd_cannot_be_used_in_a_task(spark):
    numbers = spark.sparkContext.range(2)
    with pytest.raises(PySparkPicklingError, match="only exists on the driver"):
        numbers.map(lambda n: numbers.count()).collect()


def test_saving_never_replaces_a_folder(spark):
    with tempfile.TemporaryDirectory() as folder, pytest.raises(PySparkException, match="exists already"):
        spark.sparkContext.range(2).saveAsTextFile(folder)


def test_a_query_over_its_memory_budget_says_so(spark):
    spark.conf.set("etincelle.query.maxBytes", 100_000)
    with pytest.raises(PySparkException, match="UNABLE_TO_ACQUIRE_MEMORY"):
        spark.range(100_000).orderBy(F.col("id") % 7).tail(1)


@pytest.mark.parametrize("how", ["inner", "left", "right", "full", "semi", "anti"])
def test_every_join_strategy_gives_the_rows_of_a_nested_loop(spark, how):
    generator = random.Random(how)
    left, right = ([(generator.choice([None, *range(9)]), n) for n in range(size)] for size in (25, 40))
    pairs = [(a, b) for a in left for b in right if a[0] is not None and a[0] == b[0] and a[1] > b[1]]
    lone_left = [a for a in left if all(a != pair[0] for pair in pairs)]
    lone_right = [b for b in right if all(b != pair[1] for pair in pairs)]
    expected = {"semi": [a for a in left if a not in lone_left], "anti": lone_left}.get(how) or [
        *(a + b for a, b in pairs),
        *(a + (None, None) for a in lone_left if how in ("left", "full")),
        *((None, None) + b for b in lone_right if how in ("right", "full")),
    ]
    a, b = spark.createDataFrame(left, "k int, x int"), spark.createDataFrame(right, "j int, y int")
    # No row passes this filter, but the planner must allow for all of them.
    many = spark.range(110_000).where("id % 2 > 1").selectExpr("int(id)", "int(id)")
    spark.conf.set("spark.sql.autoBroadcastJoinThreshold", 1)
    for first, second in [(a, b), (F.broadcast(a), b), (a, F.broadcast(b)), (a.union(many), b), (a, b.union(many))]:
        for keys in ("k = j", "string(k) = string(j)", "k <= j AND k >= j"):
            joined = first.join(second, F.expr(f"{keys} AND x > y"), how)
            assert sorted(map(tuple, joined.collect()), key=repr) == sorted(expected, key=repr)


def test_large_inputs_are_sorted_grouped_and_joined_across_partitions(spark):
    size = 150_000
    shuffled = spark.range(size).select((F.col("id") * 7919 % size).alias("n"))
    ordered = shuffled.orderBy(F.desc("n"))
    assert ordered.rdd.getNumPartitions() > 1
    assert [row.n for row in ordered.collect()] == list(range(size))[::-1]
    assert [row.n for row in shuffled.orderBy("n").take(3)] == [0, 1, 2]
    assert shuffled.groupBy(F.col("n") % 140_000).count().where("count = 2").count() == 10_000
    assert shuffled.join(shuffled.selectExpr("n + 5 AS n"), "n", "full").count() == size + 5
    ranks = shuffled.select(F.rank().over(Window.partitionBy(F.col("n") % 1000).orderBy("n")).alias("r"))
    assert ranks.agg(F.max("r")).first()[0] == 150


RDD_STEPS = [
    lambda pairs: pairs.map(lambda pair: (pair[1] % 7, pair[0] + 1)),
    lambda pairs: pairs.reduceByKey(add, 3),
    lambda pairs: pairs.join(pairs.foldByKey(0, max), 2).mapValues(sum),
    lambda pairs: pairs.sample(False, 0.8, 5).cache(),
    lambda pairs: pairs.repartition(3),
    lambda pairs: pairs.sortByKey(),
    lambda pairs: pairs.toDF("k long, v long").groupBy("k").sum("v").rdd.map(tuple),
]
FRAME_STEPS = [
    lambda frame: frame.selectExpr("v % 7 AS k", "k + 1 AS v"),
    lambda frame: frame.groupBy("k").agg(F.sum_distinct("v").alias("v")),
    lambda frame: frame.join(frame.groupBy("k").count(), "k", "full").selectExpr("k", "v + count AS v"),
    lambda frame: frame.sample(0.8, 5).repartition(2).cache(),
    lambda frame: frame.selectExpr("k", "sum(v) OVER (PARTITION BY k ORDER BY v) AS v"),
    lambda frame: frame.orderBy("v", "k"),
    lambda frame: frame.union(frame.limit(9)),
]


@pytest.mark.parametrize("seed", range(16))
def test_killing_executors_at_random_changes_no_answer(spark, seed):
    generator = random.Random(seed)
    steps = generator.choices(RDD_STEPS if seed % 2 else FRAME_STEPS, k=4)

    def answer():
        spark.catalog.clearCache()
        data = spark.range(0, 60, 1, 4).selectExpr("id % 11 AS k", "id AS v")
        data = data.rdd.map(tuple) if seed % 2 else data
        for step in steps:
            data = step(data)
        rows, seen = data.collect(), spark.sparkContext.accumulator(0)
        data.foreach(lambda _: seen.add(1))
        return rows, seen.value

    def jobs_after(known):
        return [job for job in _engine.send({"jobs": {"list": {}}}) if job["id"] > known]

    spark.range(1).count()
    start = jobs_after(-1)[-1]["id"]
    undisturbed = answer()
    jobs = jobs_after(start)
    tasks = sum(len(stage["tasks"]) for job in jobs for stage in job["stages"])
    for _ in range(3):
        _engine.call("jobs", "kill_later", executor=generator.randrange(2), tasks=generator.randint(1, tasks))
    assert answer() == undisturbed
    assert undisturbed[1] == len(undisturbed[0])
    assert any(job["losses"] for job in jobs_after(jobs[-1]["id"]))
