"""Where Spark 2 and 3 kept their exceptions."""

from pyspark.errors import *  # noqa: F403
