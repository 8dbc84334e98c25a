//! Functions of doubles. `libm` gives the same digits on every machine, and follows the same
//! algorithms as Java but for the few that are written out here.

use crate::kit::{Binding, DAY_TIME, DOUBLE, INT, Want, YEAR_MONTH, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{DataType, Result};
use libm::{exp, expm1, log, log1p};
use std::f64::consts::{E, LN_2, LOG10_E, PI};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["e"], "", "Euler's number.", |call| start(call)?.returns(DataType::Double).value(E.into())),
    scalar(&["pi"], "", "The number π.", |call| start(call)?.returns(DataType::Double).value(PI.into())),
    scalar(&["sqrt"], "x", "The square root.", |call| unary(call, f64::sqrt)),
    scalar(&["cbrt"], "x", "The cube root.", |call| unary(call, cbrt)),
    scalar(&["exp"], "x", "e to a power.", |call| unary(call, exp)),
    scalar(&["expm1"], "x", "e to a power, minus 1.", |call| unary(call, expm1)),
    scalar(&["power", "pow"], "x, exponent", "A number to a power.", |call| {
        binary(
            call,
            |x, exponent| {
                if x.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { libm::pow(x, exponent) }
            },
        )
    }),
    scalar(&["ln"], "x", "The natural logarithm; null unless x is positive.", |call| {
        logarithm(call, 0.0, log)
    }),
    scalar(&["log10"], "x", "The logarithm in base 10.", |call| logarithm(call, 0.0, log10)),
    scalar(&["log2"], "x", "The logarithm in base 2.", |call| logarithm(call, 0.0, |x| log(x) / LN_2)),
    scalar(&["log1p"], "x", "The natural logarithm of 1 + x.", |call| logarithm(call, -1.0, log1p)),
    scalar(&["log"], "base_or_x[, x]", "The logarithm in a base, or the natural one.", log_in_base),
    scalar(&["sin"], "radians", "The sine.", |call| unary(call, libm::sin)),
    scalar(&["cos"], "radians", "The cosine.", |call| unary(call, libm::cos)),
    scalar(&["tan"], "radians", "The tangent.", |call| unary(call, libm::tan)),
    scalar(&["cot"], "radians", "The cotangent.", |call| unary(call, |x| 1.0 / libm::tan(x))),
    scalar(&["sec"], "radians", "The secant.", |call| unary(call, |x| 1.0 / libm::cos(x))),
    scalar(&["csc"], "radians", "The cosecant.", |call| unary(call, |x| 1.0 / libm::sin(x))),
    scalar(&["asin"], "x", "The inverse sine.", |call| unary(call, libm::asin)),
    scalar(&["acos"], "x", "The inverse cosine.", |call| unary(call, libm::acos)),
    scalar(&["atan"], "x", "The inverse tangent.", |call| unary(call, libm::atan)),
    scalar(&["atan2"], "y, x", "The angle of a point.", |call| {
        binary(call, |y, x| libm::atan2(y + 0.0, x + 0.0))
    }),
    scalar(&["hypot"], "x, y", "The distance of a point from the origin.", |call| binary(call, libm::hypot)),
    scalar(&["sinh"], "x", "The hyperbolic sine.", |call| unary(call, libm::sinh)),
    scalar(&["cosh"], "x", "The hyperbolic cosine.", |call| unary(call, cosh)),
    scalar(&["tanh"], "x", "The hyperbolic tangent.", |call| unary(call, tanh)),
    scalar(&["asinh"], "x", "The inverse hyperbolic sine.", |call| unary(call, libm::asinh)),
    scalar(&["acosh"], "x", "The inverse hyperbolic cosine.", |call| {
        unary(call, |x| if x < 1.0 { f64::NAN } else { libm::acosh(x) })
    }),
    scalar(&["atanh"], "x", "The inverse hyperbolic tangent.", |call| {
        unary(call, |x| 0.5 * (log1p(x) - log1p(-x)))
    }),
    scalar(&["degrees"], "radians", "An angle in degrees.", |call| unary(call, f64::to_degrees)),
    scalar(&["radians"], "degrees", "An angle in radians.", |call| unary(call, f64::to_radians)),
    scalar(&["rint"], "x", "The nearest whole number, the even one of two.", |call| {
        unary(call, f64::round_ties_even)
    }),
    scalar(&["signum", "sign"], "x", "-1, 0 or 1.", |call| {
        let binding = call.wants(&[Want::OneOf(&[DOUBLE, YEAR_MONTH, DAY_TIME])])?.named(&shown_name(call));
        binding.nullable(true).doubles(|row| {
            let x = row.value(0).as_float().unwrap_or(row.int(0) as f64);
            Ok(Some(if x == 0.0 { x } else { x.signum() }))
        })
    }),
    scalar(&["factorial"], "n", "The product of 1 to n; null unless n is from 0 to 20.", |call| {
        let binding = call.wants(&[INT])?.returns(DataType::Long).nullable(true);
        binding.ints(|row| Ok((0..=20).contains(&row.int(0)).then(|| (1..=row.int(0)).product())))
    }),
];

/// Spark prints most of these names in capitals.
pub(super) fn shown_name(call: &Call) -> String {
    match call.name {
        "pow" | "ln" | "sign" | "rint" | "ceiling" => call.name.to_owned(),
        name => name.to_uppercase(),
    }
}

fn start<'a>(call: &'a Call) -> Result<Binding<'a>> {
    Ok(call.wants(&[DOUBLE])?.named(&shown_name(call)))
}

fn unary(call: &Call, function: fn(f64) -> f64) -> Result<Bound<Scalar>> {
    start(call)?.nullable(true).doubles(move |row| Ok(Some(function(row.double(0)))))
}

fn binary(call: &Call, function: fn(f64, f64) -> f64) -> Result<Bound<Scalar>> {
    start(call)?.doubles(move |row| Ok(Some(function(row.double(0), row.double(1)))))
}

fn above(x: f64, limit: f64) -> Option<f64> {
    (x > limit || x.is_nan()).then_some(x)
}

fn logarithm(call: &Call, limit: f64, function: fn(f64) -> f64) -> Result<Bound<Scalar>> {
    start(call)?.nullable(true).doubles(move |row| Ok(above(row.double(0), limit).map(function)))
}

fn log_in_base(call: &Call) -> Result<Bound<Scalar>> {
    if let [x] = call.args {
        return Ok(Bound { text: format!("LOG(E(), {})", x.text), ..logarithm(call, 0.0, log)? });
    }
    start(call)?.nullable(true).doubles(|row| {
        Ok(above(row.double(0), 0.0).zip(above(row.double(1), 0.0)).map(|(base, x)| log(x) / log(base)))
    })
}

/// With x = m × 2^n, it is n × log10(2) + log10(m), where log10(2) is split so that n times its head is exact.
fn log10(x: f64) -> f64 {
    const HEAD: f64 = f64::from_bits(0x3fd3_4413_509f_6000);
    const TAIL: f64 = f64::from_bits(0x3d59_fef3_11f1_2b36);
    let (fraction, exponent) = libm::frexp(x);
    let (m, n) =
        if exponent > 0 { (2.0 * fraction, f64::from(exponent - 1)) } else { (fraction, exponent.into()) };
    n * TAIL + LOG10_E * log(m) + n * HEAD
}

/// Kahan's method: a third of the exponent, a rational correction, then one step of Halley's.
fn cbrt(x: f64) -> f64 {
    if !x.is_normal() {
        return libm::cbrt(x);
    }
    let size = x.abs();
    let rough = f64::from_bits(((size.to_bits() >> 32) / 3 + 715_094_163) << 32);
    let s = 19.0 / 35.0 + rough * rough / size * rough;
    let better = rough * (5.0 / 14.0 + 45.0 / 28.0 / (s + 99.0 / 70.0 - 864.0 / 1225.0 / s));
    let short = f64::from_bits(((better.to_bits() >> 32) + 1) << 32);
    let quotient = size / (short * short);
    (short + short * ((quotient - short) / (short + short + quotient))).copysign(x)
}

fn cosh(x: f64) -> f64 {
    if (LN_2 / 2.0..22.0).contains(&x.abs()) {
        0.5 * exp(x.abs()) + 0.5 / exp(x.abs())
    } else {
        libm::cosh(x)
    }
}

fn tanh(x: f64) -> f64 {
    let magnitude = match x.abs() {
        large @ 1.0.. => 1.0 - 2.0 / (expm1(2.0 * large) + 2.0),
        small => -expm1(-2.0 * small) / (expm1(-2.0 * small) + 2.0),
    };
    magnitude.copysign(x)
}
