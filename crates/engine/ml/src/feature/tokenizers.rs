//! Cutting text into words, and joining words into n-grams.

use crate::columns::{null_in, word_list_builder, word_lists};
use crate::params::{Param, Params};
use crate::shared::ONE_COLUMN;
use crate::{Class, Frame};
use arrow::array::AsArray;
use etincelle_functions::JavaRegex;
use etincelle_plan::{DataType, Field, Result};
use std::sync::Arc;

const REGEX_PARAMS: &[Param] = &[
    Param::text("pattern", "a regular expression, in Java's syntax").or("\\s+"),
    Param::flag("gaps", true, "whether the pattern matches what lies between words, or else the words"),
    Param::integer("minTokenLength", "the length below which a word is dropped").at_least(0.0).or("1"),
    Param::flag("toLowercase", true, "whether to put the text in lower case first"),
];
const N: Param = Param::integer("n", "the number of words in an n-gram").at_least(1.0).or("2");

pub const TOKENIZER: Class = Class::transformer("Tokenizer", &[ONE_COLUMN], split_at_spaces);
pub const REGEX_TOKENIZER: Class =
    Class::transformer("RegexTokenizer", &[ONE_COLUMN, REGEX_PARAMS], split_by_pattern);
pub const N_GRAM: Class = Class::transformer("NGram", &[ONE_COLUMN, &[N]], n_grams);

fn add_words(
    params: &Params,
    frame: &mut Frame,
    lower: bool,
    split: impl Fn(&str) -> Result<Vec<&str>> + Send + Sync + 'static,
) -> Result<()> {
    let (input, slot) = frame.typed(params.text("inputCol")?, "strings", |kind| *kind == DataType::String)?;
    let output = Field::new(params.text("outputCol")?, DataType::array(DataType::String, true), true);
    frame.add(output, &[slot], move |arrays| {
        let mut lists = word_list_builder();
        for text in arrays[0].as_string::<i32>() {
            let text = text.ok_or_else(|| null_in(&input.name))?;
            let text = if lower { text.to_lowercase() } else { text.to_owned() };
            lists.append_value(split(&text)?.into_iter().map(Some));
        }
        Ok(Arc::new(lists.finish()))
    })
}

/// As Java's `split` does, unless nothing was cut.
fn without_trailing_blanks(mut words: Vec<&str>) -> Vec<&str> {
    if words.len() > 1 {
        words.truncate(words.iter().rposition(|word| !word.is_empty()).map_or(0, |last| last + 1));
    }
    words
}

fn split_at_spaces(params: &Params, frame: &mut Frame) -> Result<()> {
    add_words(params, frame, true, |text| {
        Ok(without_trailing_blanks(text.split([' ', '\t', '\n', '\x0B', '\x0C', '\r']).collect()))
    })
}

fn split_by_pattern(params: &Params, frame: &mut Frame) -> Result<()> {
    let pattern = JavaRegex::new(params.text("pattern")?)?;
    let (gaps, shortest) = (params.flag("gaps")?, params.count("minTokenLength")?);
    add_words(params, frame, params.flag("toLowercase")?, move |text| {
        let (mut words, mut start) = (Vec::new(), 0);
        for groups in pattern.matches(text, 0, false) {
            let found = groups?.swap_remove(0).unwrap_or_default();
            if !gaps {
                words.push(&text[found]);
            } else if found.end > 0 {
                words.push(&text[start..found.start]);
                start = found.end;
            }
        }
        if gaps {
            words.push(&text[start..]);
            words = without_trailing_blanks(words);
        }
        words.retain(|word| word.encode_utf16().take(shortest).count() == shortest);
        Ok(words)
    })
}

fn n_grams(params: &Params, frame: &mut Frame) -> Result<()> {
    let ((input, slot), n) = (frame.words(params.text("inputCol")?)?, params.count("n")?);
    let output = Field::new(params.text("outputCol")?, DataType::array(DataType::String, false), true);
    frame.add(output, &[slot], move |arrays| {
        let mut lists = word_list_builder();
        for words in word_lists(&arrays[0], &input.name)? {
            lists.append_value(words.collect::<Vec<_>>().windows(n).map(|window| Some(window.join(" "))));
        }
        Ok(Arc::new(lists.finish()))
    })
}
