//! Dates as people write them: `2024-01-31`, `31/01/2024`, `Jan 31, 2024`, `1er février 2024 à 14h30`.

use super::*;
use etincelle_columnar::Zone;
use etincelle_columnar::time::{
    DAY_NAMES, Date, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND, MONTH_NAMES,
};

/// Without accents, as words are compared.
const FRENCH_MONTHS: [&str; 12] = [
    "janvier",
    "fevrier",
    "mars",
    "avril",
    "mai",
    "juin",
    "juillet",
    "aout",
    "septembre",
    "octobre",
    "novembre",
    "decembre",
];
const FRENCH_DAYS: [&str; 7] = ["lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi", "dimanche"];

pub struct Moment {
    /// Read day first, then month first. They are equal where the order is certain.
    dates: [Option<Date>; 2],
    time: i64,
    /// Microseconds east of Greenwich.
    offset: Option<i64>,
    traits: Traits,
}

impl Moment {
    pub fn date(&self, day_first: bool) -> Option<Date> {
        self.dates[usize::from(!day_first)]
    }

    pub fn micros(&self, day_first: bool, zone: &Zone) -> Option<i64> {
        let local = self.date(day_first)?.at(self.time)?;
        Some(self.offset.map_or_else(|| zone.to_utc(local), |offset| local - offset))
    }

    pub fn traits(&self) -> Traits {
        match self.dates {
            [None, None] => 0,
            [Some(_), None] => DAY_FIRST | self.traits,
            [None, Some(_)] => MONTH_FIRST | self.traits,
            [day_first, month_first] => {
                DATE | self.traits | if day_first == month_first { 0 } else { TWO_VALUES }
            }
        }
    }
}

pub fn classify(cell: &str) -> Traits {
    parse(cell).map_or(0, |moment| moment.traits())
}

pub fn parse(cell: &str) -> Option<Moment> {
    if cell.len() > 64 || !cell.bytes().any(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let mut text = Cursor(cell);
    let (dates, traits) = numeric_date(&mut text).or_else(|| {
        text = Cursor(cell);
        Some(([Some(named_date(&mut text)?); 2], UNUSUAL | MONTH_NAME))
    })?;
    let mut moment = Moment { dates, time: 0, offset: None, traits };
    if !text.0.is_empty() {
        time(&mut text, &mut moment)?;
    }
    text.0.is_empty().then_some(moment)
}

#[derive(Clone, Copy)]
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    /// A number and how many digits it has.
    fn number(&mut self) -> Option<(i64, usize)> {
        let length = self.0.bytes().take_while(u8::is_ascii_digit).count();
        let (digits, rest) = self.0.split_at((1..=9).contains(&length).then_some(length)?);
        self.0 = rest;
        Some((digits.bytes().fold(0, |value, digit| value * 10 + i64::from(digit - b'0')), length))
    }

    fn take(&mut self, wanted: &str) -> bool {
        let found = self.0.get(..wanted.len()).is_some_and(|start| start.eq_ignore_ascii_case(wanted));
        self.0 = &self.0[if found { wanted.len() } else { 0 }..];
        found
    }

    fn take_any(&mut self, wanted: &[&str]) -> bool {
        wanted.iter().any(|wanted| self.take(wanted))
    }

    fn skip_marks(&mut self) {
        self.0 = self.0.trim_start_matches([' ', '\u{a0}', '.', ',', '-', '/']);
    }

    /// The position of the name that the next word spells or abbreviates.
    fn name(&mut self, english: &[&str], french: &[&str]) -> Option<i64> {
        let (word, rest) = self.0.split_at(self.0.find(|c: char| !c.is_alphabetic()).unwrap_or(self.0.len()));
        let word =
            Some(word).filter(|word| word.len() >= 3)?.to_lowercase().replace('é', "e").replace('û', "u");
        let begins =
            |name: &&str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(&word));
        let position = english
            .iter()
            .position(begins)
            .or_else(|| french.iter().position(begins).filter(|_| word != "jui"))?;
        self.0 = rest;
        self.skip_marks();
        Some(position as i64 + 1)
    }
}

/// Two digits stand for 1950 to 2049.
fn year((value, digits): (i64, usize)) -> Option<i64> {
    match digits {
        4 => Some(value),
        2 => Some(value + if value < 50 { 2000 } else { 1900 }),
        _ => None,
    }
}

fn numeric_date(text: &mut Cursor) -> Option<([Option<Date>; 2], Traits)> {
    let first = text.number()?;
    let at = DATE_MARKS.0.iter().position(|mark| text.0.as_bytes().first() == Some(mark))?;
    let mark = &text.0[..1];
    let mut next = || text.take(mark).then(|| text.number()).flatten();
    let (second, third) = (next()?, next()?);
    let traits = 1 << (DATE_MARKS.1 + at as u32);
    match (first.1, second.1, third.1) {
        (4, 1..=2, 1..=2) => Some(([Date::new(first.0, second.0, third.0); 2], traits | YEAR_FIRST)),
        // `1.2.10` is more likely a version than a date.
        (1..=2, 1..=2, 2) if mark != "/" && (first.1, second.1) != (2, 2) => None,
        (1..=2, 1..=2, digits) => {
            let dates =
                [Date::new(year(third)?, second.0, first.0), Date::new(year(third)?, first.0, second.0)];
            Some((dates, traits | YEAR_LAST | if digits == 2 { UNUSUAL | SHORT_YEAR } else { 0 }))
        }
        _ => None,
    }
}

fn named_date(text: &mut Cursor) -> Option<Date> {
    let start = *text;
    day_month_year(text).or_else(|| {
        *text = start;
        text.name(&DAY_NAMES, &FRENCH_DAYS)?;
        day_month_year(text)
    })
}

fn day_month_year(text: &mut Cursor) -> Option<Date> {
    let month_first = text.name(&MONTH_NAMES, &FRENCH_MONTHS);
    let (day, 1..=2) = text.number()? else { return None };
    text.take_any(&["er", "st", "nd", "rd", "th"]);
    text.skip_marks();
    let month = month_first.or_else(|| text.name(&MONTH_NAMES, &FRENCH_MONTHS))?;
    Date::new(year(text.number()?)?, month, day)
}

fn time(text: &mut Cursor, moment: &mut Moment) -> Option<()> {
    let mut unusual = text.take_any(&[" à ", " at ", ", ", " - "]);
    if !unusual && !text.take(" ") {
        text.take("T").then_some(())?;
        unusual = moment.traits & YEAR_LAST != 0;
    }
    let (mut hour, 1..=2) = text.number()? else { return None };
    if !text.take(":") {
        text.take("h").then_some(())?;
        unusual = true;
    }
    let (minute @ 0..60, 2) = text.number()? else { return None };
    let (second @ 0..60, 2) = (if text.take(":") { text.number()? } else { (0, 2) }) else { return None };
    let plain = text.0.is_empty();
    let (fraction, digits) = if text.take(".") { text.number()? } else { (0, 0) };
    text.take_any(&[" ", "\u{202f}"]);
    let afternoon = text.take("pm");
    if afternoon || text.take("am") {
        hour = (1..=12).contains(&hour).then_some(hour % 12 + if afternoon { 12 } else { 0 })?;
        moment.traits |= TWELVE_HOURS | UNUSUAL;
        text.take(" ");
    }
    if !text.0.is_empty() {
        moment.offset = Some(offset(text)?);
        moment.traits |= OFFSET;
    }
    let is_iso = moment.traits & YEAR_FIRST != 0 && moment.traits & 1 << DATE_MARKS.1 != 0;
    moment.traits |= TIME | if unusual || !plain && !is_iso { UNUSUAL } else { 0 };
    let micros = fraction * MICROS_PER_SECOND / 10_i64.pow(digits as u32);
    moment.time = hour * MICROS_PER_HOUR + minute * MICROS_PER_MINUTE + second * MICROS_PER_SECOND + micros;
    (hour < 24).then_some(())
}

fn offset(text: &mut Cursor) -> Option<i64> {
    if text.take_any(&["Z", "UTC", "GMT"]) && text.0.is_empty() {
        return Some(0);
    }
    let sign = if text.take("-") { -1 } else { text.take("+").then_some(1)? };
    let (hours, minutes) = match text.number()? {
        (both, 4) => (both / 100, both % 100),
        (hours, _) => (hours, if text.take(":") { text.number()?.0 } else { 0 }),
    };
    (hours <= 18 && minutes < 60).then_some(sign * (hours * MICROS_PER_HOUR + minutes * MICROS_PER_MINUTE))
}
