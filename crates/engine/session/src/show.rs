//! The text that `show()` prints.

use crate::Table;
use etincelle_columnar::display;

const MIN_WIDTH: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub rows: usize,
    /// The widest cell, or 0 for no limit.
    pub truncate: usize,
    pub vertical: bool,
}

/// `table` holds one row more than is shown, if there is one.
pub(crate) fn show(table: &Table, layout: Layout) -> String {
    let names: Vec<_> = table.fields.iter().map(|field| escaped(&field.name)).collect();
    let cells = |row: Vec<_>| {
        let texts =
            row.iter().zip(&table.fields).map(|(value, field)| display(value, &field.data_type, &table.zone));
        texts.map(|text| truncated(escaped(&text), layout.truncate)).collect()
    };
    let mut rows: Vec<Vec<String>> = table.rows().map(cells).collect();
    let more = rows.len() > layout.rows;
    rows.truncate(layout.rows);
    let mut text =
        if layout.vertical { records(&names, &rows) } else { grid(&names, &rows, layout.truncate > 0) };
    if layout.vertical && rows.is_empty() {
        text += "(0 rows)";
    } else if more {
        text += &format!("only showing top {} row{}", layout.rows, if layout.rows == 1 { "" } else { "s" });
    }
    text
}

fn grid(names: &[String], rows: &[Vec<String>], align_right: bool) -> String {
    let column_width = |(index, name)| widest(rows.iter().map(|row| &row[index]).chain([name]));
    let widths: Vec<_> = names.iter().enumerate().map(column_width).collect();
    let rule = format!("+{}+\n", widths.iter().map(|width| "-".repeat(*width)).collect::<Vec<_>>().join("+"));
    let line = |cells: &[String]| {
        let cells: Vec<_> =
            cells.iter().zip(&widths).map(|(cell, width)| padded(cell, *width, align_right)).collect();
        format!("|{}|\n", cells.join("|"))
    };
    format!("{rule}{}{rule}{}{rule}", line(names), rows.iter().map(|row| line(row)).collect::<String>())
}

fn records(names: &[String], rows: &[Vec<String>]) -> String {
    let (name_width, cell_width) = (widest(names), widest(rows.iter().flatten()));
    let mut text = String::new();
    for (index, row) in rows.iter().enumerate() {
        let title = format!("-RECORD {index}");
        text +=
            &format!("{title}{}\n", "-".repeat((name_width + cell_width + 5).saturating_sub(title.len())));
        for (name, cell) in names.iter().zip(row) {
            text += &format!(" {} | {} \n", padded(name, name_width, false), padded(cell, cell_width, false));
        }
    }
    text
}

fn widest<'a>(cells: impl IntoIterator<Item = &'a String>) -> usize {
    cells.into_iter().map(|cell| width(cell)).fold(MIN_WIDTH, usize::max)
}

/// Spark counts UTF-16 units, and East Asian characters twice.
fn width(text: &str) -> usize {
    let is_wide = |c: char| {
        matches!(c, '\u{1100}'..='\u{115F}' | '\u{2E80}'..='\u{A4CF}' | '\u{AC00}'..='\u{D7A3}' | '\u{F900}'..='\u{FAFF}'
            | '\u{FE10}'..='\u{FE19}' | '\u{FE30}'..='\u{FE6F}' | '\u{FF00}'..='\u{FF60}' | '\u{FFE0}'..='\u{FFE6}')
    };
    text.chars().map(|c| c.len_utf16() + usize::from(is_wide(c))).sum()
}

fn padded(text: &str, to: usize, align_right: bool) -> String {
    let padding = " ".repeat(to - width(text));
    if align_right { padding + text } else { format!("{text}{padding}") }
}

fn escaped(text: &str) -> String {
    const ESCAPES: [(char, &str); 7] = [
        ('\n', "\\n"),
        ('\r', "\\r"),
        ('\t', "\\t"),
        ('\x0C', "\\f"),
        ('\x08', "\\b"),
        ('\x0B', "\\v"),
        ('\x07', "\\a"),
    ];
    ESCAPES.iter().fold(text.to_owned(), |text, (control, escape)| text.replace(*control, escape))
}

fn truncated(text: String, limit: usize) -> String {
    let units: Vec<_> = text.encode_utf16().collect();
    if limit == 0 || units.len() <= limit {
        return text;
    }
    let ellipsis = if limit < 4 { "" } else { "..." };
    // Half of a surrogate pair prints as a question mark from the JVM.
    let kept = char::decode_utf16(units[..limit - ellipsis.len()].iter().copied());
    kept.map(|c| c.unwrap_or('?')).collect::<String>() + ellipsis
}
