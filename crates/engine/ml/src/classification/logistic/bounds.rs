//! The limits that a program sets on coefficients and intercepts.

use crate::params::{Kind, Param, Params};
use etincelle_plan::Result;

pub const PARAMS: &[Param] = &[
    Param::new("lowerBoundsOnCoefficients", Kind::Matrix, "the least value of each coefficient"),
    Param::new("upperBoundsOnCoefficients", Kind::Matrix, "the greatest value of each coefficient"),
    Param::new("lowerBoundsOnIntercepts", Kind::Vector, "the least value of each intercept"),
    Param::new("upperBoundsOnIntercepts", Kind::Vector, "the greatest value of each intercept"),
];

/// Those of the coefficients row by row, then of the intercepts. None if the stage sets none.
pub fn read(params: &Params, outputs: usize, features: usize) -> Result<Option<Vec<(f64, f64)>>> {
    if !PARAMS.iter().any(|bound| params.has(bound.name)) {
        return Ok(None);
    }
    if params.number("elasticNetParam")? > 0.0 {
        return Err(params.invalid("bounds cannot be combined with an L1 penalty"));
    }
    let side = |coefficients: &str, intercepts: &str, open: f64| {
        let rows = params.matrix(coefficients).unwrap_or_else(|_| vec![vec![open; features]; outputs]);
        if rows.len() != outputs || rows[0].len() != features {
            return Err(params.invalid(format!("{coefficients} must be a matrix of {outputs} × {features}")));
        }
        let last = params.vector(intercepts).map_or(vec![open; outputs], |given| given.view().to_dense());
        if last.len() != outputs || params.has(intercepts) && !params.flag("fitIntercept")? {
            return Err(params.invalid(format!("{intercepts} needs fitIntercept, and {outputs} values")));
        }
        Ok([rows.concat(), last].concat())
    };
    let lower = side(PARAMS[0].name, PARAMS[2].name, f64::NEG_INFINITY)?;
    let bounds: Vec<_> =
        lower.into_iter().zip(side(PARAMS[1].name, PARAMS[3].name, f64::INFINITY)?).collect();
    if !bounds.iter().all(|(low, high)| low <= high) {
        return Err(params.invalid("each lower bound must be at most its upper bound"));
    }
    Ok(Some(bounds))
}
