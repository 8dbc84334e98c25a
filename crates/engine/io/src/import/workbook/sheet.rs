//! The cells of a sheet, written out as delimited text in which only text cells are quoted.

use crate::import::cells::decimal_mark;
use crate::import::table::codes::is_bare_power;
use calamine::{Data, Dimensions, Range};

pub struct Sheet {
    pub name: String,
    pub cells: Range<Data>,
}

fn clock(seconds: f64) -> String {
    let (sign, seconds) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
    format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// Of a duration such as `PT14H30M00S`.
fn seconds(duration: &str) -> Option<f64> {
    let (sign, rest) = duration.strip_prefix('-').map_or((1.0, duration), |rest| (-1.0, rest));
    let part = |part: &str| {
        let (count, unit) = part
            .trim_start_matches('T')
            .split_at_checked(part.trim_start_matches('T').len().checked_sub(1)?)?;
        let (_, length) = [("D", 86_400.0), ("H", 3600.0), ("M", 60.0), ("S", 1.0)]
            .into_iter()
            .find(|own| own.0 == unit)?;
        Some(count.parse::<f64>().ok()? * length)
    };
    Some(
        sign * rest
            .strip_prefix('P')?
            .split_inclusive(['D', 'H', 'M', 'S'])
            .map(part)
            .sum::<Option<f64>>()?,
    )
}

fn cell(data: &Data, comma: bool, is_first_edition: bool) -> String {
    match data {
        Data::String(text) => format!("\"{}\"", text.trim().replace('"', "\"\"")),
        Data::Float(number) => {
            // A spreadsheet shows 15 digits, which hides the errors of binary fractions.
            let text = match format!("{number:.14e}").parse::<f64>().unwrap_or(*number) {
                huge if huge.abs() >= 1e15 && is_first_edition => format!("{huge:e}"),
                // With its sign, an exponent cannot be taken for part of a code.
                huge if huge.abs() >= 1e15 => format!("{huge:e}").replace('e', "e+"),
                shown => shown.to_string(),
            };
            if comma { text.replace('.', ",") } else { text }
        }
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => {
            clock(moment.as_f64() * 86_400.0)
        }
        Data::DateTime(moment) => match moment.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, milli) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
            }
        },
        Data::DurationIso(text) if !is_first_edition => seconds(text).map_or_else(|| text.clone(), clock),
        other => other.to_string(),
    }
}

impl Sheet {
    /// A cell merged down several rows is the value of each. Across columns, it stays in the first.
    pub fn fill_down(&mut self, merged: &[Dimensions]) {
        let last = self.cells.end().map_or(0, |(row, _)| row);
        for Dimensions { start, end } in merged {
            let Some(value) = self.cells.get_value(*start).cloned() else { continue };
            (start.0 + 1..=end.0.min(last))
                .for_each(|row| self.cells.set_value((row, start.1), value.clone()));
        }
    }

    /// The columns in which a cell stored as text would be read as another number.
    pub fn code_columns(&self) -> impl Iterator<Item = usize> {
        let is_code = |data: &Data| matches!(data, Data::String(text) if is_bare_power(text.trim()));
        self.cells.used_cells().filter(move |(.., data)| is_code(data)).map(|(_, column, _)| column)
    }

    /// Whether numbers typed as text show a decimal comma, and never a point.
    pub fn has_decimal_commas(&self) -> bool {
        let marks = self.cells.used_cells().filter_map(|(.., data)| match data {
            Data::String(text) => decimal_mark(text.trim()),
            _ => None,
        });
        marks.fold(None, |all, mark| Some(all.unwrap_or(true) && mark == ',')).unwrap_or(false)
    }

    pub fn text(&self, rows: usize, comma: bool, is_first_edition: bool) -> String {
        // Blank lines stand for the rows above the first cell, so that lines are numbered as rows are.
        let mut text = "\n".repeat(self.cells.start().map_or(0, |(row, _)| row as usize));
        for row in self.cells.rows().take(rows) {
            if row.iter().any(|data| *data != Data::Empty) {
                text += &row
                    .iter()
                    .map(|data| cell(data, comma, is_first_edition))
                    .collect::<Vec<_>>()
                    .join("\t");
            }
            text.push('\n');
        }
        text
    }
}
