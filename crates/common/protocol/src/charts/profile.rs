//! What each column of a table holds.

use super::Axis;
use etincelle_plan::Field;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    pub rows: u64,
    pub columns: Vec<ColumnProfile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnProfile {
    pub field: Field,
    pub nulls: u64,
    pub nan: u64,
    pub infinite: u64,
    /// Null is not counted.
    pub distinct: u64,
    /// Whether `distinct` is an estimate.
    pub estimated: bool,
    /// The least and the greatest finite value, cast to text.
    pub range: Option<[String; 2]>,
    pub mean: Option<f64>,
    /// Intervals of a number or a date, else the commonest values: none if nearly all differ.
    pub axis: Axis,
    /// The rows at each position of `axis`.
    pub counts: Vec<u64>,
}
