//! Unresolved plans, expressions, types, values and errors, in Spark's shape.
//!
//! Steps, SQL and Python all build these. The crate knows neither Arrow nor DataFusion, so the
//! page can link it.

mod command;
mod definition;
mod error;
mod expr;
mod meaning;
mod plan;
mod routine;
mod select;
pub mod setting;
mod settings;
mod type_json;
mod types;
mod value;

pub use command::*;
pub use definition::*;
pub use error::*;
pub use expr::*;
pub use plan::*;
pub use routine::*;
pub use select::*;
pub use settings::*;
pub use types::*;
pub use value::*;
