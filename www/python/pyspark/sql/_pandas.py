"""To and from pandas and NumPy, as PySpark converts them when Arrow is off."""

from typing import TYPE_CHECKING, Any

from pyspark._engine import Json
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import _expr
from pyspark.sql import types as T
from pyspark.sql._inference import common_type
from pyspark.sql._local import rename_fields

if TYPE_CHECKING:
    from pyspark.sql.classic.actions import Actions

_BY_DTYPE: dict[str, T.DataType] = {
    "bool": T.BooleanType(),
    "int8": T.ByteType(),
    "int16": T.ShortType(),
    "int32": T.IntegerType(),
    "int64": T.LongType(),
    "float32": T.FloatType(),
    "float64": T.DoubleType(),
}
_DTYPES = {data_type: dtype for dtype, data_type in _BY_DTYPE.items()} | {
    T.TimestampType(): "datetime64[ns]",
    T.TimestampNTZType(): "datetime64[ns]",
    T.DayTimeIntervalType(): "timedelta64[ns]",
}


def to_pandas(df: "Actions") -> Any:
    import pandas

    schema, rows = df._fresh_schema(), df.collect()
    zone = df.sparkSession.conf.get("spark.sql.session.timeZone")
    columns = {n: _series(pandas, [row[n] for row in rows], field.dataType, zone) for n, field in enumerate(schema)}
    return pandas.DataFrame(columns, index=pandas.RangeIndex(len(rows))).set_axis(schema.names, axis="columns")


def _series(pandas: Any, values: list[Any], data_type: T.DataType, zone: str) -> Any:
    if isinstance(data_type, T.TimestampType):
        instants = pandas.to_datetime(pandas.Series([value and value.astimezone() for value in values]), utc=True)
        return instants.dt.tz_convert(zone).dt.tz_localize(None).astype(_DTYPES[data_type])
    if isinstance(data_type, T.StringType) and values:
        return pandas.Series(values)
    has_nulls = any(value is None for value in values)
    if has_nulls and isinstance(data_type, T.IntegralType | T.BooleanType):
        return pandas.Series(values, dtype="float64" if isinstance(data_type, T.IntegralType) else object)
    return pandas.Series(values, dtype=_DTYPES.get(data_type, object))


def from_table(data: Any, schema: Any) -> tuple[list[Any], Any]:
    """The rows of a pandas DataFrame or a NumPy array, and their schema."""
    if hasattr(data, "columns"):
        names = [str(name) for name in data.columns]
        columns = [_python_values(data.iloc[:, n]) for n in range(len(names))]
    elif hasattr(data, "iloc") or data.ndim not in (1, 2):
        raise PySparkValueError(
            "Give a pandas DataFrame, or an array of 1 or 2 dimensions.", "INVALID_NDARRAY_DIMENSION"
        )
    else:
        columns = data.reshape(len(data), -1).T.tolist()
        names = ["value"] if len(columns) == 1 else [f"_{n + 1}" for n in range(len(columns))]
    if isinstance(schema, T.StructType):
        columns = [_fitted(values, field.dataType) for values, field in zip(columns, schema, strict=False)] + columns[
            len(schema) :
        ]
    elif not isinstance(schema, T.DataType):
        given = schema
        schema = T.StructType(
            [T.StructField(name, _column_type(values)) for name, values in zip(names, columns, strict=True)]
        )
        rename_fields(schema, given)
        columns = [_fitted(values, field.dataType) for values, field in zip(columns, schema, strict=True)]
    return list(zip(*columns, strict=True)), schema


def _python_values(series: Any) -> list[Any]:
    """What pandas counts as missing becomes None."""
    return [None if missing else _plain(value) for value, missing in zip(series.tolist(), series.isna(), strict=True)]


def _plain(value: Any) -> Any:
    for method in ("to_pydatetime", "to_pytimedelta", "tolist"):
        if hasattr(value, method):
            return getattr(value, method)()
    return value


def _column_type(values: list[Any]) -> T.DataType:
    return T.DoubleType() if {type(value) for value in values} - {type(None)} == {int, float} else common_type(values)


def _fitted(values: list[Any], data_type: T.DataType) -> list[Any]:
    """pandas holds integers as floats when some are missing."""
    if isinstance(data_type, T.IntegralType):
        return [int(value) if isinstance(value, float) and value.is_integer() else value for value in values]
    if isinstance(data_type, T.DoubleType | T.FloatType):
        return [float(value) if isinstance(value, int) else value for value in values]
    return values


def numpy_literal(value: Any) -> Json:
    data_type = T.StringType() if value.dtype.kind == "U" else _BY_DTYPE.get(value.dtype.name)
    if data_type is None or value.ndim > 1:
        raise PySparkTypeError(f"NumPy's {value.dtype} cannot be a literal.", "UNSUPPORTED_NUMPY_ARRAY_SCALAR")
    return {"literal": _expr.typed_value(value.tolist(), T.ArrayType(data_type, False) if value.ndim else data_type)}
