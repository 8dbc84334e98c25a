//! Joins. Whatever the strategy, a task builds a table of one side and streams the other past it.

mod adaptive;
mod dense;
mod hashed;
mod probe;
mod strategy;
mod table;

pub use strategy::{Strategy, broadcast_threshold, is_hinted};

use crate::dataset::Dataset;
use crate::memory::Budget;
use crate::planner::Planner;
use crate::shuffle::Exchange;
use crate::sort::ascending;
use arrow::array::RecordBatch;
use etincelle_cluster::{Dependency, Stage};
use etincelle_functions::Scalar;
use etincelle_logical::{Attribute, ColumnSet, Expr, Function, Join, JoinKey, JoinKind, SortKey};
use etincelle_plan::Result;
use probe::probe;
use std::sync::Arc;
use strategy::can_broadcast;
use table::{Matches, Table};

/// What the tasks of a join need to know. Pairs hold the left side, then the right.
struct Spec {
    kind: JoinKind,
    columns: [Vec<Attribute>; 2],
    keys: Vec<JoinKey>,
    condition: Option<Expr>,
    output: Vec<Attribute>,
    budget: Budget,
}

impl Spec {
    fn columns(&self, left: bool) -> &[Attribute] {
        &self.columns[usize::from(!left)]
    }

    fn keys(&self, left: bool) -> Vec<Expr> {
        self.keys.iter().map(|key| if left { &key.left } else { &key.right }).cloned().collect()
    }

    /// Whether it only matters if a left row has a match, and not which.
    fn tests_existence(&self) -> bool {
        matches!(self.kind, JoinKind::Semi | JoinKind::Anti | JoinKind::Mark(_))
    }
}

impl Planner<'_> {
    pub fn join(&self, join: &Join, output: Vec<Attribute>) -> Result<Dataset> {
        let side = |left| self.plan(if left { &join.left } else { &join.right });
        let spec = |output| {
            let Join { kind, keys, condition, .. } = join.clone();
            let columns = [join.left.output(), join.right.output()];
            Arc::new(Spec { kind, columns, keys, condition, output, budget: self.budget.clone() })
        };
        match Strategy::of(join, self.settings) {
            Strategy::Broadcast { build_left } => {
                let built = self.collect(&side(build_left)?, "BroadcastExchange")?;
                let streamed = self.narrowed(join, !build_left, &built)?;
                broadcast(spec(output), build_left, built.batches(), built.dependencies, || {
                    self.plan(&streamed)
                })
            }
            Strategy::SingleTask => {
                let built = self.collect(&side(false)?, "BroadcastExchange")?;
                broadcast(spec(output), false, built.batches(), built.dependencies, || {
                    Ok(side(true)?.coalesce(1))
                })
            }
            Strategy::Cartesian => self.cartesian(spec(output), side(true)?, side(false)?),
            Strategy::SortMerge => {
                let order = merge_order(join);
                let sorted_by: ColumnSet = order.iter().flat_map(|key| key.expr.columns()).collect();
                let columns = [join.left.output(), join.right.output()].concat().into_iter();
                let extra: Vec<_> =
                    columns.filter(|key| sorted_by.contains(&key.id) && !output.contains(key)).collect();
                let joined =
                    self.sort_merge(spec([&*output, &extra].concat()), &order, side(true)?, side(false)?)?;
                let items: Vec<_> =
                    output.into_iter().map(|column| (column.clone(), column.expr())).collect();
                Ok(if extra.is_empty() { joined } else { joined.project(&items) })
            }
            Strategy::Hash => self.hash_join(join, spec(output)),
        }
    }

    fn shuffle_side(&self, spec: &Spec, left: bool, side: Dataset) -> Result<Exchange> {
        self.hash_exchange(side, &spec.keys(left), self.settings.shuffle_partitions)
    }

    /// Sorting the joined rows gives the order that merging sorted inputs would.
    fn sort_merge(
        &self,
        spec: Arc<Spec>,
        order: &[SortKey],
        left: Dataset,
        right: Dataset,
    ) -> Result<Dataset> {
        let sides = [self.shuffle_side(&spec, true, left)?, self.shuffle_side(&spec, false, right)?];
        // Having seen the sizes, Spark turns to a broadcast, unless so many buckets are empty that
        // most tasks of a shuffled join would end at once.
        let is_sparse = |side: &Exchange| {
            side.buckets.iter().filter(|bucket| bucket.rows > 0).count() * 5 < side.buckets.len()
        };
        let is_outer = matches!(spec.kind, JoinKind::Left | JoinKind::Right | JoinKind::Anti);
        let broadcast_bytes = |left: bool| {
            let (side, other) = (&sides[usize::from(!left)], &sides[usize::from(left)]);
            let pays = if is_sparse(side) { is_outer } else { !is_sparse(other) };
            let bytes = side.total().bytes;
            let fits = bytes as f64 <= broadcast_threshold(self.settings);
            (self.adaptive.get() && pays && fits && can_broadcast(&spec.kind, left)).then_some((bytes, left))
        };
        Ok(match [true, false].into_iter().filter_map(broadcast_bytes).min() {
            Some((_, build_left)) => {
                self.shuffled("BroadcastHashJoin", spec, sides, Some(build_left), Matches::Backward)
            }
            None => {
                let build_left = Some(spec.kind == JoinKind::Right);
                self.sort_within(
                    self.shuffled("SortMergeJoin", spec, sides, build_left, Matches::Forward),
                    order,
                )
            }
        })
    }

    /// Joins bucket to bucket. Unless told which, each task builds its smaller side.
    fn shuffled(
        &self,
        name: &str,
        spec: Arc<Spec>,
        sides: [Exchange; 2],
        build_left: Option<bool>,
        matches: Matches,
    ) -> Dataset {
        let readers = self.readers(&[&sides[0], &sides[1]]);
        let dependencies = sides.iter().map(Exchange::dependency).collect();
        let stage = Stage { dependencies, ..Stage::new(name, readers.len()) };
        Dataset::new(stage, spec.output.clone(), move |partition, task| {
            let buckets = &readers[partition];
            let (left, right) = (sides[0].fetch(buckets, task)?, sides[1].fetch(buckets, task)?);
            let smaller = sides[0].volume(buckets).rows < sides[1].volume(buckets).rows;
            if build_left.unwrap_or(smaller && spec.kind != JoinKind::Single) {
                let table = Table::build(&spec, true, left.clone(), matches, partition)?;
                // Every right row would visit all the left rows of its key, to no purpose.
                if !(spec.tests_existence() && table.repeats_keys()) {
                    return probe(&spec, &Arc::new(table), Box::new(right.into_iter().map(Ok)), partition);
                }
            }
            let table = Arc::new(Table::build(&spec, false, right, matches, partition)?);
            probe(&spec, &table, Box::new(left.into_iter().map(Ok)), partition)
        })
    }

    fn cartesian(&self, spec: Arc<Spec>, left: Dataset, right: Dataset) -> Result<Dataset> {
        let built = self.collect(&right, "BroadcastExchange")?;
        let tables = built
            .partitions
            .into_iter()
            .map(|held| Table::build(&spec, false, held.batches, Matches::Forward, 0));
        let tables = tables.map(|table| table.map(Arc::new)).collect::<Result<Vec<_>>>()?;
        let mut stage = left.stage_ending("CartesianProduct");
        stage.partitions *= tables.len();
        stage.dependencies.extend(built.dependencies);
        Ok(Dataset::new(stage, spec.output.clone(), move |partition, task| {
            probe(
                &spec,
                &tables[partition % tables.len()],
                left.compute(partition / tables.len(), task)?,
                partition,
            )
        }))
    }
}

fn broadcast(
    spec: Arc<Spec>,
    build_left: bool,
    built: Vec<RecordBatch>,
    after: Vec<Dependency>,
    streamed: impl FnOnce() -> Result<Dataset>,
) -> Result<Dataset> {
    let table = Arc::new(Table::build(&spec, build_left, built, Matches::Backward, 0)?);
    let name = if spec.keys.is_empty() { "BroadcastNestedLoopJoin" } else { "BroadcastHashJoin" };
    let mut joined = streamed()?.then(name, spec.output.clone(), move |batches, partition, _| {
        probe(&spec, &table, batches, partition)
    });
    joined.stage.dependencies.extend(after);
    Ok(joined)
}

/// The keys of the side that is sure to be there.
fn merge_order(join: &Join) -> Vec<SortKey> {
    let key = |key: &JoinKey| match join.kind {
        JoinKind::Right => key.right.clone(),
        JoinKind::Full => {
            let (name, data_type) = ("coalesce".to_owned(), key.left.data_type().clone());
            let function =
                Function { name, variant: Default::default(), data_type, implementation: Scalar::Coalesce };
            Expr::Call(Arc::new(function), vec![key.left.clone(), key.right.clone()])
        }
        _ => key.left.clone(),
    };
    join.keys.iter().map(|own| ascending(&key(own))).collect()
}
