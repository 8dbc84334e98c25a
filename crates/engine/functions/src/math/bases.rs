//! Numbers and bytes written in other bases.

use crate::kit::{BINARY, INT, LONG, STRING, Want, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{DataType, Error, ErrorKind, Result};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["bin"], "integer", "The 64 bits of an integer, without leading zeros.", |call| {
        call.wants(&[LONG])?.strings(|row, out| {
            *out = format!("{:b}", row.int(0));
            Ok(true)
        })
    }),
    scalar(&["hex"], "value", "An integer, or the bytes of a string, in hexadecimal.", |call| {
        let binding = call.wants(&[Want::OneOf(&[LONG, BINARY, STRING])])?;
        let integer = binding.arguments[0] == DataType::Long;
        binding.strings(move |row, out| {
            *out = if integer {
                format!("{:X}", row.int(0))
            } else {
                hexadecimal(row.bytes(0)).to_ascii_uppercase()
            };
            Ok(true)
        })
    }),
    scalar(&["unhex"], "text", "The bytes that hexadecimal digits stand for.", |call| {
        call.wants(&[STRING])?.returns(DataType::Binary).nullable(true).rows(|row| {
            let byte = |pair: &[u8]| {
                pair.iter()
                    .try_fold(0, |byte, digit| Some(byte << 4 | char::from(*digit).to_digit(16)? as u8))
            };
            Ok(row.bytes(0).rchunks(2).rev().map(byte).collect::<Option<Vec<u8>>>().into())
        })
    }),
    scalar(
        &["conv"],
        "digits, from_base, to_base",
        "A number in another base, signed if that is negative.",
        conv,
    ),
];

const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .map(|digit| char::from(DIGITS[usize::from(digit)]))
        .collect()
}

fn conv(call: &Call) -> Result<Bound<Scalar>> {
    let ansi = call.settings.ansi;
    call.wants(&[STRING, INT])?.nullable(true).strings(move |row, out| {
        let (text, from, to, signed) =
            (row.str(0).trim_matches(' '), row.int(1), row.int(2).abs(), row.int(2) < 0);
        if text.is_empty() || !(2..=36).contains(&from) || !(2..=36).contains(&to) {
            return Ok(false);
        }
        let negative = text.starts_with('-');
        let mut digits = text[negative.into()..].chars().map_while(|digit| digit.to_digit(from as u32));
        let value = match digits
            .try_fold(0_u64, |value, digit| value.checked_mul(from as u64)?.checked_add(digit.into()))
        {
            None if ansi => {
                let message = format!("'{text}' does not fit in 64 bits.");
                return Err(Error::ansi(ErrorKind::Arithmetic, "ARITHMETIC_OVERFLOW", message));
            }
            value => value.unwrap_or(u64::MAX) as i64,
        };
        let magnitude = match (signed, negative) {
            (true, _) => value.unsigned_abs(),
            (false, true) if value < 0 => u64::MAX,
            (false, true) => -value as u64,
            (false, false) => value as u64,
        };
        let quotients =
            std::iter::successors(Some(magnitude), |rest| Some(rest / to as u64).filter(|rest| *rest > 0));
        let reversed: Vec<_> =
            quotients.map(|rest| DIGITS[(rest % to as u64) as usize].to_ascii_uppercase()).collect();
        out.extend((signed && (negative || value < 0)).then_some('-'));
        out.extend(reversed.into_iter().rev().map(char::from));
        Ok(true)
    })
}
