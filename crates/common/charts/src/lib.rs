//! Charts and column profiles.
//!
//! In the engine, [`draw`] turns a `Chart` into a few queries and their rows into a `Figure`. In the
//! page, [`vega_lite`] and [`Language`] turn a figure into a drawing and into words. The crate knows
//! neither how a query runs nor the browser.

mod calendar;
mod profile;
mod pyspark;
mod query;
mod stored;
mod suggest;
mod vega;
mod words;

pub use profile::profile;
pub use pyspark::to_pyspark;
pub use query::{Role, Roles, Source, draw};
pub use stored::{MEDIA_TYPE, Unreadable, display, read_chart, read_figure};
pub use suggest::suggest;
pub use vega::{Look, vega_lite};
pub use words::Language;
