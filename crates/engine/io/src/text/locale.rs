//! The `locale` option, which decides the marks in decimals and the language of months and days.

use etincelle_columnar::time::{DAY_NAMES, MONTH_NAMES};
use etincelle_plan::{Error, Result};
use std::borrow::Cow;

/// In full, then abbreviated.
const FRENCH_MONTHS: [&str; 2] = [
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
];
const FRENCH_DAYS: [&str; 2] =
    ["lundi mardi mercredi jeudi vendredi samedi dimanche", "lun. mar. mer. jeu. ven. sam. dim."];

pub struct Locale {
    grouping: char,
    decimal: char,
    is_default: bool,
    /// Local names with the English ones that patterns know. Empty in English.
    names: Vec<(&'static str, &'static str)>,
}

impl Locale {
    /// `patterns` are those of the dates and timestamps.
    pub fn new(tag: &str, patterns: &[&str]) -> Result<Self> {
        let tag = tag.to_lowercase();
        let (grouping, decimal) = match tag.as_str() {
            "en" | "en-us" | "en-gb" | "en-ca" | "en-au" | "en-in" | "ja-jp" | "ko-kr" | "zh-cn" => {
                (',', '.')
            }
            "fr" | "fr-fr" | "fr-be" => ('\u{202f}', ','),
            "fr-ca" | "ru" | "ru-ru" | "pl-pl" | "pt-pt" => ('\u{a0}', ','),
            "de" | "de-de" | "es" | "es-es" | "it" | "it-it" | "nl" | "nl-nl" | "pt" | "pt-br" => ('.', ','),
            _ => return Err(Error::unsupported(format!("the locale {tag}"))),
        };
        let letters: String = patterns.iter().flat_map(|pattern| pattern.split('\'').step_by(2)).collect();
        let has = |runs: &[&str]| runs.iter().any(|run| letters.contains(run));
        let mut names = Vec::new();
        if has(&["MMM", "LLL", "E", "a", "G", "QQQ"]) && !matches!(tag.as_str(), "en" | "en-us") {
            if !matches!(tag.as_str(), "fr" | "fr-fr" | "fr-be") || has(&["G", "QQQ"]) {
                return Err(Error::unsupported(format!("words in dates with the locale {tag}")));
            }
            let mut add = |french: [&'static str; 2], english: &[&'static str], is_full: bool| {
                let english = english.iter().map(|name| if is_full { name } else { &name[..3] });
                names.extend(french[usize::from(!is_full)].split(' ').zip(english));
            };
            add(FRENCH_DAYS, &DAY_NAMES, has(&["EEEE"]));
            add(FRENCH_MONTHS, &MONTH_NAMES, has(&["MMMM", "LLLL"]));
        }
        Ok(Self { grouping, decimal, is_default: tag == "en-us", names })
    }

    /// A decimal with a point and without groups. None if it has the marks of another locale.
    pub fn plain_number(&self, text: &str) -> Option<String> {
        let plain = text.chars().filter(|c| *c != self.grouping).map(|c| match c {
            _ if c == self.decimal => Some('.'),
            '.' => None,
            _ => Some(c),
        });
        plain.collect()
    }

    /// Inference only looks for groups outside the default locale.
    pub fn inferred_number<'a>(&self, text: &'a str) -> Option<Cow<'a, str>> {
        if self.is_default { Some(text.into()) } else { self.plain_number(text).map(Cow::from) }
    }

    /// None if a word is English, which Spark would not read.
    pub fn to_english<'a>(&self, text: &'a str) -> Option<Cow<'a, str>> {
        if self.names.is_empty() {
            return Some(text.into());
        }
        let (english, count) = swap(text, self.names.iter().copied());
        (count > 0 || swap(text, self.names.iter().map(|(_, own)| (*own, ""))).1 == 0).then(|| english.into())
    }

    pub fn translate(&self, english: String) -> String {
        if self.names.is_empty() {
            english
        } else {
            swap(&english, self.names.iter().map(|(a, b)| (*b, *a))).0
        }
    }
}

/// Replaces words, whatever their case, and counts them.
fn swap<'a>(mut text: &str, pairs: impl Iterator<Item = (&'a str, &'a str)> + Clone) -> (String, usize) {
    let (mut out, mut count) = (String::new(), 0);
    while let Some(first) = text.chars().next() {
        let begins = |word: &str| {
            text.get(..word.len()).is_some_and(|start| start.to_lowercase() == word.to_lowercase())
        };
        let length = match pairs.clone().find(|(from, _)| begins(from)) {
            Some((from, to)) => {
                (out, count) = (out + to, count + 1);
                from.len()
            }
            None => {
                out.push(first);
                first.len_utf8()
            }
        };
        text = &text[length..];
    }
    (out, count)
}
