//! Regressors. Those made of trees are in [`crate::tree`].

mod generalized;
mod isotonic;
mod linear;
mod survival;

use crate::columns::vectors_to_doubles;
use crate::linalg::VectorRef;
use crate::params::Params;
use crate::stat::distributions::as_complement;
use crate::{Answer, Class, Frame};
use etincelle_plan::{DataType, Field, Result};

pub const CLASSES: &[Class] = &[generalized::CLASS, isotonic::CLASS, linear::CLASS, survival::CLASS];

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

/// How sure each estimate is.
struct Inference {
    /// Estimate, standard error, t value and p value, with the intercept last. There are none unless
    /// the normal equations were solved directly.
    rows: Vec<[f64; 4]>,
}

impl Inference {
    fn new(
        coefficients: &[f64],
        intercept: f64,
        inverse_diagonal: &[f64],
        dispersion: f64,
        tails: &dyn Fn(f64) -> f64,
    ) -> Self {
        let row = |(&estimate, entry): (&f64, &f64)| {
            let error = (entry * dispersion).sqrt();
            [estimate, error, estimate / error, 2.0 * as_complement(tails(estimate / error) / 2.0)]
        };
        Self { rows: coefficients.iter().chain(&[intercept]).zip(inverse_diagonal).map(row).collect() }
    }

    fn figures(&self) -> Vec<(&'static str, Answer)> {
        let names =
            ["coefficientStandardErrors", "tValues", "pValues"].into_iter().filter(|_| !self.rows.is_empty());
        names
            .zip(1..)
            .map(|(name, column)| (name, Answer::list(self.rows.iter().map(|row| row[column]))))
            .collect()
    }
}
