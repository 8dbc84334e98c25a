"""The DataFrame class, in layers: each module adds one group of methods."""
