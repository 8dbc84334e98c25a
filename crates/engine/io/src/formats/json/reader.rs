//! Reads JSON files: a value a line, or with `multiLine` a value a file.

use super::convert::{Converter, Targets};
use super::infer::{Inference, Shape};
use super::syntax::{Kind, Leniency, Node, Parser};
use crate::column::Rows;
use crate::formats::malformed::{Malformed, Sampler, failure};
use crate::formats::{Decoder, Opened, Opening, check_types};
use crate::options::ParseMode;
use crate::read::Split;
use crate::text::charset::Charset;
use crate::text::compression::Codec;
use crate::text::lines::{Lines, Window};
use crate::text::scalars::Scalars;
use arrow::array::RecordBatch;
use etincelle_columnar::{BATCH_ROWS, Batches};
use etincelle_plan::{DataType, Field, Result};
use std::sync::Arc;

const MULTI_LINE_HINT: &str = "If the JSON spreads over several lines, read it with multiLine=True.";

struct Documents {
    leniency: Leniency,
    lines: Lines,
    multi_line: bool,
    detects_charset: bool,
}

/// A document is an object or an array of objects.
fn is_records(node: Node) -> bool {
    node.kind() == Kind::Object
        || node.kind() == Kind::Array && node.items().all(|item| item.kind() == Kind::Object)
}

fn records(node: Node) -> impl Iterator<Item = Node> {
    let is_array = node.kind() == Kind::Array;
    node.items().take_while(move |_| is_array).chain((!is_array).then_some(node))
}

impl Documents {
    fn can_split(&self) -> bool {
        !self.multi_line && self.lines.can_split()
    }

    fn windows(&self, split: &Split) -> Result<Box<dyn Iterator<Item = Window> + Send>> {
        if !self.multi_line {
            return Ok(Box::new(self.lines.windows(split)?));
        }
        let bytes = Codec::of_file(&split.file.path)?.unpack(&split.file.path, &split.file.bytes)?;
        let detected =
            Charset::of_mark(&bytes).map(|(charset, _)| charset).or_else(|| Charset::of_zeros(&bytes));
        let charset = detected.filter(|_| self.detects_charset).unwrap_or(self.lines.charset);
        Ok(Box::new(std::iter::once(Window { bytes: charset.to_utf8(&bytes), charset: Charset::UTF8 })))
    }

    /// Spark guesses the encoding of each line, so it reads some lines of UTF-16 and UTF-32 by their zeros.
    fn widened(&self, line: &str) -> Option<String> {
        // What a byte-order mark has become, read as UTF-8.
        let marks = ["\0\0\u{fffd}\u{fffd}", "\u{fffd}\u{fffd}\0\0", "\u{fffd}\u{fffd}"];
        let line = marks.iter().find_map(|mark| line.strip_prefix(mark)).unwrap_or(line);
        let is_intact = self.detects_charset && !self.multi_line && line.is_ascii();
        Some(Charset::of_zeros(line.as_bytes()).filter(|_| is_intact)?.decode(line.as_bytes()).into_owned())
    }

    /// Visits each document with its text. A malformed one comes without a node.
    fn each(&self, text: &str, mut visit: impl FnMut(Option<Node>, &str) -> Result<()>) -> Result<()> {
        let mut parser = Parser::new(self.leniency);
        let mut document = |text: &str| match parser.parse(text, 0) {
            Ok(None) => Ok(()),
            Ok(node) => visit(node, text),
            Err(_) => match self.widened(text).as_deref().map(|wide| parser.parse(wide, 0)) {
                Some(Ok(None)) => Ok(()),
                other => visit(other.and_then(Result::ok).flatten(), text),
            },
        };
        if self.multi_line { document(text) } else { self.lines.split(text).try_for_each(document) }
    }

    fn infer(&self, opening: &Opening) -> Result<Vec<Field>> {
        opening.require_files("JSON")?;
        let (options, settings) = (opening.options, &opening.context.settings);
        let (inference, corrupt, mode) =
            (Inference::new(options, settings)?, options.corrupt_column(settings), options.mode());
        let shapes = opening.survey("json", self.can_split(), |splits, task| {
            let (mut shape, mut sampler) = (Shape::Unknown, Sampler::new(options, task.partition)?);
            for split in splits {
                for window in self.windows(split)? {
                    task.check_cancelled()?;
                    self.each(&window.text(), |node, text| {
                        match node.filter(|node| is_records(*node)) {
                            _ if !self.multi_line && !sampler.takes() => {}
                            Some(node) => {
                                records(node).for_each(|record| inference.observe(&mut shape, record))
                            }
                            None if node.is_some_and(|node| node.kind() == Kind::Null) => {}
                            None if mode == ParseMode::FailFast => return Err(failure(text, None)),
                            None if mode == ParseMode::Permissive => {
                                shape.merge(Shape::with_field(&corrupt, Shape::Scalar(DataType::String)))
                            }
                            None => {}
                        }
                        Ok(())
                    })?;
                }
            }
            Ok(shape)
        })?;
        let mut all = Shape::Unknown;
        shapes.into_iter().for_each(|shape| all.merge(shape));
        Ok(if let Some(DataType::Struct(fields)) = inference.finish(all)? { fields } else { Vec::new() })
    }
}

/// JSON has no other keys than strings.
pub fn has_text_keys(data_type: &DataType) -> bool {
    match data_type {
        DataType::Array(element, _) => has_text_keys(element),
        DataType::Map(key, value, _) => **key == DataType::String && has_text_keys(value),
        DataType::Struct(fields) => fields.iter().all(|field| has_text_keys(&field.data_type)),
        _ => true,
    }
}

pub fn open(mut opening: Opening) -> Result<Opened> {
    let (options, settings) = (opening.options, &opening.context.settings);
    let charset = Charset::of_options(options, settings)?;
    let documents = Documents {
        leniency: Leniency::of_options(options)?,
        lines: Lines { charset: charset.unwrap_or(Charset::UTF8), separator: options.line_separator()? },
        multi_line: options.flag("multiLine", false)?,
        detects_charset: charset.is_none(),
    };
    let is_inferred = opening.schema.is_none();
    let fields = opening.schema.take().map_or_else(|| documents.infer(&opening), Ok)?;
    check_types("JSON", &fields, has_text_keys)?;
    let malformed = Malformed::new(&fields, options, settings)?;
    if is_inferred && malformed.column.is_some() && !documents.multi_line {
        let wide = opening
            .files
            .first()
            .and_then(|file| Charset::of_zeros(&file.bytes))
            .filter(|_| charset.is_none());
        opening.notes.push(match wide.map(Charset::name) {
            Some(name) => format!(
                "The file seems to be in {name}. Read it with encoding=\"{name}\", or multiLine=True."
            ),
            None => format!("Some lines are not JSON objects. {MULTI_LINE_HINT}"),
        });
    }
    let converter = Converter {
        scalars: Scalars::for_reading(options, settings)?,
        keeps_source: true,
        empty_is_null: false,
    };
    Ok((fields.clone(), Arc::new(JsonDecoder { documents, converter, malformed, fields })))
}

struct JsonDecoder {
    documents: Documents,
    converter: Converter,
    malformed: Malformed,
    fields: Vec<Field>,
}

impl JsonDecoder {
    fn batches(&self, text: &str, columns: &[usize], path: &str) -> Result<Vec<RecordBatch>> {
        let corrupt_slot = columns.iter().position(|at| Some(*at) == self.malformed.column);
        let slots: Vec<_> = (0..columns.len()).filter(|slot| Some(*slot) != corrupt_slot).collect();
        let fields = Targets::new(slots.iter().map(|slot| &self.fields[columns[*slot]]));
        let new_rows = || Rows::new(columns.iter().map(|at| &self.fields[*at].data_type));
        let (mut batches, mut rows, mut count) = (Vec::new(), new_rows(), 0);
        let mut add = |record: Option<Node>, text: &str| {
            let mut bad = record.is_none();
            let nodes = record.map_or_else(|| vec![None; slots.len()], |record| fields.pick(record));
            for ((node, target), slot) in nodes.into_iter().zip(&fields.targets).zip(&slots) {
                self.converter.push(node, target, &mut rows.columns[*slot], &mut bad);
            }
            self.malformed.settle(&mut rows, corrupt_slot, bad.then_some(text), path)?;
            count += 1;
            if count % BATCH_ROWS == 0 {
                batches.push(std::mem::replace(&mut rows, new_rows()).finish()?);
            }
            Ok(())
        };
        self.documents.each(text, |node, text| match node.filter(|node| is_records(*node)) {
            Some(node) => records(node).try_for_each(|record| add(Some(record), text)),
            None => add(None, text),
        })?;
        batches.push(rows.finish()?);
        Ok(batches)
    }
}

impl Decoder for JsonDecoder {
    fn can_split(&self) -> bool {
        self.documents.can_split()
    }

    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches> {
        self.malformed.check_wanted(&columns, &format!(" {MULTI_LINE_HINT}"))?;
        let file = split.file.clone();
        Ok(Box::new(self.documents.windows(split)?.flat_map(move |window| {
            match self.batches(&window.text(), &columns, &file.path) {
                Ok(batches) => batches.into_iter().map(Ok).collect(),
                Err(error) => vec![Err(error)],
            }
        })))
    }
}
