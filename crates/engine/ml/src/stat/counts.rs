//! Pearson's test on counts that a program already has.

use super::distributions::{as_complement, chi_squared_tail};
use crate::params::{Kind, Param, Params};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::Result;

const PARAMS: &[Param] = &[
    Param::new("observed", Kind::NumberLists, "the rows of a table of counts").at_least(0.0),
    Param::new(
        "expected",
        Kind::Numbers,
        "the shares to compare one row with; without them, independence is tested",
    )
    .at_least(0.0),
];

/// Gives the statistic, the degrees of freedom and the p value, whatever the rows.
pub const CLASS: Class = Class::measure("ChiSquareOfCounts", &[PARAMS], test);

fn test(params: &Params, _: &Frame, _: &Job) -> Result<Answer> {
    let (table, given) = (params.number_lists("observed")?, params.numbers("expected").ok());
    let width = given.as_ref().or(table.first()).map_or(0, Vec::len);
    if width == 0 || table.is_empty() || table.iter().any(|row| row.len() != width) {
        return Err(params.invalid("the observed and the expected counts must have the same size"));
    }
    let degrees = (width - 1) * if given.is_some() { 1 } else { table.len() - 1 };
    let shares =
        given.unwrap_or_else(|| (0..width).map(|column| table.iter().map(|row| row[column]).sum()).collect());
    let (whole, mut statistic) = (shares.iter().sum::<f64>(), 0.0);
    for row in &table {
        let total: f64 = row.iter().sum();
        for (seen, share) in row.iter().zip(&shares) {
            let expected = total * share / whole;
            statistic += (seen - expected).powi(2) / expected;
        }
    }
    if statistic.is_nan() {
        return Err(params.invalid("the test is undefined where a count is 0 and is expected to be"));
    }
    let p_value =
        if statistic.is_finite() { as_complement(chi_squared_tail(statistic, degrees as f64)) } else { 0.0 };
    Ok(Answer::List(vec![statistic.into(), degrees.into(), p_value.into()]))
}
