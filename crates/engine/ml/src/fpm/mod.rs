//! Frequent patterns. Items of any plain type are mined as their texts, and cast back in the results.

mod growth;
mod prefix_span;

use crate::Class;
use crate::params::Param;
use arrow::array::{ArrayRef, StringArray};
use etincelle_columnar::{CastMode, Zone, cast, value_at};
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;

pub const CLASSES: &[Class] = &[growth::CLASS, prefix_span::CLASS];

const MIN_SUPPORT: Param =
    Param::number("minSupport", "the least share of the rows that a frequent pattern is in")
        .between(0.0, 1.0);
/// Their number can double with each item, and they are all held in memory.
const MOST_PATTERNS: usize = 1 << 20;

fn is_item(kind: &DataType) -> bool {
    kind.is_numeric() || matches!(kind, DataType::String | DataType::Boolean | DataType::Date)
}

fn check_count(patterns: usize) -> Result<()> {
    if patterns > MOST_PATTERNS {
        return Err(Error::unsupported(format!(
            "more than {MOST_PATTERNS} frequent patterns. Raise minSupport"
        )));
    }
    Ok(())
}

fn typed(texts: &[String], kind: &DataType) -> Result<Vec<Value>> {
    let array: ArrayRef = Arc::new(StringArray::from_iter_values(texts));
    let array = cast(&array, &DataType::String, kind, CastMode::Try, &Zone::parse("UTC")?)?;
    Ok((0..texts.len()).map(|at| value_at(&array, at)).collect())
}

fn pick(items: &[Value], ranks: &[u32]) -> Value {
    Value::Array(ranks.iter().map(|&rank| items[rank as usize].clone()).collect())
}
