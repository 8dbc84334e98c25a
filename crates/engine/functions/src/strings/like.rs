//! LIKE and its simpler kin, on Arrow's kernels.

use super::joining::text_unless_all_binary;
use super::pieces::Pieces;
use crate::kit::*;
use crate::{Bound, Call, Definition, Input, Scalar};
use arrow::array::{AsArray, BooleanArray, Datum, StringArray};
use arrow::compute::kernels::comparison;
use arrow::error::ArrowError;
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;

pub const FUNCTIONS: &[Definition] = &[
    scalar(
        &["like"],
        "text, pattern[, escape]",
        "Matches a pattern where `_` is a character and `%` any.",
        |call| {
            let escape = escape(call)?;
            let suffix = if escape == '\\' { String::new() } else { format!(" ESCAPE '{escape}'") };
            like(
                call,
                escape,
                format!("{} LIKE {}{suffix}", call.args[0].text, call.args[1].text),
                comparison::like,
            )
        },
    ),
    scalar(&["ilike"], "text, pattern[, escape]", "As `like`, ignoring case.", |call| {
        like(
            call,
            escape(call)?,
            format!("ilike({}, {})", call.args[0].text, call.args[1].text),
            comparison::ilike,
        )
    }),
    scalar(&["contains"], "text, part", "Whether a string holds another.", |call| {
        test(call, comparison::contains)
    }),
    scalar(&["startswith"], "text, prefix", "Whether a string starts with another.", |call| {
        test(call, comparison::starts_with)
    }),
    scalar(&["endswith"], "text, suffix", "Whether a string ends with another.", |call| {
        test(call, comparison::ends_with)
    }),
];

type Test = fn(&dyn Datum, &dyn Datum) -> Result<BooleanArray, ArrowError>;

fn apply(test: Test, text: &Input, other: &Input, rows: usize) -> Result<arrow::array::ArrayRef> {
    spread(Arc::new(test(&*text.datum()?, &*other.datum()?).map_err(Error::internal)?), rows)
}

fn test(call: &Call, test: Test) -> Result<Bound<Scalar>> {
    let mut binding = call.wants(&[text_unless_all_binary(call, 0)])?.returns(DataType::Boolean);
    if binding.arguments[0] == DataType::Binary {
        binding = binding.nullable(true);
    }
    binding.kernel(move |inputs, rows| apply(test, &inputs[0], &inputs[1], rows))
}

fn escape(call: &Call) -> Result<char> {
    let Some(given) = call.args.get(2) else { return Ok('\\') };
    let character = given.constant.as_ref().and_then(Value::as_str).and_then(|text| text.parse().ok());
    character.ok_or_else(|| {
        Error::analysis("INVALID_ESCAPE_CHAR", "The escape must be a constant of one character.")
    })
}

fn like(call: &Call, escape: char, text: String, test: Test) -> Result<Bound<Scalar>> {
    let exact_case = call.name == "like";
    call.wants(&[STRING])?.returns(DataType::Boolean).text(text).kernel(move |inputs, rows| {
        if let (true, Input::Column(text), Input::Constant(pattern)) = (exact_case, &inputs[0], &inputs[1])
            && let Some(pieces) = Pieces::of(pattern.as_string(), escape)
        {
            return Ok(Arc::new(pieces.found_in(text.as_string())));
        }
        let patterns = inputs[1].array()?.as_string::<i32>().iter();
        let patterns =
            patterns.map(|pattern| pattern.map(|pattern| with_backslashes(pattern, escape)).transpose());
        let patterns = Arc::new(patterns.collect::<Result<StringArray>>()?);
        let patterns = if matches!(inputs[1], Input::Constant(_)) {
            Input::Constant(patterns)
        } else {
            Input::Column(patterns)
        };
        apply(test, &inputs[0], &patterns, rows)
    })
}

/// Checks a pattern, and writes it with the only escape that Arrow knows.
fn with_backslashes(pattern: &str, escape: char) -> Result<String> {
    let mut rewritten = String::with_capacity(pattern.len());
    let mut characters = pattern.chars();
    while let Some(mut character) = characters.next() {
        let escaped = character == escape;
        if escaped {
            let next = characters.next();
            character = next.filter(|next| ['%', '_', escape].contains(next)).ok_or_else(|| {
                let subclass = if next.is_some() { "ESC_IN_THE_MIDDLE" } else { "ESC_AT_THE_END" };
                let message =
                    format!("In the pattern '{pattern}', {escape} must come before %, _ or itself.");
                Error::analysis(&format!("INVALID_FORMAT.{subclass}"), message)
            })?;
        }
        if character == '\\' || escaped && matches!(character, '%' | '_') {
            rewritten.push('\\');
        }
        rewritten.push(character);
    }
    Ok(rewritten)
}
