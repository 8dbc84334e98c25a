//! The three readings of operations. They give the same rows.

mod plan;
mod pyspark;
mod sql;

pub use pyspark::{to_pyspark, to_pyspark_view};
pub use sql::to_sql;

/// A column's name where DataFrame methods expect a path, in which dots and backticks are syntax.
fn column_path(name: &str) -> String {
    if name.contains(['.', '`', '*']) { etincelle_plan::quote(name) } else { name.to_owned() }
}

fn list<T>(items: impl IntoIterator<Item = T>, word: impl FnMut(T) -> String) -> String {
    items.into_iter().map(word).collect::<Vec<_>>().join(", ")
}

/// Where `randomSplit` cuts, computed as it does from the weights `percent` and `100 - percent`.
fn split_point(percent: f64) -> f64 {
    percent / (percent + (100.0 - percent))
}
