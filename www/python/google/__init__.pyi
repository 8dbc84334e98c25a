# For mypy. At run time this is a namespace, which Google's other packages share.
