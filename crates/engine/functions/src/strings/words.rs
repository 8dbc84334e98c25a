//! Words: how they sound, how far apart they are, and where they end.

use super::give;
use crate::Definition;
use crate::kit::*;
use etincelle_plan::{DataType, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["soundex"], "text", "A code shared by English names that sound alike.", |call| {
        call.wants(&[STRING])?
            .strings(|row, out| give(soundex(row.str(0)).as_deref().unwrap_or(row.str(0)), out))
    }),
    scalar(
        &["levenshtein"],
        "a, b[, limit]",
        "The number of edits between two strings, or -1 past a limit.",
        |call| {
            call.wants(&[STRING, STRING, INT])?.ints(|row| {
                let distance = levenshtein(row.str(0), row.str(1));
                Ok(Some(if distance > row.int_or(2, i64::MAX) { -1 } else { distance }))
            })
        },
    ),
    scalar(&["luhn_check"], "digits", "Whether a number passes the Luhn checksum.", |call| {
        call.wants(&[STRING])?.nullable(true).booleans(|row| {
            let weighted = row.str(0).chars().rev().zip([1, 2].into_iter().cycle()).map(|(digit, weight)| {
                digit.to_digit(10).map(|digit| u64::from(digit * weight / 10 + digit * weight % 10))
            });
            Ok(Some(!row.str(0).is_empty() && weighted.sum::<Option<u64>>().is_some_and(|sum| sum % 10 == 0)))
        })
    }),
    scalar(
        &["sentences"],
        "text[, language[, country]]",
        "Splits text into sentences, and those into words.",
        |call| {
            let result = DataType::array(DataType::array(DataType::String, false), false);
            call.wants(&[STRING])?.defaults(1, &["", ""]).returns(result).nullable(true).sees_nulls().rows(
                |row| {
                    let sentences =
                        sentences(row.str(0)).into_iter().map(|sentence| Value::Array(words(sentence)));
                    Ok(if row.is_null(0) { Value::Null } else { Value::Array(sentences.collect()) })
                },
            )
        },
    ),
];

/// None unless the text starts with a letter.
fn soundex(text: &str) -> Option<String> {
    // For A to Z. 0 separates two equal sounds, and 7 does not.
    const SOUNDS: &[u8; 26] = b"01230127022455012623017202";
    let sound =
        |byte: u8| byte.is_ascii_alphabetic().then(|| SOUNDS[usize::from(byte.to_ascii_uppercase() - b'A')]);
    let first = text.bytes().next()?;
    let (mut code, mut last) = (String::from(char::from(first.to_ascii_uppercase())), sound(first)?);
    for next in text.bytes().skip(1).map(|byte| sound(byte).unwrap_or(b'0')).filter(|next| *next != b'7') {
        if next != b'0' && next != last && code.len() < 4 {
            code.push(next.into());
        }
        last = next;
    }
    Some(format!("{code:0<4}"))
}

fn levenshtein(a: &str, b: &str) -> i64 {
    let mut costs: Vec<i64> = (0..=super::length(b)).collect();
    for own in a.chars() {
        let mut diagonal = costs[0];
        costs[0] += 1;
        for (index, other) in b.chars().enumerate() {
            let best = (diagonal + i64::from(own != other)).min(costs[index].min(costs[index + 1]) + 1);
            diagonal = std::mem::replace(&mut costs[index + 1], best);
        }
    }
    costs[costs.len() - 1]
}

/// A full stop ends a sentence only before a space and something other than a small letter or digit.
fn sentences(mut text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    while !text.is_empty() {
        let end = text.match_indices(['.', '!', '?']).find_map(|(at, mark)| {
            let after = text[at..].trim_start_matches(['.', '!', '?', '"', '\'', ')', ']', '»']);
            let next = after.trim_start();
            let ends = mark != "."
                || next.len() < after.len()
                    && !next.starts_with(|c: char| c.is_lowercase() || c.is_numeric());
            ends.then_some(text.len() - next.len())
        });
        let sentence;
        (sentence, text) = text.split_at(end.unwrap_or(text.len()));
        found.push(sentence);
    }
    found
}

/// Some punctuation stays inside a word: `it's`, `x-ray`, `3.5`.
fn words(sentence: &str) -> Vec<Value> {
    let characters: Vec<char> = format!(" {sentence} ").chars().collect();
    let spaced = characters.windows(3).map(|around| {
        let between = |kind: fn(char) -> bool| kind(around[0]) && kind(around[2]);
        let joins = between(char::is_alphabetic) && "'\"-_.".contains(around[1])
            || between(char::is_numeric) && "'\",.".contains(around[1]);
        if joins || around[1].is_alphanumeric() { around[1] } else { ' ' }
    });
    spaced.collect::<String>().split_whitespace().map(Value::from).collect()
}
