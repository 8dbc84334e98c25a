//! A column with its part in a chart.

use super::{Column, Role, Roles, Source, Survey};
use etincelle_plan::{Error, Result, quote};
use etincelle_protocol::charts::{Chart, Kind, Scale};

/// As many as the palette has.
const COLORS: u32 = 10;
const MOST_CATEGORIES: u32 = 200;
const MOST_BINS: u32 = 5000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    X,
    Y,
    Color,
}

impl Slot {
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Color];

    pub fn name(self) -> &'static str {
        ["x", "y", "color"][self as usize]
    }
}

pub struct Channel {
    pub slot: Slot,
    pub role: Role,
    pub column: Column,
    pub survey: Survey,
    /// An estimate, made only where it decides something.
    pub distinct: u64,
}

impl Channel {
    /// Those that the chart uses, checked but not yet surveyed.
    pub fn all(source: &Source, chart: &Chart) -> Result<Vec<Self>> {
        within("bins", chart.bins, MOST_BINS)?;
        within("limit", chart.limit, MOST_CATEGORIES)?;
        let roles = Roles::of(chart);
        let wanted = [(Some(roles.x), &chart.x), (roles.y, &chart.y), (roles.color, &chart.color)];
        let mut channels = Vec::new();
        for (slot, (role, name)) in Slot::ALL.into_iter().zip(wanted) {
            let Some(role) = role else { continue };
            let Some(name) = name else {
                if (slot == Slot::Color && role != Role::Measure)
                    || (slot, chart.kind) == (Slot::X, Kind::Box)
                {
                    continue;
                }
                let message = format!("This chart needs a column for {}.", slot.name());
                return Err(Error::analysis("CHART_COLUMN_MISSING", message));
            };
            let column = source.column(name)?;
            if !role.accepts(&column.field.data_type) {
                let needs = if role == Role::Measure { "numbers" } else { "numbers or dates" };
                let message = format!(
                    "This chart needs {needs} for {}, and {} is of type {}. Cast it, or choose another column.",
                    slot.name(),
                    quote(name),
                    column.field.data_type
                );
                return Err(Error::analysis("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", message));
            }
            channels.push(Self { slot, role, column, survey: Survey::default(), distinct: 0 });
        }
        Ok(channels)
    }

    /// Null is a category of text, but has no place among numbers.
    pub fn needs_value(&self) -> bool {
        self.role == Role::Measure || self.column.scale != Scale::Text
    }

    pub fn depends_on_distinct(&self) -> bool {
        self.needs_value() && matches!(self.role, Role::Groups | Role::Progress | Role::Shade)
    }

    /// The most categories that it shows.
    pub fn limit(&self, chart: &Chart) -> u32 {
        match (self.slot, chart.kind) {
            (Slot::Color, _) => COLORS,
            (_, Kind::Pie) => chart.limit.unwrap_or(COLORS).min(COLORS),
            (_, Kind::Line | Kind::Area) => chart.limit.unwrap_or(MOST_CATEGORIES),
            _ if self.needs_value() => chart.limit.unwrap_or(40),
            _ => chart.limit.unwrap_or(25),
        }
    }
}

fn within(name: &str, value: Option<u32>, most: u32) -> Result<()> {
    match value {
        Some(value) if !(1..=most).contains(&value) => {
            Err(Error::illegal_argument(format!("`{name}` must be from 1 to {most}, not {value}.")))
        }
        _ => Ok(()),
    }
}
