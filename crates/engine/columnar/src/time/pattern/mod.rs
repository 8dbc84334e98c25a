//! Spark's datetime patterns, such as `dd/MM/yyyy HH:mm`. Names of months and days are English.

mod format;
mod parse;

use etincelle_plan::{Error, ErrorKind, Result};
use std::iter::Peekable;
use std::str::Chars;

#[derive(Clone, Debug)]
pub struct Pattern {
    text: String,
    items: Vec<Item>,
    /// Follows `SimpleDateFormat`, as Spark 2 did.
    legacy: bool,
}

#[derive(Clone, Debug)]
enum Item {
    Literal(char),
    /// A letter, and how many times it is repeated.
    Field(char, usize),
    Optional(Vec<Item>),
}

const LEGACY_LETTERS: &str = "GyYMLwWDdFEuaHkKhmsSzZX";

impl Pattern {
    pub fn new(text: &str) -> Result<Self> {
        Self::with_policy(text, false)
    }

    /// `legacy` is for `spark.sql.legacy.timeParserPolicy=LEGACY`: numbers of any width are read,
    /// text after the pattern is ignored, and weeks can be printed.
    pub fn with_policy(text: &str, legacy: bool) -> Result<Self> {
        let mut pattern = Self { text: text.to_owned(), items: Vec::new(), legacy };
        pattern.items = pattern.read_items(&mut text.chars().peekable(), 0)?;
        Ok(pattern)
    }

    /// Refuses the letters that Spark prints but does not read.
    pub fn for_parsing(self) -> Result<Self> {
        fn find(items: &[Item], letters: &str) -> Option<char> {
            items.iter().find_map(|item| match item {
                Item::Field(letter, _) => letters.contains(*letter).then_some(*letter),
                Item::Optional(inner) => find(inner, letters),
                Item::Literal(_) => None,
            })
        }
        match find(&self.items, if self.legacy { "YwWF" } else { "EFqQ" }) {
            Some(letter) if self.legacy => {
                Err(Error::unsupported(format!("reading dates with the letter '{letter}'")))
            }
            Some(letter) => Err(self.refuse(&format!("'{letter}' can be printed but not read"))),
            None => Ok(self),
        }
    }

    fn read_items(&self, chars: &mut Peekable<Chars>, depth: usize) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        while let Some(next) = chars.next() {
            match next {
                '\'' if chars.next_if_eq(&'\'').is_some() => items.push(Item::Literal('\'')),
                '\'' => loop {
                    match chars.next() {
                        Some('\'') if chars.next_if_eq(&'\'').is_none() => break,
                        Some(quoted) => items.push(Item::Literal(quoted)),
                        None => return Err(self.invalid("WITH_SUGGESTION", "a quote is not closed")),
                    }
                },
                letter if letter.is_ascii_alphabetic() => {
                    let count = 1 + std::iter::from_fn(|| chars.next_if_eq(&letter)).count();
                    self.check_field(letter, count)?;
                    items.push(Item::Field(letter, count));
                }
                other if self.legacy => items.push(Item::Literal(other)),
                '[' if depth < 32 => items.push(Item::Optional(self.read_items(chars, depth + 1)?)),
                ']' if depth > 0 => break,
                '[' | ']' | '{' | '}' | '#' => return Err(self.refuse(&format!("'{next}' must be quoted"))),
                other => items.push(Item::Literal(other)),
            }
        }
        Ok(items)
    }

    fn check_field(&self, letter: char, count: usize) -> Result<()> {
        let allowed = match letter {
            _ if self.legacy && LEGACY_LETTERS.contains(letter) => true,
            'Y' | 'w' | 'W' | 'u' | 'e' | 'c' => {
                let reason = format!("'{letter}' counts in weeks, which Spark 3 dropped. The year is 'y'");
                return Err(self.changed(&reason));
            }
            'A' | 'B' | 'n' | 'N' | 'p' => {
                return Err(self.invalid("ILLEGAL_CHARACTER", &format!("Spark does not allow '{letter}'")));
            }
            'a' | 'F' => count == 1,
            'd' | 'H' | 'h' | 'K' | 'k' | 'm' | 's' => count <= 2,
            'D' => count <= 3,
            'G' | 'M' | 'L' | 'E' | 'Q' | 'q' | 'z' => count <= 4,
            'X' | 'x' | 'Z' => count <= 5,
            'y' => count <= 6,
            'S' => count <= 9,
            'V' => count == 2,
            'O' => count == 1 || count == 4,
            _ => {
                return Err(self
                    .refuse(&format!("'{letter}' has no meaning, and must be quoted to stand for itself")));
            }
        };
        if allowed {
            Ok(())
        } else {
            Err(self.refuse(&format!("'{letter}' cannot be written {count} times")))
        }
    }

    /// The class depends on whether Spark 2 would have accepted the pattern.
    fn refuse(&self, reason: &str) -> Error {
        let unquoted = self.text.split('\'').step_by(2).flat_map(str::chars);
        match unquoted.filter(char::is_ascii_alphabetic).all(|letter| LEGACY_LETTERS.contains(letter)) {
            true => self.changed(reason),
            false => self.invalid("WITH_SUGGESTION", reason),
        }
    }

    fn changed(&self, reason: &str) -> Error {
        let message = format!(
            "The datetime pattern '{}' is not valid: {reason}. Set \"spark.sql.legacy.timeParserPolicy\" to \
             \"LEGACY\" to read it as Spark 2 did.",
            self.text
        );
        Error::runtime("INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION", message)
    }

    fn invalid(&self, subclass: &str, reason: &str) -> Error {
        let kind =
            if subclass == "ILLEGAL_CHARACTER" { ErrorKind::IllegalArgument } else { ErrorKind::Runtime };
        let message = format!("The datetime pattern '{}' is not valid: {reason}.", self.text);
        Error::new(kind, &format!("INVALID_DATETIME_PATTERN.{subclass}"), message)
    }
}
