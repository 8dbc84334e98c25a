//! Keeping some entries of each vector.

use crate::attributes::Slots;
use crate::columns::{bad_row, map_vectors};
use crate::params::{Kind, Param, Params};
use crate::shared::ONE_COLUMN;
use crate::{Class, Frame};
use etincelle_plan::Result;
use std::collections::BTreeSet;

const PARAMS: &[Param] = &[
    Param::new("indices", Kind::Integers, "the entries to keep, by position").at_least(0.0).or("[]"),
    Param::new("names", Kind::Texts, "the entries to keep after those, by name").or(""),
];

pub const CLASS: Class = Class::transformer("VectorSlicer", &[ONE_COLUMN, PARAMS], transform);

fn transform(params: &Params, frame: &mut Frame) -> Result<()> {
    let input = params.text("inputCol")?;
    let (slots, mut indices) =
        (Slots::of(&frame.vectors(input)?.0).unwrap_or_default(), params.counts("indices")?);
    for name in params.texts("names")? {
        let found = slots.described.iter().find(|(_, attribute)| attribute.name == name);
        indices.push(
            found.ok_or_else(|| params.invalid(format!("column {input} has no entry named {name}")))?.0,
        );
    }
    if indices.is_empty() || BTreeSet::from_iter(&indices).len() < indices.len() {
        return Err(params.invalid("indices and names must choose at least one entry, and none twice"));
    }
    slice(frame, input, params.text("outputCol")?, indices)
}

pub fn slice(frame: &mut Frame, input: &str, output: &str, indices: Vec<usize>) -> Result<()> {
    let (field, slot) = frame.vectors(input)?;
    let last = indices.iter().copied().max();
    frame.add(Slots::of(&field).unwrap_or_default().pick(&indices).field(output), &[slot], move |arrays| {
        map_vectors(&arrays[0], &field.name, None, &|vector| match last {
            Some(last) if last >= vector.size => Err(bad_row(
                &field.name,
                format!("has a vector of size {}, with no entry {last}", vector.size),
            )),
            _ => Ok(vector.pick(&indices)),
        })
    })
}
