//! Step chains, and their reading as a plan, as SQL and as PySpark.
