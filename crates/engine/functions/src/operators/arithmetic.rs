//! `+ - * / % div`, and their variants that give null instead of failing.

use super::pairwise::pairwise;
use super::{decimals, infix, temporal, wider_type, wrong_operands};
use crate::kit::{Binding, scalar};
use crate::{Bound, Call, Definition, Input, Scalar};
use Operator::*;
use arrow::array::ArrayRef;
use arrow::datatypes::{DataType as ArrowType, Float64Type, Int32Type, Int64Type};
use etincelle_columnar::{CastMode, arrow_type};
use etincelle_plan::setting::DECIMAL_PRECISION_LOSS;
use etincelle_plan::{DataType, Error, ErrorKind, Result};

const TWO: &str = "left, right";

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["+"], TWO, "Adds numbers, or moves a date or timestamp forward.", |call| operator(call, Add)),
    scalar(&["-"], TWO, "Subtracts numbers, dates, timestamps or intervals.", |call| {
        operator(call, Subtract)
    }),
    scalar(&["*"], TWO, "Multiplies.", |call| operator(call, Multiply)),
    scalar(&["/"], TWO, "Divides. The quotient of two integers is a double.", |call| operator(call, Divide)),
    scalar(&["div"], TWO, "Divides, and drops the fraction.", |call| operator(call, Quotient)),
    scalar(&["%", "mod"], TWO, "The remainder, with the sign of the dividend.", |call| {
        operator(call, Remainder)
    }),
    scalar(&["pmod"], TWO, "The remainder, made positive.", |call| operator(call, Modulo)),
    scalar(&["try_add"], TWO, "Adds, giving null on overflow.", |call| attempt(call, Add)),
    scalar(&["try_subtract"], TWO, "Subtracts, giving null on overflow.", |call| attempt(call, Subtract)),
    scalar(&["try_multiply"], TWO, "Multiplies, giving null on overflow.", |call| attempt(call, Multiply)),
    scalar(&["try_divide"], TWO, "Divides, giving null for a divisor of zero.", |call| attempt(call, Divide)),
    scalar(&["try_mod"], TWO, "The remainder, or null for a divisor of zero.", |call| {
        attempt(call, Remainder)
    }),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "div", "%", "pmod"][self as usize]
    }

    pub fn divides(self) -> bool {
        !matches!(self, Add | Subtract | Multiply)
    }

    pub fn by_zero<T>(self, mode: CastMode) -> Result<Option<T>> {
        let (condition, lenient) = match self {
            Remainder | Modulo => ("REMAINDER_BY_ZERO", "try_mod"),
            _ => ("DIVIDE_BY_ZERO", "try_divide"),
        };
        let message = format_args!("The divisor is zero. `{lenient}` gives NULL instead.");
        if mode == CastMode::Ansi {
            Err(Error::ansi(ErrorKind::Arithmetic, condition, message))
        } else {
            Ok(None)
        }
    }

    /// On integers of at most 64 bits, which cannot overflow here. The divisor is not zero.
    pub fn exact(self, a: i128, b: i128) -> i128 {
        match self {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            Divide | Quotient => a / b,
            Modulo if a % b < 0 => (a % b + b) % b,
            Remainder | Modulo => a % b,
        }
    }
}

fn operator(call: &Call, operator: Operator) -> Result<Bound<Scalar>> {
    bind(call, operator, CastMode::from_ansi(call.settings.ansi))
}

fn attempt(call: &Call, operator: Operator) -> Result<Bound<Scalar>> {
    let text = format!("{}({})", call.name, call.texts().join(", "));
    Ok(Bound { text, nullable: true, ..bind(call, operator, CastMode::Try)? })
}

/// What overflow and a divisor of zero do depends on `mode`, as a failed cast does.
fn bind(call: &Call, operator: Operator, mode: CastMode) -> Result<Bound<Scalar>> {
    if let Some(bound) = temporal::bind(call, operator, mode) {
        return bound;
    }
    let arguments = operand_types(call, operator)?;
    let mut binding = call.casts(arguments.to_vec()).null_unless(!operator.divides());
    if !matches!(call.name, "mod" | "pmod") {
        binding = binding.text(infix(call, operator.symbol()));
    }
    match arguments {
        [DataType::Decimal(p1, s1), DataType::Decimal(p2, s2)] => decimals::bind(
            binding,
            operator,
            mode,
            (p1, s1),
            (p2, s2),
            call.settings.of(DECIMAL_PRECISION_LOSS),
        ),
        [data_type, _] if data_type.is_integral() => integers(binding, operator, mode, data_type),
        [data_type, _] => floats(binding, operator, mode, data_type),
    }
}

fn operand_types(call: &Call, operator: Operator) -> Result<[DataType; 2]> {
    let promoted = |index| match call.type_of(index) {
        DataType::String if !call.settings.ansi => &DataType::Double,
        other => other,
    };
    let common = match wider_type(promoted(0), promoted(1), call.settings) {
        Some(DataType::Decimal(..)) => return Ok([0, 1].map(|index| decimals::operand_type(call, index))),
        Some(DataType::Null) if operator == Quotient => DataType::Long,
        Some(DataType::Null) => DataType::Double,
        Some(common) if operator == Quotient && common.is_integral() => DataType::Long,
        Some(common) if operator == Divide && common.is_numeric() => DataType::Double,
        Some(common) if operator != Quotient && common.is_numeric() => common,
        _ if operator == Quotient => {
            return Err(wrong_operands(call, "integers or decimals"));
        }
        _ => return Err(wrong_operands(call, "numbers")),
    };
    Ok([common.clone(), common])
}

pub(crate) fn fits(value: i128, data_type: &DataType) -> bool {
    let bits = 8 * arrow_type(data_type).primitive_width().unwrap_or(8);
    matches!(value >> (bits - 1), 0 | -1)
}

fn integers(
    binding: Binding,
    operator: Operator,
    mode: CastMode,
    data_type: DataType,
) -> Result<Bound<Scalar>> {
    let layout = arrow_type(&data_type);
    let binding = binding
        .returns(data_type.clone())
        .shortcut(move |inputs, _| quick_integers(inputs, operator, &layout));
    binding.ints(move |row| {
        let (a, b) = (row.int(0), row.int(1));
        if b == 0 && operator.divides() {
            return operator.by_zero(mode);
        }
        match (operator.exact(a.into(), b.into()), mode) {
            (result, _) if mode == CastMode::Legacy || fits(result, &data_type) => Ok(Some(result as i64)),
            (_, CastMode::Try) => Ok(None),
            _ => {
                let narrow = matches!(data_type, DataType::Byte | DataType::Short);
                let condition = if narrow { "BINARY_ARITHMETIC_OVERFLOW" } else { "ARITHMETIC_OVERFLOW" };
                let message = format!("{a} {} {b} does not fit in {}.", operator.symbol(), data_type.sql());
                Err(Error::ansi(ErrorKind::Arithmetic, condition, message))
            }
        }
    })
}

fn quick_integers(inputs: &[Input], operator: Operator, layout: &ArrowType) -> Option<ArrayRef> {
    match (layout, operator) {
        (ArrowType::Int32, Add) => pairwise::<Int32Type>(inputs, layout, i32::checked_add),
        (ArrowType::Int32, Subtract) => pairwise::<Int32Type>(inputs, layout, i32::checked_sub),
        (ArrowType::Int32, Multiply) => pairwise::<Int32Type>(inputs, layout, i32::checked_mul),
        (ArrowType::Int32, Remainder) => pairwise::<Int32Type>(inputs, layout, i32::checked_rem),
        (ArrowType::Int64, Add) => pairwise::<Int64Type>(inputs, layout, i64::checked_add),
        (ArrowType::Int64, Subtract) => pairwise::<Int64Type>(inputs, layout, i64::checked_sub),
        (ArrowType::Int64, Multiply) => pairwise::<Int64Type>(inputs, layout, i64::checked_mul),
        (ArrowType::Int64, Quotient) => pairwise::<Int64Type>(inputs, layout, i64::checked_div),
        (ArrowType::Int64, Remainder) => pairwise::<Int64Type>(inputs, layout, i64::checked_rem),
        _ => None,
    }
}

/// A double has so many more digits than a float that rounding twice gives the float's own result.
fn floats(
    binding: Binding,
    operator: Operator,
    mode: CastMode,
    data_type: DataType,
) -> Result<Bound<Scalar>> {
    let single = data_type == DataType::Float;
    binding.returns(data_type).shortcut(move |inputs, _| quick_doubles(inputs, operator)).doubles(
        move |row| {
            let (a, b) = (row.double(0), row.double(1));
            Ok(Some(match operator {
                Add => a + b,
                Subtract => a - b,
                Multiply => a * b,
                _ if b == 0.0 => return operator.by_zero(mode),
                Modulo if a % b < 0.0 && single => f64::from((a % b + b) as f32) % b,
                Modulo if a % b < 0.0 => (a % b + b) % b,
                Remainder | Modulo => a % b,
                Divide | Quotient => a / b,
            }))
        },
    )
}

fn quick_doubles(inputs: &[Input], operator: Operator) -> Option<ArrayRef> {
    let layout = &ArrowType::Float64;
    match operator {
        Add => pairwise::<Float64Type>(inputs, layout, |a, b| Some(a + b)),
        Subtract => pairwise::<Float64Type>(inputs, layout, |a, b| Some(a - b)),
        Multiply => pairwise::<Float64Type>(inputs, layout, |a, b| Some(a * b)),
        Divide => pairwise::<Float64Type>(inputs, layout, |a, b| (b != 0.0).then_some(a / b)),
        _ => None,
    }
}
