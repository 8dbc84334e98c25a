"""MLlib on RDDs, as a thin layer over `pyspark.ml`. Most models hold plain numbers, which tasks can use."""
