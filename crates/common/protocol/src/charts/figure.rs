//! A chart once computed: numbers and labels, in no language and no theme.
//!
//! It can hold no expression and no address, so one from a stranger's notebook is safe to draw.

use super::{Aggregate, Kind, Layout, is_default};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub version: u32,
    pub kind: Kind,
    pub x: Option<Axis>,
    pub y: Option<Axis>,
    pub color: Option<Axis>,
    /// Positions on `x`, `y` and `color`; 0 for an axis that is absent. The outliers of boxes.
    pub points: Vec<[f64; 3]>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub boxes: Vec<Spread>,
    pub notes: Vec<Note>,
    #[serde(default)]
    pub layout: Layout,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    /// None for a count of rows, or a density.
    pub column: Option<String>,
    pub aggregate: Option<Aggregate>,
    pub scale: Scale,
    pub positions: Positions,
}

/// Dates and times are milliseconds since 1970 on the session's wall clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scale {
    #[default]
    Number,
    Whole,
    Date,
    Timestamp,
    Text,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Positions {
    /// A position is the value itself.
    #[default]
    Values,
    /// A position is an index into these values, cast to text. One past the last is all the others.
    Categories(Vec<Option<String>>),
    /// A position is the index of an interval's first edge. A `closed` last one holds both its edges.
    Bins { edges: Vec<f64>, width: Width, closed: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Width {
    /// In the axis's unit.
    Fixed(f64),
    Months(u32),
}

/// One box.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Spread {
    pub x: f64,
    pub color: f64,
    pub rows: u64,
    pub whiskers: [f64; 2],
    pub quartiles: [f64; 3],
    pub outliers: u64,
}

/// How a figure differs from a drawing of every row. Intervals are told by its axes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Note {
    Missing {
        column: String,
        nulls: u64,
        nan: u64,
        infinite: u64,
    },
    Categories {
        column: String,
        shown: u64,
        total: u64,
        kept: Kept,
    },
    /// The last slice of a pie stands for so many categories.
    Others {
        count: u64,
    },
    NegativeSlices {
        count: u64,
    },
    /// Aggregates too large for a double.
    Overflowed {
        count: u64,
    },
    Sampled {
        shown: u64,
        total: u64,
    },
    Thinned {
        shown: u64,
        total: u64,
    },
    /// A scatter plot that became a heatmap.
    Counted {
        total: u64,
    },
    ApproximateQuartiles,
    Outliers {
        shown: u64,
        total: u64,
    },
    Smoothed {
        bandwidth: f64,
    },
}

/// Which categories are drawn when there are too many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kept {
    Largest,
    Commonest,
    First,
}
