//! Cuts, trims and pads. Positions count characters, from 1.

use super::joining::checked_size;
use super::{TEXT_OR_BYTES, byte_offset, give, length};
use crate::collections::zero_index;
use crate::kit::*;
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{DataType, Result, Value};
use std::ops::Range;

pub const FUNCTIONS: &[Definition] = &[
    scalar(
        &["substring", "substr"],
        "text, start[, length]",
        "The part from a position; -1 is the last.",
        |call| {
            cut(call.wants(&[TEXT_OR_BYTES, INT])?.defaults(2, &["2147483647"]), |row| {
                (row.int(1), row.int_or(2, ALL))
            })
        },
    ),
    scalar(&["left"], "text, length", "The first characters.", |call| {
        cut(call.wants(&[TEXT_OR_BYTES, INT])?, |row| (1, row.int(1)))
    }),
    scalar(&["right"], "text, length", "The last characters.", |call| {
        cut(call.wants(&[STRING, INT])?.nullable(true), |row| (-row.int(1), row.int(1)))
    }),
    scalar(&["overlay"], "text, patch, start[, length]", "Replaces the part at a position.", overlay),
    scalar(
        &["substring_index"],
        "text, separator, count",
        "What precedes the nth separator, or follows the -nth.",
        |call| {
            call.wants(&[STRING, STRING, INT])?
                .strings(|row, out| give(up_to(row.str(0), row.str(1), row.int(2)), out))
        },
    ),
    scalar(
        &["split_part"],
        "text, separator, n",
        "The nth part between separators; -1 is the last.",
        |call| {
            call.wants(&[STRING, STRING, INT])?.nullable(true).strings(|row, out| {
                let (text, separator, n) = (row.str(0), row.str(1), row.int(2));
                let parts = if separator.is_empty() { vec![text] } else { text.split(separator).collect() };
                let skipped = usize::try_from(n.abs() - 1).map_err(|_| zero_index())?;
                give(
                    if n > 0 { parts.get(skipped) } else { parts.iter().nth_back(skipped) }.unwrap_or(&""),
                    out,
                )
            })
        },
    ),
    scalar(
        &["trim"],
        "text_or_characters[, text]",
        "Without spaces, or those characters, at either end.",
        |call| trim(call, "BOTH", |text, set| text.trim_matches(|c| set.contains(c))),
    ),
    scalar(
        &["ltrim"],
        "text_or_characters[, text]",
        "Without spaces, or those characters, at the start.",
        |call| trim(call, "LEADING", |text, set| text.trim_start_matches(|c| set.contains(c))),
    ),
    scalar(
        &["rtrim"],
        "text_or_characters[, text]",
        "Without spaces, or those characters, at the end.",
        |call| trim(call, "TRAILING", |text, set| text.trim_end_matches(|c| set.contains(c))),
    ),
    scalar(&["btrim"], "text[, characters]", "As `trim`, with the text first.", |call| {
        call.wants(&[STRING])?
            .strings(|row, out| give(row.str(0).trim_matches(|c| row.str_or(1, " ").contains(c)), out))
    }),
    scalar(&["lpad"], "text, length[, padding]", "Pads the start, or cuts the end, to a length.", |call| {
        pad(call, true)
    }),
    scalar(&["rpad"], "text, length[, padding]", "Pads or cuts the end to a length.", |call| {
        pad(call, false)
    }),
];

const ALL: i64 = i32::MAX as i64;

/// From 0. `size` is only needed for a start that counts from the end.
fn span(start: i64, count: i64, size: impl FnOnce() -> i64) -> Range<i64> {
    let first = if start < 0 { size() + start } else { (start - 1).max(0) };
    first.max(0)..(first + count).max(first).max(0)
}

fn substring(text: &str, start: i64, count: i64) -> &str {
    let span = span(start, count, || length(text));
    let rest = &text[byte_offset(text, span.start)..];
    &rest[..byte_offset(rest, span.end - span.start)]
}

fn subslice(bytes: &[u8], start: i64, count: i64) -> &[u8] {
    let size = bytes.len() as i64;
    let span = span(start, count, || size);
    &bytes[span.start.min(size) as usize..span.end.min(size) as usize]
}

/// `place` gives a row's start and length.
fn cut(binding: Binding, place: fn(&Row) -> (i64, i64)) -> Result<Bound<Scalar>> {
    if binding.arguments[0] == DataType::Binary {
        return binding
            .rows(move |row| Ok(subslice(row.bytes(0), place(row).0, place(row).1).to_vec().into()));
    }
    binding.strings(move |row, out| {
        let (start, count) = place(row);
        give(substring(row.str(0), start, count), out)
    })
}

fn overlay(call: &Call) -> Result<Bound<Scalar>> {
    let binary = *call.type_of(0) == DataType::Binary;
    let kind = if binary { BINARY } else { STRING };
    call.wants(&[kind, kind, INT])?.defaults(3, &["-1"]).rows(move |row| {
        let start = row.int(2);
        let resume = |patch_length| {
            start + Some(row.int_or(3, -1)).filter(|given| *given >= 0).unwrap_or(patch_length)
        };
        Ok(if binary {
            let (bytes, patch) = (row.bytes(0), row.bytes(1));
            [subslice(bytes, 1, start - 1), patch, subslice(bytes, resume(patch.len() as i64), ALL)]
                .concat()
                .into()
        } else {
            let (text, patch) = (row.str(0), row.str(1));
            [substring(text, 1, start - 1), patch, substring(text, resume(length(patch)), ALL)]
                .concat()
                .into()
        })
    })
}

/// Occurrences of the separator may overlap.
fn up_to<'a>(text: &'a str, separator: &str, count: i64) -> &'a str {
    if separator.is_empty() || count == 0 {
        return "";
    }
    let mut places = text.char_indices().map(|(at, _)| at).filter(|at| text[*at..].starts_with(separator));
    let skipped = count.unsigned_abs() as usize - 1;
    if count > 0 {
        places.nth(skipped).map_or(text, |at| &text[..at])
    } else {
        places.nth_back(skipped).map_or(text, |at| &text[at + separator.len()..])
    }
}

fn trim(call: &Call, side: &str, strip: for<'a> fn(&'a str, &str) -> &'a str) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[STRING])?;
    match call.texts()[..] {
        [characters, text] => binding
            .text(format!("TRIM({side} {characters} FROM {text})"))
            .strings(move |row, out| give(strip(row.str(1), row.str(0)), out)),
        _ => binding.strings(move |row, out| give(strip(row.str(0), " "), out)),
    }
}

fn pad(call: &Call, at_start: bool) -> Result<Bound<Scalar>> {
    if call.args.iter().step_by(2).all(|arg| arg.data_type == DataType::Binary) {
        return call.wants(&[BINARY, INT, BINARY])?.defaults(2, &["X'00'"]).rows(move |row| {
            let (size, filler) =
                (checked_size(row.int(1))?, if row.count() > 2 { row.bytes(2) } else { &[0] });
            let kept = subslice(row.bytes(0), 1, size as i64);
            let padding: Vec<u8> = filler.iter().copied().cycle().take(size - kept.len()).collect();
            Ok(Value::Binary(if at_start { [&padding, kept].concat() } else { [kept, &padding].concat() }))
        });
    }
    call.wants(&[STRING, INT, STRING])?.defaults(2, &[" "]).strings(move |row, out| {
        let kept = substring(row.str(0), 1, row.int(1));
        let (before, after) = if at_start { ("", kept) } else { (kept, "") };
        out.push_str(before);
        out.extend(row.str_or(2, " ").chars().cycle().take(checked_size(row.int(1) - length(kept))?));
        give(after, out)
    })
}
