//! The tails of the distributions that tests and summaries need.

use libm::{erfc, lgamma};
use std::f64::consts::{PI, SQRT_2};

const MOST_TERMS: usize = 100_000;

pub fn normal_cdf(x: f64) -> f64 {
    0.5 * erfc(-x / SQRT_2)
}

pub fn normal_density(x: f64) -> f64 {
    (-0.5 * x * x).exp() / (2.0 * PI).sqrt()
}

/// By Newton's method, which approaches the root from the centre without overshooting.
pub fn normal_quantile(p: f64) -> f64 {
    let mut x = 0.0;
    for _ in 0..200 {
        let step = (normal_cdf(x) - p.min(1.0 - p)) / normal_density(x);
        if step.is_nan() || step.abs() < 1e-15 {
            break;
        }
        x -= step;
    }
    if p > 0.5 { -x } else { x }
}

/// Spark takes a p value as 1 less a probability, so that a tiny one prints as 0 and ties with others.
pub fn as_complement(tail: f64) -> f64 {
    1.0 - (1.0 - tail)
}

/// The chance that a chi-squared variable exceeds `x`.
pub fn chi_squared_tail(x: f64, degrees: f64) -> f64 {
    let (a, x) = (degrees / 2.0, x / 2.0);
    if x <= 0.0 {
        return 1.0;
    }
    let front = (a * x.ln() - x - lgamma(a)).exp();
    if x >= a + 1.0 {
        return front / continued_fraction(x + 1.0 - a, |n| (-n * (n - a), x + 2.0 * n + 1.0 - a));
    }
    let terms = (1..MOST_TERMS).scan(1.0, |term, n| {
        *term *= x / (a + n as f64);
        (*term > 1e-17).then_some(*term)
    });
    1.0 - front * (1.0 + terms.sum::<f64>()) / a
}

/// The chance that Student's t is further from 0 than `t`.
pub fn student_tails(t: f64, degrees: f64) -> f64 {
    incomplete_beta(degrees / (degrees + t * t), degrees / 2.0, 0.5)
}

/// The chance that Fisher's F exceeds `f`.
pub fn fisher_tail(f: f64, numerator: f64, denominator: f64) -> f64 {
    incomplete_beta(denominator / (denominator + numerator * f), denominator / 2.0, numerator / 2.0)
}

/// Regularised.
fn incomplete_beta(x: f64, a: f64, b: f64) -> f64 {
    if x.is_nan() || a <= 0.0 || b <= 0.0 {
        return f64::NAN;
    }
    if x <= 0.0 || x >= 1.0 {
        return x.clamp(0.0, 1.0);
    }
    let front = (lgamma(a + b) - lgamma(a) - lgamma(b) + a * x.ln() + b * (-x).ln_1p()).exp();
    let fraction = |x: f64, a: f64, b: f64| {
        a * continued_fraction(1.0, |n| {
            let m = (n / 2.0).floor();
            let top = if n == 2.0 * m { m * (b - m) } else { -(a + m) * (a + b + m) };
            (top * x / ((a + n - 1.0) * (a + n)), 1.0)
        })
    };
    if x < (a + 1.0) / (a + b + 2.0) {
        front / fraction(x, a, b)
    } else {
        1.0 - front / fraction(1.0 - x, b, a)
    }
}

/// `first + a₁/(b₁ + a₂/(b₂ + …))` by Lentz's method, where `term(n)` gives `aₙ` and `bₙ`.
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |value: f64| if value.abs() < 1e-300 { 1e-300 } else { value };
    let (mut value, mut c, mut d) = (nonzero(first), nonzero(first), 0.0);
    for n in 1..MOST_TERMS {
        let (a, b) = term(n as f64);
        (c, d) = (nonzero(b + a / c), 1.0 / nonzero(b + a * d));
        value *= c * d;
        if value.is_nan() || (c * d - 1.0).abs() < 1e-15 {
            break;
        }
    }
    value
}

/// The derivative of `ln Γ`, for a positive `x`: by recurrence, then its asymptotic series.
pub fn digamma(x: f64) -> f64 {
    if x > 0.0 && x < 10.0 {
        return digamma(x + 1.0) - 1.0 / x;
    }
    let f = 1.0 / (x * x);
    x.ln() - 0.5 / x - f * (1.0 / 12.0 - f * (1.0 / 120.0 - f * (1.0 / 252.0 - f / 240.0)))
}

pub fn trigamma(x: f64) -> f64 {
    if x > 0.0 && x < 10.0 {
        return trigamma(x + 1.0) + 1.0 / (x * x);
    }
    let f = 1.0 / (x * x);
    1.0 / x + f / 2.0 + f / x * (1.0 / 6.0 - f * (1.0 / 30.0 - f * (1.0 / 42.0 - f / 30.0)))
}
