//! Dates and timestamps in the forms that casts read and write.

use super::{Date, MICROS_PER_SECOND, Zone};
use crate::decimal;
use crate::text::trim;
use std::ops::RangeInclusive;

/// `2024-01-31 08:05:00.25`, from a reading of the local clock.
pub fn format_timestamp(local: i64) -> String {
    let (date, time) = Date::split(local);
    let minutes = time / MICROS_PER_SECOND / 60;
    format!(
        "{date} {:02}:{:02}:{}",
        minutes / 60,
        minutes % 60,
        two_digit_seconds(time % (60 * MICROS_PER_SECOND))
    )
}

/// Microseconds as seconds, without trailing zeros.
pub(super) fn seconds(micros: i64) -> String {
    decimal::format(micros.into(), 6).trim_end_matches('0').trim_end_matches('.').to_owned()
}

pub(super) fn two_digit_seconds(micros: i64) -> String {
    if micros < 10 * MICROS_PER_SECOND { format!("0{}", seconds(micros)) } else { seconds(micros) }
}

/// What is left of a text being read.
pub(super) struct Cursor<'a>(pub &'a str);

impl Cursor<'_> {
    pub fn eat(&mut self, expected: char) -> bool {
        self.0.strip_prefix(expected).inspect(|rest| self.0 = rest).is_some()
    }

    pub fn digits_ahead(&self) -> usize {
        self.0.bytes().take_while(u8::is_ascii_digit).count()
    }

    /// The number in the next `length` digits, of which there must be at least one.
    pub fn take(&mut self, length: usize) -> Option<i64> {
        let (digits, rest) = self.0.split_at_checked(length).filter(|_| (1..=18).contains(&length))?;
        self.0 = rest;
        digits
            .bytes()
            .try_fold(0, |number, byte| byte.is_ascii_digit().then(|| number * 10 + i64::from(byte - b'0')))
    }

    pub fn number(&mut self, lengths: RangeInclusive<usize>) -> Option<i64> {
        self.take(Some(self.digits_ahead()).filter(|length| lengths.contains(length))?)
    }

    /// The next `length` digits as a fraction of a second, in whole microseconds.
    pub fn fraction(&mut self, length: usize) -> i64 {
        let kept = length.min(6);
        let micros = self.take(kept).unwrap_or(0) * 10_i64.pow(6 - kept as u32);
        self.0 = &self.0[length - kept..];
        micros
    }

    /// A year, then perhaps a month, then perhaps a day. Only a whole date may be followed by more.
    fn date(&mut self, year_digits: usize) -> Option<Date> {
        let sign = if !self.eat('+') && self.eat('-') { -1 } else { 1 };
        let year = sign * self.number(4..=year_digits)?;
        let mut part = || match self.eat('-') {
            true => self.number(1..=2),
            false => self.0.is_empty().then_some(1),
        };
        Date::new(year, part()?, part()?)
    }

    /// An hour, then perhaps minutes, then perhaps seconds, a fraction and a zone.
    fn time(&mut self) -> Option<(i64, Option<Zone>)> {
        let hour = self.number(1..=2).filter(|hour| *hour < 24)?;
        let mut part = || match self.eat(':') {
            true => self.number(1..=2).filter(|value| *value < 60),
            false => self.0.is_empty().then_some(0),
        };
        let seconds = hour * 3600 + part()? * 60 + part()?;
        let fraction = if self.eat('.') { self.fraction(self.digits_ahead()) } else { 0 };
        let zone = if self.0.is_empty() { None } else { Some(Zone::find(self.0.trim())?) };
        Some((seconds * MICROS_PER_SECOND + fraction, zone))
    }
}

/// Days since 1970. Whatever follows the day after a space or `T` is ignored.
pub fn parse_date(text: &str) -> Option<i32> {
    let mut cursor = Cursor(trim(text));
    let date = cursor.date(7)?;
    (cursor.0.is_empty() || cursor.0.starts_with([' ', 'T'])).then_some(date.days() as i32)
}

/// A reading of a clock, and the zone written after it.
pub fn parse_local_timestamp(text: &str) -> Option<(i64, Option<Zone>)> {
    let mut cursor = Cursor(trim(text));
    let date = cursor.date(6)?;
    let (time, zone) = match cursor.eat(' ') || cursor.eat('T') {
        true => cursor.time()?,
        false => cursor.0.is_empty().then_some((0, None))?,
    };
    Some((date.at(time)?, zone))
}

/// `zone` applies unless the text names one. A time without a date is today's.
pub fn parse_timestamp(text: &str, zone: &Zone) -> Option<i64> {
    if let Some((local, written)) = parse_local_timestamp(text) {
        return Some(written.as_ref().unwrap_or(zone).to_utc(local));
    }
    let mut cursor = Cursor(trim(text));
    let (time, written) = (cursor.eat('T') || text.contains(':')).then(|| cursor.time())??;
    let zone = written.as_ref().unwrap_or(zone);
    let (today, _) = Date::split(zone.to_local(chrono::Utc::now().timestamp_micros()));
    Some(zone.to_utc(today.at(time)?))
}
