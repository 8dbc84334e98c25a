//! Imports delimited text. Workbooks and fixed-width files are turned into it first.

mod layout;
mod program;
mod rows;
pub mod sniff;

use super::cells::{Habits, Profile, Reading};
use super::scan::{Scanned, Tally, Text, scan};
use super::warning::Warning;
use super::{Findings, Run, load};
use crate::formats::csv::tokens::{Record, Syntax};
use crate::limits::{MAX_COLUMNS, too_many_columns};
use crate::options::Options;
use crate::text::lines::count_breaks;
use crate::text::scalars::Scalars;
use etincelle_columnar::Source;
use etincelle_plan::{Field, Result};
use etincelle_protocol::files::Dialect;
use layout::Layout;
use rows::{Summary, Table};
use std::sync::Arc;

/// What stands above the data of one file.
struct Top {
    skipped: usize,
    /// The first of the skipped lines that says anything.
    title: Option<String>,
    header: Option<Vec<String>>,
    width: usize,
}

/// Moves the body of a text past its titles and its header.
fn take_top(text: &mut Text, syntax: &Syntax, asked: &Dialect) -> Top {
    let head = text.head().into_owned();
    let skipped = asked.skip_lines.unwrap_or_else(|| {
        let rows = sniff::sample(&head, syntax);
        rows.get(Layout::new(&rows).start()).map_or(0, |row| count_breaks(&head.as_bytes()[..row.start]))
    });
    let titles = crate::text::lines::numbered_lines(&head).take(skipped);
    let title = titles
        .map(|(_, line)| line.replace(&syntax.separator, " ").trim().to_owned())
        .find(|line| !line.is_empty());
    text.skip_lines(skipped);

    let rows = sniff::sample(&text.head(), syntax);
    let first = rows.iter().position(|row| !row.is_blank()).unwrap_or(0);
    let has_header = asked.header.unwrap_or_else(|| Layout::new(&rows).has_header(first));
    let header = rows.get(first).filter(|_| has_header).map(|row| {
        let named = row.cells.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        row.cells[..named].to_vec()
    });
    for _ in 0..if header.is_some() { first + 1 } else { 0 } {
        text.body.start = syntax.skip(&text.bytes[..text.body.end], text.body.start, &mut Record::default());
    }
    let width = header.as_ref().map_or_else(|| sniff::usual_width(&rows).0, Vec::len);
    Top { skipped, title, header, width }
}

/// Keeps the files that have the columns of the largest.
fn take_tops(mut texts: Vec<Text>, syntax: Syntax, findings: &mut Findings) -> (Vec<Text>, Table) {
    let mut tops: Vec<_> = texts.iter_mut().map(|text| take_top(text, &syntax, &findings.asked)).collect();
    let main = (0..texts.len()).max_by_key(|at| texts[*at].bytes.len()).unwrap_or(0);
    let same: Vec<_> = tops
        .iter()
        .map(|top| top.header == tops[main].header && (top.header.is_some() || top.width == tops[main].width))
        .collect();
    let read = texts[main].name.clone();
    let (kept, others): (Vec<_>, Vec<_>) = texts.into_iter().zip(same).partition(|(_, same)| *same);
    if !others.is_empty() {
        findings
            .warn(Warning::LeftOut { read, others: others.into_iter().map(|(text, _)| text.name).collect() });
    }
    let Top { skipped, title, header, width } = tops.swap_remove(main);
    if let Some(title) = title.filter(|_| findings.asked.skip_lines.is_none()) {
        findings.warn(Warning::SkippedLines { count: skipped, first: title.chars().take(60).collect() });
    }
    (findings.detected.skip_lines, findings.detected.header) = (Some(skipped), Some(header.is_some()));
    (kept.into_iter().map(|(text, _)| text).collect(), Table { syntax, header, width })
}

fn warn_of_rows(summary: &Summary, scanned: &Scanned, findings: &mut Findings) {
    let kinds: [(_, fn(_) -> _); 6] = [
        (&summary.open_quotes, Warning::OpenQuotes),
        (&summary.short, Warning::ShortRows),
        (&summary.long, Warning::LongRows),
        (&summary.empty, Warning::EmptyRows),
        (&summary.headers, Warning::RepeatedHeaders),
        (&summary.total, Warning::TotalRow),
    ];
    kinds
        .into_iter()
        .filter_map(|(tally, warning)| scanned.cases(tally).map(warning))
        .for_each(|warning| findings.warn(warning));
}

/// Counts the cells that do not fit the types that the user chose.
fn check_forced(
    table: &Table,
    forced: &[(usize, &Field, &Reading)],
    scalars: &Scalars,
    scanned: &Scanned,
    run: &Run,
    findings: &mut Findings,
) -> Result<()> {
    let groups: Vec<_> = scanned.pieces.chunks(16).collect();
    let found = run.job.stage("Check types", groups.len(), |task| {
        let (mut tallies, mut scratch) = (vec![Tally::default(); forced.len()], String::new());
        for piece in groups[task.partition] {
            let text = piece.text(&scanned.texts);
            table.each(&text, |record, start| {
                for ((at, _, reading), tally) in forced.iter().zip(&mut tallies) {
                    let cell = record.get(&text, *at).map_or("", |(cell, _)| cell);
                    if reading.value(cell, scalars, &mut scratch).is_none() {
                        tally.add(piece.place(start), cell);
                    }
                }
            });
        }
        Ok(tallies)
    })?;
    for (index, (_, field, _)) in forced.iter().enumerate() {
        let mut all = Tally::default();
        found.iter().for_each(|tallies| all.merge(&tallies[index]));
        if let Some(cases) = scanned.cases(&all) {
            findings.warn(Warning::NotConverted {
                column: field.name.clone(),
                data_type: field.data_type.to_string(),
                cases,
            });
        }
    }
    Ok(())
}

pub fn import(
    texts: Vec<Text>,
    syntax: Syntax,
    run: &Run,
    findings: &mut Findings,
) -> Result<Arc<dyn Source>> {
    let (texts, table) = take_tops(texts, syntax, findings);
    if table.width > MAX_COLUMNS {
        return Err(too_many_columns(MAX_COLUMNS));
    }
    let (scanned, summaries) = scan(&table, texts, run.limit, run.job, &run.context.settings)?;
    let mut summary = summaries.into_iter().fold(Summary::default(), Summary::merge);
    warn_of_rows(&summary, &scanned, findings);

    let header = table.header.as_deref().unwrap_or_default();
    let used = summary.profiles.iter().rposition(|profile| !profile.is_empty()).map_or(1, |last| last + 1);
    summary.profiles.resize_with(used.max(header.len()), Profile::default);
    let names = findings
        .name_columns((0..summary.profiles.len()).map(|at| header.get(at).cloned().unwrap_or_default()))?;
    let habits = Habits::new(summary.profiles.iter(), &findings.asked, table.syntax.separator == ";");
    let (mut fields, mut readings) = (Vec::new(), Vec::new());
    for (name, profile) in names.into_iter().zip(&summary.profiles) {
        let reading =
            findings.asked.types.get(&name).into_iter().fold(profile.reading(&habits), Reading::forced);
        profile.report(&name, &reading, &habits, &scanned, findings);
        fields.push(Field::new(name, reading.data_type.clone(), true));
        readings.push(reading);
    }

    let scalars = Scalars::for_reading(&Options::default(), &run.context.settings)?;
    let columns = fields.iter().zip(&readings).enumerate().map(|(at, (field, reading))| (at, field, reading));
    let forced: Vec<_> =
        columns.filter(|(_, field, _)| findings.asked.types.contains_key(&field.name)).collect();
    if !forced.is_empty() {
        check_forced(&table, &forced, &scalars, &scanned, run, findings)?;
    }
    findings.program = program::program(&table, &summary, &scanned.texts, &fields, &readings, findings);
    let convert =
        Box::new(move |text: &str, columns: &[usize]| table.convert(text, columns, &readings, &scalars));
    load::load(scanned, fields, summary.rows, convert, run, findings)
}
