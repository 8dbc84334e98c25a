import pytest

from pyspark.sql import SparkSession


@pytest.fixture
def spark():
    with SparkSession.builder.master("local[2]").getOrCreate() as session:
        yield session
