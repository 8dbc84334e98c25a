"""Where older programs import `Broadcast` from."""

from pyspark.core.broadcast import Broadcast

__all__ = ["Broadcast"]
