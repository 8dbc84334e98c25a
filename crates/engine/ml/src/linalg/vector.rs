//! One vector, dense or sparse.

use etincelle_plan::{DataType, Error, Result, Value};
use serde_json::Value as Json;

/// A borrowed vector. When sparse, its indices rise and are below `size`.
#[derive(Clone, Copy, Debug)]
pub struct VectorRef<'a> {
    pub size: usize,
    pub indices: Option<&'a [i32]>,
    pub values: &'a [f64],
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vector {
    pub size: usize,
    pub indices: Option<Vec<i32>>,
    pub values: Vec<f64>,
}

impl<'a> VectorRef<'a> {
    pub fn dense(values: &'a [f64]) -> Self {
        Self { size: values.len(), indices: None, values }
    }

    /// The stored entries, which may include zeros.
    pub fn entries(self) -> impl Iterator<Item = (usize, f64)> + 'a {
        let index = move |at: usize| self.indices.map_or(at, |indices| indices[at] as usize);
        self.values.iter().enumerate().map(move |(at, &value)| (index(at), value))
    }

    pub fn nonzeros(self) -> impl Iterator<Item = (usize, f64)> + 'a {
        self.entries().filter(|(_, value)| *value != 0.0)
    }

    #[inline]
    pub fn get(self, index: usize) -> f64 {
        match self.indices {
            Some(indices) => indices.binary_search(&(index as i32)).map_or(0.0, |at| self.values[at]),
            None => self.values.get(index).copied().unwrap_or_default(),
        }
    }

    #[inline]
    pub fn dot(self, dense: &[f64]) -> f64 {
        match self.indices {
            Some(indices) => indices
                .iter()
                .zip(self.values)
                .fold(0.0, |sum, (&at, value)| sum + value * dense[at as usize]),
            None => super::dot(self.values, dense),
        }
    }

    /// `target += factor * self`.
    #[inline]
    pub fn add_to(self, target: &mut [f64], factor: f64) {
        match self.indices {
            Some(indices) => {
                indices.iter().zip(self.values).for_each(|(&at, value)| target[at as usize] += factor * value)
            }
            None => super::add_scaled(target, factor, self.values),
        }
    }

    pub fn squared_norm(self) -> f64 {
        super::dot(self.values, self.values)
    }

    pub fn to_dense(self) -> Vec<f64> {
        let mut dense = vec![0.0; self.size];
        self.entries().for_each(|(index, value)| dense[index] = value);
        dense
    }

    /// Changes the stored entries, so that a sparse vector stays sparse.
    pub fn map(self, change: impl Fn(usize, f64) -> f64) -> Vector {
        let values = self.entries().map(|(index, value)| change(index, value)).collect();
        Vector { size: self.size, indices: self.indices.map(<[i32]>::to_vec), values }
    }

    /// The entries at these indices, in that order.
    pub fn pick(self, indices: &[usize]) -> Vector {
        let values = indices.iter().map(|&index| self.get(index));
        match self.indices {
            Some(_) => Vector::sparse(indices.len(), values.enumerate().filter(|(_, value)| *value != 0.0)),
            None => Vector::dense(values.collect()),
        }
    }

    pub fn is_smaller_sparse(self) -> bool {
        1.5 * self.nonzeros().count() as f64 + 2.0 < self.size as f64
    }

    /// Dense or sparse, whichever Spark finds smaller.
    pub fn compressed(self) -> Vector {
        match self.is_smaller_sparse() {
            true => Vector::sparse(self.size, self.nonzeros()),
            false => Vector::dense(self.to_dense()),
        }
    }

    pub fn is_well_formed(self) -> bool {
        self.indices.is_none_or(|indices| {
            indices.len() == self.values.len()
                && indices.is_sorted_by(|a, b| a < b)
                && indices.first().is_none_or(|&first| first >= 0)
                && indices.last().is_none_or(|&last| (last as usize) < self.size)
        })
    }

    pub fn to_value(self) -> Value {
        let values = Value::Array(self.values.iter().map(|&value| value.into()).collect());
        Value::Struct(match self.indices {
            Some(indices) => {
                let indices = Value::Array(indices.iter().map(|&index| index.into()).collect());
                vec![Value::Int(0), Value::Int(self.size as i64), indices, values]
            }
            None => vec![Value::Int(1), Value::Null, Value::Null, values],
        })
    }
}

impl Vector {
    pub fn dense(values: Vec<f64>) -> Self {
        Self { size: values.len(), indices: None, values }
    }

    /// The entries come in the order of their indices.
    pub fn sparse(size: usize, entries: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let (indices, values) = entries.into_iter().map(|(index, value)| (index as i32, value)).unzip();
        Self { size, indices: Some(indices), values }
    }

    /// From entries in any order. Those with the same index add up.
    pub fn summing(size: usize, entries: &mut [(usize, f64)]) -> Self {
        entries.sort_unstable_by_key(|(index, _)| *index);
        let runs = entries.chunk_by(|a, b| a.0 == b.0);
        Self::sparse(size, runs.map(|run| (run[0].0, run.iter().map(|(_, value)| value).sum())))
    }

    pub fn view(&self) -> VectorRef<'_> {
        VectorRef { size: self.size, indices: self.indices.as_deref(), values: &self.values }
    }

    pub fn from_json(json: &Json) -> Result<Self> {
        let vector = Self::from_value(&Value::from_json(json, &DataType::Vector)?);
        vector.filter(|vector| vector.view().is_well_formed()).ok_or_else(malformed)
    }

    /// The first argument of a model's method, which must have the model's number of features.
    pub fn argument(args: &[Json], size: usize) -> Result<Self> {
        let vector = Self::from_json(args.first().unwrap_or(&Json::Null))?;
        if vector.size != size {
            return Err(Error::illegal_argument(format!(
                "The model takes {size} features, not {}.",
                vector.size
            )));
        }
        Ok(vector)
    }

    fn from_value(value: &Value) -> Option<Self> {
        let [kind, size, indices, values] = value.as_slice()? else { return None };
        let values = values.as_slice()?.iter().map(Value::as_float).collect::<Option<_>>()?;
        if kind.as_int()? == 1 {
            return Some(Self::dense(values));
        }
        let indices =
            indices.as_slice()?.iter().map(|index| index.as_int()?.try_into().ok()).collect::<Option<_>>()?;
        Some(Self { size: size.as_int()?.try_into().ok()?, indices: Some(indices), values })
    }
}

pub(super) fn malformed() -> Error {
    Error::illegal_argument(
        "A vector is malformed: its indices must rise, stay below its size and match its values.",
    )
}
