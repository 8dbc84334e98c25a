"""Between columns of vectors and columns of arrays."""

from pyspark.ml._stages import lacking
from pyspark.sql import Column
from pyspark.sql.functions._calls import invoke

__getattr__ = lacking(__name__, "predict_batch_udf")


def vector_to_array(col: Column | str, dtype: str = "float64") -> Column:
    if dtype not in ("float64", "float32"):
        raise ValueError(f'dtype is "float64" or "float32", not {dtype!r}.')
    doubles = invoke("vector_to_array", col)
    return doubles if dtype == "float64" else doubles.cast("array<float>")


def array_to_vector(col: Column | str) -> Column:
    return invoke("array_to_vector", col)
