//! Charts and column profiles, which the engine computes so that few rows leave it.

mod chart;
mod figure;
mod profile;

pub use chart::*;
pub use figure::*;
pub use profile::*;

use crate::question::requests;
use etincelle_plan::Plan;

/// Of [`Chart`] and [`Figure`], which notebooks store.
pub const VERSION: u32 = 1;

requests!(ChartRequest in Chart {
    /// Chooses columns, those of `chart` first, and a kind if none is given.
    Suggest { plan: Plan, chart: Chart, kind: Option<Kind> } -> Chart,
    Draw { plan: Plan, chart: Chart } -> Figure,
    /// A notebook's output: the figure under several media types.
    Display { figure: Figure } -> serde_json::Map<String, serde_json::Value>,
    /// A program that prints the numbers of a chart of `chart.table`.
    Pyspark { chart: Chart } -> String,
    Profile { plan: Plan } -> Profile,
});

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
