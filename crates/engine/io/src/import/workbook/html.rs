//! The tables of a web page, or of Excel's XML of 2003. Many programs export them under the name `.xls`.

use super::markup::{Tag, Token, tokens, unescape};
use super::sheet::Sheet;
use crate::limits::{MAX_BYTES, MAX_COLUMNS, too_large, too_many_columns};
use calamine::{Cell, Data, Range};
use etincelle_plan::Result;

/// Whether text begins as markup does, and has a table.
pub fn looks_like_markup(head: &str) -> bool {
    let mut tags = tokens(head).filter(|token| !matches!(token, Token::Text(text) if text.trim().is_empty()));
    let opens = |token: &Token, names: &[&str]| matches!(token, Token::Open(tag) if names.iter().any(|name| tag.is(name)));
    head.trim_start().starts_with('<')
        && tags.next().is_some_and(|first| matches!(first, Token::Open(_)))
        && tokens(head).any(|token| opens(&token, &["table"]))
        && tags.any(|token| opens(&token, &["td", "th", "cell"]))
}

#[derive(Default)]
struct Table {
    cells: Vec<Cell<Data>>,
    /// Counted from 1, as is `column`.
    row: u32,
    column: u32,
    /// For each column, the first row that no cell above spans, and the value of that cell.
    spans: Vec<(u32, Data)>,
    open: Option<Open>,
}

struct Open {
    text: String,
    is_number: bool,
    rows: u32,
    columns: u32,
}

impl Table {
    fn is_spanned(&self, column: u32) -> bool {
        self.spans.get(column as usize).is_some_and(|(free, _)| *free > self.row)
    }

    fn close_cell(&mut self) {
        let Some(Open { text, is_number, rows, columns }) = self.open.take() else { return };
        let text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let value = text.parse().ok().filter(|_| is_number).map_or(Data::String(text.clone()), Data::Float);
        let value = if text.trim().is_empty() { Data::Empty } else { value };
        self.cells.push(Cell::new((self.row.saturating_sub(1), self.column), value.clone()));
        let (first, end) = (self.column as usize, (self.column + columns) as usize);
        self.spans.resize(self.spans.len().max(end), (0, Data::Empty));
        self.spans[first..end].fill((self.row.saturating_add(rows), Data::Empty));
        self.spans[first].1 = value;
        self.column += columns;
    }

    fn open_row(&mut self, tag: &Tag) {
        self.close_cell();
        (self.row, self.column) = (tag.count("index").unwrap_or(0).max(self.row.saturating_add(1)), 0);
        let spanning = (0..).zip(&self.spans).filter(|(_, (free, _))| *free > self.row);
        self.cells
            .extend(spanning.map(|(column, (_, value))| Cell::new((self.row - 1, column), value.clone())));
    }

    fn open_cell(&mut self, tag: &Tag) -> Result<()> {
        self.close_cell();
        self.column = self.column.max(tag.count("index").unwrap_or(1).saturating_sub(1));
        while self.is_spanned(self.column) {
            self.column += 1;
        }
        let span = |html, excel| {
            tag.count(html).or(tag.count(excel).map(|more| more.saturating_add(1))).unwrap_or(1).max(1)
        };
        let (rows, columns) = (span("rowspan", "mergedown"), span("colspan", "mergeacross"));
        if self.column.saturating_add(columns) as usize > MAX_COLUMNS {
            return Err(too_many_columns(MAX_COLUMNS));
        }
        self.open = Some(Open { text: String::new(), is_number: false, rows, columns });
        Ok(())
    }

    fn finish(mut self, name: String, file: &str) -> Result<Sheet> {
        self.close_cell();
        if u64::from(self.row) * self.spans.len() as u64 > (MAX_BYTES / size_of::<Data>()) as u64 {
            return Err(too_large(file));
        }
        self.cells.retain(|cell| *cell.get_value() != Data::Empty);
        Ok(Sheet { name, cells: Range::from_sparse(self.cells).map_err(|_| too_large(file))? })
    }
}

pub fn sheets(file: &str, text: &str) -> Result<Vec<Sheet>> {
    let (mut sheets, mut tables, mut name) = (Vec::new(), Vec::<Table>::new(), None);
    let mut finish = |table: Table, name: Option<String>| {
        let name = name.unwrap_or_else(|| format!("Table {}", sheets.len() + 1));
        table.finish(name, file).map(|sheet| sheets.push(sheet))
    };
    for token in tokens(text) {
        match (token, tables.last_mut()) {
            (Token::Open(tag), _) if tag.is("worksheet") => name = tag.attribute("name"),
            (Token::Open(tag), _) if tag.is("table") => tables.push(Table::default()),
            (Token::Close(tag), _) if tag.is("table") => {
                tables.pop().map_or(Ok(()), |table| finish(table, name.take()))?
            }
            (Token::Open(tag), Some(table)) if tag.is("tr") || tag.is("row") => table.open_row(&tag),
            (Token::Open(tag), Some(table)) if tag.is("td") || tag.is("th") || tag.is("cell") => {
                table.open_cell(&tag)?
            }
            (Token::Close(tag), Some(table)) if tag.is("td") || tag.is("th") || tag.is("data") => {
                table.close_cell()
            }
            (token, Some(Table { open: Some(open), .. })) => match token {
                Token::Text(text) => open.text += &unescape(text),
                Token::Verbatim(text) => open.text += text,
                Token::Open(tag) if tag.is("data") => {
                    open.is_number = tag.attribute("type").is_some_and(|own| own == "Number")
                }
                Token::Open(tag) if tag.is("br") || tag.is("p") || tag.is("div") => open.text.push(' '),
                _ => {}
            },
            _ => {}
        }
    }
    tables.into_iter().try_for_each(|table| finish(table, None))?;
    Ok(sheets)
}
