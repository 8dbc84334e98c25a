//! Imports delimited text. Workbooks and fixed-width files are turned into it first.

pub mod codes;
pub mod exact;
mod files;
mod first_edition;
mod grid;
mod marks;
mod notes;
mod program;
mod rows;
pub mod sniff;
mod top;

pub use files::order_of;

use super::cells::{Habits, Profile, Reading};
use super::piece::{Piece, Scanned};
use super::place::Tally;
use super::scan::{Survey, scan};
use super::text::Text;
use super::{Findings, Run, load};
use crate::formats::csv::tokens::Syntax;
use crate::limits::{MAX_COLUMNS, too_many_columns};
use crate::options::Options;
use crate::text::scalars::Scalars;
use etincelle_columnar::Source;
use etincelle_plan::{DataType, Field, Result};
use etincelle_protocol::files::{Change, Dialect};
use etincelle_protocol::warnings::Warning;
use grid::Grid;
use notes::Notes;
use rows::{Summary, Table};
use std::sync::Arc;

/// Finds what stands around the data of each file, and keeps those that have the columns of the largest.
fn take_tops(
    mut texts: Vec<Text>,
    syntax: Syntax,
    scalars: Scalars,
    findings: &mut Findings,
) -> Result<(Vec<Text>, Table)> {
    let tops =
        texts.iter_mut().map(|text| top::take(text, &syntax, &findings.asked)).collect::<Result<_>>()?;
    let (texts, top) = files::keep_alike(texts, tops, &syntax, findings)?;
    top.report(findings);
    let top::Top { header, names, width, layout, .. } = top;
    let is_weighed = !findings.asked.is_first_edition();
    let notes = Notes { typed: layout.typed, width };
    let notes = (is_weighed && findings.asked.notes != Some(false)).then_some(notes);

    let head = texts.iter().max_by_key(|text| text.size()).map(Text::head).unwrap_or_default();
    let rows = sniff::sample(&head, &syntax);
    let evidence = |at: usize| match &findings.sheet_codes {
        Some(known) if known.contains(&at) => codes::ENOUGH,
        known => codes::evidence(names.get(at).map_or("", String::as_str), &rows, at, known.is_some()),
    };
    let codes = (0..width).filter(|_| is_weighed).map(evidence).collect();
    Ok((texts, Table { syntax, header, names, notes, codes, width, readings: Vec::new(), scalars }))
}

fn warn_of_rows(summary: &Summary, scanned: &Scanned, findings: &mut Findings) {
    let kinds: [(_, fn(_) -> _); 7] = [
        (&summary.open_quotes, Warning::OpenQuotes),
        (&summary.short, Warning::ShortRows),
        (&summary.long, Warning::LongRows),
        (&summary.empty, Warning::EmptyRows),
        (&summary.headers, Warning::RepeatedHeaders),
        (&summary.notes, Warning::NotesAmong),
        (&summary.total, Warning::TotalRow),
    ];
    kinds
        .into_iter()
        .filter_map(|(tally, warning)| scanned.cases(tally).map(warning))
        .for_each(|warning| findings.warn(warning));
    if summary.notes.count > 0 {
        findings.detected.notes = Some(true);
        findings.offer(Change::Notes(false));
    }
    if summary.total.count > 0 && findings.asked.notes != Some(true) && !findings.asked.is_first_edition() {
        findings.offer(Change::Notes(true));
    }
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
    let header = &table.names;
    let used = profiles.iter().rposition(|profile| !profile.is_empty()).map_or(1, |last| last + 1);
    profiles.resize_with(used.max(header.len()), Profile::default);
    let names =
        findings.name_columns((0..profiles.len()).map(|at| header.get(at).cloned().unwrap_or_default()))?;
    let habits = Habits::new(profiles.iter(), &findings.asked, table.syntax.separator == ";");
    let reading = |(at, (name, profile)): (usize, (&String, &Profile))| {
        let (own, evidence) = (profile.reading(&habits), table.codes.get(at).copied().unwrap_or(0));
        if let Some(forced) = findings.asked.types.get(name) {
            return own.forced(forced);
        }
        if own.data_type != DataType::Double || evidence < codes::ENOUGH - 1 {
            return own;
        }
        let is_text = evidence >= codes::ENOUGH;
        let other = if is_text { DataType::Double } else { DataType::String };
        findings.warn(Warning::Codes { column: name.clone(), is_text });
        findings.offer(Change::Types([(name.clone(), other)].into()));
        if is_text { own.into_codes() } else { own }
    };
    let readings = names.iter().zip(&*profiles).enumerate().map(reading).collect();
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
    let (texts, mut table) = take_tops(texts, syntax, scalars, findings)?;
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
