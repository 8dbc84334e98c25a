"""There is no JVM, but courses import Py4J's errors to catch them."""
