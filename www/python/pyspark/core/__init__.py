"""RDDs. Python holds the lineage and the functions; the engine schedules, shuffles and caches."""
