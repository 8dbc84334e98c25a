//! Charts and column profiles, which the engine computes so that few rows leave it.

mod chart;
mod figure;
mod profile;

pub use chart::*;
pub use figure::*;
pub use profile::*;

use etincelle_plan::Plan;
use serde::{Deserialize, Serialize};

/// Of [`Chart`] and [`Figure`], which notebooks store.
pub const VERSION: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ChartRequest {
    /// Chooses columns, those of `chart` first, and a kind if none is given. → [`Chart`]
    Suggest { plan: Plan, chart: Chart, kind: Option<Kind> },
    /// → [`Figure`]
    Draw { plan: Plan, chart: Chart },
    /// → a notebook's output: an object with the figure under several media types
    Display { figure: Figure },
    /// → a program that prints the numbers of a chart of `chart.table`
    Pyspark { chart: Chart },
    /// → [`Profile`]
    Profile { plan: Plan },
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
