//! What is saved of a cell's results.

use etincelle_plan::Field;
use serde_json::{Map, Value};

/// A cell that prints without end keeps only its latest output.
const KEPT_BYTES: usize = 100_000;
const KEPT_PIECES: usize = 200;
const CELL_CHARACTERS: usize = 200;
const TABLE_COLUMNS: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub enum Output {
    Stream {
        is_error: bool,
        text: String,
    },
    /// A traceback, or a message.
    Error(String),
    /// One value in several forms, by MIME type.
    Data(Map<String, Value>),
}

impl Output {
    pub fn text(text: String) -> Self {
        Self::data("text/plain", text.into())
    }

    pub fn data(mime: &str, value: Value) -> Self {
        Self::Data(Map::from_iter([(mime.to_owned(), value)]))
    }

    /// The first rows of a result, as HTML in which names and values stay text.
    pub fn table(fields: &[Field], rows: &[Vec<Option<String>>], caption: &str) -> Self {
        let heading = |field: &Field| {
            format!(
                "<th>{}<br><small>{}</small></th>",
                escape(&field.name),
                escape(&field.data_type.to_string())
            )
        };
        let value = |value: &Option<String>| match value {
            Some(text) => format!("<td>{}</td>", escape(text)),
            None => "<td><em>NULL</em></td>".to_owned(),
        };
        let row = |row: &Vec<_>| {
            format!("<tr>{}</tr>\n", String::from_iter(row.iter().take(TABLE_COLUMNS).map(value)))
        };
        let html = format!(
            "<p>{}</p>\n<table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table>",
            escape(caption),
            String::from_iter(fields.iter().take(TABLE_COLUMNS).map(heading)),
            String::from_iter(rows.iter().map(row)),
        );
        Self::Data(Map::from_iter([("text/html".into(), html.into()), ("text/plain".into(), caption.into())]))
    }
}

fn escape(text: &str) -> String {
    let mut short: String = text.chars().take(CELL_CHARACTERS).collect();
    if short.len() < text.len() {
        short.push('…');
    }
    short.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// What a cell has printed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Printed {
    /// Text, and whether it went to stderr.
    pub pieces: Vec<(String, bool)>,
    pub is_cut: bool,
}

impl Printed {
    pub fn push(&mut self, text: &str, is_error: bool) {
        match self.pieces.last_mut() {
            Some((last, same)) if *same == is_error => last.push_str(text),
            _ => self.pieces.push((text.to_owned(), is_error)),
        }
        let mut excess =
            self.pieces.iter().map(|(text, _)| text.len()).sum::<usize>().saturating_sub(KEPT_BYTES);
        while excess > 0 || self.pieces.len() > KEPT_PIECES {
            self.is_cut = true;
            let first = &mut self.pieces[0].0;
            if excess > 0 && first.len() > excess {
                first.drain(..first.ceil_char_boundary(excess));
                break;
            }
            excess = excess.saturating_sub(self.pieces.remove(0).0.len());
        }
    }

    pub fn outputs(&self) -> Vec<Output> {
        let cut = self.is_cut.then(|| ("[…]\n".to_owned(), true));
        let pieces = cut.into_iter().chain(self.pieces.iter().cloned());
        pieces.map(|(text, is_error)| Output::Stream { is_error, text }).collect()
    }
}
