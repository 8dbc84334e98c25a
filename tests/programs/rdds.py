"""RDDs: partitions, the placing of keys, samples and files come out as in Spark."""

import datetime
import decimal
import os
import tempfile
from collections import namedtuple
from operator import add

from pyspark import AccumulatorParam, StorageLevel, TaskContext
from pyspark.rdd import portable_hash
from pyspark.sql import Row, SparkSession

spark = SparkSession.builder.master("local[2]").getOrCreate()
sc = spark.sparkContext

keys = ["", "spark", "été", "œuf", "🦀", b"ab", -1, 2**70, -0.75, True, None, ("a", (1, None)), decimal.Decimal("2.5")]
print([portable_hash(key) for key in [*keys, datetime.date(2024, 2, 29), datetime.datetime(2024, 2, 29, 8, 30)]])

words = sc.parallelize("le vent se lève il faut tenter de vivre le vent tombe".split(), 3)
numbers = sc.range(40, numSlices=3)
print(words.glom().collect(), sc.parallelize(range(10, 0, -3), 3).glom().collect())
counts = words.map(lambda word: (word, 1)).reduceByKey(add)
print(counts.glom().collect(), counts.take(2), counts.lookup("vent"))
print(words.distinct().collect(), words.groupBy(len, 2).mapValues(list).collect())
print(words.sortBy(len, False).glom().collect(), words.zipWithIndex().collect()[-2:], words.zipWithUniqueId().take(5))
print(numbers.repartition(4).glom().collect(), numbers.coalesce(2).glom().map(len).collect())
print(sc.range(5, numSlices=1).cartesian(sc.parallelize("abc", 2)).collect(), numbers.zip(numbers.map(str)).take(2))

sizes = sc.parallelize([("le", 2), ("vent", 4), ("mer", 3), ("le", 0)], 2)
for join in (counts.join, counts.leftOuterJoin, counts.rightOuterJoin, counts.fullOuterJoin, counts.subtractByKey):
    print(join(sizes).getNumPartitions(), join(sizes).collect())
print(counts.join(sizes.partitionBy(3)).glom().collect())
print(words.intersection(sizes.keys()).collect(), words.subtract(sizes.keys()).collect())
print(sizes.aggregateByKey([], lambda seen, n: seen + [n], add).collect(), dict(sizes.countByKey()))

print(numbers.sample(False, 0.2, 7).collect(), numbers.sample(True, 0.3, 7).collect(), numbers.sample(True, 25, 1).count())
print(numbers.takeSample(False, 4, 3), numbers.takeSample(True, 4, 3), [p.count() for p in numbers.randomSplit([2, 1], 9)])
print(numbers.stats(), numbers.histogram(3), numbers.histogram([0, 5, 39]), numbers.top(2), numbers.fold(1, add))
print(sc.emptyRDD().sum(), sc.emptyRDD().isEmpty(), sc.parallelize([], 2).sortByKey().collect())


class Union(AccumulatorParam):
    def zero(self, value):
        return set()

    def addInPlace(self, a, b):
        return a | b


total, seen, vowels, mine = sc.accumulator(0), sc.accumulator(set(), Union()), sc.broadcast(set("aeiou")), []
words.foreach(lambda w: (total.add(len(set(w) & vowels.value)), seen.add({TaskContext.get().partitionId()}), mine.append(w)))
print(total.value, seen.value, mine)

calls = sc.accumulator(0)
kept = numbers.map(lambda n: (calls.add(1), n)[1]).persist(StorageLevel.MEMORY_AND_DISK)
print(kept.count(), kept.sum(), calls.value, kept.getStorageLevel(), kept.unpersist().count(), calls.value)
print(numbers.map(lambda n: 1 // (20 - n)).first())

with tempfile.TemporaryDirectory() as folder:
    path = os.path.join(folder, "lines.txt")
    with open(path, "wb") as file:
        file.write("\ufeffun\r\ndeux\n\ntrois\rété\nsans fin".encode())
    print([sc.textFile(path, n).glom().collect() for n in (1, 2, 5)])
    counts.saveAsTextFile(folder + "/packed", "org.apache.hadoop.io.compress.GzipCodec")
    print(sorted(name for name in os.listdir(folder + "/packed") if name[0] != "."))
    print(sorted(sc.textFile(folder + "/packed/part-*").collect())[:2])
    sizes.saveAsSequenceFile(folder + "/sequence")
    print(sorted(sc.sequenceFile(folder + "/sequence").collect()))
    sc.setCheckpointDir(folder + "/checkpoints")
    doubled = numbers.map(lambda n: 2 * n)
    doubled.checkpoint()
    print(doubled.isCheckpointed(), doubled.count(), doubled.isCheckpointed(), doubled.glom().map(sum).collect())

Town = namedtuple("Town", "name size")
print(sc.parallelize([Town("Brest", 139)]).map(lambda town: town._replace(size=140)).collect())
frame = counts.toDF(["word", "n"])
frame.printSchema()
frame.groupBy("n").count().show()
print(frame.where("n > 1").rdd.map(lambda row: row.word).collect(), frame.toJSON().first())
sc.parallelize([Row(a=None, b=[1.5]), Row(a="x", b=[])]).toDF().show()
spark.createDataFrame(numbers, "int").selectExpr("sum(value)").show()
spark.read.json(sc.parallelize(['{"a": 1}', '{"b": "x"}'])).show()
