//! The sets of items that many baskets share, and the association rules between them. A set is grown
//! from its rarest item, among the baskets that hold it. Results come in the order of Spark's.

mod fit;
mod model;

use super::{MIN_SUPPORT, is_item};
use crate::params::{Param, Params};
use crate::shared::PREDICTION_COL;
use crate::spark_order::text_hash;
use crate::{Class, Frame, Slot};
use etincelle_plan::{DataType, Field, Result};

const PARAMS: &[Param] = &[
    Param::text("itemsCol", "the column of baskets, which are arrays of distinct items").or("items"),
    MIN_SUPPORT.or("0.3"),
    Param::number("minConfidence", "the least share of its cases in which a rule holds")
        .between(0.0, 1.0)
        .or("0.8"),
    Param::integer("numPartitions", "the number of groups that items are mined in").between(1.0, 1e5),
    PREDICTION_COL,
];

pub const CLASS: Class = Class::estimator::<model::Itemsets>("FPGrowth", &[PARAMS], fit::fit);

/// The column as it is, and its items as texts.
fn baskets(params: &Params, frame: &mut Frame) -> Result<(Field, Slot)> {
    let column = frame.typed(
        params.text("itemsCol")?,
        "arrays of strings, numbers, booleans or dates",
        |kind| matches!(kind, DataType::Array(item, _) if is_item(item)),
    )?;
    let slot = frame.cast(&column, &DataType::array(DataType::String, true))?;
    Ok((column.0, slot))
}

fn item_type(baskets: &DataType) -> &DataType {
    if let DataType::Array(item, _) = baskets { item } else { baskets }
}

/// The JVM's hash code of an item.
fn item_hash(text: &str, kind: &DataType) -> i32 {
    match text.parse::<i64>() {
        Ok(number) if kind.is_integral() => i32::try_from(number).unwrap_or((number ^ (number >> 32)) as i32),
        _ => text_hash(text),
    }
}
