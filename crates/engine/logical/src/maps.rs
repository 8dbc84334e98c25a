//! Maps have no order, and yet rows are grouped and matched by them.

use crate::Expr;
use arrow::array::{ArrayRef, BooleanArray};
use etincelle_columnar::{compare, to_array, value_at};
use etincelle_functions::{Input, Scalar};
use etincelle_plan::{DataType, Result, Value};
use std::sync::Arc;

impl Expr {
    /// The same value, with the entries of each map in it sorted by key.
    pub fn with_sorted_maps(self) -> Self {
        let data_type = self.data_type().clone();
        let result = data_type.clone();
        let kernel = move |inputs: &[Input], rows: usize| {
            let column = inputs[0].column(rows)?;
            let mut values: Vec<_> = (0..rows).map(|row| value_at(&column, row)).collect();
            values.iter_mut().for_each(sort_maps);
            to_array(&values, &result)
        };
        Self::special("mapsort", Scalar::Pure(Arc::new(kernel)), data_type, vec![self])
    }

    /// `<=>`, for any type.
    pub(crate) fn same_as(self, other: Self) -> Result<Self> {
        if self.data_type().is_orderable() {
            return Self::call("<=>", vec![self, other]);
        }
        let kernel = |inputs: &[Input], rows: usize| -> Result<ArrayRef> {
            let (a, b) = (inputs[0].column(rows)?, inputs[1].column(rows)?);
            let same = |row| Some(compare(&value_at(&a, row), &value_at(&b, row)).is_eq());
            Ok(Arc::new((0..rows).map(same).collect::<BooleanArray>()))
        };
        Ok(Self::special(
            "same_entries",
            Scalar::Pure(Arc::new(kernel)),
            DataType::Boolean,
            vec![self, other],
        ))
    }
}

fn sort_maps(value: &mut Value) {
    match value {
        Value::Array(values) | Value::Struct(values) => values.iter_mut().for_each(sort_maps),
        Value::Map(entries) => {
            entries.iter_mut().for_each(|(_, value)| sort_maps(value));
            entries.sort_by(|(a, _), (b, _)| compare(a, b));
        }
        _ => {}
    }
}
