"""Collaborative filtering."""

from array import array
from typing import Any, NamedTuple

from pyspark.errors import IllegalArgumentException
from pyspark.ml import recommendation
from pyspark.mllib._frames import frame, rdd_of
from pyspark.mllib._saving import Saved


class Rating(NamedTuple):
    user: int
    product: int
    rating: float


def _score(own: list[float], other: list[float]) -> float:
    total = 0.0
    for a, b in zip(own, other, strict=True):
        total += a * b
    return total


class MatrixFactorizationModel(Saved):
    """The engine ranks. Ratings are computed here, because this API gives them in double precision."""

    def __init__(self, model: Any) -> None:
        self._model = model

    rank = property(lambda self: self._model.rank)

    def _factors(self, side: str) -> dict[int, list[float]]:
        known = self._model._attributes
        if side not in known:
            known[side] = dict(self._model._ask(f"{side}Factors").collect())
        return known[side]  # type: ignore[no-any-return]

    def _of(self, side: str, number: int) -> list[float]:
        if int(number) not in self._factors(side):
            raise IllegalArgumentException(f"The model has no rating for the {side} {number}.")
        return self._factors(side)[int(number)]

    def userFeatures(self) -> Any:
        return self._model.userFactors.rdd.map(_with_array)

    def productFeatures(self) -> Any:
        return self._model.itemFactors.rdd.map(_with_array)

    def predict(self, user: int, product: int) -> float:
        return _score(self._of("user", user), self._of("item", product))

    def predictAll(self, user_product: Any) -> Any:
        """Leaves out the users and the products that the model does not know."""
        users, items = self._factors("user"), self._factors("item")

        def rate(pair: Any) -> list[Rating]:
            user, item = map(int, pair)
            return [Rating(user, item, _score(users[user], items[item]))] if user in users and item in items else []

        return rdd_of(user_product).flatMap(rate)

    def recommendProducts(self, user: int, num: int) -> list[Rating]:
        self._of("user", user)
        [(_, best)] = self._model._ask("recommendForUsers", num, [int(user)]).collect()
        return [Rating(user, item, self.predict(user, item)) for item, _ in best]

    def recommendUsers(self, product: int, num: int) -> list[Rating]:
        self._of("item", product)
        [(_, best)] = self._model._ask("recommendForItems", num, [int(product)]).collect()
        return [Rating(user, product, self.predict(user, product)) for user, _ in best]

    def recommendProductsForUsers(self, num: int) -> Any:
        return self._rated(self._model.recommendForAllUsers(num), 1)

    def recommendUsersForProducts(self, num: int) -> Any:
        return self._rated(self._model.recommendForAllItems(num), -1)

    def _rated(self, recommendations: Any, direction: int) -> Any:
        users, items = self._factors("user"), self._factors("item")

        def rate(row: Any) -> tuple[int, tuple[Rating, ...]]:
            pairs = ((row[0], other)[::direction] for other, _ in row[1])
            return row[0], tuple(Rating(user, item, _score(users[user], items[item])) for user, item in pairs)

        return recommendations.rdd.map(rate)


def _with_array(row: Any) -> tuple[int, Any]:
    return row[0], array("d", row[1])


def _fit(ratings: Any, blocks: int, **params: Any) -> MatrixFactorizationModel:
    triples = rdd_of(getattr(ratings, "rdd", ratings)).map(lambda row: (int(row[0]), int(row[1]), float(row[2])))
    if blocks == -1:
        blocks = max(triples.context.defaultParallelism, triples.getNumPartitions() // 2)
    estimator = recommendation.ALS(numUserBlocks=blocks, numItemBlocks=blocks, **params)
    return MatrixFactorizationModel(estimator.fit(frame(triples, "user int, item int, rating double")))


class ALS:
    @staticmethod
    def train(
        ratings: Any,
        rank: int,
        iterations: int = 5,
        lambda_: float = 0.01,
        blocks: int = -1,
        nonnegative: bool = False,
        seed: int | None = None,
    ) -> MatrixFactorizationModel:
        return _fit(
            ratings, blocks, rank=rank, maxIter=iterations, regParam=lambda_, nonnegative=nonnegative, seed=seed
        )

    @staticmethod
    def trainImplicit(
        ratings: Any,
        rank: int,
        iterations: int = 5,
        lambda_: float = 0.01,
        blocks: int = -1,
        alpha: float = 0.01,
        nonnegative: bool = False,
        seed: int | None = None,
    ) -> MatrixFactorizationModel:
        settings = dict(rank=rank, maxIter=iterations, regParam=lambda_, nonnegative=nonnegative, seed=seed)
        return _fit(ratings, blocks, implicitPrefs=True, alpha=alpha, **settings)
