"""Dates, timestamps and intervals made from their parts."""

from decimal import Decimal

from pyspark.errors import PySparkValueError
from pyspark.sql.classic.column import Column, ColumnOrName
from pyspark.sql.functions._calls import invoke, or_literal


def make_date(year: ColumnOrName, month: ColumnOrName, day: ColumnOrName) -> Column:
    return invoke("make_date", year, month, day)


def make_timestamp_ltz(
    years: ColumnOrName,
    months: ColumnOrName,
    days: ColumnOrName,
    hours: ColumnOrName,
    mins: ColumnOrName,
    secs: ColumnOrName,
    timezone: ColumnOrName | None = None,
) -> Column:
    return invoke("make_timestamp_ltz", years, months, days, hours, mins, secs, timezone)


def try_make_timestamp_ltz(
    years: ColumnOrName,
    months: ColumnOrName,
    days: ColumnOrName,
    hours: ColumnOrName,
    mins: ColumnOrName,
    secs: ColumnOrName,
    timezone: ColumnOrName | None = None,
) -> Column:
    return invoke("try_make_timestamp_ltz", years, months, days, hours, mins, secs, timezone)


def make_dt_interval(
    days: ColumnOrName | None = None,
    hours: ColumnOrName | None = None,
    mins: ColumnOrName | None = None,
    secs: ColumnOrName | None = None,
) -> Column:
    return invoke(
        "make_dt_interval", or_literal(days, 0), or_literal(hours, 0), or_literal(mins, 0), or_literal(secs, Decimal(0))
    )


def make_interval(
    years: ColumnOrName | None = None,
    months: ColumnOrName | None = None,
    weeks: ColumnOrName | None = None,
    days: ColumnOrName | None = None,
    hours: ColumnOrName | None = None,
    mins: ColumnOrName | None = None,
    secs: ColumnOrName | None = None,
) -> Column:
    return invoke(
        "make_interval",
        or_literal(years, 0),
        or_literal(months, 0),
        or_literal(weeks, 0),
        or_literal(days, 0),
        or_literal(hours, 0),
        or_literal(mins, 0),
        or_literal(secs, Decimal(0)),
    )


def try_make_interval(
    years: ColumnOrName | None = None,
    months: ColumnOrName | None = None,
    weeks: ColumnOrName | None = None,
    days: ColumnOrName | None = None,
    hours: ColumnOrName | None = None,
    mins: ColumnOrName | None = None,
    secs: ColumnOrName | None = None,
) -> Column:
    return invoke(
        "try_make_interval",
        or_literal(years, 0),
        or_literal(months, 0),
        or_literal(weeks, 0),
        or_literal(days, 0),
        or_literal(hours, 0),
        or_literal(mins, 0),
        or_literal(secs, Decimal(0)),
    )


def make_ym_interval(years: ColumnOrName | None = None, months: ColumnOrName | None = None) -> Column:
    return invoke("make_ym_interval", or_literal(years, 0), or_literal(months, 0))


_Part = ColumnOrName | None


def _timestamp(name: str, parts: tuple[_Part, ...], date: _Part, time: _Part, zone: _Part = None) -> Column:
    if date is None and time is None:
        return invoke(name, *parts, zone)
    if any(part is not None for part in parts):
        raise PySparkValueError("Give years to seconds, or a date and a time, not both.", "CANNOT_SET_TOGETHER")
    return invoke(name, date, time, zone)


def make_timestamp(
    years: _Part = None,
    months: _Part = None,
    days: _Part = None,
    hours: _Part = None,
    mins: _Part = None,
    secs: _Part = None,
    timezone: _Part = None,
    date: _Part = None,
    time: _Part = None,
) -> Column:
    return _timestamp("make_timestamp", (years, months, days, hours, mins, secs), date, time, timezone)


def try_make_timestamp(
    years: _Part = None,
    months: _Part = None,
    days: _Part = None,
    hours: _Part = None,
    mins: _Part = None,
    secs: _Part = None,
    timezone: _Part = None,
    date: _Part = None,
    time: _Part = None,
) -> Column:
    return _timestamp("try_make_timestamp", (years, months, days, hours, mins, secs), date, time, timezone)


def make_timestamp_ntz(
    years: _Part = None,
    months: _Part = None,
    days: _Part = None,
    hours: _Part = None,
    mins: _Part = None,
    secs: _Part = None,
    date: _Part = None,
    time: _Part = None,
) -> Column:
    return _timestamp("make_timestamp_ntz", (years, months, days, hours, mins, secs), date, time)


def try_make_timestamp_ntz(
    years: _Part = None,
    months: _Part = None,
    days: _Part = None,
    hours: _Part = None,
    mins: _Part = None,
    secs: _Part = None,
    date: _Part = None,
    time: _Part = None,
) -> Column:
    return _timestamp("try_make_timestamp_ntz", (years, months, days, hours, mins, secs), date, time)
