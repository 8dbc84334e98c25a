//! Regressors. Those made of trees are in [`crate::tree`].

mod linear;

use crate::columns::vectors_to_doubles;
use crate::linalg::VectorRef;
use crate::params::Params;
use crate::{Answer, Class, Frame};
use etincelle_plan::{DataType, Field, Result};

pub const CLASSES: &[Class] = &[linear::CLASS];

/// Adds the column that the parameter `output` names, if it names one, from `size` features.
pub fn add_prediction(
    params: &Params,
    output: &str,
    frame: &mut Frame,
    size: usize,
    predict: impl Fn(VectorRef) -> f64 + Send + Sync + 'static,
) -> Result<()> {
    let Some(name) = params.optional(output) else { return Ok(()) };
    let (input, slot) = frame.vectors(params.text("featuresCol")?)?;
    frame.add(Field::new(name, DataType::Double, false), &[slot], move |arrays| {
        vectors_to_doubles(&arrays[0], &input.name, Some(size), &predict)
    })
}

/// The standard errors, t values and p values of estimates, the intercept last. There are none when
/// `inverse_diagonal` is empty.
fn inference(
    (coefficients, intercept): (&[f64], f64),
    inverse_diagonal: &[f64],
    dispersion: f64,
    tails: &dyn Fn(f64) -> f64,
) -> Vec<(&'static str, Answer)> {
    if inverse_diagonal.is_empty() {
        return Vec::new();
    }
    let errors: Vec<f64> = inverse_diagonal.iter().map(|entry| (entry * dispersion).sqrt()).collect();
    let ratios: Vec<f64> = coefficients
        .iter()
        .chain(&[intercept])
        .zip(&errors)
        .map(|(estimate, error)| estimate / error)
        .collect();
    vec![
        ("coefficientStandardErrors", errors.as_slice().into()),
        ("tValues", ratios.as_slice().into()),
        ("pValues", Answer::list(ratios.into_iter().map(tails))),
    ]
}
