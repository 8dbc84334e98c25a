//! Filters. The parts of a condition are tested in turn, each on the rows that passed the ones before.

use crate::batches::{filter, select, take};
use crate::dataset::Dataset;
use crate::tuning::is_key_test;
use arrow::array::{Array, ArrayRef, AsArray, BooleanArray, RecordBatch};
use arrow::buffer::BooleanBuffer;
use etincelle_logical::{ColumnId, ColumnSet, Evaluator, Expr};
use etincelle_plan::{DataType, Error, Result};

/// What it costs to pick one row out of a batch, in comparisons of two integers.
const PICKING: f64 = 4.0;

impl Dataset {
    pub(crate) fn filter(self, condition: &Expr, wanted: &ColumnSet) -> Self {
        let ids: Vec<_> = self.columns.iter().map(|column| column.id).collect();
        let (kept, output): (Vec<_>, _) = self
            .columns
            .iter()
            .cloned()
            .enumerate()
            .filter(|(_, column)| wanted.contains(&column.id))
            .unzip();
        let parts = condition.operands("and");
        self.map_rows("Filter", output, condition.is_deterministic(), move |partition| {
            let tests = parts.iter().map(|part| Test::new(part, &ids, partition));
            let (mut tests, kept) = (tests.collect::<Result<Vec<_>>>()?, kept.clone());
            Ok(move |rows: RecordBatch| {
                // Moving any other test could hide its error, or make one.
                for run in tests.split_mut(|test| !test.movable) {
                    run.sort_by(|a, b| a.cost_of_a_rejection().total_cmp(&b.cost_of_a_rejection()));
                }
                let all = Passed::Mask(BooleanBuffer::new_set(rows.num_rows()));
                let passed = tests.iter_mut().try_fold(all, |passed, test| test.apply(&rows, passed))?;
                passed.pick(select(&rows, kept.iter().copied())?)
            })
        })
    }
}

/// The rows of a batch that have passed so far.
enum Passed {
    Mask(BooleanBuffer),
    Rows(Vec<u32>),
}

impl Passed {
    fn count(&self) -> usize {
        match self {
            Self::Mask(mask) => mask.count_set_bits(),
            Self::Rows(rows) => rows.len(),
        }
    }

    fn into_rows(self) -> Vec<u32> {
        let mut rows = Vec::with_capacity(self.count());
        match self {
            Self::Mask(mask) => rows.extend(mask.set_indices_u32()),
            Self::Rows(own) => rows = own,
        }
        rows
    }

    fn pick(self, rows: RecordBatch) -> Result<RecordBatch> {
        let count = self.count();
        match self {
            _ if count == rows.num_rows() => Ok(rows),
            // Long runs of rows are copied whole.
            Self::Mask(mask) if count * 10 > rows.num_rows() * 9 => filter(&rows, &BooleanArray::from(mask)),
            _ => take(&rows, &self.into_rows().into()),
        }
    }
}

struct Test {
    evaluator: Evaluator,
    movable: bool,
    cost: f64,
    seen: f64,
    rejected: f64,
}

impl Test {
    fn new(condition: &Expr, input: &[ColumnId], partition: usize) -> Result<Self> {
        Ok(Self {
            evaluator: Evaluator::new(condition, input, partition)?,
            movable: condition.is_harmless() || is_key_test(condition),
            cost: cost(condition),
            seen: 2.0,
            rejected: 1.0,
        })
    }

    fn cost_of_a_rejection(&self) -> f64 {
        self.cost * self.seen / self.rejected
    }

    fn apply(&mut self, batch: &RecordBatch, before: Passed) -> Result<Passed> {
        let (columns, total, count) = (batch.columns(), batch.num_rows(), before.count());
        let cheaper_on_all = total as f64 * self.cost < count as f64 * (PICKING + self.cost);
        let after = match before {
            _ if count == 0 => return Ok(before),
            Passed::Mask(mask) if count == total || self.movable && cheaper_on_all => {
                Passed::Mask(&mask & &holds(&self.evaluator.evaluate(columns, total)?)?)
            }
            _ => {
                let rows = before.into_rows();
                let holds = holds(&self.evaluator.evaluate_some(columns, total, &rows)?)?;
                let mut kept = Vec::with_capacity(rows.len());
                kept.extend(holds.set_indices().map(|place| rows[place]));
                Passed::Rows(kept)
            }
        };
        self.seen += count as f64;
        self.rejected += (count - after.count()) as f64;
        Ok(after)
    }
}

/// Where a condition is true, rather than false or null.
fn holds(condition: &ArrayRef) -> Result<BooleanBuffer> {
    let condition =
        condition.as_boolean_opt().ok_or_else(|| Error::internal("a condition is not boolean"))?;
    Ok(condition
        .nulls()
        .map_or_else(|| condition.values().clone(), |nulls| condition.values() & nulls.inner()))
}

/// Roughly, for one row, in comparisons of two integers.
fn cost(expr: &Expr) -> f64 {
    let Expr::Call(function, args) = expr else { return 0.0 };
    let each = match args.first().map(Expr::data_type) {
        _ if is_key_test(expr) => 2.0,
        Some(DataType::Boolean) => 0.1,
        Some(DataType::String) if function.name == "like" => 20.0,
        Some(DataType::String) => 6.0,
        Some(DataType::Decimal(..) | DataType::Double) => 2.5,
        _ => 1.0,
    };
    each * args.len().saturating_sub(1).max(1) as f64 + args.iter().map(cost).sum::<f64>()
}
