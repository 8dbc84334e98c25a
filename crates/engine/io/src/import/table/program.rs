//! The PySpark that reads a delimited or fixed-width file as the import did.

use super::rows::{Summary, Table};
use super::sniff::{NO_SEPARATOR, sample};
use crate::import::Findings;
use crate::import::piece::Scanned;
use crate::import::python::{Program, literal, sql_text};
use crate::import::text::Text;
use crate::text::lines::{count_breaks, numbered_lines};
use etincelle_plan::{DataType, Field, quote, quote_if_needed};

/// How many records Spark finds above the data, header included. It does not count blank lines.
fn records_above(text: &Text, table: &Table, multi_line: bool) -> Option<usize> {
    let above = text.charset.decode(&text.bytes[..text.body.start]);
    let lines = numbered_lines(above.trim_start_matches('\u{feff}'));
    let (blank, written): (Vec<_>, Vec<_>) =
        lines.partition(|(_, line)| line.bytes().all(|byte| byte <= b' '));
    let is_one_record =
        |(_, line): &(usize, &str)| !sample(line, &table.syntax).iter().any(|row| row.has_bad_quotes);
    let is_sure = blank.iter().all(|(_, line)| line.is_empty()) && written.iter().all(is_one_record);
    (is_sure || !multi_line).then_some(written.len())
}

/// Leaves out the rows that hold no data. `cells` has the SQL for each column.
fn drop_rows(program: &mut Program, table: &Table, summary: &Summary, cells: &[String]) {
    if summary.empty.count > 0 {
        program.step(format!("where({})", literal(&format!("concat_ws('', {}) != ''", cells.join(", ")))));
    }
    if let Some(names) = table.header.as_ref().filter(|_| summary.headers.count > 0) {
        let same = names.iter().zip(cells).filter(|(name, _)| !name.is_empty());
        let same: Vec<_> = same.map(|(name, cell)| format!("{cell} <=> {}", sql_text(name))).collect();
        program.step(format!("where({})", literal(&format!("NOT ({})", same.join(" AND ")))));
    }
}

/// None where Spark's reader cannot do the same.
pub fn program(
    table: &Table,
    summary: &Summary,
    scanned: &Scanned,
    fields: &[Field],
    findings: &Findings,
) -> Option<Program> {
    let (syntax, oddities) = (&table.syntax, summary.oddities);
    let columns = || fields.iter().zip(&table.readings).zip(&summary.profiles);
    if summary.open_quotes.count + summary.notes.count > 0 || oddities.stray_quotes {
        return None;
    }
    if let Some(ruler) = &findings.ruler {
        let [text] = &scanned.texts[..] else { return None };
        let (mut program, cells) = ruler.program(count_breaks(&text.bytes[..text.body.start]), findings)?;
        drop_rows(&mut program, table, summary, &cells);
        for (((field, reading), profile), cell) in columns().zip(cells) {
            let sql = match reading.is_plain(profile.nulled(reading).count > 0) {
                true if field.data_type == DataType::String => cell,
                true => format!("try_cast({cell} AS {})", field.data_type.sql()),
                false => reading.sql(&cell)?,
            };
            program.column(&field.name, sql);
        }
        return Some(program);
    }

    let mut program = Program::new("csv", findings)?;
    let multi_line = oddities.line_breaks || findings.detected.encoding.as_deref().is_some_and(is_wide);
    let above = |text| records_above(text, table, multi_line);
    let above = scanned.texts.iter().map(above).collect::<Option<Vec<_>>>()?;
    let has_titles = above.iter().any(|count| *count > usize::from(table.header.is_some()));
    program.flag("header", table.header.is_some() && !has_titles);
    if syntax.separator != "," {
        program.option("sep", if syntax.separator == NO_SEPARATOR { "\t" } else { &syntax.separator });
    }
    program.encoding(scanned, findings)?;
    let character = |own: Option<u8>| String::from_iter(own.map(char::from));
    if syntax.quote != Some(b'"') {
        program.option("quote", &character(syntax.quote));
    }
    if (oddities.escapes || oddities.backslashes) && syntax.escape != Some(b'\\') {
        program.option("escape", &character(syntax.escape));
    }
    program.flag("multiLine", multi_line);
    program.flag("ignoreLeadingWhiteSpace", oddities.padding);
    program.flag("ignoreTrailingWhiteSpace", oddities.padding);
    match above[..] {
        _ if !has_titles => {}
        [count] => program.step(format!("offset({count})")),
        _ => return None,
    }

    let cells: Vec<_> = fields.iter().map(|field| program.decoded(&field.name)).collect();
    drop_rows(&mut program, table, summary, &cells);
    let needs_text = summary.empty.count + summary.headers.count > 0;
    let mut schema = Vec::new();
    for (((field, reading), profile), cell) in columns().zip(cells) {
        let (name, is_text) = (&field.name, field.data_type == DataType::String);
        let (stored, sql) = match reading.is_plain(profile.nulled(reading).count > 0) {
            true if is_text => (&DataType::String, cell),
            true if needs_text => {
                (&DataType::String, format!("try_cast({} AS {})", quote(name), field.data_type.sql()))
            }
            true => (&field.data_type, quote(name)),
            false => (&DataType::String, reading.sql(&cell)?),
        };
        schema.push(format!("{} {}", quote_if_needed(name), stored.sql()));
        program.column(name, sql);
    }
    program.option("schema", &schema.join(", "));
    Some(program)
}

fn is_wide(encoding: &str) -> bool {
    encoding.starts_with("UTF-16") || encoding.starts_with("UTF-32")
}
