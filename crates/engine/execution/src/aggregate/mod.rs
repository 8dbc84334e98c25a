//! Grouping: each partition is reduced on its own, then the partial results of a group meet.

mod distinct;
mod fold;
mod groups;
mod numbering;
mod sums;
mod table;
mod vectorised;

pub use fold::{Fold, start_fold};
pub use groups::group_values;

use crate::batches::{split, take};
use crate::dataset::Dataset;
use crate::layout::Layout;
use crate::planner::{Planner, SMALL_ROWS};
use crate::shuffle::{hash_buckets, order_by_bucket};
use crate::sort::Order;
use arrow::array::RecordBatch;
use etincelle_logical::{AggregateCall, Attribute, Expr, Node};
use etincelle_plan::{DataType, Result};
use std::sync::Arc;
use table::{Grouping, Table};

/// Which of its three operators Spark would group with. Each leaves the groups in its own order.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Hash,
    ObjectHash,
    Sort,
}

impl Method {
    /// With more groups than this, `ObjectHash` sorts.
    const OBJECT_GROUPS: usize = 128;

    pub fn of(aggregates: &[(Attribute, AggregateCall)]) -> Self {
        if aggregates.iter().any(|(_, call)| call.name == etincelle_logical::GATHERED) {
            return Self::Sort;
        }
        let keeps_a_value = |call: &AggregateCall| {
            ["min", "max", "first", "last", "any_value"].iter().any(|name| call.name.starts_with(name))
        };
        let varies_in_size = |call: &AggregateCall| {
            let varies =
                |state: &DataType| state.is_nested() || matches!(state, DataType::String | DataType::Binary);
            !call.name.contains("count_distinct") && call.function.state.iter().any(varies)
        };
        let mut varying =
            aggregates.iter().map(|(_, call)| call).filter(|call| varies_in_size(call)).peekable();
        match varying.peek() {
            None => Self::Hash,
            Some(_) => {
                if varying.all(keeps_a_value) {
                    Self::Sort
                } else {
                    Self::ObjectHash
                }
            }
        }
    }

    pub fn name(self) -> &'static str {
        ["HashAggregate", "ObjectHashAggregate", "SortAggregate"][self as usize]
    }
}

impl Planner<'_> {
    pub fn aggregate(
        &self,
        node: &Node,
        input: Dataset,
        keys: &[(Attribute, Expr)],
        aggregates: &[(Attribute, AggregateCall)],
    ) -> Result<Dataset> {
        let (key_columns, key_exprs): (Vec<_>, Vec<_>) = keys.iter().cloned().unzip();
        let output = key_columns.iter().chain(aggregates.iter().map(|(column, _)| column)).cloned().collect();
        let (method, buckets) = (Method::of(aggregates), self.settings.shuffle_partitions.max(1));
        let together = Layout::of(node, self.settings).satisfies(&key_exprs);
        let grouping = Arc::new(Grouping {
            input: input.columns.clone(),
            keys: key_exprs,
            aggregates: aggregates.to_vec(),
            budget: self.budget.clone(),
        });
        if together {
            return Ok(input.then(method.name(), output, move |batches, partition, _| {
                let groups = Table::of_rows(&grouping, batches, partition)?.finish()?;
                Ok(Box::new(split(in_spark_order(groups, &grouping, method, 1)?).map(Ok)))
            }));
        }

        let shuffle_keys: Vec<_> = key_columns.iter().map(Attribute::expr).collect();
        let map_side = grouping.clone();
        let partial =
            input.then(&format!("{} partial", method.name()), key_columns, move |batches, partition, _| {
                Ok(Box::new(split(Table::of_rows(&map_side, batches, partition)?.state()?).map(Ok)))
            });
        let name = format!("{} final", method.name());
        Ok(self.cluster_by(partial, &shuffle_keys)?.then(&name, output, move |batches, _, _| {
            let groups = Table::of_states(&grouping, batches)?.finish()?;
            Ok(Box::new(split(in_spark_order(groups, &grouping, method, buckets)?).map(Ok)))
        }))
    }
}

/// Groups come in the order in which they were first seen, unless Spark's would not.
fn in_spark_order(
    groups: RecordBatch,
    grouping: &Grouping,
    method: Method,
    buckets: usize,
) -> Result<RecordBatch> {
    if !(2..=SMALL_ROWS).contains(&groups.num_rows()) {
        return Ok(groups);
    }
    let (keys, count) = (&groups.columns()[..grouping.keys.len()], groups.num_rows());
    let types: Vec<_> = grouping.keys.iter().map(|key| key.data_type().clone()).collect();
    let sorts = method == Method::Sort || method == Method::ObjectHash && count > Method::OBJECT_GROUPS;
    if sorts && types.iter().all(DataType::is_orderable) {
        take(&groups, &Order::ascending(keys.len()).indices(keys)?)
    } else if grouping.aggregates.iter().any(|(_, call)| call.distinct) {
        // Spark shuffles twice for DISTINCT, the second time from a single map task.
        take(&groups, &order_by_bucket(&hash_buckets(keys, &types, count, buckets), buckets).0.into())
    } else if grouping.aggregates.is_empty()
        && !types.iter().any(|key| key.is_nested() || *key == DataType::Binary)
    {
        // Without aggregates, Spark keeps the keys that hold a null in a second table, which it reads last.
        let mut order: Vec<u32> = (0..count as u32).collect();
        order.sort_by_key(|row| keys.iter().any(|key| key.is_null(*row as usize)));
        take(&groups, &order.into())
    } else {
        Ok(groups)
    }
}
