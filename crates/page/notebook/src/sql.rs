//! The statements of a SQL cell.

use std::ops::Range;

/// Where each statement is, without its semicolon. Comments alone make no statement.
pub fn statements(text: &str) -> Vec<Range<usize>> {
    let (mut all, mut start, mut has_code) = (Vec::new(), 0, false);
    for piece in pieces(text) {
        if &text[piece.clone()] != ";" {
            has_code = true;
            continue;
        }
        all.extend(has_code.then_some(start..piece.start));
        (start, has_code) = (piece.end, false);
    }
    all.extend(has_code.then_some(start..text.len()));
    all
}

/// A statement with blanks for what precedes it, so that its errors have the cell's lines and columns.
pub fn in_place(text: &str, statement: Range<usize>) -> String {
    let blanks = text[..statement.start].chars().map(|c| if c == '\n' { c } else { ' ' });
    blanks.chain(text[statement].chars()).collect()
}

/// The query of a cell that starts with `%sql` or `%%sql`.
pub fn after_magic(source: &str) -> Option<&str> {
    let name = source.trim_start().strip_prefix('%')?.trim_start_matches('%');
    let query = name.strip_prefix("spark").unwrap_or(name).strip_prefix("sql")?;
    (query.is_empty() || query.starts_with(char::is_whitespace)).then(|| query.trim())
}

/// Keywords and names, in lower case and without their backticks.
pub(crate) fn words(text: &str) -> Vec<String> {
    let pieces = pieces(text).into_iter().map(|piece| &text[piece]);
    let words = pieces.filter(|piece| piece.starts_with(|c| c == '`' || is_word(c)));
    words.map(|word| word.trim_matches('`').to_lowercase()).collect()
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Words, quoted texts and single signs. Spaces and comments are left out.
fn pieces(text: &str) -> Vec<Range<usize>> {
    let (mut all, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let until = |end: &str| rest[2..].find(end).map_or(rest.len(), |found| 2 + found + end.len());
        let (length, counts) = match first {
            '-' if rest.starts_with("--") => (until("\n"), false),
            '/' if rest.starts_with("/*") => (until("*/"), false),
            'r' | 'R' if rest[1..].starts_with(['\'', '"']) => (until(&rest[1..2]), true),
            '\'' | '"' | '`' => (quoted_length(rest, first), true),
            _ if is_word(first) => (rest.find(|c| !is_word(c)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), !first.is_whitespace()),
        };
        all.extend(counts.then_some(at..at + length));
        at += length;
    }
    all
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, c)) = characters.next() {
        if c == quote {
            return at + 1;
        }
        if c == '\\' && quote != '`' {
            characters.next();
        }
    }
    text.len()
}
