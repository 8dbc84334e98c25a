//! The PySpark that reads a delimited file as the import did.

use super::rows::{Summary, Table};
use super::sniff::NO_SEPARATOR;
use crate::import::Findings;
use crate::import::cells::Reading;
use crate::import::python::{ReadCall, literal};
use crate::import::scan::Text;
use crate::import::warning::Warning;
use etincelle_plan::{DataType, Field, quote, quote_if_needed};
use etincelle_protocol::files::ImportFormat;

/// None where Spark's reader cannot do the same.
pub fn program(
    table: &Table,
    summary: &Summary,
    texts: &[Text],
    fields: &[Field],
    readings: &[Reading],
    findings: &Findings,
) -> Option<String> {
    let drops_rows = summary.empty.count + summary.headers.count + summary.open_quotes.count > 0;
    let skips = findings.warnings.iter().any(|warning| matches!(warning, Warning::SkippedLines { .. }))
        || findings.asked.skip_lines.is_some_and(|count| count > 0);
    if drops_rows || skips || summary.has_stray_quotes || findings.detected.format != Some(ImportFormat::Csv)
    {
        return None;
    }
    let syntax = &table.syntax;
    let mut call = ReadCall::new("csv", findings)?;
    call.flag("header", table.header.is_some());
    if syntax.separator != "," {
        call.text("sep", if syntax.separator == NO_SEPARATOR { "\t" } else { &syntax.separator });
    }
    let is_wide = call.encoding(texts, findings)?;
    let character = |own: Option<u8>| String::from_iter(own.map(char::from));
    if syntax.quote != Some(b'"') {
        call.text("quote", &character(syntax.quote));
    }
    if summary.has_escapes && syntax.escape != Some(b'\\') {
        call.text("escape", &character(syntax.escape));
    }
    call.flag("multiLine", summary.has_line_breaks || is_wide);
    call.flag("ignoreLeadingWhiteSpace", summary.has_padding);
    call.flag("ignoreTrailingWhiteSpace", summary.has_padding);

    let (mut schema, mut conversions) = (Vec::new(), Vec::new());
    for ((field, reading), profile) in fields.iter().zip(readings).zip(&summary.profiles) {
        let is_plain = reading.is_plain(profile.nulled(reading).count > 0);
        let stored = if is_plain { &field.data_type } else { &DataType::String };
        schema.push(format!("{} {}", quote_if_needed(&field.name), stored.sql()));
        let name = quote(&field.name);
        conversions
            .push((is_plain, if is_plain { name } else { format!("{} AS {name}", reading.sql(&name)?) }));
    }
    call.text("schema", &schema.join(", "));
    if conversions.iter().all(|(is_plain, _)| *is_plain) {
        return Some(call.finish());
    }
    let expressions: Vec<_> = conversions.iter().map(|(_, sql)| literal(sql)).collect();
    Some(format!("{}.selectExpr({})", call.finish(), expressions.join(", ")))
}
