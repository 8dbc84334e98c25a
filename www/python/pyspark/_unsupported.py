"""The parts of PySpark that the lab lacks. The compatibility page is made from these tables."""

from collections.abc import Callable
from fnmatch import fnmatchcase
from typing import NoReturn

from pyspark.errors import PySparkAttributeError, PySparkImportError, PySparkNotImplementedError

_JVM = "access to the JVM"
_STREAMING = "streaming"
_ARROW = "Arrow functions"
_FORMATS = "ORC files"
_CONNECT = "Spark Connect"

# Owner -> feature -> the names that belong to it.
NAMES: dict[str, dict[str, str]] = {
    "pyspark": {
        "threads": "InheritableThread inheritable_thread_target",
        "barrier tasks": "BarrierTaskContext BarrierTaskInfo",
        "the status tracker": "StatusTracker SparkJobInfo SparkStageInfo",
        "profiling": "Profiler BasicProfiler",
        "custom serializers": "MarshalSerializer CPickleSerializer",
    },
    "SparkContext": {
        _JVM: "_jvm _jsc _gateway",
        "cancelling from another thread": "cancelJobGroup cancelJobsWithTag cancelAllJobs setInterruptOnCancel",
        "the status tracker": "statusTracker",
        "profiling": "show_profiles dump_profiles",
    },
    "RDD": {_JVM: "_jrdd", "resource profiles": "withResources getResourceProfile"},
    "UDFRegistration": {_JVM: "registerJavaFunction registerJavaUDAF"},
    "SparkSession": {
        _JVM: "_jvm _jsc _jsparkSession",
        _STREAMING: "readStream streams",
        _CONNECT: "client addArtifact addArtifacts copyFromLocalToFs registerProgressHandler "
        "removeProgressHandler clearProgressHandlers interruptOperation",
        "Python data sources": "dataSource",
        "profiling": "profile",
        "tags": "addTag removeTag getTags clearTags interruptTag interruptAll",
    },
    "DataFrame": {
        _JVM: "_jdf",
        _STREAMING: "writeStream dropDuplicatesWithinWatermark",
        _ARROW: "mapInArrow toArrow",
        _CONNECT: "executionInfo",
        "pandas on Spark": "pandas_api to_pandas_on_spark to_koalas",
        "version 2 data sources": "writeTo mergeInto",
        "table arguments": "asTable",
        "metadata columns": "metadataColumn",
        "nearest-neighbour joins": "nearestByJoin",
        "partitioning by id": "repartitionById",
    },
    "GroupedData": {
        _ARROW: "applyInArrow",
        _STREAMING: "applyInPandasWithState transformWithState transformWithStateInPandas",
    },
    "DataFrameReader": {_FORMATS: "orc", "databases over JDBC": "jdbc", "change feeds": "changes"},
    "DataFrameWriter": {
        _FORMATS: "orc",
        "databases over JDBC": "jdbc",
        "bucketing and clustering": "bucketBy sortBy clusterBy",
    },
    "functions": {
        _JVM: "java_method reflect try_reflect",
        _ARROW: "arrow_udf arrow_udtf",
        "partition transforms": "years months days hours bucket",
        "the TIME type": "current_time make_time to_time try_to_time time_diff time_trunc time_from_* time_to_*",
        "sketches": "hll_* kll_* theta_* tuple_*",
        "geometry": "st_*",
    },
}

MODULES = {
    "pyspark.streaming": _STREAMING,
    "pyspark.sql.streaming": _STREAMING,
    "pyspark.pandas": "pandas on Spark",
    "pyspark.sql.connect": _CONNECT,
    "pyspark.sql.avro": "Avro",
    "pyspark.sql.protobuf": "Protocol Buffers",
    "pyspark.sql.datasource": "Python data sources",
    "pyspark.serializers": "custom serializers",
    "pyspark.resource": "resource profiles",
    "pyspark.pipelines": "declarative pipelines",
    "pyspark.mllib.linalg.distributed": "distributed matrices",
    "pyspark.mllib.random": "random RDDs",
}


class UnsupportedAttribute(PySparkNotImplementedError, AttributeError):
    """Also an AttributeError, so that `hasattr` answers no."""


def refuse(feature: str) -> PySparkNotImplementedError:
    return PySparkNotImplementedError(_sentence(feature), "UNSUPPORTED_FEATURE")


def missing_attribute(owner: str, name: str) -> AttributeError:
    for feature, names in NAMES.get(owner, {}).items():
        if any(fnmatchcase(name, pattern) for pattern in names.split()):
            return UnsupportedAttribute(_sentence(f"{feature} ({owner}.{name})"), "UNSUPPORTED_FEATURE")
    return PySparkAttributeError(f"{owner} has no attribute `{name}`.", "ATTRIBUTE_NOT_SUPPORTED", {"attr_name": name})


def stand_in(name: str, owner: str = "functions") -> Callable[..., NoReturn]:
    """A function that the lab lacks can be imported, as programs import more than they call."""
    error = missing_attribute(owner, name)
    if not isinstance(error, UnsupportedAttribute):
        raise error

    def function(*args: object, **kwargs: object) -> NoReturn:
        raise error

    return function


class ModuleRefuser:
    """An import hook that names the feature behind a PySpark module that the lab lacks."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name in MODULES:
            raise PySparkImportError(_sentence(f"{MODULES[name]} ({name})"), "UNSUPPORTED_FEATURE")


def _sentence(feature: str) -> str:
    return f"Étincelle does not support {feature}."
