"""The RDD-based API, from reading points to saving models."""
import random
import tempfile

from pyspark.mllib.classification import *
from pyspark.mllib.clustering import *
from pyspark.mllib.evaluation import MulticlassMetrics
from pyspark.mllib.feature import *
from pyspark.mllib.fpm import FPGrowth, PrefixSpan
from pyspark.mllib.linalg import Matrices, SparseVector, Vectors
from pyspark.mllib.recommendation import ALS, MatrixFactorizationModel, Rating
from pyspark.mllib.regression import *
from pyspark.mllib.stat import KernelDensity, Statistics
from pyspark.mllib.tree import *
from pyspark.mllib.util import MLUtils
from pyspark.sql import SparkSession

sc = SparkSession.builder.master("local[2]").getOrCreate().sparkContext
draw = random.Random(4).random


def rounded(values, digits=4):
    return [round(float(value), digits) + 0.0 for value in values]


def reloaded(model):
    path = tempfile.mkdtemp() + "/model"
    model.save(sc, path)
    return type(model).load(sc, path)


rows = [[round(2 * draw(), 2), round(draw(), 2), float(int(3 * draw()))] for _ in range(90)]
scores = [round(a - b + 0.4 * c + draw(), 2) for a, b, c in rows]
vectors = sc.parallelize(rows).cache()
amounts = sc.parallelize([LabeledPoint(score, row) for score, row in zip(scores, rows)]).cache()
flags = amounts.map(lambda point: LabeledPoint(point.label > 1.4, point.features)).cache()
grades = amounts.map(lambda point: LabeledPoint((point.label > 1) + (point.label > 1.9), point.features)).cache()

for settings in ({"iterations": 3, "intercept": True}, {"regType": "l1", "regParam": 0.05, "initialWeights": [1, 0, -1], "iterations": 3}, {"regType": None, "intercept": True, "iterations": 5}):
    model = LogisticRegressionWithLBFGS.train(flags, **settings)
    print(rounded([*model.weights, model.intercept]))
for settings in ({"iterations": 6}, {"regParam": 0.05, "intercept": True, "iterations": 8}):
    model = reloaded(LogisticRegressionWithLBFGS.train(grades, numClasses=3, **settings))
    print(rounded(model.weights), model.predict(vectors).take(12), model)
for trainer, data in ((SVMWithSGD, flags), (LogisticRegressionWithSGD, flags), (LinearRegressionWithSGD, amounts), (LassoWithSGD, amounts), (RidgeRegressionWithSGD, amounts)):
    for settings in ({"iterations": 5}, {"iterations": 3, "miniBatchFraction": 0.5, "intercept": True}):
        model = trainer.train(data, step=0.3, **settings)
        print(trainer.__name__, rounded([*model.weights, model.intercept, model.predict(rows[0])]))
model = SVMWithSGD.train(flags, iterations=5, regType="l1")
model.clearThreshold()
print(rounded([reloaded(model).predict(SparseVector(3, {0: 2}))]))

model = reloaded(NaiveBayes.train(grades.map(lambda point: LabeledPoint(2.5 * point.label - 1, point.features)), 0.5))
print(model.labels, rounded(model.pi), rounded(model.theta[1]), rounded(model.predict(vectors).take(6)))
model = IsotonicRegression.train(sc.parallelize([(score, row[0], 1.0) for score, row in zip(scores, rows)], 1))
print(rounded(reloaded(model).predict([-1.0, 0.333, 1.5, 9.0])))

model = reloaded(DecisionTree.trainClassifier(grades, 3, {2: 3}, maxDepth=2))
print(model.toDebugString(), model.predict(vectors).take(8), model.numNodes())
print(DecisionTree.trainRegressor(amounts, {}, maxDepth=1).toDebugString())
model = reloaded(RandomForest.trainClassifier(flags, 2, {}, numTrees=3, maxDepth=1, seed=5))
print(model, model.toDebugString(), model.predict(vectors).take(8))
for model in (
    RandomForest.trainRegressor(amounts, {2: 3}, numTrees=6, seed=5),
    RandomForest.trainRegressor(amounts, {}, numTrees=1, seed=5),
    GradientBoostedTrees.trainRegressor(amounts, {}, numIterations=4, maxDepth=2),
    GradientBoostedTrees.trainClassifier(flags, {}, numIterations=4, maxDepth=2),
):
    print(model.numTrees(), model.totalNumNodes(), rounded(model.predict(vectors).take(5)))

model = reloaded(KMeans.train(vectors, 3, seed=2))
print(model.clusterCenters, rounded([model.computeCost(vectors)]), model.predict(vectors).take(8))
print(KMeans.train(vectors, 2, maxIterations=1, initialModel=KMeansModel([[0, 0, 0], [1, 1, 1]])).centers)
model = BisectingKMeans.train(vectors, 3)
print(model.k, model.predict(vectors).take(8), rounded([model.computeCost(vectors), model.computeCost(rows[0])]))
model = GaussianMixture.train(vectors.map(lambda row: row[:2]), 2, seed=3, maxIterations=5)
print(rounded([*model.weights, *model.gaussians[0].mu, *model.predictSoft([1, 0.5])]), model.predict(vectors.map(lambda row: row[:2])).take(8))

ratings = sc.parallelize([Rating(user, item, 1 + int(5 * draw())) for user in range(8) for item in range(6) if draw() < 0.7])
for model in (ALS.train(ratings, 2, 4, 0.1, seed=1), reloaded(ALS.trainImplicit(ratings, 2, 3, alpha=1.0, blocks=3, seed=1))):
    print(model.rank, rounded([model.predict(1, 2)]), [(best.product, round(best.rating, 3)) for best in model.recommendProducts(1, 2)])
print(sorted((user, item, round(score, 3)) for user, item, score in model.predictAll(sc.parallelize([(0, 1), (3, 2), (99, 1)])).collect()))
print(sorted((item, [best.user for best in users]) for item, users in model.recommendUsersForProducts(2).collect()))

summary = Statistics.colStats(vectors)
print(summary.mean(), summary.variance(), summary.numNonzeros(), summary.max(), summary.normL1(), summary.count())
print(Statistics.corr(vectors, method="spearman"), round(Statistics.corr(vectors.map(lambda row: row[0]), sc.parallelize(scores)), 6))
print(Statistics.chiSqTest(Vectors.dense(5, 5, 5)))
for test in (
    Statistics.chiSqTest(Vectors.dense(12, 30, 8), Vectors.dense(0.3, 0.5, 0.2)),
    Statistics.chiSqTest(Matrices.dense(2, 3, [10, 3, 7, 9, 2, 14])),
    Statistics.chiSqTest(flags)[2],
    Statistics.kolmogorovSmirnovTest(sc.parallelize(scores), "norm", 1.2, 0.8),
):
    print(test.degreesOfFreedom, rounded([test.statistic, test.pValue], 6), str(test).splitlines()[::len(str(test).splitlines()) - 1])
density = KernelDensity()
density.setSample(sc.parallelize(scores))
print(density.estimate([0.0, 1.5]))

documents = sc.parallelize([text.split() for text in ("le chat dort", "le chien dort le soir", "un chat", "le soir un chien")])
counts = HashingTF(50).transform(documents).cache()
weights = IDF(minDocFreq=2).fit(counts)
print(counts.first(), repr(weights.transform(counts).collect()[1]), weights.numDocs())
print(rounded(StandardScaler(True, True).fit(vectors).transform(vectors).first()), Normalizer(1).transform([1, 3]))
print(ElementwiseProduct([2, 0, 1]).transform(SparseVector(3, {0: 4})), ChiSqSelector(1).fit(flags).transform(Vectors.dense(7, 8, 9)))
model = reloaded(Word2Vec().setVectorSize(3).setMinCount(1).setSeed(6).fit(documents))
print(rounded(model.transform("chat")), [word for word, _ in model.findSynonyms("chat", 2)])
print(FPGrowth.train(documents.map(lambda words: sorted(set(words))), 0.5).freqItemsets().collect())
print(sorted(PrefixSpan.train(documents.map(lambda words: [[word] for word in words]), 0.5).freqSequences().collect()))

folder = tempfile.mkdtemp()
MLUtils.saveAsLibSVMFile(flags, folder + "/svm")
flags.saveAsTextFile(folder + "/points")
print(sorted(map(repr, MLUtils.loadLibSVMFile(sc, folder + "/svm").collect()))[0], sorted(map(str, MLUtils.loadLabeledPoints(sc, folder + "/points").collect()))[0])
vector = Vectors.parse("(4, [1, 3], [2.5, 1])")
print(repr(MLUtils.appendBias(vector)), type(vector.asML()).__module__.split(".")[1], type(Vectors.fromML(vector.asML())).__module__)
print(round(MulticlassMetrics(sc.parallelize([(1.0, 1.0, 1.0, [0.2, 0.8]), (0.0, 1.0, 2.0, [0.6, 0.4])])).logLoss(), 6))
flags.toDF().show(2)
