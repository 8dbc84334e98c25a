//! All the products of one entry from each column. A nominal entry counts as its indicators.

use super::assembler::{Piece, entries_of, numbers_or_vectors};
use crate::attributes::{Attribute, Scale, Slots};
use crate::columns::{bad_row, checked};
use crate::linalg::{Vector, VectorBuilder, VectorRef, check_room};
use crate::params::Params;
use crate::shared::{INPUT_COLS, OUTPUT_COL};
use crate::{Class, Frame, Slot};
use etincelle_plan::{DataType, Field, Result};

/// Beyond this many, products go unnamed.
const MOST_NAMED: usize = 100_000;

pub const CLASS: Class = Class::transformer("Interaction", &[&[INPUT_COLS, OUTPUT_COL]], transform);

/// A column with its nominal entries spread out.
struct Factor {
    column: String,
    /// Where each entry starts, then the size.
    starts: Vec<usize>,
    nominal: Vec<bool>,
    names: Vec<String>,
}

impl Factor {
    fn new(column: &str, slots: &Slots) -> Self {
        let mut factor =
            Self { column: column.into(), starts: vec![0], nominal: Vec::new(), names: Vec::new() };
        for index in 0..slots.size {
            match slots.get(index) {
                Some(Attribute { name, scale: Scale::Nominal(values) }) => {
                    factor.names.extend(values.iter().map(|value| format!("{name}_{value}")))
                }
                other => factor.names.push(
                    other.map_or_else(|| format!("{column}_{index}"), |attribute| attribute.name.clone()),
                ),
            }
            factor
                .nominal
                .push(slots.get(index).is_some_and(|attribute| matches!(attribute.scale, Scale::Nominal(_))));
            factor.starts.push(factor.names.len());
        }
        factor
    }

    fn nonzeros(&self, vector: Option<VectorRef>) -> Result<Vec<(usize, f64)>> {
        let dense = checked(vector, &self.column, Some(self.nominal.len()))?.to_dense();
        let entries =
            dense.into_iter().enumerate().filter(|&(index, value)| value != 0.0 || self.nominal[index]);
        let spread = entries.map(|(index, value)| match (self.starts[index], self.starts[index + 1]) {
            (start, _) if !self.nominal[index] => Ok((start, value)),
            (start, end) if value.fract() == 0.0 && (0.0..(end - start) as f64).contains(&value) => {
                Ok((start + value as usize, 1.0))
            }
            _ => {
                Err(bad_row(&self.column, format!("has the value {value}, which is none of its categories")))
            }
        });
        spread.collect()
    }
}

pub fn interact(frame: &mut Frame, columns: &[(Field, Slot)]) -> Result<(Slots, Slot)> {
    let (mut factors, mut names, mut size) = (Vec::new(), vec![Vec::new()], 1);
    for column in columns {
        let slots = entries_of(frame, column)?.ok_or_else(|| {
            bad_row(&column.0.name, "has vectors of unknown size. VectorSizeHint declares it")
        })?;
        check_room(size, slots.size, "an interaction")?;
        let factor = Factor::new(&column.0.name, &slots);
        check_room(size, factor.names.len(), "an interaction")?;
        size *= factor.names.len();
        let longer = names.iter().flat_map(|parts: &Vec<String>| {
            factor.names.iter().map(move |name| [parts, std::slice::from_ref(name)].concat())
        });
        names = if size <= MOST_NAMED { longer.collect() } else { Vec::new() };
        factors.push(factor);
    }
    let inputs: Vec<_> = columns.iter().map(|(_, slot)| *slot).collect();
    let slot = frame.compute(&inputs, DataType::Vector, move |arrays| {
        let (pieces, mut output) =
            (arrays.iter().map(Piece::new).collect::<Result<Vec<_>>>()?, VectorBuilder::default());
        for row in 0..arrays[0].len() {
            let mut products = vec![(0, 1.0)];
            for (factor, piece) in factors.iter().zip(&pieces) {
                let (entries, width) = (factor.nonzeros(piece.get(row))?, factor.names.len());
                products = products
                    .iter()
                    .flat_map(|&(place, product)| {
                        entries.iter().map(move |(index, value)| (place * width + index, product * value))
                    })
                    .collect();
            }
            output.push(Vector::sparse(size, products).view().compressed().view());
        }
        output.finish()
    });
    Ok((
        Slots {
            size,
            ..Slots::all(names.iter().map(|parts| Attribute::new(parts.join(":"), Scale::Numeric)))
        },
        slot,
    ))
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
    let (slots, slot) = interact(frame, &columns)?;
    frame.publish(slots.field(params.text("outputCol")?), slot)
}
