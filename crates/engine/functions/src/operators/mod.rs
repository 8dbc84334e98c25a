//! Operators, conditionals, casts, and the rules that bring operands to one type.

mod arithmetic;
mod bitwise;
mod cast;
mod coercion;
mod comparison;
mod conditional;
mod decimals;
mod pairwise;
mod quick_comparison;
mod sign;
mod temporal;

pub(crate) use arithmetic::fits;
pub use cast::bind_cast;
pub use coercion::{common_type, comparison_type, wider_type, wider_type_without_strings};
pub(crate) use decimals::out_of_range;

use crate::{Call, Definition};
use etincelle_plan::{DataType, Error};

pub(crate) const FAMILIES: &[&[Definition]] = &[
    arithmetic::FUNCTIONS,
    sign::FUNCTIONS,
    comparison::FUNCTIONS,
    conditional::FUNCTIONS,
    bitwise::FUNCTIONS,
    cast::FUNCTIONS,
];

/// The column name of a binary operator.
fn infix(call: &Call, symbol: &str) -> String {
    format!("({} {symbol} {})", call.args[0].text, call.args[1].text)
}

/// For the operands of a binary operator that are not `wanted`.
fn wrong_operands(call: &Call, wanted: &str) -> Error {
    let found = format!("{} and {}", call.type_of(0).sql(), call.type_of(1).sql());
    let alike =
        call.type_of(0) == call.type_of(1) || call.args.iter().any(|arg| arg.data_type == DataType::Null);
    let subclass = if alike { "BINARY_OP_WRONG_TYPE" } else { "BINARY_OP_DIFF_TYPES" };
    call.mismatch(subclass, format!("it takes {wanted}, and was given {found}"))
}
