//! Finds the records in a JSON file: on its lines, in an array, or under a key.

use super::LENIENT;
use super::reshape::{self, Records, Shape};
use crate::formats::json::syntax::{Kind, Node, Parser, SyntaxError};
use crate::import::Findings;
use crate::import::text::Text;
use crate::import::unpack::no_such_part;
use crate::text::charset::Charset;
use crate::text::lines::{count_breaks, numbered_lines};
use etincelle_plan::{Error, Position, Result};
use etincelle_protocol::files::{Change, Dialect};
use etincelle_protocol::warnings::Warning;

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

/// A part of an object that could be its table.
struct Part<'a> {
    /// Dotted, and empty for the whole.
    key: String,
    node: Node<'a>,
    /// None for an array of objects.
    shape: Option<Shape<'a>>,
    rows: usize,
}

impl Part<'_> {
    /// Whether it is named as descriptions of a table are.
    fn describes(&self) -> bool {
        let names = ["schema", "fields", "columns", "meta", "metadata", "links", "_links"];
        self.key.split('.').any(|name| names.contains(&name))
    }
}

struct Search<'a, 'b> {
    asked: &'b Dialect,
    /// Of the whole object.
    size: usize,
    found: Vec<Part<'a>>,
}

impl<'a> Search<'a, '_> {
    fn visit(&mut self, node: Node<'a>, holder: Option<Node<'a>>, key: String) {
        let is_list = node.kind() == Kind::Array
            && node.items().next().is_some_and(|first| first.kind() == Kind::Object);
        if is_list {
            return self.found.push(Part { key, node, shape: None, rows: node.items().count() });
        }
        // A small part of another shape is more likely a field of one record.
        let is_main = !self.asked.is_first_edition() && node.range().len() * 4 > self.size;
        let shape = is_main.then(|| reshape::shape(node, holder, self.asked)).flatten();
        let rows = shape.map_or(0, |shape| shape.rows(node));
        if shape.is_some() && (rows > 2 || matches!(shape, Some(Shape::Rows { .. })) || holder.is_none()) {
            self.found.push(Part { key: key.clone(), node, shape, rows });
        }
        if node.kind() == Kind::Object && rows <= 2 {
            for (name, value) in node.entries() {
                self.visit(
                    value,
                    Some(node),
                    if key.is_empty() { name.into() } else { format!("{key}.{name}") },
                );
            }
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
    /// They were written again. These columns come first.
    Reshaped(Vec<String>),
}

fn rewrite(text: &mut Text, records: Records, findings: &mut Findings) -> Holder {
    (findings.spark_path, findings.detected.header) = (None, records.header);
    match &records.doubt {
        Some(Change::Header(other)) => findings.warn(Warning::HeaderDoubt { has_header: !other }),
        Some(Change::ByColumn(other)) => findings.warn(Warning::JsonKeys { by_column: !other }),
        _ => {}
    }
    records.doubt.into_iter().for_each(|change| findings.offer(change));
    *text = Text::new(std::mem::take(&mut text.name), records.text.into());
    Holder::Reshaped(records.names)
}

/// The records of an array that holds arrays, which shows among its first items.
fn nested_records(whole: &str, start: usize, findings: &mut Findings) -> Option<Records> {
    let (mut parser, bytes) = (Parser::new(LENIENT), whole.as_bytes());
    let first = parser.skip_space(bytes, start + 1);
    let second = parser.skip_value(bytes, first).ok().map(|end| parser.skip_comma(bytes, end))?;
    [first, parser.skip_space(bytes, second)].iter().find(|at| bytes.get(**at) == Some(&b'['))?;
    let root = parser.parse(whole, start).ok()?.filter(|root| whole[root.range().end..].trim().is_empty())?;
    let shape = reshape::shape(root, None, &findings.asked)?;
    let places = |kind| {
        root.items().enumerate().filter(move |(_, item)| item.kind() == kind).map(|(at, _)| format!("[{at}]"))
    };
    let others: Vec<_> = places(Kind::Object).collect();
    if !others.is_empty() {
        findings.warn(Warning::LeftOut { read: places(Kind::Array).collect::<Vec<_>>().join(", "), others });
    }
    Some(Records::new(root, shape, &findings.asked))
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
        let may_reshape = !findings.asked.is_first_edition() && text.body.len() <= LARGEST_OBJECT;
        if let Some(records) = may_reshape.then(|| nested_records(whole, start, findings)).flatten() {
            return Ok(rewrite(text, records, findings));
        }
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
    let asked = findings.asked.clone();
    let mut search = Search { asked: &asked, size: root.range().len(), found: Vec::new() };
    search.visit(root, None, String::new());
    let found = search.found;
    let keys: Vec<_> =
        found.iter().filter(|part| !is_whole(part, root)).map(|part| part.key.clone()).collect();
    let chosen = match asked.part.as_deref() {
        Some("") => None,
        Some(key) => Some(found.iter().find(|part| part.key == key).ok_or_else(|| no_such_part(key, &keys))?),
        None => found.iter().max_by_key(|part| {
            (asked.is_first_edition() || !part.describes(), part.rows, part.node.range().len())
        }),
    };
    if findings.parts.is_empty() {
        findings.parts.clone_from(&keys);
    }
    let Some(part @ Part { key, node, shape, rows }) = chosen else { return Ok(Holder::Root) };
    if root.entries().any(|(name, _)| name.contains('.')) {
        findings.spark_path = None;
    }
    if !is_whole(part, root) {
        let is_used = |name: &str, value: Node| {
            key == name
                || key.starts_with(&format!("{name}."))
                || shape.is_some_and(|shape| shape.uses(value))
        };
        let unused = root.entries().filter(|(name, value)| !is_used(name, *value));
        let mut others: Vec<String> = unused.map(|(name, _)| name.into_owned()).collect();
        others.extend(keys.iter().filter(|other| *other != key && other.contains('.')).cloned());
        if !others.is_empty() && asked.part.is_none() {
            findings.warn(Warning::LeftOut { read: key.clone(), others });
        }
        findings.detected.part.get_or_insert(key.clone());
    }
    let Some(shape) = shape else {
        text.body = node.range().start + 1..node.range().end - 1;
        return Ok(Holder::Key(key.clone()));
    };
    if *rows <= 3 && asked.part.is_none() && findings.detected.part.as_ref().is_none_or(|part| part == key) {
        findings.offer(Change::Part(String::new()));
    }
    let records = Records::new(*node, *shape, &asked);
    Ok(rewrite(text, records, findings))
}

fn is_whole(part: &Part, root: Node) -> bool {
    part.node.range() == root.range()
}
