//! What a model or a metric gives back to a program.

use crate::linalg::{Matrix, Vector};
use arrow::array::RecordBatch;
use etincelle_columnar::{BATCH_ROWS, batch, to_array};
use etincelle_plan::{DataType, Field, Result, Value};
use serde_json::{Value as Json, json};

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// A number, a text or a boolean.
    Plain(Value),
    Vector(Vector),
    Matrix(Matrix),
    /// As a column stores it.
    SparseMatrix(Value),
    List(Vec<Answer>),
    Record(Vec<(&'static str, Answer)>),
    /// Becomes a DataFrame.
    Table(Table),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub fields: Vec<Field>,
    pub rows: Vec<Vec<Value>>,
}

impl Table {
    pub fn batches(&self) -> Result<Vec<RecordBatch>> {
        let build = |rows: &[Vec<Value>]| {
            let column = |(index, field): (usize, &Field)| {
                to_array(&rows.iter().map(|row| row[index].clone()).collect::<Vec<_>>(), &field.data_type)
            };
            batch(self.fields.iter().enumerate().map(column).collect::<Result<_>>()?, rows.len())
        };
        self.rows.chunks(BATCH_ROWS).map(build).collect()
    }
}

impl Answer {
    pub(crate) fn list<T: Into<Answer>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub(crate) fn dense(values: &[f64]) -> Self {
        Self::Vector(Vector::dense(values.to_vec()))
    }

    /// A matrix of these rows: dense, or sparse by rows or by columns, whichever Spark finds smaller.
    pub(crate) fn compressed(rows: &[Vec<f64>]) -> Self {
        if !Matrix::is_smaller_sparse(rows) {
            return Self::Matrix(Matrix::from_rows(rows));
        }
        let (height, width) = (rows.len(), rows[0].len());
        let (by_rows, mut starts, mut indices, mut values) =
            (height <= width, vec![Value::Int(0)], Vec::new(), Vec::new());
        let entry = |line: usize, at: usize| if by_rows { rows[line][at] } else { rows[at][line] };
        for line in 0..height.min(width) {
            let entries = (0..height.max(width)).map(|at| (at, entry(line, at)));
            for (at, value) in entries.filter(|(_, value)| *value != 0.0) {
                indices.push(Value::Int(at as i64));
                values.push(Value::Float(value));
            }
            starts.push(Value::Int(values.len() as i64));
        }
        let shape = [0, height, width].map(|number| Value::Int(number as i64)).into_iter();
        let parts = shape.chain([starts, indices, values].map(Value::Array)).chain([by_rows.into()]);
        Self::SparseMatrix(Value::Struct(parts.collect()))
    }

    pub(crate) fn table(columns: &[(&str, DataType, bool)], rows: Vec<Vec<Value>>) -> Self {
        let fields = columns.iter().map(|(name, kind, nullable)| Field::new(*name, kind.clone(), *nullable));
        Self::Table(Table { fields: fields.collect(), rows })
    }

    pub(crate) fn curve(x: &str, y: &str, points: Vec<(f64, f64)>) -> Self {
        let rows = points.into_iter().map(|(x, y)| vec![x.into(), y.into()]).collect();
        Self::table(&[(x, DataType::Double, false), (y, DataType::Double, false)], rows)
    }

    /// Whatever JSON lacks is an object whose only key says what it is. `keep` stores a table.
    pub fn into_json(self, keep: &dyn Fn(Table) -> Result<Json>) -> Result<Json> {
        Ok(match self {
            Self::Plain(Value::Float(value)) if !value.is_finite() => json!({ "float": value.to_string() }),
            Self::Plain(value) => value.to_json(),
            Self::Vector(vector) => json!({ "vector": vector.view().to_value().to_json() }),
            Self::Matrix(matrix) => json!({ "matrix": matrix.to_value().to_json() }),
            Self::SparseMatrix(stored) => json!({ "matrix": stored.to_json() }),
            Self::List(items) => items.into_iter().map(|item| item.into_json(keep)).collect::<Result<_>>()?,
            Self::Record(entries) => {
                let entries = entries.into_iter().map(|(name, item)| Ok((name, item.into_json(keep)?)));
                json!({ "record": entries.collect::<Result<Json>>()? })
            }
            Self::Table(table) => json!({ "frame": keep(table)? }),
        })
    }
}

impl From<f64> for Answer {
    fn from(value: f64) -> Self {
        Self::Plain(value.into())
    }
}

impl From<usize> for Answer {
    fn from(value: usize) -> Self {
        Self::Plain(Value::Int(value as i64))
    }
}

impl From<&str> for Answer {
    fn from(value: &str) -> Self {
        Self::Plain(value.into())
    }
}

impl From<&[f64]> for Answer {
    fn from(values: &[f64]) -> Self {
        Self::list(values.iter().copied())
    }
}

impl From<&[String]> for Answer {
    fn from(values: &[String]) -> Self {
        Self::list(values.iter().map(String::as_str))
    }
}
