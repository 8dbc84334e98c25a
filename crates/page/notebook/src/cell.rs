//! A notebook and its cells.

use crate::{Footprint, History, Output};
use etincelle_protocol::catalog::Seen;
use etincelle_steps::{Chain, same_name};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notebook {
    pub name: String,
    pub cells: Vec<Cell>,
    /// What the lab notes about the notebook, such as the lesson that it is a copy of.
    pub notes: Map<String, Value>,
    /// The metadata of other programs, written back as it came.
    pub kept: Map<String, Value>,
    pub history: History,
}

/// Given by a [`Document`](crate::Document), which never gives the same one twice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Markdown,
    #[default]
    Python,
    Sql,
    Steps,
    Chart,
    Model,
    /// Text that is neither drawn nor run: Jupyter's raw cells, and kinds that the lab does not know.
    Raw,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    pub id: CellId,
    pub kind: Kind,
    /// What was typed or, in a cell with a form, the same work as PySpark. The lab never runs the latter.
    pub source: String,
    /// What the form holds.
    pub spec: Value,
    /// The view under which other cells read the result of a SQL or Python cell.
    pub view: Option<String>,
    /// The table that an export added this cell to define.
    pub provides: Option<String>,
    /// The cell came from elsewhere, and the user has yet to run it.
    pub waiting: bool,
    pub folded: bool,
    pub run: Option<Arc<Run>>,
    /// The fields of nbformat that the lab leaves alone, such as attachments and tags.
    pub kept: Arc<Map<String, Value>>,
}

/// What a cell gave when it last ran.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    /// The number in Jupyter's margin.
    pub count: Option<u32>,
    pub outputs: Vec<Output>,
    /// The [`Cell::fingerprint`] of what ran.
    pub of: String,
    /// Milliseconds since 1970, or 0 if unknown.
    pub at: u64,
    /// When it last ran with something new, as opposed to running again.
    pub changed_at: u64,
    /// None if it ran elsewhere, or in a release that recorded none.
    pub footprint: Option<Footprint>,
}

impl Kind {
    pub fn has_form(self) -> bool {
        matches!(self, Self::Steps | Self::Chart | Self::Model)
    }

    pub fn runs(self) -> bool {
        !matches!(self, Self::Markdown | Self::Raw)
    }
}

impl Notebook {
    pub fn distrust(&mut self) {
        self.history = History::default();
        self.cells.iter_mut().for_each(|cell| cell.waiting = cell.kind.runs());
    }

    /// Equal for notebooks that differ only by their results.
    pub fn fingerprint(&self) -> String {
        fingerprint(
            &self.cells.iter().filter(|cell| !cell.is_blank()).map(Cell::fingerprint).collect::<String>(),
        )
    }
}

impl Cell {
    pub fn new(kind: Kind, source: impl Into<String>) -> Self {
        Self { kind, source: source.into(), ..Self::default() }
    }

    pub fn with_form(kind: Kind, spec: &impl Serialize, pyspark: String) -> Self {
        Self { spec: serde_json::to_value(spec).unwrap_or_default(), ..Self::new(kind, pyspark) }
    }

    /// A table as it is, with no step yet.
    pub fn showing(table: &str) -> Self {
        let chain = Chain { name: table.to_owned(), source: table.to_owned(), steps: Vec::new() };
        Self::with_form(Kind::Steps, &chain, String::new())
    }

    /// Its `id` in nbformat, which is the same in every tab.
    pub fn key(&self) -> &str {
        self.kept.get("id").and_then(Value::as_str).unwrap_or_default()
    }

    pub fn is_blank(&self) -> bool {
        !self.kind.has_form() && self.source.trim().is_empty()
    }

    pub fn footprint(&self) -> Option<&Footprint> {
        self.run.as_ref()?.footprint.as_ref()
    }

    /// What its result was computed from.
    pub fn reads(&self) -> &[Seen] {
        self.footprint().map_or(&[], |footprint| &footprint.reads)
    }

    pub fn chain(&self) -> Option<Chain> {
        (self.kind == Kind::Steps).then(|| Chain::deserialize(&self.spec).ok())?
    }

    /// The chain, if it makes a table of its own.
    pub fn defined_chain(&self) -> Option<Chain> {
        self.chain().filter(|chain| !same_name(&chain.name, &chain.source))
    }

    /// Changes with whatever could change the result.
    pub fn fingerprint(&self) -> String {
        let input = if self.kind.has_form() { self.spec.to_string() } else { self.source.trim().to_owned() };
        fingerprint(&format!("{:?} {input}", self.kind))
    }

    /// The same work, which has not run and takes no name from the original.
    pub fn duplicate(&self) -> Self {
        let mut kept = (*self.kept).clone();
        kept.shift_remove("id");
        Self { view: None, run: None, kept: Arc::new(kept), ..self.clone() }
    }
}

/// FNV-1a. It is stored, so it cannot be the standard library's hash, which may change.
pub(crate) fn fingerprint(text: &str) -> String {
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{hash:016x}")
}
