//! Resolving plans and running them.

use etincelle_plan::{Command, ExplainMode, Expr, Field, FrameId, Plan};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FrameRequest {
    /// Resolves a plan and keeps it until released. → [`Frame`]
    Resolve { plan: Plan },
    /// → the `Vec<Field>` of a plan, without keeping anything
    Schema { plan: Plan },
    /// Resolves a query, or runs a command and keeps its output. → [`Frame`]
    Sql {
        text: String,
        #[serde(default)]
        parameters: BTreeMap<String, Expr>,
    },
    /// → [`Frame`]
    Command { command: Command },
    /// Runs a plan and keeps its rows, so that they can be paged through. → [`Frame`], with `rows`
    Materialize { plan: Plan },
    /// Rows of a materialised frame, as `show` words them. → `Vec<Vec<Option<String>>>`
    Page { frame: FrameId, offset: usize, limit: usize },
    /// → null
    Release { frames: Vec<FrameId> },
    /// → a list of rows, each a list of values in their JSON form
    Collect { plan: Plan },
    /// → a number
    Count { plan: Plan },
    /// `truncate` is the widest cell, or 0 for no limit. → the text that `show` prints
    Show { plan: Plan, rows: usize, truncate: usize, vertical: bool },
    /// → the text that `explain` prints
    Explain { plan: Plan, mode: ExplainMode },
    /// → the number of partitions
    Partitions { plan: Plan },
    /// → the files that a plan reads
    InputFiles { plan: Plan },
    /// → a number that is equal for plans that compute the same thing
    SemanticHash { plan: Plan },
    /// Marks a frame as cached. `level` is the name of a storage level. → null
    Persist { frame: FrameId, level: String },
    /// → null
    Unpersist { frame: FrameId },
    /// → the name given to `Persist`, or null
    StorageLevel { frame: FrameId },
    /// Reads `"int"`, `"array<string>"` or `"a int, b string"`. → a data type
    ParseType { text: String },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub id: FrameId,
    pub fields: Vec<Field>,
    /// Known once materialised.
    pub rows: Option<usize>,
}
