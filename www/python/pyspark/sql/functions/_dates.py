"""Reading, writing and shifting dates and timestamps."""

from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.functions._calls import invoke, lit, number, optional, unary

day = unary("day")
dayname = unary("dayname")
dayofmonth = unary("dayofmonth")
dayofweek = unary("dayofweek")
dayofyear = unary("dayofyear")
hour = unary("hour")
minute = unary("minute")
month = unary("month")
monthname = unary("monthname")
quarter = unary("quarter")
second = unary("second")
timestamp_micros = unary("timestamp_micros")
timestamp_millis = unary("timestamp_millis")
timestamp_seconds = unary("timestamp_seconds")
unix_date = unary("unix_date")
unix_micros = unary("unix_micros")
unix_millis = unary("unix_millis")
unix_seconds = unary("unix_seconds")
weekday = unary("weekday")
weekofyear = unary("weekofyear")
year = unary("year")


def add_months(start: ColumnOrName, months: ColumnOrName | int) -> Column:
    return invoke("add_months", start, number(months))


def curdate() -> Column:
    return invoke("curdate")


def current_date() -> Column:
    return invoke("current_date")


def current_timestamp() -> Column:
    return invoke("current_timestamp")


def current_timezone() -> Column:
    return invoke("current_timezone")


def localtimestamp() -> Column:
    return invoke("localtimestamp")


def now() -> Column:
    return invoke("now")


def date_add(start: ColumnOrName, days: ColumnOrName | int) -> Column:
    return invoke("date_add", start, number(days))


def dateadd(start: ColumnOrName, days: ColumnOrName | int) -> Column:
    return invoke("dateadd", start, number(days))


def date_sub(start: ColumnOrName, days: ColumnOrName | int) -> Column:
    return invoke("date_sub", start, number(days))


def date_diff(end: ColumnOrName, start: ColumnOrName) -> Column:
    return invoke("date_diff", end, start)


def datediff(end: ColumnOrName, start: ColumnOrName) -> Column:
    return invoke("datediff", end, start)


def date_format(date: ColumnOrName, format: Column | str) -> Column:
    return invoke("date_format", date, lit(format))


def date_from_unix_date(days: ColumnOrName) -> Column:
    return invoke("date_from_unix_date", days)


def date_part(field: ColumnOrName, source: ColumnOrName) -> Column:
    return invoke("date_part", field, source)


def datepart(field: ColumnOrName, source: ColumnOrName) -> Column:
    return invoke("datepart", field, source)


def extract(field: ColumnOrName, source: ColumnOrName) -> Column:
    return invoke("extract", field, source)


def date_trunc(format: Column | str, timestamp: ColumnOrName) -> Column:
    return invoke("date_trunc", lit(format), timestamp)


def trunc(date: ColumnOrName, format: Column | str) -> Column:
    return invoke("trunc", date, lit(format))


def from_unixtime(timestamp: ColumnOrName, format: Column | str = "yyyy-MM-dd HH:mm:ss") -> Column:
    return invoke("from_unixtime", timestamp, lit(format))


def from_utc_timestamp(timestamp: ColumnOrName, tz: Column | str) -> Column:
    return invoke("from_utc_timestamp", timestamp, lit(tz))


def to_utc_timestamp(timestamp: ColumnOrName, tz: Column | str) -> Column:
    return invoke("to_utc_timestamp", timestamp, lit(tz))


def last_day(date: ColumnOrName) -> Column:
    return invoke("last_day", date)


def months_between(date1: ColumnOrName, date2: ColumnOrName, roundOff: Column | bool = True) -> Column:
    return invoke("months_between", date1, date2, lit(roundOff))


def next_day(date: ColumnOrName, dayOfWeek: Column | str) -> Column:
    return invoke("next_day", date, lit(dayOfWeek))


def session_window(timeColumn: ColumnOrName, gapDuration: Column | str) -> Column:
    return invoke("session_window", timeColumn, lit(gapDuration))


def time_bucket(bucket_size: ColumnOrName, ts: ColumnOrName, origin: ColumnOrName | None = None) -> Column:
    return invoke("time_bucket", bucket_size, ts, origin)


def timestamp_add(unit: Column | str, quantity: ColumnOrName, ts: ColumnOrName) -> Column:
    return invoke("timestampadd", lit(unit), quantity, ts)


def timestamp_diff(unit: Column | str, start: ColumnOrName, end: ColumnOrName) -> Column:
    return invoke("timestampdiff", lit(unit), start, end)


def to_date(col: ColumnOrName, format: Column | str | None = None) -> Column:
    return invoke("to_date", col, optional(format))


def try_to_date(col: ColumnOrName, format: Column | str | None = None) -> Column:
    return invoke("try_to_date", col, optional(format))


def to_timestamp(col: ColumnOrName, format: Column | str | None = None) -> Column:
    return invoke("to_timestamp", col, optional(format))


def to_timestamp_ltz(timestamp: ColumnOrName, format: ColumnOrName | None = None) -> Column:
    return invoke("to_timestamp_ltz", timestamp, format)


def to_timestamp_ntz(timestamp: ColumnOrName, format: ColumnOrName | None = None) -> Column:
    return invoke("to_timestamp_ntz", timestamp, format)


def to_unix_timestamp(timestamp: ColumnOrName, format: ColumnOrName | None = None) -> Column:
    return invoke("to_unix_timestamp", timestamp, format)


def try_to_timestamp(col: ColumnOrName, format: ColumnOrName | None = None) -> Column:
    return invoke("try_to_timestamp", col, format)


def window_time(windowColumn: ColumnOrName) -> Column:
    return invoke("window_time", windowColumn)


def convert_timezone(sourceTz: Column | None, targetTz: Column, sourceTs: ColumnOrName) -> Column:
    return invoke("convert_timezone", *([] if sourceTz is None else [sourceTz]), targetTz, sourceTs)


def unix_timestamp(timestamp: ColumnOrName | None = None, format: str = "yyyy-MM-dd HH:mm:ss") -> Column:
    return invoke("unix_timestamp", invoke("current_timestamp") if timestamp is None else timestamp, lit(format))


def window(
    timeColumn: ColumnOrName, windowDuration: str, slideDuration: str | None = None, startTime: str | None = None
) -> Column:
    durations = (windowDuration, slideDuration or windowDuration, startTime or "0 second")
    return invoke("window", timeColumn, *map(lit, durations))
