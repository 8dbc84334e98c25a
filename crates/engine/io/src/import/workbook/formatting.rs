//! What the formatting of a sheet says of its values: merged cells, and digits shown with leading zeros.

use super::markup::{Tag, Token, tokens};
use super::sheet::Sheet;
use crate::limits::MAX_BYTES;
use crate::text::compression::inflate;
use calamine::{Data, Dimensions, Sheets, Xlsx};
use std::io::Cursor;

type File<'a> = Cursor<&'a [u8]>;

/// A whole number under a format such as `00000` or `0#" "##" "##`. None for any other format.
fn padded(number: f64, format: &str) -> Option<String> {
    let pattern = format.rsplit(']').next()?.replace(['"', '\\'], "");
    let places = pattern.matches(['0', '#']).count();
    let is_code = pattern.starts_with('0') && places > 1 && pattern.chars().all(|c| "0# -".contains(c));
    let digits = format!("{number:0places$}");
    let mut next = digits.chars();
    (is_code && number >= 0.0 && number.fract() == 0.0 && digits.len() == places).then(|| {
        pattern.chars().filter_map(|c| if "0#".contains(c) { next.next() } else { Some(c) }).collect()
    })
}

fn pad_xlsx(workbook: &mut Xlsx<File>, sheet: &mut Sheet) -> Option<()> {
    let mut reader = workbook.worksheet_cells_reader(&sheet.name).ok()?;
    let format = |style: &calamine::Style| {
        style
            .number_format
            .as_ref()
            .map(|own| own.format_code.clone())
            .filter(|code| padded(0.0, code).is_some())
    };
    let formats: Vec<_> = reader.styles().iter().map(format).collect();
    formats.iter().flatten().next()?;
    while let Some((row, column, style)) = reader.next_style_id().ok()? {
        if let (Some(Some(format)), Some(Data::Float(number))) =
            (formats.get(style), sheet.cells.get_value((row, column)))
            && let Some(text) = padded(*number, format)
        {
            sheet.cells.set_value((row, column), Data::String(text));
        }
    }
    Some(())
}

/// OpenDocument keeps the text that each cell shows. Gives the merged cells.
fn pad_ods(bytes: &[u8], sheet: &mut Sheet) -> Option<Vec<Dimensions>> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let content = inflate("content.xml", zip.by_name("content.xml").ok()?, MAX_BYTES).ok()?;
    let is_sheet = |token: &Token| matches!(token, Token::Open(tag) if tag.is("table") && tag.attribute("name").is_some_and(|name| name == sheet.name));
    let mut own = tokens(str::from_utf8(&content).ok()?);
    own.find(is_sheet)?;
    let count = |tag: &Tag, name| tag.count(name).unwrap_or(1);
    let (mut rows, mut columns, mut merged) = (0..0u32, 0..0u32, Vec::new());
    for token in own {
        match token {
            Token::Close(tag) if tag.is("table") => break,
            Token::Open(tag) if tag.is("table-row") => {
                (rows, columns) =
                    (rows.end..rows.end.saturating_add(count(&tag, "number-rows-repeated")), 0..0);
            }
            Token::Open(tag) if tag.is("table-cell") || tag.is("covered-table-cell") => {
                columns = columns.end..columns.end.saturating_add(count(&tag, "number-columns-repeated"));
                if let Some(spanned) = tag.count("number-rows-spanned").filter(|spanned| *spanned > 1) {
                    let last = rows.start.saturating_add(spanned - 1);
                    merged.push(Dimensions::new((rows.start, columns.start), (last, columns.start)));
                }
            }
            Token::Text(shown)
                if shown.len() > 1
                    && shown.starts_with('0')
                    && shown.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                let number = Data::Float(shown.parse().ok()?);
                let places = rows.clone().flat_map(|row| columns.clone().map(move |column| (row, column)));
                for place in places {
                    if sheet.cells.get_value(place) != Some(&number) {
                        break;
                    }
                    sheet.cells.set_value(place, Data::String(shown.into()));
                }
            }
            _ => {}
        }
    }
    Some(merged)
}

/// Formatting that cannot be read leaves the values as they are stored.
pub fn apply(workbook: &mut Sheets<File>, bytes: &[u8], sheet: &mut Sheet) {
    let merged = match workbook {
        Sheets::Xlsx(workbook) => {
            pad_xlsx(workbook, sheet);
            workbook.merge_cells_by_sheet_name(&sheet.name).ok()
        }
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(&sheet.name).ok(),
        Sheets::Xlsb(workbook) => workbook.merge_cells_by_sheet_name(&sheet.name).ok(),
        Sheets::Ods(_) => pad_ods(bytes, sheet),
    };
    sheet.fill_down(&merged.unwrap_or_default());
}
