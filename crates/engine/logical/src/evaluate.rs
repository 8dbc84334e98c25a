//! Evaluates expressions over batches.

use crate::{Attribute, ColumnId, Expr};
use arrow::array::{Array, ArrayRef, AsArray, BooleanArray, UInt32Array, new_null_array};
use arrow::buffer::BooleanBuffer;
use arrow::compute;
use etincelle_columnar::{arrow_type, take, to_array, value_at};
use etincelle_functions::{Input, Kernel, Lambda, Scalar, StatefulKernel};
use etincelle_plan::{Error, Result};
use std::sync::{Arc, Mutex};

/// An expression made ready for the batches of one partition.
pub struct Evaluator {
    step: Step,
    /// The positions of the input columns that it reads.
    reads: Vec<usize>,
    data_type: arrow::datatypes::DataType,
}

enum Step {
    Column(usize),
    Constant(ArrayRef),
    Pure(Kernel, Vec<Evaluator>),
    Stateful(Mutex<StatefulKernel>, Vec<Evaluator>),
    /// `and` stops at false, `or` at true.
    Logic {
        stop_at: bool,
        operands: Vec<Evaluator>,
    },
    Case(Vec<Evaluator>),
    Coalesce(Vec<Evaluator>),
    UnlessNan(Vec<Evaluator>),
    /// The parameters follow the input's columns.
    Lambda {
        parameters: usize,
        body: Box<Evaluator>,
    },
}

impl Evaluator {
    /// `input` names the columns of the batches to come.
    pub fn new(expr: &Expr, input: &[ColumnId], partition: usize) -> Result<Self> {
        let position = |id: ColumnId| {
            let found = input.iter().rposition(|own| *own == id);
            found.ok_or_else(|| Error::internal(format!("column #{} is not among {input:?}", id.0)))
        };
        let step = match expr {
            Expr::Column(attribute) => Step::Column(position(attribute.id)?),
            Expr::Literal(value, data_type) => {
                Step::Constant(to_array(std::slice::from_ref(value), data_type)?)
            }
            Expr::Call(function, args) => {
                let args = args.iter().map(|arg| Self::new(arg, input, partition)).collect::<Result<_>>()?;
                match &function.implementation {
                    Scalar::Pure(kernel) => Step::Pure(kernel.clone(), args),
                    Scalar::PerPartition(start) => Step::Stateful(Mutex::new(start(partition)), args),
                    Scalar::And => Step::Logic { stop_at: false, operands: args },
                    Scalar::Or => Step::Logic { stop_at: true, operands: args },
                    Scalar::Case => Step::Case(args),
                    Scalar::Coalesce => Step::Coalesce(args),
                    Scalar::UnlessNan => Step::UnlessNan(args),
                }
            }
            Expr::Lambda(parameters, body) => {
                let own = parameters.iter().map(|Attribute { id, .. }| *id);
                let inner: Vec<_> = input.iter().copied().chain(own).collect();
                Step::Lambda {
                    parameters: parameters.len(),
                    body: Box::new(Self::new(body, &inner, partition)?),
                }
            }
            Expr::Subquery(..) => return Err(Error::unsupported("a subquery in this place")),
        };
        let reads = expr.columns().into_iter().map(position).collect::<Result<_>>()?;
        Ok(Self { step, reads, data_type: arrow_type(expr.data_type()) })
    }

    /// One value for each of `rows` rows.
    pub fn evaluate(&self, columns: &[ArrayRef], rows: usize) -> Result<ArrayRef> {
        if rows == 0 {
            return Ok(new_null_array(&self.data_type, 0));
        }
        match &self.step {
            Step::Column(index) => Ok(columns[*index].clone()),
            Step::Constant(value) => take(value, &UInt32Array::from_value(0, rows)),
            Step::Pure(kernel, args) => Self::with_inputs(args, columns, rows, |inputs| kernel(inputs, rows)),
            Step::Stateful(kernel, args) => {
                let mut kernel = kernel.lock().map_err(Error::internal)?;
                Self::with_inputs(args, columns, rows, |inputs| kernel(inputs, rows))
            }
            Step::Logic { stop_at, operands } => logic(*stop_at, operands, columns, rows),
            Step::Case(args) => case(args, Choice::new(self, columns, rows)),
            Step::Coalesce(args) => coalesce(args, Choice::new(self, columns, rows)),
            Step::UnlessNan(args) => unless_nan(args, Choice::new(self, columns, rows)),
            Step::Lambda { .. } => Err(Error::internal("a lambda was evaluated outside its function")),
        }
    }

    /// Evaluates a function's arguments, and hands them to `kernel`.
    pub fn with_inputs<T>(
        args: &[Evaluator],
        columns: &[ArrayRef],
        rows: usize,
        kernel: impl FnOnce(&[Input]) -> Result<T>,
    ) -> Result<T> {
        let closures: Vec<_> = args.iter().map(|lambda| Closure { lambda, columns }).collect();
        let inputs = closures.iter().map(|closure| match &closure.lambda.step {
            Step::Constant(value) => Ok(Input::Constant(value.clone())),
            Step::Lambda { .. } => Ok(Input::Lambda(closure)),
            _ => closure.lambda.evaluate(columns, rows).map(Input::Column),
        });
        kernel(&inputs.collect::<Result<Vec<_>>>()?)
    }

    /// The columns that it reads, cut down to `rows`. The others are left as they are, unread.
    fn gather(&self, columns: &[ArrayRef], rows: &UInt32Array) -> Result<Vec<ArrayRef>> {
        let mut gathered = columns.to_vec();
        for &index in &self.reads {
            gathered[index] = take(&columns[index], rows)?;
        }
        Ok(gathered)
    }

    /// Evaluates on some of a batch's `rows` rows, listed in ascending order.
    pub fn evaluate_some(&self, columns: &[ArrayRef], rows: usize, some: &[u32]) -> Result<ArrayRef> {
        if some.len() == rows {
            return self.evaluate(columns, rows);
        }
        self.evaluate(&self.gather(columns, &UInt32Array::from(some.to_vec()))?, some.len())
    }
}

struct Closure<'a> {
    lambda: &'a Evaluator,
    columns: &'a [ArrayRef],
}

impl Lambda for Closure<'_> {
    fn apply(&self, values: &[ArrayRef], rows: &UInt32Array) -> Result<ArrayRef> {
        let Step::Lambda { parameters, body } = &self.lambda.step else {
            return Err(Error::internal("only a lambda can be applied"));
        };
        let mut columns = self.lambda.gather(self.columns, rows)?;
        columns.extend(values.iter().take(*parameters).cloned());
        body.evaluate(&columns, rows.len())
    }
}

/// The rows where a condition is `wanted`, rather than the opposite or null.
fn rows_where(condition: &BooleanArray, wanted: bool) -> BooleanBuffer {
    let values = if wanted { condition.values().clone() } else { !condition.values() };
    condition.nulls().map_or(values.clone(), |nulls| &values & nulls.inner())
}

fn logic(stop_at: bool, operands: &[Evaluator], columns: &[ArrayRef], rows: usize) -> Result<ArrayRef> {
    let mut result = operands[0].evaluate(columns, rows)?.as_boolean().clone();
    for operand in &operands[1..] {
        let open = !&rows_where(&result, stop_at);
        let open_rows = open.count_set_bits();
        // While many rows are open it is quicker to evaluate them all, unless a closed one fails.
        let eager = open_rows * 4 > rows && !operand.has_state();
        let next = match eager.then(|| operand.evaluate(columns, rows)) {
            Some(Ok(all)) => all,
            _ => {
                let some: Vec<_> = open.set_indices_u32().collect();
                let mut places = vec![0; rows];
                for (place, &row) in (0..).zip(&some) {
                    places[row as usize] = place;
                }
                let places = UInt32Array::new(places.into(), Some(open.into()));
                take(&operand.evaluate_some(columns, rows, &some)?, &places)?
            }
        };
        let combine = if stop_at { compute::or_kleene } else { compute::and_kleene };
        result = combine(&result, next.as_boolean()).map_err(Error::internal)?;
    }
    Ok(Arc::new(result))
}

impl Evaluator {
    fn has_state(&self) -> bool {
        match &self.step {
            Step::Column(_) | Step::Constant(_) => false,
            Step::Stateful(..) => true,
            Step::Lambda { body, .. } => body.has_state(),
            Step::Pure(_, args)
            | Step::Logic { operands: args, .. }
            | Step::Case(args)
            | Step::Coalesce(args)
            | Step::UnlessNan(args) => args.iter().any(Self::has_state),
        }
    }
}

/// A result that is put together from pieces, each evaluated on the rows still without a value.
struct Choice<'a> {
    columns: &'a [ArrayRef],
    open: Vec<u32>,
    pieces: Vec<ArrayRef>,
    /// For each row, a piece and a place in it. The first piece is one null.
    places: Vec<(usize, usize)>,
}

impl<'a> Choice<'a> {
    fn new(whole: &Evaluator, columns: &'a [ArrayRef], rows: usize) -> Self {
        let pieces = vec![new_null_array(&whole.data_type, 1)];
        Self { columns, open: (0..rows as u32).collect(), pieces, places: vec![(0, 0); rows] }
    }

    fn evaluate(&self, expr: &Evaluator, some: &[u32]) -> Result<ArrayRef> {
        expr.evaluate_some(self.columns, self.places.len(), some)
    }

    fn assign(&mut self, expr: &Evaluator, some: &[u32]) -> Result<ArrayRef> {
        let piece = self.evaluate(expr, some)?;
        for (place, &row) in some.iter().enumerate() {
            self.places[row as usize] = (self.pieces.len(), place);
        }
        self.pieces.push(piece.clone());
        Ok(piece)
    }

    fn finish(self) -> Result<ArrayRef> {
        let pieces: Vec<&dyn Array> = self.pieces.iter().map(AsRef::as_ref).collect();
        compute::interleave(&pieces, &self.places).map_err(Error::internal)
    }
}

fn case(args: &[Evaluator], mut choice: Choice) -> Result<ArrayRef> {
    for branch in args.chunks(2) {
        let open = std::mem::take(&mut choice.open);
        let (result, chosen) = match branch {
            [condition, result] => {
                let holds = rows_where(choice.evaluate(condition, &open)?.as_boolean(), true);
                choice.open = (!&holds).set_indices().map(|place| open[place]).collect();
                (result, holds.set_indices().map(|place| open[place]).collect())
            }
            _ => (&branch[0], open),
        };
        choice.assign(result, &chosen)?;
    }
    choice.finish()
}

fn coalesce(args: &[Evaluator], mut choice: Choice) -> Result<ArrayRef> {
    for arg in args {
        let open = std::mem::take(&mut choice.open);
        let piece = choice.assign(arg, &open)?;
        match piece.logical_nulls().filter(|nulls| nulls.null_count() > 0) {
            Some(nulls) => choice.open = (!nulls.inner()).set_indices().map(|place| open[place]).collect(),
            None if open.len() == choice.places.len() => return Ok(piece),
            None => break,
        }
    }
    choice.finish()
}

fn unless_nan(args: &[Evaluator], mut choice: Choice) -> Result<ArrayRef> {
    let mut rows = std::mem::take(&mut choice.open);
    let values = choice.assign(&args[0], &rows)?;
    rows.retain(|row| value_at(&values, *row as usize).as_float().is_some_and(f64::is_nan));
    if rows.is_empty() {
        return Ok(values);
    }
    choice.assign(&args[1], &rows)?;
    choice.finish()
}
