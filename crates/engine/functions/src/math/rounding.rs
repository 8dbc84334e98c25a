//! Rounds to a number of decimal places, or into buckets.

use super::elementary::shown_name;
use crate::kit::{Binding, DAY_TIME, DECIMAL, DOUBLE, INT, LONG, NUMERIC, Want, YEAR_MONTH, scalar};
use crate::operators::{fits, out_of_range};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::decimal::{self, MAX_PRECISION};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

const PLACES: &str = "number[, places]";

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["round"], PLACES, "Rounds, with halves away from zero.", |call| round(call, Mode::HalfUp)),
    scalar(&["bround"], PLACES, "Rounds, with halves to the even neighbour.", |call| {
        round(call, Mode::HalfEven)
    }),
    scalar(&["ceil", "ceiling"], PLACES, "Rounds up.", |call| bound(call, Mode::Ceiling)),
    scalar(&["floor"], PLACES, "Rounds down.", |call| bound(call, Mode::Floor)),
    scalar(
        &["width_bucket"],
        "value, low, high, buckets",
        "Which of so many equal buckets holds a value.",
        width_bucket,
    ),
];

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    HalfUp,
    HalfEven,
    Ceiling,
    Floor,
}

impl Mode {
    /// `digits` without the last `dropped` of them.
    fn shorten(self, digits: i128, dropped: i64) -> i128 {
        let (kept, rest, against_half) = match u8::try_from(dropped) {
            _ if dropped <= 0 => return digits,
            Ok(dropped @ ..=MAX_PRECISION) => {
                let unit = decimal::power(dropped);
                (digits / unit, digits % unit, (digits % unit).abs().cmp(&(unit / 2)))
            }
            _ => (0, digits, std::cmp::Ordering::Less),
        };
        let away = match self {
            Self::HalfUp => against_half.is_ge(),
            Self::HalfEven => against_half.is_gt() || against_half.is_eq() && kept % 2 != 0,
            Self::Ceiling => rest > 0,
            Self::Floor => rest < 0,
        };
        if away { kept + rest.signum() } else { kept }
    }

    /// Rounds an unscaled value. Its new scale is `places`, but no more than it was, nor less than 0.
    fn apply(self, unscaled: i128, scale: u8, places: i64) -> Option<i128> {
        let kept = self.shorten(unscaled, i64::from(scale) - places);
        kept.checked_mul(decimal::power((-places).clamp(0, 38) as u8))
    }

    /// Rounds the digits that a double prints with, so 2.675 is a half although it is stored as less.
    fn apply_to_double(self, value: f64, places: i64) -> f64 {
        if !value.is_finite() {
            return value;
        }
        if let Ok(places @ ..=15) = u8::try_from(places) {
            let factor = decimal::power(places) as i64 as f64;
            let scaled = value * factor;
            if scaled.abs() < 1e12 && (scaled.fract().abs() - 0.5).abs() > 1e-3 {
                return scaled.round() / factor + 0.0;
            }
        }
        let rounded = || {
            let text = format!("{value:e}");
            let (mantissa, exponent) = text.split_once('e')?;
            let fraction = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
            let scale = fraction as i64 - exponent.parse::<i64>().ok()?;
            let kept = self.shorten(mantissa.replace('.', "").parse().ok()?, scale - places);
            format!("{kept}e{}", -places.min(scale)).parse().ok()
        };
        rounded().unwrap_or(value)
    }
}

fn round(call: &Call, mode: Mode) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[NUMERIC, INT])?.defaults(1, &["0"]).nullable(true);
    let places = binding.required_constant(1)?.and_then(|places| places.as_int()).unwrap_or(0);
    let (data_type, ansi) = (binding.arguments[0].clone(), call.settings.ansi);
    match data_type {
        DataType::Decimal(precision, scale) => decimals(binding, mode, precision, scale, places),
        DataType::Float | DataType::Double => binding
            .returns(data_type)
            .doubles(move |row| Ok(Some(mode.apply_to_double(row.double(0), places)))),
        _ => binding.returns(data_type.clone()).ints(move |row| {
            let rounded = mode.apply(row.int(0).into(), 0, places).unwrap_or(0);
            if ansi && !fits(rounded, &data_type) {
                let message =
                    format!("{} rounds to {rounded}, which does not fit in {}.", row.int(0), data_type.sql());
                return Err(Error::ansi(ErrorKind::Arithmetic, "ARITHMETIC_OVERFLOW", message));
            }
            Ok(Some(rounded as i64))
        }),
    }
}

fn decimals(binding: Binding, mode: Mode, precision: u8, scale: u8, places: i64) -> Result<Bound<Scalar>> {
    let new_scale = places.clamp(0, scale.into()) as u8;
    let whole = i64::from(precision - scale + 1).max(1 - places);
    let new_precision = (whole + i64::from(new_scale)).min(MAX_PRECISION.into()) as u8;
    binding.returns(DataType::Decimal(new_precision, new_scale)).rows(move |row| {
        let rounded = mode
            .apply(row.decimal(0), scale, places)
            .filter(|rounded| decimal::fits(*rounded, new_precision));
        let what = || format!("Once rounded, {}", decimal::format(row.decimal(0), scale));
        rounded.map(Value::Decimal).ok_or_else(|| out_of_range(&what(), new_precision, new_scale))
    })
}

/// `ceil` and `floor`, which give a decimal when they are given places.
fn bound(call: &Call, mode: Mode) -> Result<Bound<Scalar>> {
    let binding = match call.args {
        [_] => call.wants(&[Want::OneOf(&[DOUBLE, DECIMAL, LONG])])?.named(&shown_name(call)),
        [_, places] if places.constant.as_ref().is_some_and(|places| places.is_null()) => {
            return Err(etincelle_plan::Error::analysis(
                "NON_FOLDABLE_ARGUMENT",
                "The number of places cannot be null.",
            ));
        }
        _ => call.wants(&[DECIMAL, INT])?,
    };
    let places = binding.required_constant(1)?.and_then(|places| places.as_int()).unwrap_or(0);
    let binding = binding.nullable(true);
    match binding.arguments[0] {
        DataType::Decimal(precision, scale) if scale > 0 || call.args.len() == 2 => {
            decimals(binding, mode, precision, scale, places)
        }
        DataType::Double => binding.returns(DataType::Long).ints(move |row| {
            Ok(Some(if mode == Mode::Ceiling { row.double(0).ceil() } else { row.double(0).floor() } as i64))
        }),
        _ => binding.kernel(|inputs, rows| inputs[0].column(rows)),
    }
}

fn width_bucket(call: &Call) -> Result<Bound<Scalar>> {
    let kind = match call.type_of(0) {
        DataType::YearMonthInterval(..) => YEAR_MONTH,
        DataType::DayTimeInterval(..) => DAY_TIME,
        _ => DOUBLE,
    };
    call.wants(&[kind, kind, kind, LONG])?.returns(DataType::Long).nullable(true).ints(|row| {
        let [value, from, to] =
            [0, 1, 2].map(|index| row.value(index).as_float().unwrap_or(row.int(index) as f64));
        let buckets = row.int(3);
        if !(1..i64::MAX).contains(&buckets)
            || value.is_nan()
            || from == to
            || !from.is_finite()
            || !to.is_finite()
        {
            return Ok(None);
        }
        let [value, from, to] = [value, from, to].map(|number| if from < to { number } else { -number });
        Ok(Some(match value {
            _ if value < from => 0,
            _ if value >= to => buckets + 1,
            _ => ((buckets as f64 * (value - from) / (to - from)) as i64).saturating_add(1),
        }))
    })
}
