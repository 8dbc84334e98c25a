//! Prints an instant by a pattern.

use super::{Item, Pattern};
use crate::time::{DAY_NAMES, Date, MICROS_PER_SECOND, MONTH_NAMES, Zone};
use std::fmt::Write;

impl Pattern {
    /// For a date, give its midnight and [`Zone::UTC`].
    pub fn format(&self, micros: i64, zone: &Zone) -> String {
        let (date, time) = Date::split(zone.to_local(micros));
        let mut text = String::new();
        Moment { micros, zone, date, time, legacy: self.legacy }.write(&self.items, &mut text);
        text
    }
}

struct Moment<'a> {
    micros: i64,
    zone: &'a Zone,
    date: Date,
    time: i64,
    legacy: bool,
}

impl Moment<'_> {
    fn write(&self, items: &[Item], text: &mut String) {
        for item in items {
            match *item {
                Item::Literal(literal) => text.push(literal),
                Item::Optional(ref inner) => self.write(inner, text),
                Item::Field(letter, count) => match self.number(letter, count) {
                    Some(number) => {
                        if number < 0 {
                            text.push('-');
                        } else if letter == 'y' && count >= 4 && number >= 10_i64.pow(count.min(9) as u32) {
                            text.push('+');
                        }
                        let _ = write!(text, "{:01$}", number.abs(), count.min(64));
                    }
                    None => *text += &self.words(letter, count),
                },
            }
        }
    }

    fn number(&self, letter: char, count: usize) -> Option<i64> {
        let (date, seconds) = (self.date, self.time / MICROS_PER_SECOND);
        let hour = seconds / 3600;
        // In the United States a week starts on Sunday, and belongs to the year of its Saturday.
        let from_sunday = || (date.weekday() + 1) % 7;
        let saturday = || Date::from_days(date.days() - from_sunday() + 6);
        Some(match letter {
            'y' | 'Y' => {
                let year = if letter == 'y' { date.year } else { saturday().year };
                if count == 2 { year.rem_euclid(100) } else { year }
            }
            'M' | 'L' if count <= 2 => date.month,
            'Q' | 'q' if count <= 2 => date.quarter(),
            'd' => date.day,
            'D' => date.day_of_year(),
            'F' if self.legacy => (date.day + 6) / 7,
            'F' => (date.day - 1) % 7 + 1,
            'u' => date.weekday() + 1,
            'w' => (saturday().day_of_year() + 6) / 7,
            'W' => (date.day - from_sunday() + 12) / 7,
            'H' => hour,
            'k' => (hour + 23) % 24 + 1,
            'K' => hour % 12,
            'h' => (hour + 11) % 12 + 1,
            'm' => seconds / 60 % 60,
            's' => seconds % 60,
            'S' if self.legacy => self.time % MICROS_PER_SECOND / 1000,
            'S' => self.time % MICROS_PER_SECOND * 1000 / 10_i64.pow(9 - count as u32),
            _ => return None,
        })
    }

    fn words(&self, letter: char, count: usize) -> String {
        let name = |full: &str| if count >= 4 { full } else { &full[..3] }.to_owned();
        match letter {
            'M' | 'L' => name(MONTH_NAMES[self.date.month as usize - 1]),
            'E' => name(DAY_NAMES[self.date.weekday() as usize]),
            'Q' | 'q' if count == 3 => format!("Q{}", self.date.quarter()),
            'Q' | 'q' => {
                format!("{} quarter", ["1st", "2nd", "3rd", "4th"][self.date.quarter() as usize - 1])
            }
            'G' if count == 4 => if self.date.year > 0 { "Anno Domini" } else { "Before Christ" }.into(),
            'G' => if self.date.year > 0 { "AD" } else { "BC" }.into(),
            'a' => if self.time < 12 * 3600 * MICROS_PER_SECOND { "AM" } else { "PM" }.into(),
            'V' => self.zone.id(),
            'z' => self.zone.name(self.micros, count == 4),
            _ => offset(self.zone.offset(self.micros) / MICROS_PER_SECOND, letter, count),
        }
    }
}

fn offset(seconds: i64, letter: char, count: usize) -> String {
    let sign = if seconds < 0 { '-' } else { '+' };
    let (hours, minutes) = (seconds.abs() / 3600, seconds.abs() / 60 % 60);
    let rest = if seconds % 60 == 0 { String::new() } else { format!("{:02}", seconds.abs() % 60) };
    let after_colon = if rest.is_empty() { String::new() } else { format!(":{rest}") };
    match (letter, count) {
        ('X', _) | ('Z', 5) if seconds == 0 => "Z".into(),
        ('O', _) | ('Z', 4) if seconds == 0 => "GMT".into(),
        ('O', 1) if seconds % 3600 == 0 => format!("GMT{sign}{hours}"),
        ('O', 1) => format!("GMT{sign}{hours}:{minutes:02}{after_colon}"),
        ('O' | 'Z', 4) => format!("GMT{sign}{hours:02}:{minutes:02}{after_colon}"),
        ('X' | 'x', 1) if minutes == 0 => format!("{sign}{hours:02}"),
        ('X' | 'x', 3) => format!("{sign}{hours:02}:{minutes:02}"),
        ('X' | 'x', 4) => format!("{sign}{hours:02}{minutes:02}{rest}"),
        (_, 5) => format!("{sign}{hours:02}:{minutes:02}{after_colon}"),
        _ => format!("{sign}{hours:02}{minutes:02}"),
    }
}
