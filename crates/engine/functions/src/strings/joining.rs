//! Puts strings together. `concat` and `reverse` take arrays too.

use super::TEXT_OR_BYTES;
use crate::collections::arrays::end_to_end;
use crate::kit::*;
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["concat"], "[value, ...]", "Puts strings, bytes or arrays end to end.", concat),
    scalar(
        &["concat_ws"],
        "separator[, text, ...]",
        "Joins strings and arrays of them, skipping nulls.",
        |call| {
            let texts = DataType::array(DataType::String, true);
            let binding = call.wants(&[STRING, Want::OneOf(&[STRING, Want::Is(&texts)])])?;
            let arrays: Vec<bool> = binding.arguments.iter().map(DataType::is_nested).collect();
            binding.nullable(call.args[0].nullable).sees_nulls().strings(move |row, out| {
                let mut separator = "";
                let mut push = |text: &str| {
                    out.extend([separator, text]);
                    separator = row.str(0);
                };
                for index in (1..row.count()).filter(|index| !row.is_null(*index)) {
                    if arrays[index] {
                        row.list(index).iter().filter_map(Value::as_str).for_each(&mut push);
                    } else {
                        push(row.str(index));
                    }
                }
                Ok(!row.is_null(0))
            })
        },
    ),
    scalar(&["elt"], "n, text, ...", "The nth of the other arguments.", |call| {
        let binding = call.wants(&[INT, text_unless_all_binary(call, 1)])?;
        let (result, ansi) = (binding.arguments[1].clone(), call.settings.ansi);
        binding.returns(result).nullable(true).sees_nulls().rows(move |row| match row.int(0) {
            n if (1..row.count() as i64).contains(&n) => Ok(row.value(n as usize)),
            n if ansi && !row.is_null(0) => {
                let message =
                    format!("`elt` has {} values to choose from, and no number {n}.", row.count() - 1);
                Err(Error::ansi(ErrorKind::ArrayIndex, "INVALID_ARRAY_INDEX", message))
            }
            _ => Ok(Value::Null),
        })
    }),
    scalar(&["reverse"], "value", "A string, bytes or an array, backwards.", |call| {
        call.wants(&[Want::OneOf(&[TEXT_OR_BYTES, ARRAY])])?.rows(|row| {
            let mut value = row.value(0);
            match &mut value {
                Value::String(text) => *text = text.chars().rev().collect(),
                Value::Binary(bytes) => bytes.reverse(),
                Value::Array(elements) => elements.reverse(),
                _ => {}
            }
            Ok(value)
        })
    }),
    scalar(&["repeat"], "text, times", "Repeats a string.", |call| {
        call.wants(&[STRING, INT])?.strings(|row, out| repeat(row.str(0), row.int(1), out))
    }),
    scalar(&["space"], "count", "So many spaces.", |call| {
        call.wants(&[INT])?.strings(|row, out| repeat(" ", row.int(0), out))
    }),
];

/// What the arguments from `first` on are cast to.
pub fn text_unless_all_binary(call: &Call, first: usize) -> Want<'static> {
    let rest = &call.args[first..];
    if !rest.is_empty() && rest.iter().all(|arg| arg.data_type == DataType::Binary) { BINARY } else { STRING }
}

fn concat(call: &Call) -> Result<Bound<Scalar>> {
    if call.args.iter().any(|arg| matches!(arg.data_type, DataType::Array(..))) {
        let common = call.common_type(0..call.args.len())?;
        return call.casts(vec![common; call.args.len()]).rows(|row| Ok(end_to_end(row.values())));
    }
    let binding = call.wants(&[text_unless_all_binary(call, 0)])?;
    if binding.arguments.first() == Some(&DataType::Binary) {
        return binding.rows(|row| {
            Ok(Value::Binary((0..row.count()).flat_map(|index| row.bytes(index)).copied().collect()))
        });
    }
    binding.strings(|row, out| {
        out.extend((0..row.count()).map(|index| row.str(index)));
        Ok(true)
    })
}

/// The length of a string about to be made, if memory can hold it.
pub fn checked_size(size: i64) -> Result<usize> {
    if size > 1 << 28 {
        return Err(Error::unsupported("strings of more than 256 MB"));
    }
    Ok(size.max(0) as usize)
}

fn repeat(text: &str, times: i64, out: &mut String) -> Result<bool> {
    let size = checked_size(text.len() as i64 * times)?;
    *out = text.repeat(size / text.len().max(1));
    Ok(true)
}
