def display(*values: object) -> None:
    """Prints what a notebook would show."""
    from pyspark.sql import DataFrame

    for value in values:
        if isinstance(value, DataFrame):
            if value.columns:
                value.show(truncate=False)
        elif value is not None:
            print(repr(value))
