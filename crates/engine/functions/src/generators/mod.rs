//! Functions that turn one row into several.

use crate::collections::element_of;
use crate::collections::elements::{Elements, field, interleave};
use crate::collections::maps::entry_fields;
use crate::kit::*;
use crate::{Bound, Call, Definition, Generator};
use arrow::array::{ArrayRef, UInt32Array, new_null_array};
use etincelle_columnar::arrow_type;
use etincelle_plan::{DataType, Field, Result};
use std::sync::Arc;

pub const FAMILIES: &[&[Definition]] = &[&[
    generator(&["explode"], "collection", "One row for each element of an array or entry of a map.", explode),
    generator(
        &["explode_outer"],
        "collection",
        "As `explode`, with a row of nulls when there is none.",
        explode,
    ),
    generator(&["posexplode"], "collection", "As `explode`, with each position from 0.", explode),
    generator(
        &["posexplode_outer"],
        "collection",
        "As `posexplode`, with a row of nulls when there is none.",
        explode,
    ),
    generator(
        &["inline"],
        "structs",
        "One row for each struct of an array, and one column for each field.",
        inline,
    ),
    generator(&["inline_outer"], "structs", "As `inline`, with a row of nulls when there is none.", inline),
    generator(&["stack"], "rows, value, ...", "Lays the values out in so many rows.", stack),
]];

fn finish(
    call: &Call,
    binding: Binding,
    mut fields: Vec<Field>,
    kernel: impl Fn(&[crate::Input], usize) -> Result<(Vec<ArrayRef>, UInt32Array)> + Shared,
) -> Result<Bound<Generator>> {
    let outer = call.name.ends_with("_outer");
    fields.iter_mut().for_each(|field| field.nullable |= outer);
    binding
        .returns(DataType::Struct(fields))
        .nullable(false)
        .finish(Generator { outer, kernel: Arc::new(kernel) })
}

fn explode(call: &Call) -> Result<Bound<Generator>> {
    let mut fields = match call.type_of(0) {
        DataType::Array(element, nulls) => vec![Field::new("col", (**element).clone(), *nulls)],
        map @ DataType::Map(..) => entry_fields(map),
        _ => return Err(call.wrong_type(0, "an ARRAY or a MAP")),
    };
    let numbered = call.name.starts_with("pos");
    fields.splice(..0, numbered.then(|| Field::new("pos", DataType::Integer, false)));
    finish(call, call.as_given(), fields, move |inputs, rows| {
        let elements = Elements::of(&inputs[0], rows)?;
        let positions = numbered.then(|| elements.positions());
        Ok((positions.into_iter().chain(elements.columns.iter().cloned()).collect(), elements.rows()))
    })
}

fn inline(call: &Call) -> Result<Bound<Generator>> {
    let (DataType::Struct(mut fields), nulls) = element_of(call.type_of(0)) else {
        return Err(call.wrong_type(0, "an ARRAY of STRUCT"));
    };
    fields.iter_mut().for_each(|field| field.nullable |= nulls);
    let width = fields.len();
    finish(call, call.as_given(), fields, move |inputs, rows| {
        let structs = Elements::of(&inputs[0], rows)?;
        Ok((
            (0..width).map(|index| field(&structs.columns[0], index)).collect::<Result<_>>()?,
            structs.rows(),
        ))
    })
}

fn stack(call: &Call) -> Result<Bound<Generator>> {
    const MAX_ROWS: i64 = 100_000;
    let mut binding = call.requires(&[INT, ANY])?;
    let height = binding
        .required_constant(0)?
        .and_then(|rows| rows.as_int())
        .filter(|rows| (1..=MAX_ROWS).contains(rows));
    let reason = format!("the number of rows must be from 1 to {MAX_ROWS}");
    let height = height.ok_or_else(|| call.mismatch("VALUE_OUT_OF_RANGE", reason))? as usize;
    let width = (call.args.len() - 1).div_ceil(height);
    let mut fields = Vec::new();
    for column in 0..width {
        let cells = || (1 + column..call.args.len()).step_by(width);
        let mut types = cells().map(|index| call.type_of(index)).filter(|found| **found != DataType::Null);
        let data_type = types.next().unwrap_or(&DataType::Null);
        if let Some(other) = types.find(|other| !same_type(data_type, other)) {
            let reason = format!("column {} mixes {} and {}", column + 1, data_type.sql(), other.sql());
            return Err(call.mismatch("STACK_COLUMN_DIFF_TYPES", reason));
        }
        let data_type = call.common_type(cells())?;
        cells().for_each(|index| binding.arguments[index] = data_type.clone());
        fields.push(Field::new(format!("col{column}"), data_type, true));
    }
    let layouts: Vec<_> = fields.iter().map(|field| arrow_type(&field.data_type)).collect();
    finish(call, binding, fields, move |inputs, rows| {
        let columns = layouts.iter().enumerate().map(|(column, layout)| {
            let cells = inputs[1 + column..].iter().step_by(width).map(|cell| cell.column(rows));
            let cells = cells.chain([Ok(new_null_array(layout, rows))]).collect::<Result<Vec<_>>>()?;
            let padding = cells.len() - 1;
            let places: Vec<_> =
                (0..rows).flat_map(|row| (0..height).map(move |level| (level.min(padding), row))).collect();
            interleave(&cells, &places)
        });
        let owners = (0..rows as u32).flat_map(|row| std::iter::repeat_n(row, height));
        Ok((columns.collect::<Result<_>>()?, UInt32Array::from_iter_values(owners)))
    })
}
