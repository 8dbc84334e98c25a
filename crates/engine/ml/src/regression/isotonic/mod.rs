//! Isotonic regression, by pooling adjacent violators. It minimises `Σ wᵢ (f(xᵢ) − yᵢ)²` over the
//! functions `f` of one feature that never fall, or never rise.

mod fit;
mod model;

use crate::columns::{bad_row, checked};
use crate::linalg::VectorColumn;
use crate::params::{Param, Params};
use crate::shared::SUPERVISED;
use crate::{Class, Frame, Slot};
use arrow::array::Float64Array;
use etincelle_plan::{DataType, Field, Result};
use std::sync::Arc;

const PARAMS: &[Param] = &[
    Param::flag("isotonic", true, "whether predictions rise with the feature, or else fall"),
    Param::integer("featureIndex", "the entry to use when the features are vectors").at_least(0.0).or("0"),
];

pub const CLASS: Class =
    Class::estimator::<model::IsotonicModel>("IsotonicRegression", &[SUPERVISED, PARAMS], fit::fit);

/// The one feature, as numbers.
fn feature(params: &Params, frame: &mut Frame) -> Result<(Field, Slot)> {
    let (field, slot) = frame.typed(params.text("featuresCol")?, "numbers or vectors", |kind| {
        kind.is_numeric() || *kind == DataType::Vector
    })?;
    if field.data_type != DataType::Vector {
        return Ok((field, slot));
    }
    let (name, index) = (field.name.clone(), params.count("featureIndex")?);
    let slot = frame.compute(&[slot], DataType::Double, move |arrays| {
        let vectors = VectorColumn::new(&arrays[0])?;
        let entries = vectors.iter().map(|vector| match checked(vector, &name, None)? {
            vector if index < vector.size => Ok(vector.get(index)),
            _ => Err(bad_row(&name, format!("has a vector with no entry {index}"))),
        });
        Ok(Arc::new(Float64Array::from(entries.collect::<Result<Vec<_>>>()?)))
    });
    Ok((field, slot))
}
