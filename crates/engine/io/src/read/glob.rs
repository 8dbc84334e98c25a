//! Hadoop's file name patterns: `*`, `?`, `[a-z]`, `[^a]` and `{one,two}`.

use etincelle_plan::{Error, Result};
use regex::Regex;

pub struct Glob(Regex);

pub fn is_glob(path: &str) -> bool {
    path.contains(['*', '?', '[', '{'])
}

impl Glob {
    pub fn new(pattern: &str) -> Result<Self> {
        let (mut regex, mut braces, mut in_set) = (String::from("(?s)^"), 0, false);
        let mut chars = pattern.chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                '\\' => regex += &regex::escape(&String::from_iter(chars.next())),
                '-' | ']' if in_set => {
                    in_set = c == '-';
                    regex.push(c);
                }
                '[' if !in_set => {
                    in_set = true;
                    regex +=
                        if chars.next_if(|next| matches!(next, '^' | '!')).is_some() { "[^" } else { "[" };
                }
                '*' if !in_set => regex += ".*",
                '?' if !in_set => regex.push('.'),
                '{' if !in_set => {
                    braces += 1;
                    regex += "(?:";
                }
                ',' if braces > 0 && !in_set => regex.push('|'),
                '}' if braces > 0 && !in_set => {
                    braces -= 1;
                    regex.push(')');
                }
                _ => regex += &regex::escape(&c.to_string()),
            }
        }
        let invalid =
            |_| Error::illegal_argument(format!("The file pattern {pattern} has a bracket left open."));
        Regex::new(&(regex + "$")).map(Self).map_err(invalid)
    }

    pub fn matches(&self, name: &str) -> bool {
        self.0.is_match(name)
    }
}
