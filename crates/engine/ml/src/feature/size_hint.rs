//! Declaring the size of a column's vectors.

use crate::attributes::Slots;
use crate::columns::checked;
use crate::linalg::VectorColumn;
use crate::params::{Param, Params};
use crate::shared::INPUT_COL;
use crate::{Class, Frame};
use etincelle_plan::{DataType, Result};

const PARAMS: &[Param] = &[
    INPUT_COL,
    Param::integer("size", "the size of the vectors").at_least(1.0),
    Param::choice(
        "handleInvalid",
        &["error", "skip", "optimistic"],
        "whether another size is an error, drops its row, or goes unchecked",
    ),
];

pub const CLASS: Class = Class::transformer("VectorSizeHint", &[PARAMS], transform);

fn transform(params: &Params, frame: &mut Frame) -> Result<()> {
    let ((input, mut slot), size) = (frame.vectors(params.text("inputCol")?)?, params.count("size")?);
    let slots = Slots::of(&input).unwrap_or(Slots { size, described: Vec::new() });
    if slots.size != size {
        return Err(
            params.invalid(format!("column {} is known to have vectors of size {}", input.name, slots.size))
        );
    }
    let output = slots.field(&input.name);
    match params.text("handleInvalid")? {
        "skip" => frame.filter(&[slot], move |arrays| {
            Ok(VectorColumn::new(&arrays[0])?
                .iter()
                .map(|vector| vector.map(|vector| vector.size == size))
                .collect())
        }),
        "error" => {
            slot = frame.compute(&[slot], DataType::Vector, move |arrays| {
                VectorColumn::new(&arrays[0])?
                    .iter()
                    .try_for_each(|vector| checked(vector, &input.name, Some(size)).map(drop))?;
                Ok(arrays[0].clone())
            });
        }
        _ => {}
    }
    frame.replace(output, slot);
    Ok(())
}
