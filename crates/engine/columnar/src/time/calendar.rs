//! The proleptic Gregorian calendar, over the whole range of Spark's dates.

pub const MICROS_PER_SECOND: i64 = 1_000_000;
pub const MICROS_PER_MINUTE: i64 = 60 * MICROS_PER_SECOND;
pub const MICROS_PER_HOUR: i64 = 60 * MICROS_PER_MINUTE;
pub const MICROS_PER_DAY: i64 = 24 * MICROS_PER_HOUR;

pub const MONTH_NAMES: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const DAY_NAMES: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

const DAYS_PER_ERA: i64 = 146_097;
/// From 0000-03-01, where the leap day ends the year, to 1970-01-01.
const DAYS_TO_EPOCH: i64 = 719_468;

/// A day of the calendar. Months and days start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

impl Date {
    /// None if there is no such day, or if it is too far from 1970 to store.
    pub fn new(year: i64, month: i64, day: i64) -> Option<Self> {
        let date = Self { year, month, day };
        let exists = (1..=12).contains(&month) && (1..=date.month_length()).contains(&day);
        (exists && year.unsigned_abs() < 6_000_000 && i32::try_from(date.days()).is_ok()).then_some(date)
    }

    pub fn from_days(days: i64) -> Self {
        let era = (days + DAYS_TO_EPOCH).div_euclid(DAYS_PER_ERA);
        let day = (days + DAYS_TO_EPOCH - era * DAYS_PER_ERA) as u32;
        let year = (day - day / 1460 + day / 36_524 - day / 146_096) / 365;
        let day = day - (365 * year + year / 4 - year / 100);
        let from_march = (5 * day + 2) / 153;
        Self {
            year: i64::from(year) + era * 400 + i64::from(from_march >= 10),
            month: ((from_march + 2) % 12 + 1).into(),
            day: (day - (153 * from_march + 2) / 5 + 1).into(),
        }
    }

    /// Days since 1970-01-01.
    pub fn days(self) -> i64 {
        let year = self.year - i64::from(self.month <= 2);
        let (era, year) = (year.div_euclid(400), year.rem_euclid(400));
        let day = (153 * ((self.month + 9) % 12) + 2) / 5 + self.day - 1;
        era * DAYS_PER_ERA + year * 365 + year / 4 - year / 100 + day - DAYS_TO_EPOCH
    }

    pub fn month_length(self) -> i64 {
        match self.month {
            2 if self.year % 4 == 0 && (self.year % 100 != 0 || self.year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    /// Monday is 0.
    pub fn weekday(self) -> i64 {
        (self.days() + 3).rem_euclid(7)
    }

    pub fn day_of_year(self) -> i64 {
        self.days() - Self { month: 1, day: 1, ..self }.days() + 1
    }

    pub fn quarter(self) -> i64 {
        (self.month + 2) / 3
    }

    /// The year and number of its ISO week.
    pub fn iso_week(self) -> (i64, i64) {
        let thursday = Self::from_days(self.days() - self.weekday() + 3);
        (thursday.year, (thursday.day_of_year() + 6) / 7)
    }

    /// Stops at the last day of a shorter month.
    pub fn add_months(self, months: i64) -> Option<Self> {
        let total = (self.year * 12 + self.month - 1).checked_add(months)?;
        let first = Self::new(total.div_euclid(12), total.rem_euclid(12) + 1, 1)?;
        Self::new(first.year, first.month, self.day.min(first.month_length()))
    }

    /// The microseconds since 1970 of a time of this day, on a clock without a zone.
    pub fn at(self, time_of_day: i64) -> Option<i64> {
        (i128::from(self.days()) * i128::from(MICROS_PER_DAY) + i128::from(time_of_day)).try_into().ok()
    }

    /// The inverse of [`Date::at`].
    pub fn split(local_micros: i64) -> (Self, i64) {
        (Self::from_days(local_micros.div_euclid(MICROS_PER_DAY)), local_micros.rem_euclid(MICROS_PER_DAY))
    }
}

impl std::fmt::Display for Date {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let sign = match self.year {
            ..0 => "-",
            0..=9999 => "",
            _ => "+",
        };
        write!(f, "{sign}{:04}-{:02}-{:02}", self.year.abs(), self.month, self.day)
    }
}
