//! Java's regular expressions, rewritten for `fancy_regex`.
//!
//! The two differ mostly in what is ASCII only, in what ends a line, and in what may be escaped.

use etincelle_plan::{Error, Result};
use fancy_regex::Regex;
use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
const LINE_END: &str = r"\n\r\x{85}\x{2028}\x{2029}";

pub struct JavaRegex {
    /// For text that does not end a line, where `$` needs no look-ahead.
    quick: Regex,
    exact: Option<Regex>,
}

/// The span of each group of one match; the first is the whole match.
pub type Groups = Vec<Option<Range<usize>>>;

impl JavaRegex {
    pub fn new(pattern: &str) -> Result<Self> {
        let invalid = |cause: &dyn std::fmt::Display| {
            let message = format!("'{pattern}' is not a valid regular expression ({cause}).");
            Error::runtime("INVALID_PARAMETER_VALUE.PATTERN", message)
        };
        let rewrite = |end: &str| Rewriter::rewrite(pattern, end).map_err(|cause| invalid(&cause));
        let compile = |source: &str| {
            Regex::new(source).map_err(|error| match error {
                fancy_regex::Error::ParseError(_, cause) => invalid(&cause),
                other => invalid(&other),
            })
        };
        let (quick, exact) = (rewrite(r"\z")?, rewrite(&format!(r"(?=(?:\r\n|[{LINE_END}])?\z)"))?);
        Ok(Self { exact: (quick != exact).then(|| compile(&exact)).transpose()?, quick: compile(&quick)? })
    }

    fn regex_for(&self, text: &str) -> &Regex {
        self.exact.as_ref().filter(|_| text.ends_with(LINE_ENDS)).unwrap_or(&self.quick)
    }

    /// The whole match included.
    pub fn group_count(&self) -> usize {
        self.quick.captures_len()
    }

    pub fn group_named(&self, name: &str) -> Option<usize> {
        self.quick.capture_names().position(|own| own == Some(name))
    }

    pub fn is_match(&self, text: &str) -> Result<bool> {
        self.regex_for(text).is_match(text).map_err(gave_up)
    }

    /// The matches from a byte offset. Unlike Rust's, an empty one may touch the one before it.
    pub fn matches(
        &self,
        text: &str,
        from: usize,
        with_groups: bool,
    ) -> impl Iterator<Item = Result<Groups>> {
        let regex = self.regex_for(text);
        let mut next = Some(from);
        std::iter::from_fn(move || {
            let at = next.take()?;
            let found: Result<Option<Groups>, _> = if with_groups {
                let spans =
                    |all: fancy_regex::Captures<str>| all.iter().map(|group| Some(group?.range())).collect();
                regex.captures_from_pos(text, at).map(|found| found.map(spans))
            } else {
                regex.find_from_pos(text, at).map(|found| found.map(|whole| vec![Some(whole.range())]))
            };
            if let Ok(Some(groups)) = &found {
                let span = whole(groups);
                let step = if span.is_empty() {
                    text[span.end..].chars().next().map(char::len_utf8)
                } else {
                    Some(0)
                };
                next = step.map(|step| span.end + step);
            }
            found.map_err(gave_up).transpose()
        })
    }
}

pub fn whole(groups: &Groups) -> Range<usize> {
    groups[0].clone().unwrap_or_default()
}

fn gave_up(cause: fancy_regex::Error) -> Error {
    Error::runtime("", format!("A regular expression needs too many steps on one value ({cause})."))
}

/// Compiles each pattern of a call once. Most calls have one, which is reached without a lock.
#[derive(Default)]
pub struct Patterns {
    first: OnceLock<(String, Result<JavaRegex>)>,
    others: Mutex<HashMap<String, Arc<JavaRegex>>>,
}

impl Patterns {
    const MAX_KEPT: usize = 256;

    pub fn with<T>(&self, pattern: &str, apply: impl FnOnce(&JavaRegex) -> Result<T>) -> Result<T> {
        let (first, regex) = self.first.get_or_init(|| (pattern.to_owned(), JavaRegex::new(pattern)));
        if first == pattern {
            return apply(regex.as_ref().map_err(Error::clone)?);
        }
        apply(&*self.other(pattern)?)
    }

    fn other(&self, pattern: &str) -> Result<Arc<JavaRegex>> {
        let mut kept = self.others.lock().map_err(Error::internal)?;
        if let Some(regex) = kept.get(pattern) {
            return Ok(regex.clone());
        }
        if kept.len() == Self::MAX_KEPT {
            kept.clear();
        }
        let regex = Arc::new(JavaRegex::new(pattern)?);
        kept.insert(pattern.to_owned(), regex.clone());
        Ok(regex)
    }
}

type Rewritten = Result<(), &'static str>;

struct Rewriter<'a> {
    rest: &'a str,
    out: String,
    /// What `$` becomes.
    end: &'a str,
    /// The flags in force, for each open group.
    flags: Vec<String>,
    open_classes: usize,
    /// Whether a hyphen here would open a range.
    after_character: bool,
}

impl<'a> Rewriter<'a> {
    fn rewrite(pattern: &'a str, end: &'a str) -> Result<String, &'static str> {
        let flags = vec![String::new()];
        let mut own =
            Self { rest: pattern, out: String::new(), end, flags, open_classes: 0, after_character: false };
        while let Some(character) = own.next() {
            let after_character = std::mem::take(&mut own.after_character);
            match character {
                '\\' => own.escape()?,
                '[' => own.open_class(),
                _ if own.open_classes > 0 => own.in_class(character, after_character),
                _ => own.outside_class(character)?,
            }
        }
        Ok(own.out)
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Up to `closer`, which is skipped, or to the end.
    fn until(&mut self, closer: &str) -> &'a str {
        let (taken, rest) = self.rest.split_once(closer).unwrap_or((self.rest, ""));
        self.rest = rest;
        taken
    }

    fn has(&self, flag: char) -> bool {
        self.flags.last().is_some_and(|flags| flags.contains(flag))
    }

    fn literal(&mut self, character: char) {
        let _ = write!(self.out, r"\x{{{:x}}}", u32::from(character));
        self.after_character = true;
    }

    fn open_class(&mut self) {
        self.open_classes += 1;
        self.out.push('[');
        if self.eat("^") {
            self.out.push('^');
        }
        if self.eat("]") {
            self.literal(']');
        }
    }

    fn in_class(&mut self, character: char, after_character: bool) {
        match character {
            ']' => {
                self.open_classes -= 1;
                self.out.push(']');
            }
            '&' if self.eat("&") => self.out.push_str("&&"),
            '-' if after_character && !self.rest.starts_with([']', '[']) && !self.ends_range() => {
                self.out.push('-')
            }
            _ => self.literal(character),
        }
    }

    /// Whether the character just written closed a range, as z does in `a-z-9`.
    fn ends_range(&self) -> bool {
        self.out.rsplit_once('\\').is_some_and(|(before, _)| before.ends_with('-'))
    }

    fn outside_class(&mut self, character: char) -> Rewritten {
        match character {
            '.' if !self.has('s') => self.out += &format!("[^{LINE_END}]"),
            '$' if self.has('m') => self.out += &format!(r"(?=[{LINE_END}]|\z)"),
            '$' => self.out.push_str(self.end),
            '(' => self.open_group(),
            ')' => {
                self.flags.pop();
                self.out.push(')');
            }
            '{' if !self.rest.starts_with(|c: char| c.is_ascii_digit()) => {
                return Err("a brace needs a backslash");
            }
            _ if !character.is_ascii() && self.has('i') && !self.has('u') && !self.has('U') => {
                self.out += &format!("(?-i:{character})");
            }
            _ => self.out.push(character),
        }
        Ok(())
    }

    fn open_group(&mut self) {
        let mut flags = self.flags.last().cloned().unwrap_or_default();
        let letters = self
            .rest
            .strip_prefix('?')
            .map(|rest| rest.split(|c| !"idmsuxU-".contains(c)).next().unwrap_or(""));
        let Some(letters) = letters.filter(|letters| !letters.is_empty()) else {
            self.flags.push(flags);
            self.out.push('(');
            return;
        };
        self.rest = &self.rest[1 + letters.len()..];
        let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
        flags.push_str(on);
        flags.retain(|flag| !off.contains(flag));
        let known = letters.replace(['d', 'u', 'U'], "");
        let known = known.trim_end_matches('-');
        let ungrouped = self.eat(")");
        if ungrouped {
            self.flags.pop();
        }
        self.flags.push(flags);
        if !(ungrouped && known.is_empty()) {
            self.out += &format!("(?{known}{}", if ungrouped { ")" } else { "" });
        }
    }

    fn class(&mut self, members: &str, negated: bool) {
        self.out += &format!("[{}{members}]", if negated { "^" } else { "" });
    }

    fn escape(&mut self) -> Rewritten {
        let letter = self.next().ok_or("it ends with a backslash")?;
        let negated = letter.is_ascii_uppercase();
        match letter {
            'd' | 'D' | 'w' | 'W' | 's' | 'S' if self.has('U') => self.out.extend(['\\', letter]),
            'd' | 'D' => self.class("0-9", negated),
            'w' | 'W' => self.class("0-9A-Za-z_", negated),
            's' | 'S' => self.class(r"\x20\t-\r", negated),
            'h' | 'H' => self.class(r"\t\p{Zs}", negated),
            'v' | 'V' => self.class(&format!(r"\x0b\x0c{LINE_END}"), negated),
            'p' | 'P' => self.property(negated),
            'R' => self.out += &format!(r"(?:\r\n|[\x0b\x0c{LINE_END}])"),
            'Z' => self.out.push_str(self.end),
            'Q' => self.until(r"\E").chars().for_each(|character| self.literal(character)),
            'A' | 'z' | 'b' | 'B' | 'G' | 'k' | '1'..='9' => self.out.extend(['\\', letter]),
            _ => {
                let character = self.escaped_character(letter).ok_or("an escape is unknown")?;
                self.literal(character);
            }
        }
        Ok(())
    }

    fn escaped_character(&mut self, letter: char) -> Option<char> {
        let code = match letter {
            'x' if self.eat("{") => u32::from_str_radix(self.until("}"), 16).ok()?,
            'x' => self.number(2, 16)?,
            'u' => match self.number(4, 16)? {
                high @ 0xd800..0xdc00 if self.eat(r"\u") => {
                    0x10000 + ((high & 0x3ff) << 10 | self.number(4, 16)? & 0x3ff)
                }
                code => code,
            },
            '0' => self.number(3, 8)?,
            'c' => u32::from(self.next()?) ^ 64,
            'a' => 7,
            't' => 9,
            'n' => 10,
            'f' => 12,
            'r' => 13,
            'e' => 27,
            _ => return Some(letter).filter(|letter| !letter.is_ascii_alphabetic()),
        };
        char::from_u32(code)
    }

    fn number(&mut self, most_digits: usize, radix: u32) -> Option<u32> {
        let count = self.rest.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        u32::from_str_radix(digits, radix).ok()
    }

    fn property(&mut self, negated: bool) {
        const POSIX: [&str; 13] = [
            "Lower", "Upper", "ASCII", "Alpha", "Digit", "Alnum", "Punct", "Graph", "Print", "Blank",
            "Cntrl", "XDigit", "Space",
        ];
        let name = if self.eat("{") { self.until("}").to_owned() } else { self.next().into_iter().collect() };
        let members = match name.trim_start_matches("java").trim_start_matches("Is") {
            "Alpha" if self.has('U') => r"\p{Alphabetic}".to_owned(),
            "Alnum" if self.has('U') => r"\p{Alphabetic}\d".to_owned(),
            "Lower" | "Upper" | "Digit" | "Punct" if self.has('U') => format!(r"\p{{{name}}}"),
            _ if POSIX.contains(&name.as_str()) => format!("[:{}:]", name.to_lowercase()),
            "LetterOrDigit" => r"\p{L}\d".to_owned(),
            "InCombiningDiacriticalMarks" | "InCOMBINING_DIACRITICAL_MARKS" => r"\x{300}-\x{36f}".to_owned(),
            "InBasicLatin" => "[:ascii:]".to_owned(),
            other => format!(r"\p{{{other}}}"),
        };
        self.class(&members, negated);
    }
}
