//! Reading and building the Arrow arrays that kernels work on.

use crate::attributes::Slots;
use crate::linalg::{Vector, VectorBuilder, VectorColumn, VectorRef};
use crate::params::Params;
use crate::{Frame, Slot};
use arrow::array::{Array, ArrayRef, AsArray, Float64Array, ListBuilder, StringBuilder};
use arrow::datatypes::{DataType as ArrowType, Float64Type};
use etincelle_columnar::{CastMode, Zone, arrow_type};
use etincelle_plan::{DataType, Error, Field, Result};
use std::sync::Arc;

/// Any numbers or booleans, as doubles.
pub fn doubles(array: &ArrayRef) -> Result<Float64Array> {
    let cast = arrow::compute::cast(array, &ArrowType::Float64).map_err(Error::internal)?;
    Ok(cast.as_primitive::<Float64Type>().clone())
}

/// A row that a stage cannot take. `problem` follows the name of the column.
pub fn bad_row(column: &str, problem: impl std::fmt::Display) -> Error {
    Error::runtime("", format!("Column {column} {problem}."))
}

pub fn null_in(column: &str) -> Error {
    bad_row(column, "has a null. Fill or drop the missing values first")
}

/// The strings of each row of an array column. Null strings are left out.
pub fn word_lists<'a>(
    array: &'a ArrayRef,
    column: &str,
) -> Result<impl Iterator<Item = impl Iterator<Item = &'a str> + use<'a>> + use<'a>> {
    if array.null_count() > 0 {
        return Err(null_in(column));
    }
    let lists = array.as_list::<i32>();
    let words = lists.values().as_string::<i32>();
    Ok(lists.value_offsets().windows(2).map(move |ends| {
        (ends[0] as usize..ends[1] as usize)
            .filter(move |&at| words.is_valid(at))
            .map(move |at| words.value(at))
    }))
}

pub fn word_list_builder() -> ListBuilder<StringBuilder> {
    let builder = ListBuilder::new(StringBuilder::new());
    match arrow_type(&DataType::array(DataType::String, true)) {
        ArrowType::List(item) => builder.with_field(item),
        _ => builder,
    }
}

/// Applies `change` to each vector, after checking that it has `size` entries if that is given.
pub fn map_vectors(
    array: &ArrayRef,
    column: &str,
    size: Option<usize>,
    change: &dyn Fn(VectorRef) -> Result<Vector>,
) -> Result<ArrayRef> {
    let mut output = VectorBuilder::default();
    for vector in VectorColumn::new(array)?.iter() {
        output.push(change(checked(vector, column, size)?)?.view());
    }
    output.finish()
}

pub fn vectors_to_doubles(
    array: &ArrayRef,
    column: &str,
    size: Option<usize>,
    compute: &dyn Fn(VectorRef) -> f64,
) -> Result<ArrayRef> {
    let vectors = VectorColumn::new(array)?;
    let values = vectors.iter().map(|vector| Ok(compute(checked(vector, column, size)?)));
    Ok(Arc::new(Float64Array::from(values.collect::<Result<Vec<f64>>>()?)))
}

pub fn checked<'a>(
    vector: Option<VectorRef<'a>>,
    column: &str,
    size: Option<usize>,
) -> Result<VectorRef<'a>> {
    let vector = vector.ok_or_else(|| null_in(column))?;
    match size {
        Some(size) if size != vector.size => Err(bad_row(
            column,
            format!("has a vector of size {}, where size {size} is expected", vector.size),
        )),
        _ => Ok(vector),
    }
}

impl Frame<'_> {
    /// Adds `outputCol`, whose vectors come from those of `inputCol`. `sizes` are those of the input
    /// and of the output, where they are fixed.
    pub(crate) fn map_input_vectors(
        &mut self,
        params: &Params,
        sizes: (Option<usize>, Option<usize>),
        change: impl Fn(VectorRef) -> Result<Vector> + Send + Sync + 'static,
    ) -> Result<()> {
        let (input, slot) = self.vectors(params.text("inputCol")?)?;
        let output = Slots::field_of_size(params.text("outputCol")?, sizes.1);
        self.add(output, &[slot], move |arrays| map_vectors(&arrays[0], &input.name, sizes.0, &change))
    }

    /// As `try_cast` does.
    pub(crate) fn cast(&mut self, (field, slot): &(Field, Slot), to: &DataType) -> Result<Slot> {
        if field.data_type == *to {
            return Ok(*slot);
        }
        let (from, to) = (field.data_type.clone(), to.clone());
        if !etincelle_columnar::can_cast(&from, &to, CastMode::Try) {
            return Err(Error::illegal_argument(format!(
                "Column {} has type {from}, which cannot be read as {to}.",
                field.name
            )));
        }
        let zone = Zone::parse(&self.settings().time_zone)?;
        Ok(self.compute(&[*slot], to.clone(), move |arrays| {
            etincelle_columnar::cast(&arrays[0], &from, &to, CastMode::Try, &zone)
        }))
    }

    /// A column of vectors, or of arrays of numbers read as vectors.
    pub(crate) fn vectors_or_arrays(&mut self, name: &str) -> Result<(Field, Slot)> {
        let (field, slot) = self.typed(name, "vectors or arrays of numbers", |kind| match kind {
            DataType::Array(item, _) => item.is_numeric(),
            _ => *kind == DataType::Vector,
        })?;
        if field.data_type == DataType::Vector {
            return Ok((field, slot));
        }
        let column = name.to_owned();
        let slot = self.compute(&[slot], DataType::Vector, move |arrays| {
            let mut output = VectorBuilder::default();
            for list in arrays[0].as_list::<i32>().iter() {
                let list = list.filter(|list| list.null_count() == 0).ok_or_else(|| null_in(&column))?;
                output.push(VectorRef::dense(doubles(&list)?.values()));
            }
            output.finish()
        });
        Ok((Field::new(name, DataType::Vector, true), slot))
    }
}
