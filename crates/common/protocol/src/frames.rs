//! Resolving plans and running them.

use crate::question::requests;
use etincelle_plan::{DataType, ExplainMode, Expr, Field, FrameId, Plan};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::collections::{BTreeMap, BTreeSet};

requests!(FrameRequest in Frame {
    /// Resolves a plan and keeps it until released.
    Resolve { plan: Plan } -> Frame,
    /// The columns of a plan, without keeping anything.
    Schema { plan: Plan } -> Vec<Field>,
    /// Resolves a query, or runs a command and keeps its output.
    Sql {
        text: String,
        #[serde(default)]
        parameters: BTreeMap<String, Expr>,
    } -> Frame,
    Command { command: etincelle_plan::Command } -> Frame,
    /// Runs a plan and keeps its rows, so that they can be paged through.
    Materialize { plan: Plan } -> Frame,
    /// Rows of a materialised frame, as `show` words them.
    Page { frame: FrameId, offset: usize, limit: usize } -> Vec<Vec<Option<String>>>,
    Release { frames: Vec<FrameId> } -> (),
    /// A list of rows, each a list of values in their JSON form.
    Collect { plan: Plan } -> Json,
    Count { plan: Plan } -> i64,
    /// The text that `show` prints. `truncate` is the widest cell, or 0 for no limit.
    Show { plan: Plan, rows: usize, truncate: usize, vertical: bool } -> String,
    Explain { plan: Plan, mode: ExplainMode } -> String,
    Partitions { plan: Plan } -> usize,
    InputFiles { plan: Plan } -> BTreeSet<String>,
    /// Equal for plans that compute the same thing.
    SemanticHash { plan: Plan } -> i32,
    /// Marks a frame as cached. `level` is the name of a storage level.
    Persist { frame: FrameId, level: String } -> (),
    Unpersist { frame: FrameId } -> (),
    /// The name given to `Persist`.
    StorageLevel { frame: FrameId } -> Option<String>,
    /// Reads `"int"`, `"array<string>"` or `"a int, b string"`.
    ParseType { text: String } -> DataType,
});

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub id: FrameId,
    pub fields: Vec<Field>,
    /// Known once materialised.
    pub rows: Option<usize>,
}
