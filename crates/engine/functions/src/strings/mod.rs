//! Text and bytes.

mod characters;
mod decimal_format;
mod digits;
mod encodings;
pub mod java_regex;
mod joining;
mod like;
mod number_picture;
mod pieces;
mod printf;
mod regexp;
mod searching;
mod slicing;
mod urls;
mod words;

use crate::Definition;
use crate::kit::{BINARY, STRING, Want};

pub const FAMILIES: &[&[Definition]] = &[
    characters::FUNCTIONS,
    joining::FUNCTIONS,
    slicing::FUNCTIONS,
    searching::FUNCTIONS,
    like::FUNCTIONS,
    regexp::FUNCTIONS,
    printf::FUNCTIONS,
    decimal_format::FUNCTIONS,
    number_picture::FUNCTIONS,
    encodings::FUNCTIONS,
    urls::FUNCTIONS,
    words::FUNCTIONS,
];

const TEXT_OR_BYTES: Want = Want::OneOf(&[STRING, BINARY]);

/// The ending of a kernel whose result is there already.
fn give(text: &str, out: &mut String) -> etincelle_plan::Result<bool> {
    out.push_str(text);
    Ok(true)
}

fn length(text: &str) -> i64 {
    text.chars().count() as i64
}

/// Where the character at an index from 0 starts, or the end of the text.
fn byte_offset(text: &str, characters: i64) -> usize {
    let characters = characters.clamp(0, text.len() as i64) as usize;
    if text.as_bytes()[..characters].is_ascii() {
        return characters;
    }
    text.char_indices().nth(characters).map_or(text.len(), |(offset, _)| offset)
}
