//! What each kind of chart makes of its columns. The form, the queries and the PySpark all read this.

use super::scale_of;
use etincelle_plan::DataType;
use etincelle_protocol::charts::{Aggregate, Chart, Kind, Scale};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A number or boolean, aggregated.
    Measure,
    /// A number or date, as it is.
    Quantity,
    /// A number or date, in intervals.
    Intervals,
    /// Categories, or intervals of a number or date that has too many values.
    Groups,
    /// Categories of text; a number or date as it is.
    Position,
    /// As `Position`, but in intervals where a line could not show every value.
    Progress,
    /// Categories, or a gradient for a number or date that has too many values.
    Shade,
}

impl Role {
    pub fn accepts(self, data_type: &DataType) -> bool {
        match self {
            Self::Measure => {
                data_type.is_numeric() || matches!(data_type, DataType::Boolean | DataType::Null)
            }
            Self::Quantity | Self::Intervals => scale_of(data_type) != Scale::Text,
            _ => true,
        }
    }
}

/// None where the chart has no use for a column.
#[derive(Clone, Copy)]
pub struct Roles {
    pub x: Role,
    pub y: Option<Role>,
    pub color: Option<Role>,
    /// What each mark measures, if it stands for a group of rows.
    pub aggregate: Option<Aggregate>,
}

impl Roles {
    pub fn of(chart: &Chart) -> Self {
        use Role::*;
        let measured = if chart.kind == Kind::Heatmap { &chart.color } else { &chart.y };
        let implied = match chart.kind {
            _ if measured.is_none() => Some(Aggregate::Count),
            Kind::Bar | Kind::Pie => Some(Aggregate::Sum),
            Kind::Area | Kind::Heatmap => Some(Aggregate::Mean),
            _ => None,
        };
        let aggregate = chart.aggregate.or(implied);
        let measure = (aggregate != Some(Aggregate::Count)).then_some(Measure);
        let (x, y, color, aggregate) = match chart.kind {
            Kind::Bar => (Groups, measure, Some(Groups), aggregate),
            Kind::Pie => (Groups, measure, None, aggregate),
            Kind::Line if aggregate.is_none() => (Position, measure, Some(Groups), None),
            Kind::Line | Kind::Area => (Progress, measure, Some(Groups), aggregate),
            Kind::Scatter => (Position, Some(Position), Some(Shade), None),
            Kind::Histogram => (Intervals, None, Some(Groups), Some(Aggregate::Count)),
            Kind::Box => (Groups, Some(Quantity), Some(Groups), None),
            Kind::Heatmap => (Groups, Some(Groups), measure, aggregate),
            Kind::Density => (Quantity, None, Some(Groups), None),
        };
        Self { x, y, color, aggregate }
    }
}

/// The name of an aggregate in SQL and in PySpark.
pub fn function(aggregate: Aggregate) -> &'static str {
    match aggregate {
        Aggregate::Count => "count",
        Aggregate::Sum => "sum",
        Aggregate::Mean => "avg",
        Aggregate::Median => "median",
        Aggregate::Min => "min",
        Aggregate::Max => "max",
    }
}
