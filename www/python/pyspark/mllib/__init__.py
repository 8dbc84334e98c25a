"""MLlib on RDDs, as a thin layer over `pyspark.ml`. Its models hold plain numbers, so that tasks can use them."""
