"""Functions that take and give pandas objects. Values travel as for any UDF, so Arrow is not needed."""
