"""Seeded random queries, in the part of SQL where Spark and DuckDB agree. All values are small integers or null."""

from collections.abc import Callable, Sequence
from random import Random

TABLES = {"r": ("a", "b", "c"), "s": ("a", "b", "d"), "t": ("b", "c", "d")}
ALIASES = ("a", "b", "c", "d", "e")
Row = tuple[int | None, ...]
Columns = Sequence[str]


def random_rows(seed: int) -> dict[str, list[Row]]:
    random = Random(seed)
    values = [None, 0, 1, 1, 2, 2, 3, 5]
    return {
        table: [tuple(random.choice(values) for _ in columns) for _ in range(random.randint(4, 8))]
        for table, columns in TABLES.items()
    }


class Writer:
    """`depth` bounds the nesting. `outer` is what a subquery may read: as in Spark, the query just around it."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.tables = 0

    def one_of(self, *forms: Callable[[], str]) -> str:
        return self.random.choice(forms)()

    def value(self, columns: Columns) -> str:
        def column() -> str:
            return self.random.choice(columns)

        return self.one_of(
            column,
            column,
            column,
            lambda: f"({column()} {self.random.choice('+-')} {column()})",
            lambda: f"coalesce({column()}, {self.random.randint(0, 3)})",
            lambda: f"CASE WHEN {self.comparison(column(), column())} THEN {column()} ELSE 1 END",
        )

    def comparison(self, left: str, right: str) -> str:
        operator = self.random.choice(["=", "=", "=", "<", ">=", "<>", "IS NOT DISTINCT FROM"])
        return f"({left} {operator} {right})"

    def aggregate(self, columns: Columns) -> str:
        form = self.random.choice(["count(*)", "count({})", "count(DISTINCT {})", "sum({})", "min({})", "max({})"])
        return form.format(self.value(columns))

    def window(self, columns: Columns) -> str:
        """Only frames that hold all of a row's peers, so that the order among them does not matter."""
        part, key, value = (self.random.choice(columns) for _ in range(3))
        order = f"ORDER BY {key} {self.random.choice(['ASC', 'DESC'])} NULLS {self.random.choice(['FIRST', 'LAST'])}"
        over = self.random.choice([f"PARTITION BY {part} {order}", order])
        return self.random.choice(
            [
                f"rank() OVER ({over})",
                f"dense_rank() OVER ({over})",
                f"sum({value}) OVER ({over})",
                f"max({value}) OVER (PARTITION BY {part})",
                f"count({value}) OVER ({over} RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING)",
            ]
        )

    def condition(self, columns: Columns, depth: int) -> str:
        def plain() -> str:
            return self.comparison(self.value(columns), self.random.choice([self.value(columns), "1", "2"]))

        if depth == 0:
            return plain()
        negation = self.random.choice(["", "NOT "])
        connective = self.random.choice(["AND", "OR"])
        return self.one_of(
            plain,
            lambda: f"{negation}EXISTS ({self.query(1, depth - 1, columns)})",
            lambda: f"({self.value(columns)} {negation}IN ({self.query(1, depth - 1, columns)}))",
            lambda: self.comparison(self.value(columns), self.scalar(columns, depth)),
            lambda: f"({self.condition(columns, depth)} {connective} {self.condition(columns, depth - 1)})",
        )

    def scalar(self, outer: Columns, depth: int) -> str:
        source, columns = self.table(depth - 1)
        return f"(SELECT {self.aggregate(columns)} FROM {source}{self.where(columns, depth - 1, outer)})"

    def where(self, columns: Columns, depth: int, outer: Columns) -> str:
        parts = [self.condition(columns, depth)] if self.random.random() < 0.5 else []
        if outer and self.random.random() < 0.85:
            parts.append(self.comparison(self.value(columns), self.random.choice(outer)))
        return f" WHERE {' AND '.join(parts)}" if parts else ""

    def table(self, depth: int, outer: Columns = ()) -> tuple[str, list[str]]:
        self.tables += 1
        alias = f"x{self.tables}"
        if outer or (depth > 0 and self.random.random() < 0.3):
            names: Columns = self.random.sample(ALIASES, 2)
            source = f"({self.query(2, depth - 1, outer)}) {alias}({', '.join(names)})"
        else:
            table = self.random.choice(list(TABLES))
            source, names = f"{table} {alias}", TABLES[table]
        return source, [f"{alias}.{name}" for name in names]

    def source(self, depth: int) -> tuple[str, list[str]]:
        left, columns = self.table(depth)
        draw = self.random.random()
        if draw < 0.6:
            return left, columns
        if draw < 0.75 and depth > 0:
            right, more = self.table(depth, columns)
            return f"{left}, LATERAL {right}", columns + more
        right, more = self.table(depth)
        kind = self.random.choice(["INNER", "LEFT", "RIGHT", "FULL"])
        return f"{left} {kind} JOIN {right} ON {self.random.choice(columns)} = {self.value(more)}", columns + more

    def query(self, width: int, depth: int, outer: Columns = ()) -> str:
        if self.random.random() < 0.15:
            operator = self.random.choice(["UNION", "INTERSECT", "EXCEPT"]) + self.random.choice(["", " ALL"])
            return f"({self.select(width, depth, outer)}) {operator} ({self.select(width, depth, outer)})"
        if self.random.random() < 0.1:
            keys = ", ".join(f"{position + 1} NULLS FIRST" for position in range(width))
            limit = f"LIMIT {self.random.randint(1, 3)} OFFSET {self.random.randint(0, 1)}"
            return f"SELECT * FROM ({self.select(width, depth, outer)}) limited ORDER BY {keys} {limit}"
        return self.select(width, depth, outer)

    def select(self, width: int, depth: int, outer: Columns) -> str:
        source, columns = self.source(depth)
        rest = f"FROM {source}{self.where(columns, depth, outer)}"
        if self.random.random() < 0.3:
            return self.grouped(width, columns, rest)
        forms = [lambda: self.value(columns), lambda: self.value([*columns, *outer]), lambda: self.window(columns)]
        if depth > 0:
            forms.append(lambda: self.scalar(columns, depth))
            forms.append(lambda: f"CASE WHEN {self.condition(columns, depth)} THEN 1 ELSE 0 END")
        # Spark allows no outer column beside a window function.
        del forms[self.random.choice([1, 2])]
        items = ", ".join(f"{self.one_of(*forms)} AS {alias}" for alias in self.random.sample(ALIASES, width))
        return f"SELECT {self.random.choice(['', '', 'DISTINCT '])}{items} {rest}"

    def grouped(self, width: int, columns: Columns, rest: str) -> str:
        """An aggregate may take the name of the key, which HAVING then reads."""
        key = self.random.choice(columns)
        name = key.partition(".")[2]
        is_unique = sum(column.endswith(f".{name}") for column in columns) == 1
        items = [f"{self.aggregate(columns)} AS {name}", f"{key} AS k", f"{self.aggregate(columns)} AS n"][:width]
        tested = self.random.choice([name if is_unique else key, self.aggregate(columns)])
        having = self.random.choice(["", f" HAVING {self.comparison(tested, '1')}"])
        return f"SELECT {', '.join(items)} {rest} GROUP BY {key}{having}"


def random_query(seed: int) -> str:
    return Writer(seed).query(width=1 + seed % 3, depth=2)
