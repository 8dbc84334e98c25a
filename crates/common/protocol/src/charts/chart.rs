//! What to draw. docs/charts.md says what each kind makes of each column.

use super::{VERSION, is_default};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Chart {
    pub version: u32,
    pub table: String,
    pub kind: Kind,
    #[serde(skip_serializing_if = "is_default")]
    pub x: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub y: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub color: Option<String>,
    /// Of `y`, or in a heatmap of `color`. Without one, values are drawn as they are.
    #[serde(skip_serializing_if = "is_default")]
    pub aggregate: Option<Aggregate>,
    /// So many equal intervals of `x`, rather than intervals of a round width. For a density, points.
    #[serde(skip_serializing_if = "is_default")]
    pub bins: Option<u32>,
    /// The most categories on an axis.
    #[serde(skip_serializing_if = "is_default")]
    pub limit: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub sort: Option<Sort>,
    #[serde(skip_serializing_if = "is_default")]
    pub statistics: Statistics,
    #[serde(skip_serializing_if = "is_default")]
    pub layout: Layout,
}

impl Default for Chart {
    fn default() -> Self {
        Self {
            version: VERSION,
            table: String::new(),
            kind: Kind::default(),
            x: None,
            y: None,
            color: None,
            aggregate: None,
            bins: None,
            limit: None,
            sort: None,
            statistics: Statistics::default(),
            layout: Layout::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    #[default]
    Bar,
    Line,
    Scatter,
    Histogram,
    Box,
    Heatmap,
    Area,
    Pie,
    Density,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Aggregate {
    Count,
    Sum,
    Mean,
    Median,
    Min,
    Max,
}

/// The order of categories.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sort {
    /// Largest first.
    Value,
    Label,
    /// As they first appear.
    Rows,
}

/// The settings of boxes and densities.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Statistics {
    /// How far whiskers may reach, in interquartile ranges.
    pub reach: Option<f64>,
    /// With it, quartiles come from `percentile_approx`.
    pub precision: Option<f64>,
    pub hide_outliers: bool,
    pub bandwidth: Option<f64>,
    /// Where a density is estimated.
    pub at: Vec<f64>,
}

/// What changes a drawing but not its numbers. `x` stays the axis of `Chart::x` when bars lie down.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layout {
    #[serde(skip_serializing_if = "is_default")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub x: AxisLayout,
    #[serde(skip_serializing_if = "is_default")]
    pub y: AxisLayout,
    #[serde(skip_serializing_if = "is_default")]
    pub legend_title: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub hide_legend: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub width: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub height: Option<u32>,
    /// Of bars and boxes. By default they lie down when their labels need the room.
    #[serde(skip_serializing_if = "is_default")]
    pub horizontal: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub bars: Option<Bars>,
    /// Dots on a line. By default, when there are few.
    #[serde(skip_serializing_if = "is_default")]
    pub markers: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AxisLayout {
    #[serde(skip_serializing_if = "is_default")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub log: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub range: Option<[f64; 2]>,
    /// Of the labels, in degrees clockwise.
    #[serde(skip_serializing_if = "is_default")]
    pub angle: Option<f64>,
}

/// How bars of several colours share a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Bars {
    Stack,
    Group,
    Overlay,
}
