//! Between text and bytes: Base64, hexadecimal and character sets.

use super::{TEXT_OR_BYTES, give};
use crate::kit::*;
use crate::operators::common_type;
use crate::{Bound, Call, Definition, Scalar};
use base64::Engine;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, STANDARD};
use etincelle_columnar::compare;
use etincelle_plan::setting::{CHUNK_BASE64, JAVA_CHARSETS, REPLACE_MALFORMED_TEXT};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["base64"], "bytes", "In Base64, in lines of 76 characters.", |call| {
        let chunked = call.settings.of(CHUNK_BASE64);
        call.wants(&[BINARY])?.strings(move |row, out| {
            let lines: Vec<_> = row.bytes(0).chunks(57).map(|line| STANDARD.encode(line)).collect();
            give(&lines.join(if chunked { "\r\n" } else { "" }), out)
        })
    }),
    scalar(&["unbase64"], "text", "The bytes that Base64 text stands for.", |call| {
        call.wants(&[STRING])?.returns(DataType::Binary).rows(|row| {
            let truncated = || Error::illegal_argument(format!("'{}' is not whole Base64 text.", row.str(0)));
            from_base64(row.str(0)).map(Value::Binary).ok_or_else(truncated)
        })
    }),
    scalar(&["to_binary"], "text[, format]", "Reads bytes from 'hex', 'base64' or 'utf-8'.", |call| {
        to_binary(call, true)
    }),
    scalar(&["try_to_binary"], "text[, format]", "As `to_binary`, with null for other text.", |call| {
        to_binary(call, false)
    }),
    scalar(&["encode"], "text, charset", "The bytes of a string in a character set.", |call| {
        let (replaces, allows_others) =
            (call.settings.of(REPLACE_MALFORMED_TEXT), call.settings.of(JAVA_CHARSETS));
        call.wants(&[STRING])?.returns(DataType::Binary).nullable(true).rows(move |row| {
            let bytes = Charset::named(row.str(1), allows_others)?.encode(row.str(0), replaces);
            bytes.map(Value::Binary).ok_or_else(|| malformed(row.str(1)))
        })
    }),
    scalar(
        &["decode"],
        "bytes, charset[, result, ...]",
        "Reads bytes in a character set. With more arguments, compares a value to each pair's first, as CASE does.",
        |call| {
            if call.args.len() > 2 {
                return choose(call);
            }
            let (replaces, allows_others) =
                (call.settings.of(REPLACE_MALFORMED_TEXT), call.settings.of(JAVA_CHARSETS));
            call.wants(&[BINARY, STRING])?.nullable(true).strings(move |row, out| {
                give(
                    &Charset::named(row.str(1), allows_others)?
                        .decode(row.bytes(0), replaces)
                        .ok_or_else(|| malformed(row.str(1)))?,
                    out,
                )
            })
        },
    ),
    scalar(&["is_valid_utf8"], "text", "Whether bytes are valid UTF-8.", |call| {
        call.wants(&[TEXT_OR_BYTES])?
            .nullable(true)
            .booleans(|row| Ok(Some(str::from_utf8(row.bytes(0)).is_ok())))
    }),
    scalar(&["make_valid_utf8"], "text", "Replaces what is not UTF-8 by U+FFFD.", |call| {
        call.wants(&[TEXT_OR_BYTES])?
            .nullable(true)
            .strings(|row, out| give(&String::from_utf8_lossy(row.bytes(0)), out))
    }),
    scalar(&["validate_utf8"], "text", "The text, or an error if it is not UTF-8.", |call| {
        call.wants(&[TEXT_OR_BYTES])?.nullable(true).strings(|row, out| {
            let invalid = |cause| {
                Error::new(
                    ErrorKind::IllegalArgument,
                    "INVALID_UTF8_STRING",
                    format!("A value is not UTF-8: {cause}."),
                )
            };
            give(str::from_utf8(row.bytes(0)).map_err(invalid)?, out)
        })
    }),
    scalar(&["try_validate_utf8"], "text", "The text, or null if it is not UTF-8.", |call| {
        call.wants(&[TEXT_OR_BYTES])?
            .nullable(true)
            .strings(|row, out| str::from_utf8(row.bytes(0)).map_or(Ok(false), |text| give(text, out)))
    }),
];

fn is_base64(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '+' | '/')
}

/// As MIME says, other characters are skipped.
fn from_base64(text: &str) -> Option<Vec<u8>> {
    const LENIENT: GeneralPurpose =
        GeneralPurpose::new(&base64::alphabet::STANDARD, NO_PAD.with_decode_allow_trailing_bits(true));
    LENIENT.decode(text.replace(|c| !is_base64(c), "")).ok()
}

fn from_hex(text: &str) -> Option<Vec<u8>> {
    let digits: Vec<u8> = text.chars().map(|c| Some(c.to_digit(16)? as u8)).collect::<Option<_>>()?;
    Some(digits.rchunks(2).rev().map(|pair| pair.iter().fold(0, |byte, digit| byte * 16 + digit)).collect())
}

fn to_binary(call: &Call, strict: bool) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[STRING])?;
    let format = binding.required_constant(1)?.unwrap_or_default().as_str().unwrap_or("hex").to_lowercase();
    let read: fn(&str) -> Option<Vec<u8>> = match format.as_str() {
        "hex" => from_hex,
        "utf-8" | "utf8" => |text| Some(text.into()),
        "base64" => |text| {
            from_base64(text).filter(|_| {
                let digits = text.trim_end_matches(|c: char| c == '=' || c.is_whitespace());
                let padding = text[digits.len()..].matches('=').count();
                let lacking = (4 - digits.chars().filter(|c| is_base64(*c)).count() % 4) % 4;
                (padding == 0 || padding == lacking && text.trim_end().ends_with(&"=".repeat(padding)))
                    && digits.chars().all(|c| is_base64(c) || c.is_whitespace())
            })
        },
        _ if strict => {
            return Err(call.mismatch("INVALID_ARG_VALUE", "the format must be 'hex', 'utf-8' or 'base64'"));
        }
        _ => |_| None,
    };
    let nullable = !strict || format != "base64" || call.args[0].nullable;
    binding.returns(DataType::Binary).nullable(nullable).rows(move |row| match read(row.str(0)) {
        None if strict => {
            let message =
                format!("'{}' is not {format} text. `try_to_binary` gives null instead.", row.str(0));
            Err(Error::new(ErrorKind::IllegalArgument, "CONVERSION_INVALID_INPUT", message))
        }
        bytes => Ok(bytes.into()),
    })
}

/// `decode(value, search, result, …[, default])`, where null matches null.
fn choose(call: &Call) -> Result<Bound<Scalar>> {
    let count = call.args.len();
    let is_result = move |index: &usize| *index > 0 && (index.is_multiple_of(2) || *index == count - 1);
    let (results, compared): (Vec<usize>, Vec<usize>) = (0..count).partition(is_result);
    let nullable = count % 2 == 1 || results.iter().any(|index| call.args[*index].nullable);
    // A default that is left out counts as a null string.
    let mut types: Vec<_> = results.iter().map(|index| call.type_of(*index)).collect();
    types.extend((count % 2 == 1).then_some(&DataType::String));
    let result =
        common_type(types.iter().copied(), call.settings).ok_or_else(|| call.different_types(&types))?;
    let common = call.common_type(compared)?;
    let binding = call
        .casts((0..count).map(|index| if is_result(&index) { &result } else { &common }.clone()).collect());
    binding.returns(result).nullable(nullable).sees_nulls().rows(move |row| {
        let value = row.value(0);
        let found = (1..count - 1).step_by(2).find(|index| compare(&row.value(*index), &value).is_eq());
        Ok(found
            .map(|index| index + 1)
            .or(count.is_multiple_of(2).then_some(count - 1))
            .map(|index| row.value(index))
            .into())
    })
}

fn malformed(charset: &str) -> Error {
    Error::runtime("MALFORMED_CHARACTER_CODING", format!("A value is not valid in {charset}."))
}

#[derive(Clone, Copy)]
enum Charset {
    /// One byte a character, up to this code.
    Narrow(u8),
    /// One of Java's others, which a setting allows.
    Other(&'static encoding_rs::Encoding),
    Utf8,
    Utf16 {
        little_endian: bool,
        marked: bool,
    },
    Utf32,
}

impl Charset {
    fn named(name: &str, allows_others: bool) -> Result<Self> {
        let other = encoding_rs::Encoding::for_label(name.as_bytes())
            .filter(|own| allows_others && own.output_encoding() == *own);
        Ok(match name.to_uppercase().as_str() {
            "US-ASCII" => Self::Narrow(0x7f),
            "ISO-8859-1" => Self::Narrow(0xff),
            "UTF-8" => Self::Utf8,
            name @ ("UTF-16" | "UTF-16BE" | "UTF-16LE") => {
                Self::Utf16 { little_endian: name.ends_with("LE"), marked: name == "UTF-16" }
            }
            "UTF-32" => Self::Utf32,
            _ => {
                if let Some(other) = other {
                    return Ok(Self::Other(other));
                }
                let known = "US-ASCII, ISO-8859-1, UTF-8, UTF-16, UTF-16BE, UTF-16LE and UTF-32";
                let message = format!("'{name}' is not among the character sets {known}.");
                return Err(Error::new(
                    ErrorKind::IllegalArgument,
                    "INVALID_PARAMETER_VALUE.CHARSET",
                    message,
                ));
            }
        })
    }

    fn encode(self, text: &str, replaces: bool) -> Option<Vec<u8>> {
        match self {
            Self::Narrow(last) => text
                .chars()
                .map(|c| u8::try_from(c).ok().filter(|byte| *byte <= last).or(replaces.then_some(b'?')))
                .collect(),
            Self::Other(encoding) => {
                let one = |c: char| match encoding.encode(c.encode_utf8(&mut [0; 4])) {
                    (bytes, _, false) => Some(bytes.into_owned()),
                    _ => replaces.then(|| vec![b'?']),
                };
                Some(text.chars().map(one).collect::<Option<Vec<_>>>()?.concat())
            }
            Self::Utf8 => Some(text.into()),
            Self::Utf16 { little_endian, marked } => {
                let units =
                    (marked && !text.is_empty()).then_some(0xfeff).into_iter().chain(text.encode_utf16());
                Some(
                    units.flat_map(if little_endian { u16::to_le_bytes } else { u16::to_be_bytes }).collect(),
                )
            }
            Self::Utf32 => Some(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect()),
        }
    }

    fn decode(self, bytes: &[u8], replaces: bool) -> Option<String> {
        let unknown = replaces.then_some(char::REPLACEMENT_CHARACTER);
        match (self, bytes) {
            (Self::Narrow(last), _) => {
                bytes.iter().map(|byte| (*byte <= last).then_some(char::from(*byte)).or(unknown)).collect()
            }
            (Self::Other(encoding), _) => {
                let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
                (replaces || !is_malformed).then(|| text.into_owned())
            }
            (Self::Utf8, _) if replaces => Some(String::from_utf8_lossy(bytes).into_owned()),
            (Self::Utf8, _) => String::from_utf8(bytes.into()).ok(),
            (
                Self::Utf16 { marked: true, .. },
                [first @ 0xfe, 0xff, rest @ ..] | [first @ 0xff, 0xfe, rest @ ..],
            ) => Self::Utf16 { little_endian: *first == 0xff, marked: false }.decode(rest, replaces),
            (Self::Utf16 { little_endian, .. }, _) => {
                let (units, rest) = bytes.as_chunks();
                let units = units.iter().copied().map(if little_endian {
                    u16::from_le_bytes
                } else {
                    u16::from_be_bytes
                });
                char::decode_utf16(units)
                    .map(|c| c.ok().or(unknown))
                    .chain(rest.first().map(|_| unknown))
                    .collect()
            }
            (Self::Utf32, _) => {
                let (units, rest) = bytes.as_chunks();
                units
                    .iter()
                    .map(|unit| char::from_u32(u32::from_be_bytes(*unit)).or(unknown))
                    .chain(rest.first().map(|_| unknown))
                    .collect()
            }
        }
    }
}
