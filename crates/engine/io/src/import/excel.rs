//! Workbooks. A sheet is written out as delimited text, so that titles, headers and types are found the same way.

use super::Findings;
use super::table::sniff::syntax;
use super::text::Text;
use super::unpack::{Member, no_such_part, unreadable};
use super::warning::Warning;
use crate::formats::csv::tokens::Syntax;
use crate::limits::{MAX_BYTES, too_large};
use calamine::{Data, Reader, open_workbook_auto_from_rs};
use etincelle_plan::Result;
use std::io::Cursor;

pub fn sheet_syntax() -> Syntax {
    syntax("\t", Some(b'"'), Some(b'"'))
}

fn cell(data: &Data) -> String {
    match data {
        Data::String(text) => format!("\"{}\"", text.trim().replace('"', "\"\"")),
        // A spreadsheet shows 15 digits, which hides the errors of binary fractions.
        Data::Float(number) => match format!("{number:.14e}").parse::<f64>().unwrap_or(*number) {
            huge if huge.abs() >= 1e15 => format!("{huge:e}"),
            shown => shown.to_string(),
        },
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => {
            let seconds = (moment.as_f64().abs() * 86_400.0).round() as u64;
            let sign = if moment.as_f64() < 0.0 { "-" } else { "" };
            format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        Data::DateTime(moment) => match moment.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, milli) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
            }
        },
        other => other.to_string(),
    }
}

/// The sheet that was asked for, or else the first that holds a table.
pub fn sheet(member: &Member, findings: &mut Findings) -> Result<Text> {
    let unpacked =
        zip::ZipArchive::new(Cursor::new(&member.bytes[..])).ok().and_then(|zip| zip.decompressed_size());
    if unpacked.is_some_and(|size| size > MAX_BYTES as u128) {
        return Err(too_large(&member.name));
    }
    let failed = |cause| unreadable(&member.name, format!("the workbook is damaged or protected ({cause})"));
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(&member.bytes[..])).map_err(failed)?;
    let names = workbook.sheet_names();
    let asked = findings.asked.part.as_ref();
    if let Some(part) = asked.filter(|part| !names.contains(part)) {
        return Err(no_such_part(part, &names));
    }
    let mut best = None;
    for name in names.iter().filter(|name| asked.is_none_or(|asked| asked == *name)) {
        let range = workbook.worksheet_range(name).map_err(failed)?;
        let is_table = range.height() > 1 && range.width() > 1;
        if is_table || best.is_none() && !range.is_empty() {
            best = Some((name.clone(), range));
        }
        if is_table {
            break;
        }
    }
    let (name, range) = best.ok_or_else(|| unreadable(&member.name, "the sheet is empty"))?;
    if asked.is_none() && names.len() > 1 {
        findings.warn(Warning::LeftOut {
            read: name.clone(),
            others: names.iter().filter(|own| **own != name).cloned().collect(),
        });
    }
    if findings.parts.is_empty() {
        (findings.parts, findings.detected.part) = (names, Some(name));
    }
    // Blank lines stand for the rows above the first cell, so that lines are numbered as rows are.
    let mut text = "\n".repeat(range.start().map_or(0, |(row, _)| row as usize));
    for row in range.rows() {
        if row.iter().any(|data| *data != Data::Empty) {
            text += &row.iter().map(cell).collect::<Vec<_>>().join("\t");
        }
        text.push('\n');
    }
    Ok(Text::new(member.name.clone(), text.into()))
}
