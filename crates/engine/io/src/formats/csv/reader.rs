//! Reads CSV files.

use super::infer::{fields, header_names};
use super::parser::CsvParser;
use super::tokens::Record;
use crate::column::Rows;
use crate::formats::malformed::{Malformed, Sampler};
use crate::formats::{Decoder, Opened, Opening, check_types};
use crate::read::{Split, partition};
use crate::text::charset::Charset;
use crate::text::compression::Codec;
use crate::text::lines::{Lines, Window, line_end, windows};
use arrow::array::RecordBatch;
use etincelle_columnar::Batches;
use etincelle_plan::setting::CSV_COLUMN_PRUNING;
use etincelle_plan::{DataType, Error, Field, Result, Settings, Value};
use std::ops::ControlFlow;
use std::sync::Arc;

/// Finds the records of files.
struct Records {
    parser: CsvParser,
    lines: Lines,
    header: bool,
}

/// The first record of a source.
struct First {
    text: String,
    cells: Vec<Option<String>>,
    has_broken_letters: bool,
}

impl Records {
    fn can_split(&self) -> bool {
        !self.parser.syntax.multi_line && self.lines.can_split()
    }

    fn windows(&self, split: &Split) -> Result<Box<dyn Iterator<Item = Window> + Send>> {
        if !self.parser.syntax.multi_line {
            return Ok(Box::new(self.lines.windows(split)?));
        }
        let bytes = Codec::of_file(&split.file.path)?.unpack(&split.file.path, &split.file.bytes)?;
        let (syntax, comment, mut scratch) =
            (self.parser.syntax.clone(), self.parser.comment, Record::default());
        let next = move |bytes: &[u8], at: usize| match Some(bytes[at]) == comment {
            true => line_end(bytes, at).1,
            false => syntax.skip(bytes, at, &mut scratch),
        };
        let windows = windows(self.lines.charset.to_utf8(&bytes), next);
        Ok(Box::new(windows.map(|bytes| Window { bytes, charset: Charset::UTF8 })))
    }

    /// Visits each record that is neither blank nor a comment, with the text that its cells are in
    /// and its own text. Cells are left out unless `tokenize`.
    fn each(
        &self,
        text: &str,
        tokenize: bool,
        mut visit: impl FnMut(&Record, &str, &str) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let (parser, mut record) = (&self.parser, Record::default());
        let is_comment = |line: &str| parser.comment.is_some() && line.bytes().next() == parser.comment;
        if !parser.syntax.multi_line {
            let is_blank = |line: &str| line.bytes().all(|byte| byte <= b' ');
            for line in self.lines.split(text).filter(|line| !is_blank(line) && !is_comment(line)) {
                if tokenize {
                    parser.read(line, 0, &mut record)?;
                }
                if visit(&record, line, line)?.is_break() {
                    break;
                }
            }
            return Ok(());
        }
        let mut at = 0;
        while at < text.len() {
            let start = at;
            if is_comment(&text[start..]) {
                at = line_end(text.as_bytes(), start).1;
                continue;
            }
            at = parser.read(text, start, &mut record)?;
            let own = &text[start..record.end];
            let is_blank = own.is_empty()
                || parser.syntax.trim_start && record.len() == 1 && own.trim_ascii().is_empty();
            if !is_blank && visit(&record, text, own)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn first(&self, splits: &[Split]) -> Result<Option<First>> {
        let mut first = None;
        for split in splits {
            for window in self.windows(split)? {
                let whole = window.text();
                self.each(&whole, true, |record, text, own| {
                    let cell = |index| self.parser.cell(record, text, index).map(str::to_owned);
                    let has_broken_letters = whole.contains(char::REPLACEMENT_CHARACTER);
                    first = Some(First {
                        text: own.into(),
                        cells: (0..record.len()).map(cell).collect(),
                        has_broken_letters,
                    });
                    Ok(ControlFlow::Break(()))
                })?;
                if first.is_some() {
                    return Ok(first);
                }
            }
        }
        Ok(None)
    }

    fn infer_types(&self, first: &First, opening: &Opening) -> Result<Vec<DataType>> {
        let unknown = || vec![DataType::Null; first.cells.len()];
        let options = opening.options;
        let found = opening.survey("csv", self.can_split(), |splits, task| {
            let (mut types, mut sampler) = (unknown(), Sampler::new(options, task.partition)?);
            for split in splits {
                for window in self.windows(split)? {
                    task.check_cancelled()?;
                    self.each(&window.text(), true, |record, text, own| {
                        if sampler.takes() && !(self.header && own == first.text) {
                            self.parser.observe(&mut types, record, text);
                        }
                        Ok(ControlFlow::Continue(()))
                    })?;
                }
            }
            Ok(types)
        })?;
        let widen =
            |all: Vec<_>, more: Vec<_>| all.iter().zip(&more).map(|(a, b)| self.parser.widen(a, b)).collect();
        Ok(found.into_iter().fold(unknown(), widen))
    }

    fn infer_fields(&self, first: &First, opening: &Opening) -> Result<Vec<Field>> {
        let unnamed = vec![None; first.cells.len()];
        let names =
            header_names(if self.header { &first.cells } else { &unnamed }, &opening.context.settings);
        let types = match opening.options.flag("inferSchema", false)? {
            true => self.infer_types(first, opening)?,
            false => vec![DataType::Null; names.len()],
        };
        Ok(fields(names, types))
    }
}

/// The result stays Spark's, but a learner is told which option they lack.
fn hint(first: &First, separator: &str, notes: &mut Vec<String>) {
    let others = [(";", ";", "semicolons"), ("\t", "\\t", "tabs"), ("|", "|", "bars"), (",", ",", "commas")];
    let likely = others.iter().find(|(other, ..)| *other != separator && first.text.contains(other));
    if let (1, Some((_, spelling, name))) = (first.cells.len(), likely) {
        notes.push(format!(
            "The first line is one column with {name} in it. To split there, add sep=\"{spelling}\"."
        ));
    }
    if first.text.contains('\0') {
        notes.push("The file seems to be in UTF-16. Add encoding=\"UTF-16\" and multiLine=True.".into());
    } else if first.has_broken_letters {
        notes.push(
            "Some letters are read as \u{fffd}, because the file is in another encoding. If it comes from Excel or \
             Windows, add encoding=\"ISO-8859-1\"."
                .into(),
        );
    }
}

pub fn open(mut opening: Opening) -> Result<Opened> {
    let (options, settings) = (opening.options, &opening.context.settings);
    let parser = CsvParser::new(options, settings)?;
    let separator = options.line_separator()?;
    if parser.syntax.multi_line && !matches!(separator.as_deref(), None | Some("\n" | "\r" | "\r\n")) {
        return Err(Error::unsupported("a lineSep other than a line break together with multiLine"));
    }
    let charset = Charset::of_options(options, settings)?.unwrap_or(Charset::UTF8);
    let records =
        Records { parser, lines: Lines { charset, separator }, header: options.flag("header", false)? };
    let splits = partition(opening.files, records.can_split(), settings).concat();
    let fields = match opening.schema.take() {
        Some(fields) => fields,
        None => {
            opening.require_files("CSV")?;
            let first = records.first(&splits)?;
            first.iter().for_each(|first| hint(first, &records.parser.syntax.separator, opening.notes));
            first.map(|first| records.infer_fields(&first, &opening)).transpose()?.unwrap_or_default()
        }
    };
    check_types("CSV", &fields, super::is_flat)?;
    let prunes = !records.parser.syntax.multi_line && settings.of(CSV_COLUMN_PRUNING);
    let decoder = CsvDecoder {
        records,
        malformed: Malformed::new(&fields, options, settings)?,
        prunes: options.flag("columnPruning", prunes)?,
        checks_header: !options.flag("enforceSchema", true)?,
        settings: settings.clone(),
        fields: fields.clone(),
    };
    Ok((fields, Arc::new(decoder)))
}

struct CsvDecoder {
    records: Records,
    fields: Vec<Field>,
    malformed: Malformed,
    /// Whether a record's length goes unchecked when only some columns are read.
    prunes: bool,
    checks_header: bool,
    settings: Settings,
}

impl CsvDecoder {
    fn stored_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields
            .iter()
            .enumerate()
            .filter(|(at, _)| Some(*at) != self.malformed.column)
            .map(|(_, field)| field)
    }

    fn check_header(&self, record: &Record, text: &str, path: &str) -> Result<()> {
        let found: Vec<_> = record.cells(text).map(|(name, _)| name).collect();
        let expected: Vec<_> = self.stored_fields().map(|field| field.name.as_str()).collect();
        let (found, expected) = (found.join(", "), expected.join(", "));
        if self.settings.same_name(&found, &expected) {
            return Ok(());
        }
        let message = format!("The header of {path} is ({found}), but the schema has ({expected}).");
        Err(Error::runtime("FAILED_READ_FILE.NO_HINT", message))
    }

    fn batch(&self, text: &str, columns: &[usize], header_due: &mut bool, path: &str) -> Result<RecordBatch> {
        let (parser, corrupt) = (&self.records.parser, self.malformed.column);
        let mut rows = Rows::new(columns.iter().map(|at| &self.fields[*at].data_type));
        let corrupt_slot = columns.iter().position(|at| Some(*at) == corrupt);
        // The place in the batch, the place in the record, and the type.
        let wanted: Vec<_> = (columns.iter().enumerate().filter(|(slot, _)| Some(*slot) != corrupt_slot))
            .map(|(slot, &at)| {
                (slot, at - usize::from(corrupt.is_some_and(|own| own < at)), &self.fields[at].data_type)
            })
            .collect();
        let width = self.stored_fields().count();
        let checks_width = !self.prunes || wanted.len() == width;
        let tokenize = checks_width || self.checks_header || !wanted.is_empty();
        self.records.each(text, tokenize, |record, text, own| {
            if std::mem::take(header_due) {
                if self.checks_header {
                    self.check_header(record, text, path)?;
                }
                return Ok(ControlFlow::Continue(()));
            }
            let mut bad = checks_width && record.len() != width;
            for &(slot, index, data_type) in &wanted {
                let column = &mut rows.columns[slot];
                match parser.cell(record, text, index) {
                    None => column.push(Value::Null),
                    Some(cell) if matches!(data_type, DataType::String) => column.push_text(cell),
                    Some(cell) => {
                        let value = parser.value(cell, data_type);
                        bad |= value.is_none();
                        column.push(value.unwrap_or_default());
                    }
                }
            }
            self.malformed
                .settle(&mut rows, corrupt_slot, bad.then_some(own), path)
                .map(ControlFlow::Continue)
        })?;
        rows.finish()
    }
}

impl Decoder for CsvDecoder {
    fn can_split(&self) -> bool {
        self.records.can_split()
    }

    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches> {
        self.malformed.check_wanted(&columns, "")?;
        let (file, mut header_due) = (split.file.clone(), self.records.header && split.range.start == 0);
        let windows = self.records.windows(split)?;
        Ok(Box::new(
            windows.map(move |window| self.batch(&window.text(), &columns, &mut header_due, &file.path)),
        ))
    }
}
