//! Arithmetic on decimals: the precision of a result, and its value.

use super::arithmetic::Operator::{self, *};
use super::pairwise::pairwise;
use crate::kit::Binding;
use crate::{Argument, Bound, Call, Input, Scalar};
use arrow::array::ArrayRef;
use arrow::datatypes::{DataType as ArrowType, Decimal128Type};
use etincelle_columnar::decimal::{self, MAX_PRECISION};
use etincelle_columnar::{CastMode, decimal_shape};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

/// Precision and scale.
type Shape = (u8, u8);

/// A result with too many digits gives up decimal places, down to this many.
const LEAST_SCALE: u8 = 6;

/// The value of an INT, SMALLINT or BIGINT that is written out, rather than computed.
pub(super) fn integer_literal(arg: &Argument) -> Option<i64> {
    let value = arg.constant.as_ref()?.as_int()?;
    let wide_enough = matches!(arg.data_type, DataType::Short | DataType::Integer | DataType::Long);
    (wide_enough && arg.text == value.to_string()).then_some(value)
}

/// Beside a decimal, an integer literal takes only the digits that it needs.
pub(super) fn operand_type(call: &Call, index: usize) -> DataType {
    let literal = integer_literal(&call.args[index]).map(|value| (decimal::digits(value.into()), 0));
    let shape = literal.or(decimal_shape(call.type_of(index))).or(decimal_shape(call.type_of(1 - index)));
    let (precision, scale) = shape.unwrap_or((10, 0));
    DataType::Decimal(precision, scale)
}

fn result_shape(operator: Operator, (p1, s1): Shape, (p2, s2): Shape, may_round: bool) -> Shape {
    let (whole, scale) = match operator {
        Add | Subtract => ((p1 - s1).max(p2 - s2) + 1, s1.max(s2)),
        Multiply => (p1 - s1 + p2 - s2 + 1, s1 + s2),
        Divide => (p1 - s1 + s2, LEAST_SCALE.max(s1 + p2 + 1)),
        Quotient => (MAX_PRECISION, 0),
        Remainder | Modulo => ((p1 - s1).min(p2 - s2), s1.max(s2)),
    };
    if !may_round {
        let (whole, scale) = (whole.min(MAX_PRECISION), scale.min(MAX_PRECISION));
        let excess = (whole + scale).saturating_sub(MAX_PRECISION);
        let scale = if operator == Divide && excess > 0 { scale - (excess / 2 + 1) } else { scale };
        return ((whole + scale).min(MAX_PRECISION), scale);
    }
    let scale = scale.min(MAX_PRECISION.saturating_sub(whole).max(LEAST_SCALE));
    ((whole + scale).min(MAX_PRECISION), scale)
}

/// For a decimal result with more digits than its type.
pub(crate) fn out_of_range(what: &str, precision: u8, scale: u8) -> Error {
    let message = format!("{what} does not fit in DECIMAL({precision},{scale}).");
    Error::ansi(ErrorKind::Arithmetic, "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION", message)
}

pub(super) fn bind(
    binding: Binding,
    operator: Operator,
    mode: CastMode,
    left: Shape,
    right: Shape,
    may_round: bool,
) -> Result<Bound<Scalar>> {
    let (precision, scale) = result_shape(operator, left, right, may_round);
    let operation = Operation { operator, left: left.1, right: right.1, precision, scale };
    let data_type = if operator == Quotient { DataType::Long } else { DataType::Decimal(precision, scale) };
    let binding = binding.returns(data_type).null_unless(mode == CastMode::Ansi);
    binding.shortcut(move |inputs, _| operation.on_columns(inputs)).rows(move |row| {
        let (a, b) = (row.decimal(0), row.decimal(1));
        match operation.apply(a, b) {
            _ if b == 0 && operator.divides() => operator.by_zero::<i64>(mode).map(Value::from),
            Some(result) if operator == Quotient => Ok(Value::Int(result as i64)),
            Some(result) => Ok(Value::Decimal(result)),
            None if mode == CastMode::Ansi => {
                let (a, b) = (decimal::format(a, left.1), decimal::format(b, right.1));
                Err(out_of_range(&format!("{a} {} {b}", operator.symbol()), precision, scale))
            }
            None => Ok(Value::Null),
        }
    })
}

#[derive(Clone, Copy)]
struct Operation {
    operator: Operator,
    /// The scales of the operands.
    left: u8,
    right: u8,
    precision: u8,
    scale: u8,
}

impl Operation {
    /// The usual cases, in which no operand is rounded or needs more than 128 bits.
    fn on_columns(self, inputs: &[Input]) -> Option<ArrayRef> {
        let Self { left, right, precision, scale, .. } = self;
        let layout = &ArrowType::Decimal128(precision, scale as i8);
        let checked = |result: i128| decimal::fits(result, precision).then_some(result);
        if let Some(result) = self.in_64_bits(inputs, layout) {
            return Some(result);
        }
        match self.operator {
            Add | Subtract if scale == left.max(right) => {
                pairwise::<Decimal128Type>(inputs, layout, |a, b| {
                    let (a, b) = (decimal::rescale(a, left, scale)?, decimal::rescale(b, right, scale)?);
                    checked(if self.operator == Add { a.checked_add(b) } else { a.checked_sub(b) }?)
                })
            }
            Multiply => pairwise::<Decimal128Type>(inputs, layout, |a, b| {
                checked(decimal::multiply(a, b, left + right - scale)?)
            }),
            Quotient => None,
            _ => pairwise::<Decimal128Type>(inputs, layout, |a, b| self.apply(a, b)),
        }
    }

    /// WebAssembly has no 128-bit arithmetic, and most values need none. This goes ahead as if all were
    /// small, and checks afterwards that they were.
    fn in_64_bits(self, inputs: &[Input], layout: &ArrowType) -> Option<ArrayRef> {
        let shift = |from: u8| i64::try_from(decimal::power(self.scale.checked_sub(from)?)).ok();
        let (mut left, mut right) = (Magnitude::default(), Magnitude::default());
        let (result, greatest) = match self.operator {
            Multiply if self.scale == self.left + self.right => {
                let product = |a, b| Some(left.narrow(a).wrapping_mul(right.narrow(b)).into());
                (pairwise::<Decimal128Type>(inputs, layout, product)?, left.bound()? * right.bound()?)
            }
            Add | Subtract => {
                let sign = if self.operator == Add { 1 } else { -1 };
                let (x, y) = (shift(self.left)?, sign * shift(self.right)?);
                let sum = |a, b| {
                    Some(left.narrow(a).wrapping_mul(x).wrapping_add(right.narrow(b).wrapping_mul(y)).into())
                };
                let result = pairwise::<Decimal128Type>(inputs, layout, sum)?;
                (result, left.bound()? * i128::from(x) + right.bound()? * i128::from(y.abs()))
            }
            _ => return None,
        };
        (greatest <= i64::MAX.into() && decimal::fits(greatest, self.precision)).then_some(result)
    }

    fn apply(self, a: i128, b: i128) -> Option<i128> {
        let result = match self.operator {
            Multiply => decimal::multiply(a, b, self.left + self.right - self.scale),
            Divide => decimal::divide(a, b, (self.scale + self.right).checked_sub(self.left)?),
            _ => self.at_common_scale(a, b),
        };
        result.filter(|result| decimal::fits(*result, self.precision))
    }

    fn at_common_scale(self, a: i128, b: i128) -> Option<i128> {
        let common = self.left.max(self.right);
        let (a, b) = (decimal::widen(a, common - self.left)?, decimal::widen(b, common - self.right)?);
        let exact = match self.operator {
            Add => a.checked_add(b)?,
            Subtract => a.checked_sub(b)?,
            Quotient => return a.checked_div(b)?.to_i128(),
            Modulo if a.is_negative() => a.checked_rem(b)?.checked_add(b)?.checked_rem(b)?,
            _ => a.checked_rem(b)?,
        };
        decimal::narrow(exact, common - self.scale)
    }
}

/// Every bit that the values seen so far have needed.
#[derive(Default)]
struct Magnitude {
    low: i64,
    high: i64,
}

impl Magnitude {
    #[inline]
    fn narrow(&mut self, value: i128) -> i64 {
        let (low, high) = (value as i64, (value >> 64) as i64);
        self.low |= low ^ low >> 63;
        self.high |= high ^ low >> 63;
        low
    }

    /// No value was further from zero than this, if all had 64 bits.
    fn bound(&self) -> Option<i128> {
        (self.high == 0).then(|| i128::from(self.low) + 1)
    }
}
