//! Finds the records in a JSON file: on its lines, in an array, or under a key.

use super::LENIENT;
use crate::formats::json::syntax::{Kind, Node, Parser, SyntaxError};
use crate::import::Findings;
use crate::import::text::Text;
use crate::import::unpack::no_such_part;
use crate::import::warning::Warning;
use crate::text::charset::Charset;
use crate::text::lines::{count_breaks, numbered_lines};
use etincelle_plan::{Error, Position, Result};
use std::ops::Range;

/// An object is parsed whole to find its records, which takes several times its size.
const LARGEST_OBJECT: usize = 300 << 20;

/// Whether text begins as an object or an array does, rather than as `[2024-01-31] started`.
pub fn looks_like_json(head: &str) -> bool {
    let mut parser = Parser::new(LENIENT);
    let start = parser.skip_space(head.as_bytes(), 0);
    let first_line_end = crate::text::lines::line_end(head.as_bytes(), start).0;
    head[start..].starts_with(['{', '['])
        && match parser.parse(head, start).map(|node| node.map_or(start, |node| node.range().end)) {
            Ok(end) => matches!(
                head[end..].trim_start_matches([' ', '\t', ',']).chars().next(),
                None | Some('\n' | '\r' | '{' | '[')
            ),
            Err(error) => {
                error.at >= first_line_end
                    || error.is_too_deep()
                    || head[start..].trim_start_matches(['[', '{', ' ']).starts_with('"')
            }
        }
}

/// Whether most of the first lines are whole values.
pub fn has_lines(text: &Text) -> bool {
    let (head, mut parser) = (text.head(), Parser::new(LENIENT));
    let lines: Vec<_> = numbered_lines(&head)
        .map(|(_, line)| line.trim())
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
        .take(20)
        .collect();
    let mut is_whole =
        |line: &str| line.starts_with(['{', '[']) && matches!(parser.parse(line, 0), Ok(Some(_)));
    let Some(first) = lines.first() else { return false };
    if is_whole(first) {
        let rest = text.at_hand()[text.body.start..].get(head.len()..).unwrap_or_default();
        return lines.len() > 1 || !rest.trim_ascii().is_empty();
    }
    let opens_document = first.starts_with('[') || first.ends_with(['{', '[']);
    !opens_document
        && lines.iter().filter(|line| !line.ends_with(',') && is_whole(line)).count() * 2 >= lines.len()
}

pub fn syntax_error(name: &str, expected: &str, (line, column): (usize, usize)) -> Error {
    let message = format!("{name} is not valid JSON: expected {expected} on line {line}.");
    let position = Position { line: line as u32, column: column as u32, length: 1 };
    Error::runtime("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", message).at(position).with("path", name)
}

fn error_at(name: &str, whole: &str, error: SyntaxError) -> Error {
    let before = whole.get(..error.at).unwrap_or(whole);
    let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1;
    syntax_error(name, error.expected, (count_breaks(before.as_bytes()) + 1, column))
}

/// The arrays of objects in an object, each with its dotted key and its length.
fn lists(node: Node, path: &str, found: &mut Vec<(String, Range<usize>, usize)>) {
    for (name, value) in node.entries() {
        let path = if path.is_empty() { name.into() } else { format!("{path}.{name}") };
        match value.kind() {
            Kind::Object => lists(value, &path, found),
            Kind::Array if value.items().next().is_some_and(|first| first.kind() == Kind::Object) => {
                found.push((path, value.range(), value.items().count()));
            }
            _ => {}
        }
    }
}

/// Where the records of a file without lines are.
#[derive(PartialEq)]
pub enum Holder {
    /// They are the items of an array, or there is only one.
    Root,
    /// Under these keys, joined with dots.
    Key(String),
    /// They stand one after another.
    Nothing,
}

/// Narrows the body of a text to a run of values, with or without commas between them.
pub fn narrow(text: &mut Text, findings: &mut Findings) -> Result<Holder> {
    text.load()?;
    if text.charset != Charset::UTF8 || str::from_utf8(&text.bytes).is_err() {
        findings.spark_path = None;
        let decoded = text.charset.decode(&text.bytes[text.body.clone()]).into_owned();
        *text = Text::new(std::mem::take(&mut text.name), decoded.into());
    }
    let whole = str::from_utf8(&text.bytes[..text.body.end]).map_err(Error::internal)?;
    let mut parser = Parser::new(LENIENT);
    let start = parser.skip_space(whole.as_bytes(), text.body.start);
    if whole[start..].starts_with('[') && whole.trim_end().ends_with(']') {
        text.body = start + 1..whole.trim_end().len() - 1;
        return Ok(Holder::Root);
    }
    if text.body.len() > LARGEST_OBJECT {
        let reason =
            "it is not a whole array, and too large to search for its records. Save it as one object a line";
        return Err(crate::import::unpack::unreadable(&text.name, reason));
    }
    let Some(root) = parser.parse(whole, start).map_err(|error| error_at(&text.name, whole, error))? else {
        return Ok(Holder::Nothing);
    };
    if root.kind() != Kind::Object || !whole[root.range().end..].trim().is_empty() {
        return Ok(Holder::Nothing);
    }
    let mut found = Vec::new();
    lists(root, "", &mut found);
    let keys: Vec<_> = found.iter().map(|(key, ..)| key.clone()).collect();
    let chosen = match findings.asked.part.as_deref() {
        Some("") => None,
        Some(part) => {
            Some(found.iter().find(|(key, ..)| key == part).ok_or_else(|| no_such_part(part, &keys))?)
        }
        None => found.iter().max_by_key(|(_, range, count)| (*count, range.len())),
    };
    let holder = chosen.map_or(Holder::Root, |(key, ..)| Holder::Key(key.clone()));
    if root.entries().any(|(name, _)| name.contains('.')) && holder != Holder::Root {
        findings.spark_path = None;
    }
    if let Some((key, range, _)) = chosen {
        let is_above = |name: &str| key == name || key.starts_with(&format!("{name}."));
        let mut others: Vec<String> =
            root.entries().map(|(name, _)| name.into_owned()).filter(|name| !is_above(name)).collect();
        others.extend(keys.iter().filter(|other| *other != key && other.contains('.')).cloned());
        if !others.is_empty() && findings.asked.part.is_none() {
            findings.warn(Warning::LeftOut { read: key.clone(), others });
        }
        findings.detected.part.get_or_insert(key.clone());
        text.body = range.start + 1..range.end - 1;
    }
    if findings.parts.is_empty() {
        findings.parts = keys;
    }
    Ok(holder)
}
