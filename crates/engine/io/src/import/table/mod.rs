//! Imports delimited text. Workbooks and fixed-width files are turned into it first.

mod grid;
mod layout;
mod marks;
mod program;
mod rows;
pub mod sniff;

use super::cells::{Habits, Profile, Reading};
use super::piece::{Piece, Scanned};
use super::place::Tally;
use super::scan::{Survey, scan};
use super::text::Text;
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
use grid::Grid;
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
        text.body.start = syntax.skip(text.at_hand(), text.body.start, &mut Record::default());
    }
    let width = header.as_ref().map_or_else(|| sniff::usual_width(&rows).0, Vec::len);
    Top { skipped, title, header, width }
}

/// Keeps the files that have the columns of the largest.
fn take_tops(
    mut texts: Vec<Text>,
    syntax: Syntax,
    scalars: Scalars,
    findings: &mut Findings,
) -> (Vec<Text>, Table) {
    let mut tops: Vec<_> = texts.iter_mut().map(|text| take_top(text, &syntax, &findings.asked)).collect();
    let main = (0..texts.len()).max_by_key(|at| texts[*at].size()).unwrap_or(0);
    let same: Vec<_> = tops
        .iter()
        .map(|top| top.header == tops[main].header && (top.header.is_some() || top.width == tops[main].width))
        .collect();
    let read = texts[main].name.clone();
    let (kept, others): (Vec<_>, Vec<_>) = texts.into_iter().zip(same).partition(|(_, same)| *same);
    if !others.is_empty() {
        findings.spark_path = None;
        findings
            .warn(Warning::LeftOut { read, others: others.into_iter().map(|(text, _)| text.name).collect() });
    }
    let Top { skipped, title, header, width } = tops.swap_remove(main);
    if let Some(title) = title.filter(|_| findings.asked.skip_lines.is_none()) {
        findings.warn(Warning::SkippedLines { count: skipped, first: title.chars().take(60).collect() });
    }
    (findings.detected.skip_lines, findings.detected.header) = (Some(skipped), Some(header.is_some()));
    (
        kept.into_iter().map(|(text, _)| text).collect(),
        Table { syntax, header, width, readings: Vec::new(), scalars },
    )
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
    scanned: &Scanned,
    run: &Run,
    findings: &mut Findings,
) -> Result<()> {
    let groups: Vec<_> = scanned.pieces.chunks(16).collect();
    let found = run.job.stage("Check types", groups.len(), |task| {
        let (mut tallies, mut scratch) = (vec![Tally::default(); forced.len()], String::new());
        for piece in groups[task.partition] {
            task.check_cancelled()?;
            scanned.with_text(piece, |text| {
                let (grid, rows) = table.data(text);
                for ((at, _, reading), tally) in forced.iter().zip(&mut tallies) {
                    for row in &rows {
                        let cell = grid.words(text, row, *at);
                        if reading.value(cell, &table.scalars, &mut scratch).is_none() {
                            tally.add(piece.place(row.start), cell);
                        }
                    }
                }
            })?;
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

/// The name and the reading of each column, and the habits that settled what they left open.
fn decide(
    table: &Table,
    profiles: &mut Vec<Profile>,
    findings: &mut Findings,
) -> Result<(Vec<String>, Vec<Reading>, Habits)> {
    let header = table.header.as_deref().unwrap_or_default();
    let used = profiles.iter().rposition(|profile| !profile.is_empty()).map_or(1, |last| last + 1);
    profiles.resize_with(used.max(header.len()), Profile::default);
    let names =
        findings.name_columns((0..profiles.len()).map(|at| header.get(at).cloned().unwrap_or_default()))?;
    let habits = Habits::new(profiles.iter(), &findings.asked, table.syntax.separator == ";");
    let reading = |(name, profile): (&String, &Profile)| {
        findings.asked.types.get(name).into_iter().fold(profile.reading(&habits), Reading::forced)
    };
    let readings = names.iter().zip(&*profiles).map(reading).collect();
    Ok((names, readings, habits))
}

/// The readings that the first lines call for.
fn guess(table: &Table, texts: &[Text], asked: &Dialect) -> Result<Vec<Reading>> {
    let head = texts.iter().max_by_key(|text| text.size()).map(Text::head).unwrap_or_default();
    let (mut summary, mut grid) = (Summary::default(), Grid::default());
    table.cut(head.as_bytes(), head.len(), &mut grid);
    table.look(&mut summary, &head, &Piece::default(), &mut grid)?;
    Ok(decide(table, &mut summary.profiles, &mut Findings { asked: asked.clone(), ..Findings::default() })?.1)
}

pub fn import(
    texts: Vec<Text>,
    syntax: Syntax,
    run: &Run,
    findings: &mut Findings,
) -> Result<Arc<dyn Source>> {
    let scalars = Scalars::for_reading(&Options::default(), &run.context.settings)?;
    let (texts, mut table) = take_tops(texts, syntax, scalars, findings);
    if table.width > MAX_COLUMNS {
        return Err(too_many_columns(MAX_COLUMNS));
    }
    table.readings = guess(&table, &texts, &findings.asked)?;
    let (mut scanned, summaries) = scan(&table, texts, run)?;
    let mut summary = summaries.into_iter().fold(Summary::default(), Summary::merge);
    warn_of_rows(&summary, &scanned, findings);

    let (names, readings, habits) = decide(&table, &mut summary.profiles, findings)?;
    let guesses = std::mem::replace(&mut table.readings, readings);
    let (mut fields, mut doubtful) = (Vec::new(), Vec::new());
    for (at, (name, reading)) in names.into_iter().zip(&table.readings).enumerate() {
        let was_guessed = guesses.get(at).is_some_and(|guess| reading.agrees_with(guess));
        if !was_guessed {
            scanned
                .pieces
                .iter_mut()
                .filter_map(|piece| piece.kept.get_mut(at))
                .for_each(|kept| *kept = None);
        }
        if findings.asked.types.contains_key(&name) && (summary.profiles[at].has_misfits || !was_guessed) {
            doubtful.push(at);
        }
        summary.profiles[at].report(&name, reading, &habits, &scanned, findings);
        fields.push(Field::new(name, reading.data_type.clone(), true));
    }

    let forced: Vec<_> = doubtful.into_iter().map(|at| (at, &fields[at], &table.readings[at])).collect();
    if !forced.is_empty() {
        check_forced(&table, &forced, &scanned, run, findings)?;
    }
    findings.program = program::program(&table, &summary, &scanned, &fields, findings);
    load::load(scanned, fields, Box::new(move |text, columns| table.convert(text, columns)), run, findings)
}
