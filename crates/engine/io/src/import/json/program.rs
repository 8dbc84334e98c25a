//! The PySpark that reads a JSON file as the import did.

use super::locate::Holder;
use super::{Conversion, LENIENT, Summary};
use crate::formats::json::syntax::{Leniency, Parser};
use crate::import::Findings;
use crate::import::piece::Scanned;
use crate::import::python::{Program, literal};
use crate::import::text::Text;
use etincelle_plan::{DataType, Field, quote, quote_if_needed};

/// Whether the start of a text gets further with everything allowed than with `strict`.
fn needs_more_than(strict: Leniency, text: &Text) -> bool {
    let start = text.charset.decode(&text.bytes[..text.bytes.len().min(1 << 20)]);
    let reach = |leniency| {
        let (mut parser, mut at) = (Parser::new(leniency), 0);
        loop {
            match parser.parse(start.trim_start_matches('\u{feff}'), at) {
                Ok(Some(node)) => at = node.range().end,
                Ok(None) => return usize::MAX,
                Err(error) => return error.at,
            }
        }
    };
    reach(strict) < reach(LENIENT)
}

/// None where Spark's reader cannot do the same.
pub(super) fn program(
    summary: &Summary,
    conversion: &Conversion,
    names: &[String],
    holders: &[Holder],
    scanned: &Scanned,
    findings: &Findings,
) -> Option<Program> {
    let needs = |strict| scanned.texts.iter().any(|text| needs_more_than(strict, text));
    let is_alike = holders.iter().all(|holder| *holder != Holder::Nothing && *holder == holders[0]);
    let twins = |field: &Field| {
        conversion.stored.iter().filter(|own| own.name.eq_ignore_ascii_case(&field.name)).count()
    };
    let has_twins =
        names.iter().zip(&conversion.stored).any(|(name, field)| *name != field.name && twins(field) > 1);
    if summary.has_bare_values
        || !is_alike
        || has_twins
        || needs(Leniency { trailing_commas: false, ..LENIENT })
    {
        return None;
    }
    let (mut program, has_lines) = (Program::new("json", findings)?, conversion.records.has_lines);
    program.encoding(scanned, findings)?;
    if program.is_wide && has_lines || program.misreads() {
        return None;
    }
    program.flag("multiLine", !has_lines);
    program.flag("allowComments", needs(Leniency { comments: false, ..LENIENT }));
    program.flag("allowUnquotedFieldNames", needs(Leniency { bare_names: false, ..LENIENT }));

    let mut schema = Vec::new();
    for ((name, field), reading) in names.iter().zip(&conversion.stored).zip(&conversion.readings) {
        let stored = quote(&field.name);
        let sql = match reading {
            None => stored,
            Some(own) if own.is_plain(false) => format!("try_cast({stored} AS {})", own.data_type.sql()),
            Some(own) => own.sql(&stored)?,
        };
        program.column(name, sql);
        let data_type = if reading.is_some() { &DataType::String } else { &field.data_type };
        schema.push(format!("{} {}", quote_if_needed(&field.name), data_type.sql()));
    }
    if summary.broken.count > 0 {
        // Without a schema, Spark would add a column for the lines that it drops.
        program.option("mode", "DROPMALFORMED");
        program.option("schema", &schema.join(", "));
    }
    if let Some(Holder::Key(key)) = holders.first() {
        let path: Vec<_> = key.split('.').map(quote).collect();
        program.step(format!("selectExpr({})", literal(&format!("inline({})", path.join(".")))));
    }
    Some(program)
}
