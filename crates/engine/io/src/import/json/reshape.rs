//! Tables that JSON holds otherwise than as an array of objects. They are written again as one.

use crate::formats::json::syntax::{Kind, Node};
use crate::formats::json::writer::write_string;
use crate::import::cells::is_typed;
use crate::import::layout::{self, vocabulary::is_usual_name};
use crate::import::table::sniff::Row;
use etincelle_protocol::files::{Change, Dialect};
use indexmap::{IndexMap, IndexSet};
use std::borrow::Cow;

/// How many rows or keys are looked at to tell a shape.
const SAMPLE: usize = 200;

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    /// `{"a": {"x": 1}, "b": {"x": 2}}`, whose outer keys name either the rows or the columns.
    Grid { by_column: bool, is_close: bool },
    /// `{"x": [1, 2], "y": [3, 4]}`
    Columns,
    /// `[[1, 2], [3, 4]]`, perhaps with the names of its columns and of its rows beside it.
    Rows { names: Option<Node<'a>>, index: Option<Node<'a>> },
    /// `[{"page": 1}, [{"x": 1}]]`
    Pages,
    /// `{"0": 1.5, "1": 2.5}`
    Series,
}

impl Shape<'_> {
    /// How many rows a node of this shape gives.
    pub fn rows(self, node: Node) -> usize {
        let first = || node.items().nth(1).map_or(0, |value| value.items().count());
        match self {
            Self::Grid { by_column: true, .. } => first() / 2,
            Self::Grid { .. } | Self::Series => node.entries().count(),
            Self::Columns => first(),
            Self::Rows { .. } => node.items().count(),
            Self::Pages => node.items().map(|page| page.items().count()).sum(),
        }
    }

    /// Whether it takes its names or its index from a node.
    pub fn uses(self, node: Node) -> bool {
        matches!(self, Self::Rows { names, index } if names.iter().chain(&index).any(|own| own.range() == node.range()))
    }
}

fn is_scalar(node: Node) -> bool {
    !matches!(node.kind(), Kind::Array | Kind::Object)
}

fn is_list_of(node: Node, kind: Kind) -> bool {
    node.kind() == Kind::Array
        && node.items().next().is_some()
        && node.items().all(|item| item.kind() == kind)
}

/// The name that an entry of `columns` gives: itself, or one of its fields.
fn name_of(node: Node<'_>) -> Option<Cow<'_, str>> {
    let field = |wanted: &str| node.entries().find(|(name, value)| name == wanted && is_scalar(*value));
    match node.kind() {
        Kind::Object => {
            ["name", "id", "label", "title"].into_iter().find_map(field).map(|(_, value)| value.text())
        }
        Kind::Array => Some(node.items().map(|level| level.text()).collect::<Vec<_>>().join(" ").into()),
        _ => Some(node.text()),
    }
}

/// The share of some keys that are numbers or dates or end in a digit, as those of rows are.
fn numbered<'a>(keys: impl Iterator<Item = &'a str> + Clone) -> f64 {
    let weight = |key: &str| match is_typed(key) {
        true if key.len() == 4 => 0.7,
        true => 1.0,
        false if is_usual_name(key) => -1.0,
        false => 0.4 * f64::from(key.ends_with(|c: char| c.is_ascii_digit())),
    };
    keys.clone().map(weight).sum::<f64>() / keys.count().max(1) as f64
}

fn grid<'a>(node: Node<'a>, asked: &Dialect) -> Option<Shape<'a>> {
    let outer: Vec<_> = node.entries().take(SAMPLE).collect();
    let (mut inner, mut cells, mut mixed_outer) = (IndexMap::<_, Vec<Kind>>::new(), 0, 0);
    let is_mixed = |kinds: &[Kind]| kinds.windows(2).any(|pair| pair[0] != pair[1]);
    for (_, record) in &outer {
        let mut kinds = Vec::new();
        for (key, value) in record.entries().take(SAMPLE) {
            let kind = if value.kind() == Kind::Integer { Kind::Float } else { value.kind() };
            let kind = Some(kind).filter(|kind| *kind != Kind::Null);
            inner.entry(key).or_default().extend(kind);
            kinds.extend(kind);
            cells += 1;
        }
        mixed_outer += usize::from(is_mixed(&kinds));
    }
    let (outer_numbered, inner_numbered) =
        (numbered(outer.iter().map(|(key, _)| &**key)), numbered(inner.keys().map(|key| &**key)));
    // Unlike objects are the parts of one record.
    let is_alike = cells > 0 && cells * 10 >= outer.len() * inner.len() * if outer.len() > 2 { 5 } else { 6 };
    if !is_alike
        || outer.len() < 2
            && (inner_numbered < 0.7 || !outer[0].1.entries().all(|(_, value)| is_scalar(value)))
    {
        return None;
    }
    let mixed_inner = inner.values().filter(|kinds| is_mixed(kinds)).count();
    // A column has one type, the keys of rows are often numbers, and rows outnumber columns.
    let evidence = 8.0 * (mixed_inner as f64 / inner.len() as f64 - mixed_outer as f64 / outer.len() as f64)
        + 4.0 * (inner_numbered - outer_numbered)
        + (inner.len() as f64 / outer.len() as f64).log2().clamp(-2.0, 2.0);
    Some(Shape::Grid { by_column: asked.by_column.unwrap_or(evidence > 0.7), is_close: evidence.abs() < 3.0 })
}

/// `beside` is the object that holds the node.
pub fn shape<'a>(node: Node<'a>, beside: Option<Node<'a>>, asked: &Dialect) -> Option<Shape<'a>> {
    let first = node.items().next()?;
    if node.kind() == Kind::Array {
        let is_page = |item: Node| is_list_of(item, Kind::Object);
        let others = || node.items().filter(|item| !is_page(*item));
        if node.items().any(is_page)
            && others().count() <= 2
            && others().all(|item| item.kind() == Kind::Object)
        {
            return Some(Shape::Pages);
        }
        let width = first.items().count();
        let is_row = |item: Node| item.kind() == Kind::Array && item.items().count() <= width;
        if !node.items().all(is_row) || width == 0 {
            return None;
        }
        let sibling = |keys: &[&str], length: usize| {
            beside?.entries().find_map(|(key, list)| {
                let is_named = keys.iter().any(|own| key.to_lowercase().contains(own));
                let fits = list.kind() == Kind::Array && list.items().count() == length;
                (is_named && fits && list.items().all(|item| name_of(item).is_some())).then_some(list)
            })
        };
        let names =
            sibling(&["col", "field", "head", "name"], width).filter(|names| names.range() != node.range());
        let is_plain = first.items().all(is_scalar)
            && (beside.is_none() || first.items().any(|cell| cell.kind() == Kind::String));
        return (names.is_some() || is_plain)
            .then(|| Shape::Rows { names, index: sibling(&["index"], node.items().count()) });
    }
    let values = || node.entries().map(|(_, value)| value);
    let length = values().next()?.items().count();
    let is_column = |value: Node| {
        value.kind() == Kind::Array && value.items().count() == length && value.items().all(is_scalar)
    };
    let has_several = values().nth(1).is_some();
    if values().all(|value| value.kind() == Kind::Object) {
        grid(node, asked)
    } else if has_several && length > 1 && values().all(is_column) {
        Some(Shape::Columns)
    } else {
        (has_several && node.entries().all(|(key, value)| is_typed(&key) && is_scalar(value)))
            .then_some(Shape::Series)
    }
}

/// The records of a table, with commas between them.
#[derive(Default)]
pub struct Records {
    pub text: String,
    /// The columns that come first, in order.
    pub names: Vec<String>,
    pub header: Option<bool>,
    /// The other way to read them, where that is plausible.
    pub doubt: Option<Change>,
}

fn string(text: &str) -> String {
    let mut out = String::new();
    write_string(text, false, &mut out);
    out
}

impl Records {
    /// `fields` are names, and values as JSON.
    fn push(&mut self, fields: impl Iterator<Item = (impl AsRef<str>, impl AsRef<str>)>) {
        self.text.push('{');
        for (name, value) in fields {
            write_string(name.as_ref(), false, &mut self.text);
            self.text.extend([":", value.as_ref(), ","]);
        }
        self.text.push_str("},\n");
    }

    /// Puts first a column for the keys of the rows, unless they only count them.
    fn name(&mut self, keys: &[Cow<str>], stem: &str, columns: impl Iterator<Item = String>) -> bool {
        let counts = keys.iter().enumerate().all(|(at, key)| *key == at.to_string());
        let mut names: Vec<_> = columns.collect();
        names.extend((!counts).then(|| stem.to_owned()));
        self.names = crate::import::distinct_names(names.into_iter());
        self.names.rotate_right(usize::from(!counts));
        !counts
    }

    fn table<'a>(
        &mut self,
        keys: &[Cow<str>],
        columns: impl Iterator<Item = String>,
        rows: impl Iterator<Item = Vec<&'a str>>,
    ) {
        let has_keys = self.name(keys, "key", columns);
        let names = self.names.clone();
        for (at, row) in rows.enumerate() {
            let key = keys.get(at).filter(|_| has_keys).map(|key| string(key));
            self.push(names.iter().zip(key.as_deref().into_iter().chain(row)));
        }
    }

    fn grid(&mut self, node: Node, by_column: bool) {
        let outer: Vec<_> = node.entries().collect();
        let inner: IndexSet<_> =
            outer.iter().flat_map(|(_, own)| own.entries()).map(|(key, _)| key).collect();
        let outer_keys: Vec<_> = outer.iter().map(|(key, _)| key.clone()).collect();
        if by_column {
            let mut rows = vec![vec!["null"; outer.len()]; inner.len()];
            for (column, (_, own)) in outer.iter().enumerate() {
                for (row, value) in
                    own.entries().filter_map(|(key, value)| Some((inner.get_index_of(&key)?, value)))
                {
                    rows[row][column] = value.source();
                }
            }
            return self.table(
                &Vec::from_iter(inner),
                outer_keys.into_iter().map(Cow::into_owned),
                rows.into_iter(),
            );
        }
        let has_keys = self.name(&outer_keys, "key", inner.into_iter().map(Cow::into_owned));
        self.names.truncate(has_keys.into());
        let name = self.names.first().cloned();
        for (key, record) in outer {
            let key = name.as_deref().map(|name| (Cow::from(name), Cow::from(string(&key))));
            self.push(
                key.into_iter().chain(record.entries().map(|(name, value)| (name, value.source().into()))),
            );
        }
    }

    /// Whether the first row holds the names is weighed as in a CSV file.
    fn first_row_names(&mut self, node: Node, asked: &Dialect) -> Option<Vec<String>> {
        let text =
            |cell: Node| if cell.kind() == Kind::Null { String::new() } else { cell.text().into_owned() };
        let mut rows: Vec<_> =
            node.items().take(SAMPLE).map(|row| Row::of(row.items().map(text).collect())).collect();
        let may_be_names =
            node.items().next()?.items().next().is_some_and(|first| first.kind() == Kind::String);
        let found =
            layout::find(&rows, &Dialect { skip_lines: Some(0), header: asked.header, ..Dialect::default() });
        let has_header = asked.header.unwrap_or(may_be_names && found.levels > 0);
        self.header = Some(has_header);
        self.doubt = (may_be_names && found.is_close).then_some(Change::Header(!has_header));
        has_header.then(|| rows.swap_remove(0).cells)
    }

    pub fn new(node: Node, shape: Shape, asked: &Dialect) -> Self {
        let mut records = Self::default();
        match shape {
            Shape::Grid { by_column, is_close } => {
                records.grid(node, by_column);
                records.doubt =
                    (is_close && asked.by_column.is_none()).then_some(Change::ByColumn(!by_column));
            }
            Shape::Columns => {
                let mut columns: Vec<_> = node.entries().map(|(_, column)| column.items()).collect();
                let rows = std::iter::from_fn(|| {
                    columns.iter_mut().map(|column| Some(column.next()?.source())).collect()
                });
                records.table(&[], node.entries().map(|(name, _)| name.into_owned()), rows);
            }
            Shape::Rows { names, index } => {
                let listed =
                    names.map(|list| list.items().filter_map(name_of).map(Cow::into_owned).collect());
                let mut names = listed.or_else(|| records.first_row_names(node, asked)).unwrap_or_default();
                names.resize(node.items().next().map_or(0, |first| first.items().count()), String::new());
                let names = names
                    .into_iter()
                    .enumerate()
                    .map(|(at, name)| if name.is_empty() { format!("_c{at}") } else { name });
                let keys: Vec<_> = index.into_iter().flat_map(Node::items).filter_map(name_of).collect();
                let rows = node.items().skip(usize::from(records.header == Some(true)));
                records.table(&keys, names, rows.map(|row| row.items().map(Node::source).collect()));
            }
            Shape::Pages => {
                let pages = node.items().filter(|page| page.kind() == Kind::Array);
                pages.flat_map(Node::items).for_each(|record| records.text.extend([record.source(), ",\n"]));
            }
            Shape::Series => {
                let keys: Vec<_> = node.entries().map(|(key, _)| key).collect();
                records.table(
                    &keys,
                    ["value".to_owned()].into_iter(),
                    node.entries().map(|(_, value)| vec![value.source()]),
                );
            }
        }
        records
    }
}
