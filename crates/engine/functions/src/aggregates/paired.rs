//! Statistics of two columns, over the rows where neither is null.

use super::{doubles, starting_from};
use crate::kit::*;
use crate::{Accumulator, Aggregate, Bound, Call, Definition};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    aggregate(&["covar_pop"], "x, y", "The covariance of a population.", |call| {
        bind(call, Form::Correlation, |sums| Ok(Some(sums.xy / sums.n)))
    }),
    aggregate(&["covar_samp"], "x, y", "The covariance of a sample.", |call| {
        bind(call, Form::Correlation, |sums| Ok((sums.n > 1.0).then(|| sums.xy / (sums.n - 1.0))))
    }),
    aggregate(&["corr"], "x, y", "Pearson's correlation coefficient.", |call| {
        bind(
            call,
            Form::Correlation,
            if call.settings.ansi { strict_correlation } else { |sums| Ok(sums.correlation()) },
        )
    }),
    aggregate(&["regr_r2"], "y, x", "The share of y's variance that a line through x explains.", |call| {
        // In this form, `x` stands for the first argument.
        bind(call, Form::Correlation, |sums| {
            Ok((sums.yy != 0.0).then(|| sums.correlation().map_or(1.0, |r| r * r)))
        })
    }),
    aggregate(&["regr_sxy"], "y, x", "The sum of the products of the deviations.", |call| {
        bind(call, Form::Correlation, |sums| Ok(Some(sums.xy)))
    }),
    aggregate(&["regr_sxx"], "y, x", "The sum of the squared deviations of x.", |call| {
        bind(call, Form::Regression, |sums| Ok(Some(sums.xx)))
    }),
    aggregate(&["regr_syy"], "y, x", "The sum of the squared deviations of y.", |call| {
        bind(call, Form::Regression, |sums| Ok(Some(sums.yy)))
    }),
    aggregate(&["regr_slope"], "y, x", "The slope of the least-squares line.", |call| {
        bind(call, Form::Regression, |sums| Ok(sums.slope()))
    }),
    aggregate(&["regr_intercept"], "y, x", "The intercept of the least-squares line.", |call| {
        bind(call, Form::Regression, |sums| Ok(sums.slope().map(|slope| sums.y_mean - slope * sums.x_mean)))
    }),
];

/// The two forms round differently, and each function takes the one that gives Spark's digits.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// x comes first.
    Correlation,
    /// y comes first, and squares are summed as a variance sums them.
    Regression,
}

type Statistic = fn(&Sums) -> Result<Option<f64>>;

/// `xy`, `xx` and `yy` are sums of products of deviations from the means.
#[derive(Clone, Default)]
struct Sums {
    n: f64,
    x_mean: f64,
    y_mean: f64,
    xy: f64,
    xx: f64,
    yy: f64,
}

impl Sums {
    fn correlation(&self) -> Option<f64> {
        let spread = (self.xx * self.yy).sqrt();
        (spread != 0.0).then(|| self.xy / spread)
    }

    fn slope(&self) -> Option<f64> {
        (self.xx != 0.0).then(|| self.xy / self.xx)
    }
}

fn strict_correlation(sums: &Sums) -> Result<Option<f64>> {
    match sums.correlation() {
        None if sums.n > 1.0 => {
            let message = "A column that never varies has no correlation: it would divide by zero.";
            Err(Error::ansi(ErrorKind::Arithmetic, "DIVIDE_BY_ZERO", message))
        }
        correlation => Ok(correlation),
    }
}

fn bind(call: &Call, form: Form, statistic: Statistic) -> Result<Bound<Aggregate>> {
    let empty = Paired { form, statistic, sums: Sums::default() };
    call.wants(&[DOUBLE])?.nullable(true).finish(starting_from(empty, vec![DataType::Double; 6]))
}

#[derive(Clone)]
struct Paired {
    form: Form,
    statistic: Statistic,
    sums: Sums,
}

impl Accumulator for Paired {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        let [Value::Float(first), Value::Float(second)] = *row else { return Ok(()) };
        let (x, y) = if self.form == Form::Regression { (second, first) } else { (first, second) };
        let sums = &mut self.sums;
        sums.n += 1.0;
        let (dx, dy) = (x - sums.x_mean, y - sums.y_mean);
        sums.x_mean += dx / sums.n;
        sums.y_mean += dy / sums.n;
        sums.xy += dx * (y - sums.y_mean);
        let (x_rest, y_rest) = match self.form {
            Form::Correlation => (x - sums.x_mean, y - sums.y_mean),
            Form::Regression => (dx - dx / sums.n, dy - dy / sums.n),
        };
        sums.xx += dx * x_rest;
        sums.yy += dy * y_rest;
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        let Sums { n, x_mean, y_mean, xy, xx, yy } = self.sums;
        [n, x_mean, y_mean, xy, xx, yy].map(Value::Float).into()
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        let [b, x_mean, y_mean, xy, xx, yy] = doubles(state);
        let own = &self.sums;
        let (a, n) = (own.n, own.n + b);
        let (dx, dy) = (x_mean - own.x_mean, y_mean - own.y_mean);
        let (x_step, y_step) = if n == 0.0 { (0.0, 0.0) } else { (dx / n, dy / n) };
        self.sums = Sums {
            n,
            x_mean: own.x_mean + x_step * b,
            y_mean: own.y_mean + y_step * b,
            xy: own.xy + xy + dx * y_step * a * b,
            xx: own.xx + xx + dx * x_step * a * b,
            yy: own.yy + yy + dy * y_step * a * b,
        };
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        if self.sums.n == 0.0 { Ok(Value::Null) } else { (self.statistic)(&self.sums).map(Value::from) }
    }
}
