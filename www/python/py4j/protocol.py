"""Nothing raises these: the lab's errors are those of `pyspark.errors`, as most of Spark's now are."""


class Py4JError(Exception): ...


class Py4JJavaError(Py4JError): ...


class Py4JNetworkError(Py4JError): ...
