//! Dates and times, which figures hold as milliseconds on the wall clock.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, Timelike};
use etincelle_protocol::charts::Scale;

pub const SECOND: f64 = 1000.0;
pub const MINUTE: f64 = 60.0 * SECOND;
pub const HOUR: f64 = 60.0 * MINUTE;
pub const DAY: f64 = 24.0 * HOUR;
pub const WEEK: f64 = 7.0 * DAY;

pub fn is_time(scale: Scale) -> bool {
    matches!(scale, Scale::Date | Scale::Timestamp)
}

pub fn moment(milliseconds: f64) -> NaiveDateTime {
    let bound = if milliseconds < 0.0 { NaiveDateTime::MIN } else { NaiveDateTime::MAX };
    DateTime::from_timestamp_millis(milliseconds.floor() as i64).map_or(bound, |time| time.naive_utc())
}

/// Counted from January of the year 0.
pub fn month_of(milliseconds: f64) -> i32 {
    let time = moment(milliseconds);
    time.year() * 12 + time.month0() as i32
}

pub fn start_of_month(month: i32) -> f64 {
    let bound = if month < 0 { NaiveDate::MIN } else { NaiveDate::MAX };
    let day = NaiveDate::from_ymd_opt(month.div_euclid(12), month.rem_euclid(12) as u32 + 1, 1);
    day.unwrap_or(bound).and_time(NaiveTime::MIN).and_utc().timestamp_millis() as f64
}

/// As Spark casts it to text.
pub fn iso(milliseconds: f64, scale: Scale) -> String {
    let time = moment(milliseconds);
    let day = format!("{:04}-{:02}-{:02}", time.year(), time.month(), time.day());
    let clock = format!("{:02}:{:02}:{:02}", time.hour(), time.minute(), time.second());
    match (scale, time.nanosecond() / 1_000_000) {
        (Scale::Date, _) => day,
        (_, 0) => format!("{day} {clock}"),
        (_, fraction) => format!("{day} {clock}.{fraction:03}"),
    }
}
