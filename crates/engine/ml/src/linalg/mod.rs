//! Vectors and matrices, alone and as columns.

mod column;
mod singular;
mod symmetric;
mod vector;

pub use column::{VectorBuilder, VectorColumn};
pub use symmetric::Symmetric;
pub use vector::{Vector, VectorRef};

use etincelle_plan::{Error, Result, Value};
use serde::Deserialize;
use serde_json::Value as Json;

/// A dense matrix.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    pub values: Vec<f64>,
    pub by_rows: bool,
}

impl Matrix {
    pub fn from_rows(rows: &[Vec<f64>]) -> Self {
        Self {
            rows: rows.len(),
            columns: rows.first().map_or(0, Vec::len),
            values: rows.concat(),
            by_rows: true,
        }
    }

    pub fn from_columns(columns: &[Vec<f64>]) -> Self {
        let Self { rows, columns, values, .. } = Self::from_rows(columns);
        Self { rows: columns, columns: rows, values, by_rows: false }
    }

    /// By the bytes that each form takes in the JVM.
    pub fn is_smaller_sparse(rows: &[Vec<f64>]) -> bool {
        let (height, width) = (rows.len() as u64, rows.first().map_or(0, Vec::len) as u64);
        let nonzeros = rows.iter().flatten().filter(|&&value| value != 0.0).count() as u64;
        12 * nonzeros + 4 * (height.min(width) + 1) + 45 <= 8 * height * width + 21
    }

    /// The rows of a matrix that a program gave, dense or sparse.
    pub fn rows_from_json(json: &Json) -> Option<Vec<Vec<f64>>> {
        let [_, rows, columns, starts, indices, values, by_rows] = json.as_array()?.as_slice() else {
            return None;
        };
        let (rows, columns, by_rows) =
            (usize::deserialize(rows).ok()?, usize::deserialize(columns).ok()?, by_rows.as_bool()?);
        check_room(rows, columns, "a matrix").ok()?;
        let (mut dense, length) = (vec![vec![0.0; columns]; rows], if by_rows { columns } else { rows });
        let sparse = Vec::<usize>::deserialize(starts).ok().zip(Vec::<usize>::deserialize(indices).ok());
        for (at, value) in values.as_array()?.iter().enumerate() {
            let (line, place) = match &sparse {
                Some((starts, indices)) => {
                    (starts.partition_point(|&start| start <= at).checked_sub(1)?, *indices.get(at)?)
                }
                None => (at.checked_div(length)?, at % length),
            };
            let (row, column) = if by_rows { (line, place) } else { (place, line) };
            *dense.get_mut(row)?.get_mut(column)? = crate::params::float(value)?;
        }
        Some(dense)
    }

    pub fn to_value(&self) -> Value {
        let values = Value::Array(self.values.iter().map(|&value| value.into()).collect());
        let (rows, columns) = (Value::Int(self.rows as i64), Value::Int(self.columns as i64));
        Value::Struct(vec![
            Value::Int(1),
            rows,
            columns,
            Value::Null,
            Value::Null,
            values,
            self.by_rows.into(),
        ])
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
}

pub fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

/// `target += factor * source`.
pub fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}

pub fn scale(values: &mut [f64], factor: f64) {
    values.iter_mut().for_each(|value| *value *= factor);
}

/// The index of the first of the largest values.
pub fn argmax(values: &[f64]) -> usize {
    (1..values.len()).fold(0, |best, index| if values[index] > values[best] { index } else { best })
}

/// Turns scores into probabilities, and gives the logarithm of the sum of their exponentials.
pub fn softmax(scores: &mut [f64]) -> f64 {
    let top = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    scores.iter_mut().for_each(|score| *score = if *score == top { 1.0 } else { (*score - top).exp() });
    let total: f64 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= total);
    top + total.ln()
}

/// Refuses a table of doubles that the browser could not hold, since a failed allocation aborts.
pub fn check_room(rows: usize, columns: usize, what: &str) -> Result<()> {
    const MOST_VALUES: u64 = 1 << 25;
    if rows as u64 * columns as u64 > MOST_VALUES {
        return Err(Error::unsupported(format!(
            "{what} of {rows} × {columns} values (the most is {MOST_VALUES})"
        )));
    }
    Ok(())
}
