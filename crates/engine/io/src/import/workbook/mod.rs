//! Workbooks. A sheet is written out as delimited text, so that titles, headers and types are found the same way.

mod formatting;
mod html;
mod markup;
mod sheet;

pub use html::looks_like_markup;

use super::table::sniff::{Row, SAMPLE_ROWS, sample, syntax};
use super::text::Text;
use super::unpack::{Member, no_such_part, unreadable};
use super::{Findings, layout};
use crate::formats::csv::tokens::Syntax;
use crate::limits::{MAX_BYTES, too_large};
use calamine::{Reader, SheetVisible, open_workbook_auto_from_rs};
use etincelle_plan::Result;
use etincelle_protocol::files::{Change, Dialect};
use etincelle_protocol::warnings::Warning;
use sheet::Sheet;
use std::io::Cursor;

/// What sheets that present a workbook are named, in English and in French.
const COVERS: &str = "cover readme read about notes info infos information informations instructions contents toc \
    metadata documentation legend garde sommaire lisez lisezmoi présentation presentation propos notice légende métadonnées";

pub fn sheet_syntax() -> Syntax {
    syntax("\t", Some(b'"'), Some(b'"'))
}

/// How much a sheet looks like the table that its author sees.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    Empty,
    Hidden,
    Text,
    Cover,
    /// A few labels and their values, perhaps.
    Slight,
    Table,
}

fn rank(sheet: &Sheet, is_hidden: bool, is_first_edition: bool) -> Rank {
    let is_grid = sheet.cells.height() > 1 && sheet.cells.width() > 1;
    match () {
        _ if sheet.cells.is_empty() => return Rank::Empty,
        _ if is_first_edition => return if is_grid { Rank::Table } else { Rank::Text },
        _ if is_hidden => return Rank::Hidden,
        _ => {}
    }
    let rows = sample(sheet.text(SAMPLE_ROWS, false, false).trim_start_matches('\n'), &sheet_syntax());
    let found = layout::find(&rows, &Dialect::default());
    let data: Vec<_> = rows.iter().skip(found.start + found.levels).filter(|row| !row.is_blank()).collect();
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let (records, widest) =
        (data.iter().filter(|row| filled(row) > 1).count(), data.iter().map(|row| filled(row)).max());
    let name = sheet.name.to_lowercase();
    let is_cover =
        name.split(|c: char| !c.is_alphabetic()).any(|word| COVERS.split(' ').any(|own| own == word));
    // In French, `Notes` are also marks.
    let is_measured =
        found.is_firm && data.iter().any(|row| row.cells.iter().any(|cell| super::cells::is_typed(cell)));
    match () {
        _ if !(is_grid || is_measured && data.len() > 2) => Rank::Text,
        _ if is_cover && !(is_measured && records > 2) || is_grid && records * 2 <= data.len() => Rank::Cover,
        _ if !is_measured && widest <= Some(2) && records <= 12 || !is_grid => Rank::Slight,
        _ => Rank::Table,
    }
}

/// The sheet that was asked for, or else the first of those that look most like a table.
fn choose(
    file: &str,
    listed: &[(String, bool)],
    mut read: impl FnMut(&str) -> Result<Sheet>,
    findings: &mut Findings,
) -> Result<Sheet> {
    let names: Vec<_> = listed.iter().map(|(name, _)| name.clone()).collect();
    let asked = findings.asked.part.clone();
    if let Some(part) = asked.as_ref().filter(|part| !names.contains(part)) {
        return Err(no_such_part(part, &names));
    }
    let (mut best, mut passed) = ((Rank::Empty, None::<Sheet>), None);
    for (name, is_hidden) in
        listed.iter().filter(|(name, _)| asked.as_ref().is_none_or(|asked| asked == name))
    {
        let sheet = read(name)?;
        let rank = rank(&sheet, *is_hidden, findings.asked.is_first_edition());
        if rank > best.0 {
            passed = best.1.map(|sheet| sheet.name).filter(|_| best.0 >= Rank::Cover);
            best = (rank, Some(sheet));
        }
        if rank == Rank::Table {
            break;
        }
    }
    let sheet = best.1.ok_or_else(|| unreadable(file, "the sheet is empty"))?;
    if asked.is_none() && names.len() > 1 {
        let others = names.iter().filter(|own| **own != sheet.name).cloned().collect();
        findings.warn(Warning::LeftOut { read: sheet.name.clone(), others });
        let next = listed
            .iter()
            .skip_while(|(name, _)| *name != sheet.name)
            .skip(1)
            .find(|(_, is_hidden)| !is_hidden);
        if let Some(other) =
            passed.or(next.map(|(name, _)| name.clone())).filter(|_| findings.parts.is_empty())
        {
            findings.offer(Change::Part(other));
        }
    }
    if findings.parts.is_empty() {
        (findings.parts, findings.detected.part) = (names, Some(sheet.name.clone()));
    }
    Ok(sheet)
}

pub fn sheet(member: &Member, findings: &mut Findings) -> Result<Text> {
    let bytes = &member.bytes[..];
    let unpacked = zip::ZipArchive::new(Cursor::new(bytes)).ok().and_then(|zip| zip.decompressed_size());
    if unpacked.is_some_and(|size| size > MAX_BYTES as u128) {
        return Err(too_large(&member.name));
    }
    let failed = |cause| unreadable(&member.name, format!("the workbook is damaged or protected ({cause})"));
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(failed)?;
    let sheets = workbook.sheets_metadata().iter();
    let listed: Vec<_> =
        sheets.map(|sheet| (sheet.name.clone(), sheet.visible != SheetVisible::Visible)).collect();
    let read =
        |name: &str| Ok(Sheet { name: name.into(), cells: workbook.worksheet_range(name).map_err(failed)? });
    let mut sheet = choose(&member.name, &listed, read, findings)?;
    let is_first_edition = findings.asked.is_first_edition();
    if !is_first_edition {
        formatting::apply(&mut workbook, bytes, &mut sheet);
        findings.sheet_codes.get_or_insert_default().extend(sheet.code_columns());
    }
    // Stored numbers are written with the mark of those typed as text, so that one mark reads both.
    let comma =
        *findings.asked.decimal_comma.get_or_insert_with(|| !is_first_edition && sheet.has_decimal_commas());
    Ok(Text::new(
        member.name.clone(),
        sheet.text(usize::MAX, comma && !is_first_edition, is_first_edition).into(),
    ))
}

pub fn markup_table(mut text: Text, findings: &mut Findings) -> Result<Text> {
    text.load()?;
    let mut sheets = html::sheets(&text.name, &text.charset.decode(&text.bytes[text.body.clone()]))?;
    // Pages are laid out with small tables.
    sheets.sort_by_key(|sheet| {
        std::cmp::Reverse(if sheet.name.starts_with("Table ") { sheet.cells.used_cells().count() } else { 0 })
    });
    let listed: Vec<_> = sheets.iter().map(|sheet| (sheet.name.clone(), false)).collect();
    let read = |name: &str| {
        let at = sheets.iter().position(|sheet| sheet.name == name).ok_or_else(|| no_such_part(name, &[]))?;
        Ok(sheets.remove(at))
    };
    let sheet = choose(&text.name, &listed, read, findings)?;
    let has_numbers = sheet.cells.used_cells().any(|(.., data)| matches!(data, calamine::Data::Float(_)));
    let comma =
        has_numbers && *findings.asked.decimal_comma.get_or_insert_with(|| sheet.has_decimal_commas());
    Ok(Text::new(text.name, sheet.text(usize::MAX, comma, false).into()))
}
