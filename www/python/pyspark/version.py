"""The version of Spark whose behaviour this package follows."""

__version__ = "4.2.1"
