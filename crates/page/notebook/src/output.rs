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

/// What a running cell has printed and displayed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Printed {
    /// Each with the name by which a display can be updated.
    pieces: Vec<(Output, Option<String>)>,
    is_cut: bool,
}

impl Printed {
    pub fn push(&mut self, text: &str, is_error: bool) {
        if !matches!(self.pieces.last(), Some((Output::Stream { is_error: same, .. }, _)) if *same == is_error)
        {
            self.pieces.push((Output::Stream { is_error, text: String::new() }, None));
        }
        if let Some((Output::Stream { text: last, .. }, _)) = self.pieces.last_mut() {
            append(last, text);
        }
        self.trim();
    }

    pub fn display(&mut self, forms: Map<String, Value>, name: Option<String>, is_update: bool) {
        let namesakes = self.pieces.iter_mut().filter(|(_, own)| name.is_some() && *own == name);
        namesakes.for_each(|(output, _)| *output = Output::Data(forms.clone()));
        if !is_update {
            self.pieces.push((Output::Data(forms), name));
            self.trim();
        }
    }

    /// Text makes way for text, and so leaves the figures before it.
    fn trim(&mut self) {
        let texts = self.pieces.iter_mut().rev().filter_map(|(output, _)| match output {
            Output::Stream { text, .. } => Some(text),
            _ => None,
        });
        let mut room = KEPT_BYTES;
        for text in texts {
            if text.len() > room {
                text.drain(..text.ceil_char_boundary(text.len() - room));
                self.is_cut = true;
            }
            room -= text.len();
        }
        self.pieces.retain(|(output, _)| !matches!(output, Output::Stream { text, .. } if text.is_empty()));
        let excess = self.pieces.len().saturating_sub(KEPT_PIECES);
        self.is_cut |= self.pieces.drain(..excess).count() > 0;
    }

    pub fn outputs(&self) -> Vec<Output> {
        let cut = self.is_cut.then(|| Output::Stream { is_error: true, text: "[…]\n".into() });
        cut.into_iter().chain(self.pieces.iter().map(|(output, _)| output.clone())).collect()
    }
}

/// Text after a carriage return takes the place of its line, which is how progress bars move.
fn append(printed: &mut String, text: &str) {
    for piece in text.split_inclusive('\r') {
        if printed.ends_with('\r') {
            printed.pop();
            if !piece.starts_with(['\n', '\r']) {
                printed.truncate(printed.rfind('\n').map_or(0, |end| end + 1));
            }
        }
        printed.push_str(piece);
    }
}
