//! Reads an instant by a pattern.

use super::{Item, Pattern};
use crate::time::iso::Cursor;
use crate::time::zone::parse_offset;
use crate::time::{DAY_NAMES, Date, MICROS_PER_SECOND, MONTH_NAMES, Zone};

impl Pattern {
    /// `zone` applies unless the text gives one. Missing fields are those of 1970-01-01 00:00.
    pub fn parse(&self, text: &str, zone: &Zone) -> Option<i64> {
        let (local, written) = self.parse_local(text)?;
        Some(written.as_ref().unwrap_or(zone).to_utc(local))
    }

    /// The reading of a clock, and the zone written with it.
    pub fn parse_local(&self, text: &str) -> Option<(i64, Option<Zone>)> {
        let mut reader = Reader { cursor: Cursor(text), fields: Fields::default(), legacy: self.legacy };
        reader.read(&self.items)?;
        let local = reader.fields.resolve().filter(|_| self.legacy || reader.cursor.0.is_empty())?;
        Some((local, reader.fields.zone))
    }
}

#[derive(Clone, Copy, Default)]
struct Fields {
    before_christ: Option<i64>,
    year: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
    day_of_year: Option<i64>,
    hour: Option<i64>,
    half_day: Option<i64>,
    hour_of_half_day: Option<i64>,
    minute: Option<i64>,
    second: Option<i64>,
    micros: Option<i64>,
    zone: Option<Zone>,
}

impl Fields {
    fn resolve(&self) -> Option<i64> {
        let year = self.year.map_or(1970, |year| if self.before_christ == Some(1) { 1 - year } else { year });
        let date = match self.day_of_year {
            Some(day) => Date::from_days(Date::new(year, 1, 1)?.days() + day - 1),
            None => Date::new(year, self.month.unwrap_or(1), self.day.unwrap_or(1))?,
        };
        let hour = self.hour.unwrap_or(self.hour_of_half_day.unwrap_or(0) + 12 * self.half_day.unwrap_or(0));
        let stated = [
            (Some(year), date.year),
            (self.month, date.month),
            (self.day, date.day),
            (self.half_day, hour / 12),
        ];
        let seconds = hour * 3600 + self.minute.unwrap_or(0) * 60 + self.second.unwrap_or(0);
        let agree = stated.iter().all(|(written, found)| written.is_none_or(|written| written == *found));
        date.at(seconds * MICROS_PER_SECOND + self.micros.unwrap_or(0)).filter(|_| agree)
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    fields: Fields,
    legacy: bool,
}

fn is_number(letter: char, count: usize) -> bool {
    "ydDHhKkmsSu".contains(letter) || matches!(letter, 'M' | 'L') && count <= 2
}

fn has_fixed_width(letter: char, count: usize) -> bool {
    letter != 'S' && count == if letter == 'D' { 3 } else { 2 }
}

impl Reader<'_> {
    fn read(&mut self, items: &[Item]) -> Option<()> {
        for (index, item) in items.iter().enumerate() {
            match *item {
                Item::Literal(literal) => self.word(literal.encode_utf8(&mut [0; 4])).then_some(())?,
                Item::Field(letter, count) if is_number(letter, count) => {
                    // Numbers of a fixed width that follow without a separator keep their digits.
                    let following = items[index + 1..].iter().map_while(|next| match *next {
                        Item::Field(letter, count) if is_number(letter, count) => {
                            (self.legacy || has_fixed_width(letter, count)).then_some(count)
                        }
                        _ => None,
                    });
                    self.number(letter, count, following.sum())?;
                }
                Item::Field(letter, count) => self.name(letter, count)?,
                Item::Optional(ref inner) => {
                    let before = (self.cursor.0, self.fields);
                    if self.read(inner).is_none() {
                        (self.cursor.0, self.fields) = before;
                    }
                }
            }
        }
        Some(())
    }

    fn word(&mut self, expected: &str) -> bool {
        let split = self.cursor.0.split_at_checked(expected.len());
        let found = split.filter(|(start, _)| start.eq_ignore_ascii_case(expected));
        found.inspect(|(_, rest)| self.cursor.0 = rest).is_some()
    }

    fn number(&mut self, letter: char, count: usize, reserved: usize) -> Option<()> {
        if self.legacy {
            self.cursor.0 = self.cursor.0.trim_start_matches([' ', '\t']);
        }
        let full_year = letter == 'y' && count != 2;
        let negative = full_year && self.cursor.eat('-');
        let signed = negative || full_year && self.cursor.eat('+');
        let ahead = self.cursor.digits_ahead();
        let length = match letter {
            _ if self.legacy => {
                if reserved > 0 {
                    count
                } else {
                    ahead
                }
            }
            'S' => ahead.min(count),
            'D' if count == 2 => ahead.saturating_sub(reserved).clamp(2, 3),
            _ if count == 1 || full_year && (signed || count == 3) => {
                ahead.saturating_sub(reserved).max(count)
            }
            _ if full_year && ahead > count + reserved => return None,
            _ => count,
        };
        let value = match letter {
            'S' if !self.legacy && length > 0 => self.cursor.fraction(length),
            _ => self.cursor.take(length)?,
        };
        let fields = &mut self.fields;
        let (slot, value) = match (letter, value) {
            ('y', 45..) if self.legacy && count <= 2 && length == 2 => (&mut fields.year, 1900 + value),
            ('y', _) if length == 2 && (count == 2 || self.legacy && count == 1) => {
                (&mut fields.year, 2000 + value)
            }
            ('y', _) => (&mut fields.year, if negative { -value } else { value }),
            ('M' | 'L', _) => (&mut fields.month, value),
            ('d', _) => (&mut fields.day, value),
            ('D', 1..=366) => (&mut fields.day_of_year, value),
            ('H', 0..24) | ('k', 1..=24) => (&mut fields.hour, value % 24),
            ('K', 0..12) | ('h', 1..=12) => (&mut fields.hour_of_half_day, value % 12),
            ('m', 0..60) => (&mut fields.minute, value),
            ('s', 0..60) => (&mut fields.second, value),
            ('S', _) if !self.legacy => (&mut fields.micros, value),
            ('S', 0..1000) => (&mut fields.micros, value * 1000),
            ('u', 1..=7) => return Some(()),
            _ => return None,
        };
        (*slot.get_or_insert(value) == value).then_some(())
    }

    fn among(&mut self, names: &[&str], count: usize) -> Option<i64> {
        let (full, short) = (self.legacy || count >= 4, self.legacy || count < 4);
        let mut matches =
            |name: &str| full && self.word(name) || short && self.word(name.get(..3).unwrap_or(name));
        names.iter().position(|name| matches(name)).map(|index| index as i64)
    }

    fn name(&mut self, letter: char, count: usize) -> Option<()> {
        match letter {
            'M' | 'L' => self.fields.month = Some(self.among(&MONTH_NAMES, count)? + 1),
            'E' => drop(self.among(&DAY_NAMES, count)?),
            'a' => self.fields.half_day = Some(self.among(&["AM", "PM"], count)?),
            'G' => {
                let eras = if count == 4 { ["Anno Domini", "Before Christ"] } else { ["AD", "BC"] };
                self.fields.before_christ = Some(self.among(&eras, count)?);
            }
            'V' | 'z' | 'O' => self.fields.zone = Some(self.zone()?),
            'Z' if self.legacy || count == 4 => self.fields.zone = Some(self.zone()?),
            'X' | 'x' | 'Z' => self.fields.zone = Some(self.offset(letter, count)?),
            _ => return None,
        }
        Some(())
    }

    /// The longest name of a zone that the text starts with.
    fn zone(&mut self) -> Option<Zone> {
        let text = self.cursor.0;
        let longest =
            text.bytes().take(40).take_while(|byte| byte.is_ascii_alphanumeric() || b"/_+-:".contains(byte));
        (1..=longest.count()).rev().find_map(|length| {
            let region = match &text[..length] {
                "CEST" => "CET",
                "BST" => "Europe/London",
                "EST" | "EDT" => "America/New_York",
                "CDT" => "CST",
                "MST" | "MDT" => "America/Denver",
                "PDT" => "PST",
                name => name,
            };
            Zone::find(region).inspect(|_| self.cursor.0 = &text[length..])
        })
    }

    fn offset(&mut self, letter: char, count: usize) -> Option<Zone> {
        if (letter == 'X' || letter == 'Z' && count == 5) && self.word("Z") {
            return Some(Zone::fixed(0));
        }
        let shapes: &[&str] = match (letter, count) {
            (_, 5) => &["+00:00:00", "+00:00"],
            ('Z', _) | (_, 2) => &["+0000"],
            (_, 1) => &["+0000", "+00"],
            (_, 3) => &["+00:00"],
            _ => &["+000000", "+0000"],
        };
        shapes.iter().find_map(|shape| {
            let (written, rest) = self.cursor.0.split_at_checked(shape.len())?;
            let fits = written.bytes().zip(shape.bytes()).all(|(byte, wanted)| match wanted {
                b'+' => matches!(byte, b'+' | b'-'),
                b'0' => byte.is_ascii_digit(),
                _ => byte == wanted,
            });
            parse_offset(written).filter(|_| fits).map(Zone::fixed).inspect(|_| self.cursor.0 = rest)
        })
    }
}
