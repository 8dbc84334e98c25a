//! A list of expressions, evaluated together.

use arrow::array::{ArrayRef, AsArray, BooleanArray, RecordBatch};
use etincelle_columnar::normalize;
use etincelle_logical::{Attribute, Evaluator, Expr};
use etincelle_plan::{Error, Result};

pub struct Expressions(Vec<Evaluator>);

impl Expressions {
    pub fn new<'a>(
        exprs: impl IntoIterator<Item = &'a Expr>,
        input: &[Attribute],
        partition: usize,
    ) -> Result<Self> {
        let ids: Vec<_> = input.iter().map(|column| column.id).collect();
        exprs.into_iter().map(|expr| Evaluator::new(expr, &ids, partition)).collect::<Result<_>>().map(Self)
    }

    pub fn evaluators(&self) -> &[Evaluator] {
        &self.0
    }

    pub fn evaluate(&self, rows: &RecordBatch) -> Result<Vec<ArrayRef>> {
        self.0.iter().map(|evaluator| evaluator.evaluate(rows.columns(), rows.num_rows())).collect()
    }

    /// Values that are equal have the same bits: there is one NaN and one zero.
    pub fn keys(&self, rows: &RecordBatch) -> Result<Vec<ArrayRef>> {
        Ok(self.evaluate(rows)?.iter().map(normalize).collect())
    }

    /// For a list of at most one condition.
    pub fn condition(&self, rows: &RecordBatch) -> Result<Option<BooleanArray>> {
        let boolean = |values: ArrayRef| {
            values.as_boolean_opt().cloned().ok_or_else(|| Error::internal("a condition is not boolean"))
        };
        self.evaluate(rows)?.pop().map(boolean).transpose()
    }
}
