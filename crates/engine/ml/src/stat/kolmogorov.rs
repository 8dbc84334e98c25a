//! The two-sided Kolmogorov-Smirnov test of a sample against a normal distribution.

use super::distributions::normal_cdf;
use super::sorted_numbers;
use crate::columns::bad_row;
use crate::params::{Param, Params};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Result};
use libm::lgamma;
use std::f64::consts::{PI, TAU};

/// Up to this many values, the distribution of the statistic is exact.
const MOST_EXACT: usize = 140;

const PARAMS: &[Param] = &[
    Param::text("sampleCol", "the column of values"),
    Param::choice("distName", &["norm"], "the distribution"),
    Param::number("mean", "its mean").or("0.0"),
    Param::number("std", "its standard deviation").at_least(1e-300).or("1.0"),
];

pub const CLASS: Class = Class::measure("KolmogorovSmirnovTest", &[PARAMS], test);

fn test(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let (column, mean, deviation) =
        (params.text("sampleCol")?, params.number("mean")?, params.number("std")?);
    let values = sorted_numbers(frame, column, job)?;
    if values.is_empty() {
        return Err(bad_row(column, "has no number"));
    }
    let count = values.len() as f64;
    let gaps = values.iter().enumerate().map(|(rank, value)| {
        let expected = normal_cdf((value - mean) / deviation);
        (expected - rank as f64 / count).max((rank + 1) as f64 / count - expected)
    });
    let statistic = gaps.fold(0.0, f64::max);
    let below = if values.len() <= MOST_EXACT {
        exact_cdf(statistic, values.len())
    } else {
        asymptotic_cdf(statistic, count)
    };
    let row = vec![(1.0 - below).clamp(0.0, 1.0).into(), statistic.into()];
    Ok(Answer::table(
        &[("pValue", DataType::Double, false), ("statistic", DataType::Double, false)],
        vec![row],
    ))
}

/// The middle entry of a power of Durbin's matrix (Marsaglia, Tsang and Wang, 2003).
fn exact_cdf(statistic: f64, count: usize) -> f64 {
    let reach = (count as f64 * statistic).ceil();
    let (size, spare) = (2 * reach as usize - 1, reach - count as f64 * statistic);
    let entry = |row: usize, column: usize| {
        let Some(steps) = (row + 1).checked_sub(column) else { return 0.0 };
        let (first, last) = (column == 0, row == size - 1);
        let edges = (f64::from(first) + f64::from(last)) * spare.powi(steps as i32);
        let corner = f64::from(first && last) * (2.0 * spare - 1.0).max(0.0).powi(size as i32);
        (1.0 - edges + corner) / lgamma(steps as f64 + 1.0).exp()
    };
    let matrix: Vec<Vec<f64>> =
        (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect();
    let mut vector: Vec<f64> = (0..size).map(|at| f64::from(at == size / 2)).collect();
    for step in 1..=count {
        vector =
            matrix.iter().map(|row| crate::linalg::dot(row, &vector) * step as f64 / count as f64).collect();
    }
    vector[size / 2]
}

/// Pelz and Good's series in `1 / √n`.
fn asymptotic_cdf(statistic: f64, count: f64) -> f64 {
    let z = statistic * count.sqrt();
    let (z2, mut terms) = (z * z, [0.0; 4]);
    for k in 1..(20.0 + 4.0 * z) as usize {
        let (half, whole) = ((PI * (k as f64 - 0.5)).powi(2), (PI * k as f64).powi(2));
        let (odd, even) = ((-half / (2.0 * z2)).exp(), (-whole / (2.0 * z2)).exp());
        let second = 6.0 * z.powi(6)
            + 2.0 * z.powi(4)
            + (2.0 * z.powi(4) - 5.0 * z2) * half
            + (1.0 - 2.0 * z2) * half.powi(2);
        let third = (5.0 - 30.0 * z2) * half.powi(3)
            + (212.0 * z.powi(4) - 60.0 * z2) * half.powi(2)
            + (135.0 * z.powi(4) - 96.0 * z.powi(6)) * half
            - (30.0 * z.powi(6) + 90.0 * z.powi(8));
        terms[0] += odd / z;
        terms[1] += odd * (half - z2) / (6.0 * z.powi(4));
        terms[2] += odd * second / (72.0 * z.powi(7)) - even * whole / (36.0 * z.powi(3));
        terms[3] +=
            odd * third / (6480.0 * z.powi(10)) + even * whole * (3.0 * z2 - whole) / (216.0 * z.powi(6));
    }
    TAU.sqrt() * terms.iter().rev().fold(0.0, |sum, term| sum / count.sqrt() + term)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_methods_meet_and_one_value_has_a_closed_form() {
        for statistic in [0.04, 0.08, 0.15] {
            assert!(
                (exact_cdf(statistic, 140) - asymptotic_cdf(statistic, 140.0)).abs() < 1e-5,
                "{statistic}"
            );
        }
        assert!((exact_cdf(0.8, 1) - 0.6).abs() < 1e-12);
    }
}
