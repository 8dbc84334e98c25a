//! Finds and replaces plain text.

use super::{byte_offset, give, length};
use crate::Definition;
use crate::kit::*;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["instr"], "text, part", "The position of a part from 1, or 0.", |call| {
        call.wants(&[STRING])?.ints(|row| Ok(Some(locate(row.str(1), row.str(0), 1))))
    }),
    scalar(&["locate", "position"], "part, text[, start]", "The position of a part from 1, or 0.", |call| {
        let binding = call.wants(&[STRING, STRING, INT])?.defaults(2, &["1"]);
        binding.nullable(call.args[0].nullable || call.args[1].nullable).sees_nulls().ints(|row| {
            let start = if row.count() > 2 { row.int(2) } else { 1 };
            let known = !row.is_null(0) && !row.is_null(1) || row.count() > 2 && row.is_null(2);
            Ok(known.then(|| locate(row.str(0), row.str(1), start)))
        })
    }),
    scalar(&["find_in_set"], "item, list", "The position of an item in a list with commas, or 0.", |call| {
        call.wants(&[STRING])?.ints(|row| {
            Ok(Some(row.str(1).split(',').position(|item| item == row.str(0)).map_or(0, |at| at as i64 + 1)))
        })
    }),
    scalar(&["replace"], "text, old[, new]", "Replaces or removes every occurrence of a part.", |call| {
        call.wants(&[STRING])?.defaults(2, &[""]).strings(|row, out| match row.str(1) {
            "" => give(row.str(0), out),
            old => give(&row.str(0).replace(old, row.str(2)), out),
        })
    }),
    scalar(
        &["translate"],
        "text, from, to",
        "Replaces characters one for one, and drops those left over.",
        |call| {
            call.wants(&[STRING])?.strings(|row, out| {
                let (from, to) = (row.str(1), row.str(2));
                let translated =
                    |c| from.chars().position(|old| old == c).map_or(Some(c), |at| to.chars().nth(at));
                out.extend(row.str(0).chars().filter_map(translated));
                Ok(true)
            })
        },
    ),
];

fn locate(part: &str, text: &str, start: i64) -> i64 {
    if start < 1 || part.is_empty() {
        return i64::from(start >= 1);
    }
    let from = byte_offset(text, start - 1);
    text[from..].find(part).map_or(0, |at| length(&text[..from + at]) + 1)
}
