//! What all the cells of a column have in common, and the type that follows.

use super::*;
use crate::import::Findings;
use crate::import::piece::Scanned;
use crate::import::place::{Place, Tally};
use etincelle_plan::DataType;
use etincelle_protocol::files::{Change, Dialect};
use etincelle_protocol::warnings::Warning;

/// With more words than this a column is plainly text, and its cells are no longer examined.
const FEW_WORDS: u64 = 5;

#[derive(Clone)]
pub struct Profile {
    possible: Traits,
    seen: Traits,
    typed: u64,
    words: Tally,
    /// One for each [`Absence`].
    absent: [Tally; 4],
    /// Whether every word is two capitals, like the code of a country.
    only_initials: bool,
    /// Whether a cell was not of the type guessed.
    pub has_misfits: bool,
}

impl Default for Profile {
    fn default() -> Self {
        Self {
            possible: READINGS,
            seen: 0,
            typed: 0,
            words: Tally::default(),
            absent: Default::default(),
            only_initials: true,
            has_misfits: false,
        }
    }
}

/// How the file writes what a single column leaves open.
pub struct Habits {
    /// Asked for, or shown by another column.
    comma: Option<bool>,
    day_first: Option<bool>,
    asked: (bool, bool),
    /// Spreadsheets separate with semicolons where the comma is the decimal mark.
    semicolons: bool,
    /// The least sure marks that are null among numbers.
    nulls: Absence,
}

impl Habits {
    pub fn new<'a>(
        profiles: impl Iterator<Item = &'a Profile> + Clone,
        asked: &Dialect,
        semicolons: bool,
    ) -> Self {
        let shown = |yes: Traits, no: Traits| {
            let only = |reading| profiles.clone().any(|own| own.words.count == 0 && own.possible == reading);
            (only(yes) != only(no)).then(|| only(yes))
        };
        Self {
            comma: asked.decimal_comma.or_else(|| shown(COMMA, POINT)),
            day_first: asked.day_first.or_else(|| shown(DAY_FIRST, MONTH_FIRST)),
            asked: (asked.decimal_comma.is_some(), asked.day_first.is_some()),
            semicolons,
            nulls: if asked.is_first_edition() { Absence::Possible } else { Absence::Statistical },
        }
    }
}

impl Profile {
    #[inline]
    pub fn observe(&mut self, cell: &str, place: Place, scratch: &mut String) {
        if let Some(absence) = absence(cell) {
            return self.absent[absence as usize].add(place, cell);
        }
        let traits = if self.words.count > FEW_WORDS { 0 } else { classify(cell, scratch) };
        if traits == 0 {
            self.only_initials =
                self.only_initials && cell.len() == 2 && cell.bytes().all(|byte| byte.is_ascii_uppercase());
            return self.words.add(place, cell);
        }
        self.possible &= traits;
        self.seen |= traits;
        self.typed += u64::from(traits & NOT_FINITE == 0);
    }

    #[inline]
    pub fn observe_cell(&mut self, cell: Cell, scratch: &mut String) {
        let text = if cell.quoted { cell.text().trim() } else { cell.text() };
        if !text.is_empty() {
            self.observe(text, cell.place, scratch);
        }
    }

    /// For cells that were classified elsewhere: the readings that all allow, and what any has.
    pub(super) fn observe_typed(&mut self, possible: Traits, seen: Traits, count: u64) {
        self.possible &= possible;
        self.seen |= seen;
        self.typed += count;
    }

    /// Whether only a mark of absence could still tell anything. Codes such as `FR` are still watched.
    #[inline]
    pub(super) fn is_plainly_text(&self) -> bool {
        self.words.count > FEW_WORDS && !self.only_initials
    }

    /// For a value that is known not to be a date.
    pub fn rule_out_dates(&mut self) {
        self.possible &= !DATE;
    }

    pub fn merge(&mut self, other: &Profile) {
        self.possible &= other.possible;
        self.seen |= other.seen;
        self.typed += other.typed;
        self.words.merge(&other.words);
        self.absent.iter_mut().zip(&other.absent).for_each(|(own, other)| own.merge(other));
        self.only_initials &= other.only_initials;
        self.has_misfits |= other.has_misfits;
    }

    pub fn is_empty(&self) -> bool {
        self.seen == 0 && self.words.count == 0 && self.absent.iter().all(|tally| tally.count == 0)
    }

    fn has(&self, traits: Traits) -> bool {
        self.seen & traits != 0
    }

    fn units(&self) -> impl Iterator<Item = char> {
        UNITS.0.into_iter().zip(UNITS.1..).filter(|(_, bit)| self.has(1 << bit)).map(|(unit, _)| unit)
    }

    fn data_type(&self, comma: bool) -> DataType {
        let has_fraction = self.has(if comma { COMMA_FRACTION } else { POINT_FRACTION });
        match self.possible {
            _ if self.words.count > 0 || self.typed == 0 => DataType::String,
            BOOLEAN if !self.has(LOCAL) || self.has(TRUE) && self.has(FALSE) => DataType::Boolean,
            DAY_FIRST | MONTH_FIRST | DATE if self.has(TIME) => DataType::Timestamp,
            DAY_FIRST | MONTH_FIRST | DATE => DataType::Date,
            POINT | COMMA | NUMBER => match (has_fraction, self.has(BEYOND_INT)) {
                _ if self.units().count() > 1 || has_fraction && self.has(BEYOND_DOUBLE) => DataType::String,
                (true, _) => DataType::Double,
                (false, true) => DataType::Long,
                (false, false) => DataType::Integer,
            },
            _ => DataType::String,
        }
    }

    pub fn reading(&self, habits: &Habits) -> Reading {
        let comma = match self.possible & NUMBER {
            COMMA => true,
            POINT => false,
            _ => habits.comma.unwrap_or(habits.semicolons && self.has(COMMA_FRACTION)),
        };
        let day_first = match self.possible & DATE {
            DAY_FIRST => true,
            MONTH_FIRST => false,
            _ => habits.day_first.unwrap_or(!self.has(TWELVE_HOURS)),
        };
        let has_other_marks = self.absent[habits.nulls as usize + 1..].iter().any(|tally| tally.count > 0);
        let data_type = if has_other_marks { DataType::String } else { self.data_type(comma) };
        let nulls = match data_type {
            DataType::String if self.only_initials && self.words.count > 0 => Absence::Sure,
            DataType::String => Absence::Likely,
            _ => habits.nulls,
        };
        Reading { data_type, comma, day_first, nulls: Some(nulls), seen: self.seen }
    }

    /// The spellings that a reading turns into null.
    pub fn nulled(&self, reading: &Reading) -> Tally {
        let mut all = Tally::default();
        self.absent
            .iter()
            .take(reading.nulls.map_or(0, |last| last as usize + 1))
            .for_each(|tally| all.merge(tally));
        all
    }

    /// Records what was decided for a column, and warns of what was a guess or a loss.
    pub fn report(
        &self,
        name: &str,
        reading: &Reading,
        habits: &Habits,
        scanned: &Scanned,
        findings: &mut Findings,
    ) {
        let column = || name.to_owned();
        if let Some(cases) = scanned.cases(&self.nulled(reading)) {
            findings.warn(Warning::Missing { column: column(), cases });
        }
        match reading.data_type {
            DataType::String => {
                let is_near_miss =
                    self.possible != 0 && self.words.count <= FEW_WORDS && self.typed >= 2 * self.words.count;
                if let Some(cases) =
                    scanned.cases(&self.words).filter(|_| is_near_miss && reading.nulls.is_some())
                {
                    findings.warn(Warning::KeptAsText { column: column(), cases });
                }
            }
            DataType::Date | DataType::Timestamp | DataType::TimestampNtz if self.has(YEAR_LAST) => {
                findings.detected.day_first.get_or_insert(reading.day_first);
                if self.possible == DATE && self.has(TWO_VALUES) && !habits.asked.1 {
                    findings.warn(Warning::DateOrder { column: column(), day_first: reading.day_first });
                    findings.offer(Change::DayFirst(!reading.day_first));
                }
            }
            ref data_type if data_type.is_numeric() => {
                let is_open = self.possible == NUMBER && self.has(TWO_VALUES) && !habits.asked.0;
                let is_decimal = self.has(if reading.comma { COMMA_FRACTION } else { POINT_FRACTION });
                let is_usual = is_decimal && (habits.comma.is_some() || !habits.semicolons)
                    || habits.comma == Some(false);
                if is_open && !is_usual {
                    findings.warn(Warning::DecimalMark { column: column(), comma: reading.comma });
                    findings.offer(Change::DecimalComma(!reading.comma));
                }
                let detected = findings.detected.decimal_comma.get_or_insert(false);
                *detected |= reading.comma && (self.possible == COMMA || self.has(TWO_VALUES));
                self.units().for_each(|unit| findings.warn(Warning::Unit { column: column(), unit }));
            }
            _ => {}
        }
    }
}
