//! Imports JSON. Types are Spark's, except that dates are recognised.

mod locate;
mod program;
mod reshape;

pub use locate::looks_like_json;

use super::cells::{Habits, Profile, Reading};
use super::piece::Piece;
use super::place::{Place, Tally};
use super::scan::{Cut, Survey, scan};
use super::text::Text;
use super::{Findings, Run, load};
use crate::column::Rows;
use crate::formats::json::convert::{Converter, Targets};
use crate::formats::json::infer::{Inference, Shape};
use crate::formats::json::syntax::{Kind, Leniency, Node, Parser, SyntaxError};
use crate::options::Options;
use crate::text::lines::{line_end, numbered_lines};
use crate::text::scalars::Scalars;
use arrow::array::ArrayRef;
use etincelle_columnar::Source;
use etincelle_plan::{DataType, Field, Result};
use etincelle_protocol::warnings::Warning;
use foldhash::HashMap;
use locate::Holder;
use std::sync::Arc;

const LENIENT: Leniency = Leniency {
    comments: true,
    bare_names: true,
    single_quotes: true,
    leading_zeros: false,
    non_numbers: true,
    any_escape: false,
    control_characters: false,
    trailing_commas: true,
};
/// The column of records that are not objects.
const BARE_VALUE: &str = "value";

struct Records {
    has_lines: bool,
    inference: Inference,
}

#[derive(Default)]
struct Summary {
    rows: u64,
    shape: Shape,
    profiles: HashMap<String, Profile>,
    broken: Tally,
    has_bare_values: bool,
}

impl Records {
    /// Visits each record, or the error in its place, with its position.
    fn each(&self, text: &str, mut visit: impl FnMut(Result<Node, SyntaxError>, usize)) {
        let mut parser = Parser::new(LENIENT);
        let mut run = |text: &str, start: usize| {
            let mut at = 0;
            loop {
                match parser.parse(text, at) {
                    Ok(None) => break,
                    Err(error) => break visit(Err(error), start + error.at),
                    Ok(Some(node)) => {
                        let is_list = node.kind() == Kind::Array
                            && node.items().all(|item| item.kind() == Kind::Object);
                        match node.kind() {
                            Kind::Array if is_list && self.has_lines => {
                                node.items().for_each(|item| visit(Ok(item), start))
                            }
                            Kind::Object | Kind::Array => visit(Ok(node), start + node.range().start),
                            _ if self.has_lines => {
                                break visit(Err(SyntaxError { at, expected: "an object" }), start);
                            }
                            _ => visit(Ok(node), start + node.range().start),
                        }
                        at = node.range().end;
                    }
                }
                at = parser.skip_comma(text.as_bytes(), at);
            }
        };
        if self.has_lines {
            numbered_lines(text).for_each(|(start, line)| run(line, start))
        } else {
            run(text, 0)
        }
    }
}

impl Summary {
    fn observe_dates(&mut self, record: Node, place: Place, scratch: &mut String) {
        for (name, value) in record.entries().filter(|(_, value)| value.kind() != Kind::Null) {
            let profile = match self.profiles.get_mut(&*name) {
                Some(profile) => profile,
                None => self.profiles.entry(name.into()).or_default(),
            };
            match value.kind() {
                Kind::String if value.source().len() == 2 => {}
                Kind::String => profile.observe(&value.text(), place, scratch),
                _ => profile.rule_out_dates(),
            }
        }
    }

    fn merge(mut self, other: Self) -> Self {
        self.rows += other.rows;
        self.shape.merge(other.shape);
        other
            .profiles
            .into_iter()
            .for_each(|(name, profile)| self.profiles.entry(name).or_default().merge(&profile));
        self.broken.merge(&other.broken);
        self.has_bare_values |= other.has_bare_values;
        self
    }
}

impl Survey for Records {
    type Summary = Summary;
    type Scratch = ();

    fn has_lines(&self) -> bool {
        self.has_lines
    }

    fn cut(&self, bytes: &[u8], stop: usize, _: &mut ()) -> Cut {
        let mut parser = Parser::new(LENIENT);
        Cut::by_record(stop, |at| match self.has_lines {
            true => line_end(bytes, at).1,
            false => parser.skip_value(bytes, at).map_or(bytes.len(), |end| parser.skip_comma(bytes, end)),
        })
    }

    fn look(
        &self,
        summary: &mut Summary,
        text: &str,
        piece: &Piece,
        _: &mut (),
    ) -> Result<(usize, Vec<ArrayRef>)> {
        let (mut scratch, before) = (String::new(), summary.rows);
        self.each(text, |record, at| match record {
            Err(error) => summary.broken.add(piece.place(at), error.expected),
            Ok(record) => {
                summary.rows += 1;
                if record.kind() == Kind::Object {
                    self.inference.observe(&mut summary.shape, record);
                    summary.observe_dates(record, piece.place(at), &mut scratch);
                } else if record.kind() != Kind::Null {
                    let mut shape = Shape::Unknown;
                    self.inference.observe(&mut shape, record);
                    summary.shape.merge(Shape::with_field(BARE_VALUE, shape));
                    summary.profiles.entry(BARE_VALUE.into()).or_default().rule_out_dates();
                    summary.has_bare_values = true;
                }
            }
        });
        Ok(((summary.rows - before) as usize, Vec::new()))
    }
}

struct Conversion {
    records: Records,
    /// Under their names in the file.
    stored: Vec<Field>,
    /// For the fields that hold dates.
    readings: Vec<Option<Reading>>,
    converter: Converter,
}

impl Conversion {
    fn columns(&self, text: &str, columns: &[usize]) -> Result<Vec<ArrayRef>> {
        let fields = Targets::new(columns.iter().map(|at| &self.stored[*at]));
        let (mut rows, mut scratch) =
            (Rows::new(columns.iter().map(|at| &self.stored[*at].data_type)), String::new());
        self.records.each(text, |record, _| {
            let Ok(record) = record else { return };
            let nodes = match record.kind() {
                Kind::Object => fields.pick(record),
                _ => {
                    columns.iter().map(|at| (self.stored[*at].name == BARE_VALUE).then_some(record)).collect()
                }
            };
            for (slot, (node, column)) in nodes.into_iter().zip(&mut rows.columns).enumerate() {
                match (&self.readings[columns[slot]], node) {
                    (Some(reading), Some(node)) => {
                        reading.push(&node.text(), column, &self.converter.scalars, &mut scratch);
                    }
                    // The type was chosen to fit every value.
                    _ => self.converter.push(node, &fields.targets[slot], column, &mut false),
                }
            }
            rows.keep();
        });
        Ok(rows.finish()?.columns().to_vec())
    }
}

pub fn import(mut texts: Vec<Text>, run: &Run, findings: &mut Findings) -> Result<Arc<dyn Source>> {
    let has_lines = texts.iter().any(locate::has_lines);
    let documents = texts.iter_mut().filter(|_| !has_lines);
    let holders = documents.map(|text| locate::narrow(text, findings)).collect::<Result<Vec<_>>>()?;
    let records = Records { has_lines, inference: Inference::lossless() };
    let (scanned, summaries) = scan(&records, texts, run)?;
    let mut summary = summaries.into_iter().fold(Summary::default(), Summary::merge);
    if let Some(cases) = scanned.cases(&summary.broken) {
        let first = summary.broken.first;
        if !has_lines || cases.count > summary.rows {
            return Err(locate::syntax_error(
                &scanned.texts[first.file].name,
                &cases.example,
                scanned.position(first),
            ));
        }
        findings.warn(Warning::BrokenJson(cases));
    }
    let Some(DataType::Struct(mut stored)) = records.inference.finish(std::mem::take(&mut summary.shape))?
    else {
        return Err(super::unpack::unreadable(&scanned.texts[0].name, "it holds no record with a field"));
    };
    if let Some(Holder::Reshaped(first)) = holders.first() {
        stored.sort_by_cached_key(|field| {
            first.iter().position(|name| *name == field.name).unwrap_or(usize::MAX)
        });
    }
    let names = findings.name_columns(stored.iter().map(|field| field.name.clone()))?;
    let habits = Habits::new(summary.profiles.values(), &findings.asked, false);
    let mut readings = Vec::new();
    for (field, name) in stored.iter_mut().zip(&names) {
        let profile = summary
            .profiles
            .get(&field.name)
            .filter(|_| findings.asked.types.get(name) != Some(&DataType::String));
        let dates = profile.map(|profile| (profile, profile.reading(&habits)));
        let dates =
            dates.filter(|(_, reading)| matches!(reading.data_type, DataType::Date | DataType::Timestamp));
        if let Some((profile, reading)) = &dates {
            profile.report(name, reading, &habits, &scanned, findings);
            field.data_type = reading.data_type.clone();
        }
        readings.push(dates.map(|(_, reading)| reading));
    }
    let fields = stored
        .iter()
        .zip(&names)
        .map(|(field, name)| Field { name: name.clone(), ..field.clone() })
        .collect();
    let scalars = Scalars::for_reading(&Options::default(), &run.context.settings)?;
    let conversion = Conversion {
        records,
        stored,
        readings,
        converter: Converter { scalars, keeps_source: true, empty_is_null: true },
    };
    findings.program = program::program(&summary, &conversion, &names, &holders, &scanned, findings);
    load::load(
        scanned,
        fields,
        Box::new(move |text, columns| conversion.columns(text, columns)),
        run,
        findings,
    )
}
