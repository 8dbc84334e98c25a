//! Joining numbers and vectors into one vector.

use crate::attributes::{Attribute, Scale, Slots};
use crate::columns::{bad_row, doubles};
use crate::linalg::{VectorBuilder, VectorColumn, VectorRef};
use crate::params::Params;
use crate::shared::{HANDLE_INVALID, INPUT_COLS, OUTPUT_COL};
use crate::{Class, Frame, Slot};
use arrow::array::{Array, ArrayRef, BooleanArray, Float64Array};
use etincelle_plan::{DataType, Error, Field, Result};

/// The entries of a vector that has no names get numbered ones, up to this size.
const MOST_NUMBERED: usize = 1000;

pub const CLASS: Class =
    Class::transformer("VectorAssembler", &[&[INPUT_COLS, OUTPUT_COL, HANDLE_INVALID]], transform);

/// A column of numbers or of vectors, read as vectors.
pub enum Piece {
    Numbers(Float64Array),
    Vectors(VectorColumn),
}

impl Piece {
    pub fn new(array: &ArrayRef) -> Result<Self> {
        if array.data_type().is_nested() {
            VectorColumn::new(array).map(Self::Vectors)
        } else {
            doubles(array).map(Self::Numbers)
        }
    }

    pub fn get(&self, row: usize) -> Option<VectorRef<'_>> {
        match self {
            Self::Numbers(numbers) => {
                numbers.is_valid(row).then(|| VectorRef::dense(&numbers.values()[row..=row]))
            }
            Self::Vectors(vectors) => vectors.get(row),
        }
    }

    /// Null, or NaN in a column of numbers.
    fn is_missing(&self, row: usize) -> bool {
        self.get(row).is_none_or(|vector| matches!(self, Self::Numbers(_)) && vector.values[0].is_nan())
    }
}

pub fn numbers_or_vectors(frame: &Frame, name: &str) -> Result<(Field, Slot)> {
    frame.typed(name, "numbers, booleans or vectors", |kind| {
        kind.is_numeric() || matches!(kind, DataType::Boolean | DataType::Vector)
    })
}

/// What the column's entries stand for, named after it. None for vectors of unknown size.
pub fn entries_of(frame: &Frame, (field, slot): &(Field, Slot)) -> Result<Option<Slots>> {
    if field.data_type != DataType::Vector {
        return Ok(Some(Slots::all([Attribute::of(field)])));
    }
    let Some(size) = frame.vector_size(field, *slot)? else { return Ok(None) };
    let mut described = Slots::of(field).unwrap_or_default().described;
    if described.is_empty() && size <= MOST_NUMBERED {
        described = (0..size).map(|index| (index, Attribute::new("", Scale::Numeric))).collect();
    }
    for (index, Attribute { name, .. }) in &mut described {
        *name = format!("{}_{}", field.name, if name.is_empty() { index.to_string() } else { name.clone() });
    }
    Ok(Some(Slots { size, described }))
}

fn transform(params: &Params, frame: &mut Frame) -> Result<()> {
    let columns = params
        .texts("inputCols")?
        .into_iter()
        .map(|name| numbers_or_vectors(frame, name))
        .collect::<Result<Vec<_>>>()?;
    if columns.is_empty() {
        return Err(params.invalid("inputCols is empty"));
    }
    let entries = columns.iter().map(|column| entries_of(frame, column)).collect::<Result<Vec<_>>>()?;
    let (slot, field) =
        assemble(frame, &columns, entries, params.text("handleInvalid")?, params.text("outputCol")?);
    frame.publish(field, slot)
}

/// `on_invalid` is a value of `handleInvalid`.
pub fn assemble(
    frame: &mut Frame,
    columns: &[(Field, Slot)],
    entries: Vec<Option<Slots>>,
    on_invalid: &str,
    output: &str,
) -> (Slot, Field) {
    let slots: Vec<_> = columns.iter().map(|(_, slot)| *slot).collect();
    if on_invalid == "skip" {
        frame.filter(&slots, |arrays| {
            let pieces = arrays.iter().map(Piece::new).collect::<Result<Vec<_>>>()?;
            Ok((0..arrays[0].len())
                .map(|row| Some(!pieces.iter().any(|piece| piece.is_missing(row))))
                .collect::<BooleanArray>())
        });
    }
    // What stands in for a null, where one may.
    let fillers =
        entries.iter().map(|slots| slots.as_ref().map(|slots| slots.size).filter(|_| on_invalid != "error"));
    let inputs: Vec<_> = columns.iter().map(|(field, _)| field.name.clone()).zip(fillers).collect();
    let slot = frame.compute(&slots, DataType::Vector, move |arrays| {
        let pieces = arrays.iter().map(Piece::new).collect::<Result<Vec<_>>>()?;
        let (mut output, mut indices, mut values) = (VectorBuilder::default(), Vec::new(), Vec::new());
        for row in 0..arrays[0].len() {
            indices.clear();
            values.clear();
            let mut size: usize = 0;
            for (piece, (name, filler)) in pieces.iter().zip(&inputs) {
                let push = |(index, value): (usize, f64)| {
                    indices.push(size.wrapping_add(index) as i32);
                    values.push(value);
                };
                let vector = piece.get(row);
                let width = vector.map(|vector| vector.size).or(*filler).ok_or_else(|| {
                    bad_row(name, "has a null. Fill or drop the missing values, or set handleInvalid to \"skip\" or \"keep\"")
                })?;
                match vector {
                    Some(vector) => vector.nonzeros().for_each(push),
                    None => (0..width).map(|index| (index, f64::NAN)).for_each(push),
                }
                size = size.saturating_add(width);
            }
            if size > i32::MAX as usize {
                return Err(Error::illegal_argument("The assembled vectors are too long."));
            }
            output.push_compressed(VectorRef { size, indices: Some(&indices), values: &values });
        }
        output.finish()
    });
    let known: Option<Vec<_>> = entries.into_iter().collect();
    (
        slot,
        known.map_or_else(|| Slots::field_of_size(output, None), |known| Slots::joined(known).field(output)),
    )
}
