//! A number as decimal digits, for the functions that lay numbers out.

use etincelle_columnar::decimal;
use etincelle_plan::{DataType, Value};

pub struct Digits {
    pub negative: bool,
    /// Without leading zeros: empty below 1.
    pub whole: String,
    pub fraction: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ties {
    Up,
    ToEven,
}

impl Digits {
    /// From text without an exponent.
    pub fn read(text: &str) -> Self {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let whole = whole.trim_start_matches(['-', '0']).to_owned();
        Self { negative: text.starts_with('-'), whole, fraction: fraction.trim_end_matches('0').to_owned() }
    }

    /// None for what is not a finite number. A double has the shortest digits that identify it.
    pub fn of(value: &Value, data_type: &DataType) -> Option<Self> {
        Some(Self::read(&match (value, data_type) {
            (Value::Int(value), _) => value.to_string(),
            (Value::Float(value), _) if value.is_finite() => value.to_string(),
            (Value::Decimal(unscaled), DataType::Decimal(_, scale)) => decimal::format(*unscaled, *scale),
            _ => return None,
        }))
    }

    /// Leaves exactly `places` digits after the point.
    pub fn round(&mut self, places: usize, ties: Ties) {
        let mut kept = format!("0{}{:0<places$}", self.whole, self.fraction).into_bytes();
        let dropped = kept.split_off(1 + self.whole.len() + places);
        let odd = kept.last().is_some_and(|digit| digit % 2 == 1);
        if dropped[..] > b"5"[..] || dropped == b"5" && (ties == Ties::Up || odd) {
            for digit in kept.iter_mut().rev() {
                *digit = if *digit == b'9' { b'0' } else { *digit + 1 };
                if *digit != b'0' {
                    break;
                }
            }
        }
        let kept = String::from_utf8_lossy(&kept);
        let (whole, fraction) = kept.split_at(kept.len() - places);
        (self.whole, self.fraction) = (whole.trim_start_matches('0').to_owned(), fraction.to_owned());
    }

    /// Moves the point to the right, or to the left for a negative count.
    pub fn shift(&mut self, places: i64) {
        let zeros = "0".repeat(places.unsigned_abs() as usize);
        let all = format!("{zeros}{}{}{zeros}", self.whole, self.fraction);
        let (whole, fraction) = all.split_at(((zeros.len() + self.whole.len()) as i64 + places) as usize);
        *self = Self { negative: self.negative, ..Self::read(&format!("{whole}.{fraction}")) };
    }

    /// Rounds to one digit before the point and `places` after it, and gives the power of ten.
    pub fn scientific(&mut self, places: usize, ties: Ties) -> i64 {
        let mut exponent = match self.fraction.find(|digit| digit != '0') {
            Some(zeros) if self.whole.is_empty() => -1 - zeros as i64,
            _ => self.whole.len().max(1) as i64 - 1,
        };
        self.shift(-exponent);
        self.round(places, ties);
        if self.whole.len() > 1 {
            exponent += 1;
            self.whole.truncate(1);
        }
        exponent
    }

    /// Without a sign, with at least `least_whole` digits before the point, and a comma every `group`.
    pub fn unsigned(&self, least_whole: usize, group: Option<usize>) -> String {
        let whole = format!("{:0>least_whole$}", self.whole);
        let mut text = String::new();
        for (index, digit) in whole.char_indices() {
            if index > 0 && group.is_some_and(|size| (whole.len() - index).is_multiple_of(size)) {
                text.push(',');
            }
            text.push(digit);
        }
        if self.fraction.is_empty() { text } else { format!("{text}.{}", self.fraction) }
    }
}
