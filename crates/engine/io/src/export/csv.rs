//! CSV as spreadsheets read it: quotes are doubled, and nothing is trimmed.
//!
//! It is plain if that comes back the same when it is dropped on the lab, and else in the [`exact`] form.

use super::{Export, in_parallel, json_printer};
use crate::Context;
use crate::formats::json::writer::JsonPrinter;
use crate::formats::rows;
use crate::import::{exact, read_back};
use arrow::array::RecordBatch;
use etincelle_cluster::Job;
use etincelle_columnar::time::MICROS_PER_MINUTE;
use etincelle_columnar::{Source, Zone, display};
use etincelle_plan::{DataType, ErrorKind, Field, Result, Value};

/// A larger table is not read back: it is written in the exact form at once.
const MOST_CELLS_TRIED: usize = 1 << 20;

pub fn export(french: bool, fields: &[Field], batches: &[RecordBatch], context: &Context) -> Result<Export> {
    let (zone, json) = (Zone::parse(&context.settings.time_zone)?, json_printer(&context.settings)?);
    let plain = Sheet { french, is_exact: false, fields, zone: &zone, json: &json };
    let cells: usize = batches
        .iter()
        .map(|batch| batch.num_rows().saturating_mul(fields.len()))
        .fold(0, usize::saturating_add);
    context.cluster.job("download", |job| {
        if cells <= MOST_CELLS_TRIED && !fields.iter().any(|field| is_json(&field.data_type)) {
            let export = plain.write(batches, job)?;
            match read_back("download.csv", export.content.clone().into(), context, job) {
                Ok(back) if plain.is_same(batches, &*back)? => return Ok(export),
                Err(error) if error.kind == ErrorKind::Cancelled => return Err(error),
                _ => {}
            }
        }
        Sheet { is_exact: true, ..plain }.write(batches, job)
    })
}

fn is_json(data_type: &DataType) -> bool {
    matches!(data_type, DataType::Array(..) | DataType::Map(..) | DataType::Struct(_))
}

#[derive(Clone, Copy)]
struct Sheet<'a> {
    french: bool,
    is_exact: bool,
    fields: &'a [Field],
    zone: &'a Zone,
    json: &'a JsonPrinter,
}

#[derive(Default)]
struct Lines {
    text: String,
    guarded: usize,
}

impl Sheet<'_> {
    fn separator(&self) -> char {
        if self.french { ';' } else { ',' }
    }

    fn write(&self, batches: &[RecordBatch], job: &Job) -> Result<Export> {
        let mut all = Lines { text: if self.french { "\u{feff}" } else { "" }.into(), guarded: 0 };
        let plain: Vec<_> =
            (0..self.fields.len()).filter(|at| exact::is_plain_name(&self.fields[*at].name)).collect();
        let has_trailer = self.is_exact && plain.len() < 2;
        self.line(&mut all, |at, out| {
            let is_sign = has_trailer || self.is_exact && plain.last() == Some(&at);
            self.text(&self.fields[at].name, is_sign, out)
        });
        let pieces = in_parallel(batches, job, |batches| {
            let mut out = Lines::default();
            rows(batches).for_each(|row| {
                self.line(&mut out, |at, out| self.cell(&row[at], &self.fields[at].data_type, out))
            });
            out
        })?;
        all.text
            .reserve_exact(pieces.iter().map(|piece| piece.text.len()).sum::<usize>() + exact::TRAILER.len());
        for Lines { text, guarded } in pieces {
            all.text += &text;
            all.guarded += guarded;
        }
        all.text += if has_trailer { exact::TRAILER } else { "" };
        Ok(Export { content: all.text.into(), guarded: all.guarded })
    }

    fn line(&self, out: &mut Lines, cell: impl Fn(usize, &mut Lines)) {
        for at in 0..self.fields.len() {
            out.text.extend((at > 0).then(|| self.separator()));
            cell(at, out);
        }
        out.text += if self.french { "\r\n" } else { "\n" };
    }

    fn cell(&self, value: &Value, data_type: &DataType, out: &mut Lines) {
        let shown = || display(value, data_type, self.zone);
        match (value, data_type) {
            // A lone null would be a blank line, which readers skip.
            (Value::Null, _) if self.fields.len() == 1 => {
                out.text += if self.is_exact { exact::LONE_NULL } else { "\"\"" }
            }
            (Value::Null, _) => {}
            (Value::String(text), _) => self.text(text, self.is_exact, out),
            (Value::Float(_) | Value::Decimal(_), _) if self.french => out.text += &shown().replace('.', ","),
            (Value::Int(micros), DataType::Timestamp) => out.text += &self.instant(*micros),
            (_, DataType::Date | DataType::TimestampNtz | DataType::Boolean) => out.text += &shown(),
            _ if data_type.is_numeric() => out.text += &shown(),
            _ if is_json(data_type) => {
                let mut json = String::new();
                self.json.write(value, data_type, &mut json);
                self.text(&(json + " "), true, out)
            }
            _ => self.text(&shown(), self.is_exact, out),
        }
    }

    /// In the hour that a zone lives twice, the second instant needs its offset.
    fn instant(&self, micros: i64) -> String {
        let shown = |zone| display(&Value::Int(micros), &DataType::Timestamp, zone);
        let local = self.zone.to_local(micros);
        let (minutes, rest) = ((local - micros) / MICROS_PER_MINUTE, (local - micros) % MICROS_PER_MINUTE);
        match self.zone.to_utc(local) == micros {
            true => shown(self.zone),
            false if rest != 0 => shown(&Zone::UTC) + "Z",
            false => format!(
                "{}{}{:02}:{:02}",
                shown(self.zone),
                if minutes < 0 { '-' } else { '+' },
                minutes.abs() / 60,
                minutes.abs() % 60
            ),
        }
    }

    fn text(&self, text: &str, is_quoted: bool, out: &mut Lines) {
        let is_guarded = if self.is_exact { exact::needs_guard(text) } else { exact::would_run(text) };
        let guard = if is_guarded { "'" } else { "" };
        out.guarded += usize::from(is_guarded);
        // Any spreadsheet may split at a semicolon or tab, and would then see a new cell begin.
        if is_quoted
            || text.is_empty()
            || text.contains([self.separator(), ';', '\t', '"', '\n', '\r'])
            || text.trim() != text
        {
            out.text.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
        } else {
            out.text.extend([guard, text]);
        }
    }

    /// CSV names no type, so a number may come back as one of another width.
    fn is_same_value(&self, (value, from): (&Value, &DataType), (back, to): (&Value, &DataType)) -> bool {
        let shown = |value, data_type| display(value, data_type, self.zone);
        match (value, back) {
            (Value::Null | Value::String(_), _) | (_, Value::Null) => value == back,
            _ if from == to && value == back => true,
            (Value::Decimal(_), Value::Float(number)) => {
                let digits = shown(value, from);
                digits.contains('.')
                    && digits.trim_end_matches('0').trim_end_matches('.') == number.to_string()
            }
            (_, Value::String(_))
                if from.is_numeric()
                    || matches!(from, DataType::Date | DataType::Timestamp | DataType::TimestampNtz) =>
            {
                false
            }
            _ => *from != DataType::Timestamp && shown(value, from) == shown(back, to),
        }
    }

    fn is_same(&self, batches: &[RecordBatch], back: &dyn Source) -> Result<bool> {
        let count: usize = batches.iter().map(RecordBatch::num_rows).sum();
        if back.rows() != count as u64
            || !self.fields.iter().map(|own| &own.name).eq(back.fields().iter().map(|own| &own.name))
        {
            return Ok(false);
        }
        let (all, mut read) = (Vec::from_iter(0..self.fields.len()), Vec::new());
        for partition in 0..back.partitions() {
            read.extend(back.read(partition, &all)?.collect::<Result<Vec<_>>>()?);
        }
        Ok(rows(batches).zip(rows(&read)).all(|(row, other)| {
            all.iter().all(|&at| {
                self.is_same_value(
                    (&row[at], &self.fields[at].data_type),
                    (&other[at], &back.fields()[at].data_type),
                )
            })
        }))
    }
}
