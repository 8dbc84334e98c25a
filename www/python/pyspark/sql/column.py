"""The public home of Column."""

from pyspark.sql.classic.column import Column

__all__ = ["Column"]
