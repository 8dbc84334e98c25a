"""What a cell has beyond Python and Spark: displays, input, `await`, the shell, and IPython."""
