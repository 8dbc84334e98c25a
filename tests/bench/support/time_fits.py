"""Runs a program several times in one process, and times the fits that it asks for itself."""

import contextlib
import io
import json
import time

from pyspark.ml import Estimator, Pipeline
from pyspark.mllib import classification, clustering, recommendation, regression, tree
from pyspark.sql import SparkSession

fits = []
under_way = []


def title(estimator):
    if isinstance(estimator, Pipeline):
        return f"Pipeline to {title(estimator.getStages()[-1])}"
    return estimator.__name__ if isinstance(estimator, type) else type(estimator).__name__


def timed(fit):
    def run(estimator, *args, **options):
        under_way.append(time.perf_counter())
        try:
            return fit(estimator, *args, **options)
        finally:
            seconds = time.perf_counter() - under_way.pop()
            if not under_way:
                fits.append((title(estimator), seconds))

    return run


def timed_training(owner, name):
    train = getattr(owner, name)
    run = timed(lambda _, *args, **options: train(*args, **options))
    setattr(owner, name, classmethod(run))


def report(source, rounds):
    Estimator.fit = timed(Estimator.fit)
    modules = classification, clustering, recommendation, regression, tree
    for owner in {value for module in modules for value in vars(module).values() if isinstance(value, type)}:
        for name, member in list(vars(owner).items()):
            if name.startswith("train") and isinstance(member, classmethod | staticmethod):
                timed_training(owner, name)
    results = []
    for _ in range(1 + rounds):
        fits.clear()
        with contextlib.redirect_stdout(io.StringIO()) as output:
            exec(source, {"__name__": "__main__"})
        SparkSession.builder.getOrCreate().stop()
        results.append({"output": output.getvalue(), "fits": list(fits)})
    print(json.dumps(results[1:]))
