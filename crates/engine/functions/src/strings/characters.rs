//! Case, length and single characters.

use super::{TEXT_OR_BYTES, give, length};
use crate::kit::*;
use crate::{Call, Definition};
use etincelle_plan::{DataType, Result};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["upper", "ucase"], "text", "In upper case.", |call| {
        call.wants(&[STRING])?
            .strings(|row, out| recase(row.str(0), out, str::make_ascii_uppercase, str::to_uppercase))
    }),
    scalar(&["lower", "lcase"], "text", "In lower case.", |call| {
        call.wants(&[STRING])?
            .strings(|row, out| recase(row.str(0), out, str::make_ascii_lowercase, str::to_lowercase))
    }),
    scalar(&["initcap"], "text", "In lower case, with a capital after each space.", |call| {
        call.wants(&[STRING])?.strings(|row, out| {
            for word in row.str(0).to_lowercase().split_inclusive(' ') {
                let mut letters = word.chars();
                // The capital of ß is Ss.
                let mut capital = letters.next().into_iter().flat_map(char::to_uppercase);
                out.extend(capital.next().into_iter().chain(capital.flat_map(char::to_lowercase)));
                out.push_str(letters.as_str());
            }
            Ok(true)
        })
    }),
    scalar(
        &["length", "len", "char_length", "character_length"],
        "text",
        "The number of characters or bytes.",
        |call| {
            let binary = *call.type_of(0) == DataType::Binary;
            call.wants(&[TEXT_OR_BYTES])?.ints(move |row| {
                Ok(Some(if binary { row.bytes(0).len() as i64 } else { length(row.str(0)) }))
            })
        },
    ),
    scalar(&["octet_length"], "text", "The number of bytes.", |call| {
        call.wants(&[TEXT_OR_BYTES])?.ints(|row| Ok(Some(row.bytes(0).len() as i64)))
    }),
    scalar(&["bit_length"], "text", "The number of bits.", |call| {
        call.wants(&[TEXT_OR_BYTES])?.ints(|row| Ok(Some(8 * row.bytes(0).len() as i64)))
    }),
    scalar(&["ascii"], "text", "The code point of the first character.", |call| {
        call.wants(&[STRING])?.ints(|row| Ok(Some(row.str(0).chars().next().map_or(0, u32::from).into())))
    }),
    scalar(&["char", "chr"], "code", "The Latin-1 character of a code, modulo 256.", |call| {
        call.wants(&[LONG])?.strings(|row, out| {
            out.extend((row.int(0) >= 0).then(|| char::from(row.int(0) as u8)));
            Ok(true)
        })
    }),
    scalar(&["quote"], "text", "Between single quotes, with those inside escaped.", |call| {
        call.wants(&[STRING])?
            .nullable(true)
            .strings(|row, out| give(&format!("'{}'", row.str(0).replace('\'', "\\'")), out))
    }),
    scalar(
        &["collation"],
        "text",
        "The name of a string's collation, which is always the binary one.",
        |call| call.wants(&[STRING])?.nullable(false).value("SYSTEM.BUILTIN.UTF8_BINARY".into()),
    ),
    scalar(
        &["mask"],
        "str[, upperChar = 'X'[, lowerChar = 'x'[, digitChar = 'n'[, otherChar = NULL]]]]",
        "Replaces each kind of character by one character; null keeps that kind.",
        |call| {
            let binding = call.wants(&[STRING])?.defaults(1, &["X", "x", "n", "NULL"]);
            let mut masks = [Some('X'), Some('x'), Some('n'), None];
            for index in 1..call.args.len() {
                masks[index - 1] = mask_character(call, &binding, index)?;
            }
            binding.nullable(true).sees_nulls().strings(move |row, out| {
                out.extend(row.str(0).chars().map(|c| {
                    let kind =
                        [c.is_uppercase(), c.is_lowercase(), c.is_ascii_digit()].iter().position(|is| *is);
                    masks[kind.unwrap_or(3)].unwrap_or(c)
                }));
                Ok(!row.is_null(0))
            })
        },
    ),
];

fn recase(text: &str, out: &mut String, ascii: fn(&mut str), unicode: fn(&str) -> String) -> Result<bool> {
    if !text.is_ascii() {
        return give(&unicode(text), out);
    }
    out.push_str(text);
    ascii(out);
    Ok(true)
}

fn mask_character(call: &Call, binding: &Binding, index: usize) -> Result<Option<char>> {
    let given = binding.required_constant(index)?.unwrap_or_default();
    let wrong =
        |_| call.mismatch("INPUT_SIZE_NOT_ONE", format!("argument {} must be one character", index + 1));
    given.as_str().map(|text| text.parse().map_err(wrong)).transpose()
}
