"""Column, and DataFrame in layers: frame, actions, transformations, statistics, dataframe."""
