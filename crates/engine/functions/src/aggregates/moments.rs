//! Variance, skewness and kurtosis, from central moments updated in one pass (Meng, 2015).
//!
//! The order of the operations decides the last digits, and is the one that gives Spark's.

use super::{doubles, starting_from};
use crate::kit::*;
use crate::{Accumulator, Aggregate, Bound, Call, Definition};
use etincelle_plan::{DataType, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    aggregate(&["var_samp", "variance"], "number", "The variance of a sample.", |call| {
        bind(call, sample_variance)
    }),
    aggregate(&["var_pop"], "number", "The variance of a population.", |call| {
        bind(call, |[n, _, m2, ..]| Some(m2 / n))
    }),
    aggregate(&["stddev_samp", "stddev", "std"], "number", "The standard deviation of a sample.", |call| {
        bind(call, |moments| sample_variance(moments).map(f64::sqrt))
    }),
    aggregate(&["stddev_pop"], "number", "The standard deviation of a population.", |call| {
        bind(call, |[n, _, m2, ..]| Some((m2 / n).sqrt()))
    }),
    aggregate(&["skewness"], "number", "How far the values lean to one side.", |call| {
        bind(call, |[n, _, m2, m3, _]| (m2 != 0.0).then(|| n.sqrt() * m3 / (m2 * m2 * m2).sqrt()))
    }),
    aggregate(&["kurtosis"], "number", "The weight of the tails, beyond a normal distribution's.", |call| {
        bind(call, |[n, _, m2, _, m4]| (m2 != 0.0).then(|| n * m4 / (m2 * m2) - 3.0))
    }),
];

/// The count, the mean, and the sums of the second, third and fourth powers of the deviations.
type Sums = [f64; 5];

fn sample_variance([n, _, m2, ..]: Sums) -> Option<f64> {
    (n > 1.0).then(|| m2 / (n - 1.0))
}

fn bind(call: &Call, statistic: fn(Sums) -> Option<f64>) -> Result<Bound<Aggregate>> {
    let empty = Moments { statistic, sums: [0.0; 5] };
    call.wants(&[DOUBLE])?.nullable(true).finish(starting_from(empty, vec![DataType::Double; 5]))
}

#[derive(Clone)]
struct Moments {
    statistic: fn(Sums) -> Option<f64>,
    sums: Sums,
}

impl Accumulator for Moments {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        let Value::Float(value) = row[0] else { return Ok(()) };
        let [n, mean, m2, m3, m4] = &mut self.sums;
        *n += 1.0;
        let delta = value - *mean;
        let step = delta / *n;
        let (delta2, step2) = (delta * delta, step * step);
        *mean += step;
        *m2 += delta * (delta - step);
        *m3 = *m3 - 3.0 * step * *m2 + delta * (delta2 - step2);
        *m4 = *m4 - 4.0 * step * *m3 - 6.0 * step2 * *m2 + delta * (delta * delta2 - step * step2);
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        self.sums.map(Value::Float).into()
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        let ([a, a_mean, a2, a3, a4], [b, b_mean, b2, b3, b4]) = (self.sums, doubles(state));
        let delta = b_mean - a_mean;
        let step = if a + b == 0.0 { 0.0 } else { delta / (a + b) };
        self.sums = [
            a + b,
            a_mean + step * b,
            a2 + b2 + delta * step * a * b,
            a3 + b3 + step * step * delta * a * b * (a - b) + 3.0 * step * (a * b2 - b * a2),
            a4 + b4
                + step * step * step * delta * a * b * (a * a - a * b + b * b)
                + 6.0 * step * step * (a * a * b2 + b * b * a2)
                + 4.0 * step * (a * b3 - b * a3),
        ];
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        Ok(if self.sums[0] == 0.0 { Value::Null } else { (self.statistic)(self.sums).into() })
    }
}
