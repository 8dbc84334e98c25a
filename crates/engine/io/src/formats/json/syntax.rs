//! Parses JSON into a flat list of tokens.
//!
//! Spark accepts more than the standard does (single quotes, NaN, comments on request) and hands
//! back the source text of values, neither of which `serde_json` offers.

use crate::limits::MAX_NESTING;
use crate::options::Options;
use etincelle_plan::Result;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Null,
    Boolean,
    Integer,
    /// Also NaN and the infinities.
    Float,
    String,
    Array,
    Object,
}

/// What is accepted beyond the standard.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leniency {
    pub comments: bool,
    pub bare_names: bool,
    pub single_quotes: bool,
    pub leading_zeros: bool,
    pub non_numbers: bool,
    pub any_escape: bool,
    pub control_characters: bool,
    pub trailing_commas: bool,
}

impl Leniency {
    pub(crate) fn of_options(options: &Options) -> Result<Self> {
        options.refuse(&["singleVariantColumn", "explodeEmbeddedArray"])?;
        Ok(Self {
            comments: options.flag("allowComments", false)?,
            bare_names: options.flag("allowUnquotedFieldNames", false)?,
            single_quotes: options.flag("allowSingleQuotes", true)?,
            leading_zeros: options.flag("allowNumericLeadingZeros", false)?,
            non_numbers: options.flag("allowNonNumericNumbers", true)?,
            any_escape: options.flag("allowBackslashEscapingAnyCharacter", false)?,
            control_characters: options.flag("allowUnquotedControlChars", false)?,
            trailing_commas: false,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct SyntaxError {
    /// A position in bytes.
    pub at: usize,
    /// Completes "expected …".
    pub expected: &'static str,
}

impl SyntaxError {
    const SHALLOWER: &str = "at most 100 levels of nesting";

    pub fn is_too_deep(&self) -> bool {
        self.expected == Self::SHALLOWER
    }
}

#[derive(Clone, Copy)]
struct Token {
    kind: Kind,
    has_escapes: bool,
    start: u32,
    end: u32,
    /// How many tokens it takes, with all that it holds.
    size: u32,
}

/// A parsed value.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    text: &'a str,
    /// Its own token first.
    tokens: &'a [Token],
}

impl<'a> Node<'a> {
    #[inline]
    pub fn kind(self) -> Kind {
        self.tokens[0].kind
    }

    /// Where it stands in the text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.tokens[0].start as usize..self.tokens[0].end as usize
    }

    /// As it was written.
    #[inline]
    pub fn source(self) -> &'a str {
        &self.text[self.range()]
    }

    /// The content of a string, or the source of anything else.
    #[inline]
    pub fn text(self) -> Cow<'a, str> {
        let source = self.source();
        match source.as_bytes()[0] {
            b'"' | b'\'' if self.tokens[0].has_escapes => unescape(&source[1..source.len() - 1]).into(),
            b'"' | b'\'' => source[1..source.len() - 1].into(),
            _ => source.into(),
        }
    }

    /// The elements of an array.
    pub fn items(self) -> impl Iterator<Item = Node<'a>> {
        let mut rest = &self.tokens[1..];
        std::iter::from_fn(move || {
            let (tokens, after) = rest.split_at(rest.first()?.size as usize);
            rest = after;
            Some(Node { text: self.text, tokens })
        })
    }

    /// The names and values of an object.
    pub fn entries(self) -> impl Iterator<Item = (Cow<'a, str>, Node<'a>)> {
        let mut items = self.items();
        std::iter::from_fn(move || Some((items.next()?.text(), items.next()?)))
    }
}

fn unescape(text: &str) -> String {
    let mut units = Vec::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let c = match (c == '\\').then(|| chars.next()).flatten() {
            None => c,
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some('u') => {
                units.push(
                    chars
                        .by_ref()
                        .take(4)
                        .fold(0, |unit, digit| unit * 16 + digit.to_digit(16).unwrap_or(0) as u16),
                );
                continue;
            }
            Some(literal) => literal,
        };
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16_lossy(&units)
}

/// Holds the tokens of the last value, and is reused for the next.
pub struct Parser {
    leniency: Leniency,
    tokens: Vec<Token>,
}

type Step = std::result::Result<usize, SyntaxError>;

fn expected<T>(at: usize, expected: &'static str) -> std::result::Result<T, SyntaxError> {
    Err(SyntaxError { at, expected })
}

impl Parser {
    pub fn new(leniency: Leniency) -> Self {
        Self { leniency, tokens: Vec::new() }
    }

    /// The first value at or after `from`, whatever follows it. None if the text ends first.
    pub fn parse<'a>(&'a mut self, text: &'a str, from: usize) -> Result<Option<Node<'a>>, SyntaxError> {
        self.tokens.clear();
        let at = self.skip_space(text.as_bytes(), from);
        if at == text.len() {
            return Ok(None);
        }
        self.value(text.as_bytes(), at, 0)?;
        Ok(Some(Node { text, tokens: &self.tokens }))
    }

    /// Where the first value at or after `from` ends.
    pub(crate) fn skip_value(&mut self, bytes: &[u8], from: usize) -> Step {
        self.tokens.clear();
        self.value(bytes, self.skip_space(bytes, from), 0)
    }

    pub(crate) fn skip_comma(&self, bytes: &[u8], at: usize) -> usize {
        let at = self.skip_space(bytes, at);
        at + usize::from(bytes.get(at) == Some(&b','))
    }

    #[inline]
    pub(crate) fn skip_space(&self, bytes: &[u8], mut at: usize) -> usize {
        loop {
            match bytes.get(at) {
                Some(b' ' | b'\n' | b'\r' | b'\t') => at += 1,
                Some(b'/') if self.leniency.comments => match bytes.get(at + 1) {
                    Some(b'/') => at = crate::text::lines::line_end(bytes, at).1,
                    Some(b'*') => match memchr::memmem::find(&bytes[at + 2..], b"*/") {
                        Some(length) => at += length + 4,
                        None => return at,
                    },
                    _ => return at,
                },
                _ => return at,
            }
        }
    }

    #[inline]
    fn leaf(&mut self, kind: Kind, start: usize, end: usize, has_escapes: bool) -> Step {
        self.tokens.push(Token { kind, has_escapes, start: start as u32, end: end as u32, size: 1 });
        Ok(end)
    }

    fn value(&mut self, bytes: &[u8], at: usize, depth: usize) -> Step {
        match bytes.get(at) {
            Some(b'{') => self.container(bytes, at, Kind::Object, depth + 1),
            Some(b'[') => self.container(bytes, at, Kind::Array, depth + 1),
            Some(b'"') => self.string(bytes, at),
            Some(b'\'') if self.leniency.single_quotes => self.string(bytes, at),
            Some(b'0'..=b'9') => self.number(bytes, at),
            Some(b'-') if bytes.get(at + 1).is_some_and(u8::is_ascii_digit) => self.number(bytes, at),
            _ => {
                let is_letter = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-');
                let end = at + bytes[at..].iter().take_while(is_letter).count();
                let kind = match &bytes[at..end] {
                    b"null" => Kind::Null,
                    b"true" | b"false" => Kind::Boolean,
                    b"NaN" | b"Infinity" | b"+Infinity" | b"-Infinity" | b"+INF" | b"-INF"
                        if self.leniency.non_numbers =>
                    {
                        Kind::Float
                    }
                    _ => return expected(at, "a value"),
                };
                self.leaf(kind, at, end, false)
            }
        }
    }

    fn container(&mut self, bytes: &[u8], start: usize, kind: Kind, depth: usize) -> Step {
        if depth > MAX_NESTING {
            return expected(start, SyntaxError::SHALLOWER);
        }
        let (own, close) = (self.tokens.len(), if kind == Kind::Object { b'}' } else { b']' });
        self.leaf(kind, start, start, false)?;
        let mut at = self.skip_space(bytes, start + 1);
        let mut may_close = true;
        while !(may_close && bytes.get(at) == Some(&close)) {
            if kind == Kind::Object {
                at = self.name(bytes, at)?;
            }
            at = self.value(bytes, at, depth)?;
            at = self.skip_space(bytes, at);
            match bytes.get(at) {
                Some(b',') => {
                    (at, may_close) = (self.skip_space(bytes, at + 1), self.leniency.trailing_commas)
                }
                Some(byte) if *byte == close => break,
                _ => return expected(at, if kind == Kind::Object { "a comma or }" } else { "a comma or ]" }),
            }
        }
        let size = (self.tokens.len() - own) as u32;
        (self.tokens[own].end, self.tokens[own].size) = (at as u32 + 1, size);
        Ok(at + 1)
    }

    /// A name and its colon.
    #[inline]
    fn name(&mut self, bytes: &[u8], at: usize) -> Step {
        let in_name =
            |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_$@#*+-".contains(byte);
        let end = match bytes.get(at) {
            Some(b'"') => self.string(bytes, at)?,
            Some(b'\'') if self.leniency.single_quotes => self.string(bytes, at)?,
            Some(byte) if self.leniency.bare_names && in_name(byte) => self.leaf(
                Kind::String,
                at,
                at + bytes[at..].iter().take_while(|byte| in_name(byte)).count(),
                false,
            )?,
            _ => return expected(at, "a name in quotes"),
        };
        let colon = self.skip_space(bytes, end);
        if bytes.get(colon) != Some(&b':') {
            return expected(colon, "a colon");
        }
        Ok(self.skip_space(bytes, colon + 1))
    }

    fn string(&mut self, bytes: &[u8], start: usize) -> Step {
        let (quote, mut at, mut has_escapes) = (bytes[start], start + 1, false);
        loop {
            match bytes.get(at) {
                Some(byte) if *byte == quote => return self.leaf(Kind::String, start, at + 1, has_escapes),
                Some(b'\\') => {
                    has_escapes = true;
                    let is_hex = |digits: &[u8]| digits.iter().all(u8::is_ascii_hexdigit);
                    at += match bytes.get(at + 1) {
                        Some(b'u') if bytes.get(at + 2..at + 6).is_some_and(is_hex) => 6,
                        Some(b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't') => 2,
                        Some(b'\'') if self.leniency.single_quotes => 2,
                        Some(other) if self.leniency.any_escape && *other != b'u' => 2,
                        _ => return expected(at, "an escape such as \\n, \\\\ or \\u00e9"),
                    };
                }
                Some(byte) if *byte >= b' ' || self.leniency.control_characters => at += 1,
                _ => return expected(at, "a closing quote"),
            }
        }
    }

    fn number(&mut self, bytes: &[u8], start: usize) -> Step {
        let digits = |from: usize| match bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count()
        {
            0 => expected(from, "a digit"),
            count => Ok(from + count),
        };
        let first = start + usize::from(bytes[start] == b'-');
        let whole = digits(first)?;
        if bytes[first] == b'0' && whole > first + 1 && !self.leniency.leading_zeros {
            return expected(first, "a number without leading zeros");
        }
        let mut end = if bytes.get(whole) == Some(&b'.') { digits(whole + 1)? } else { whole };
        if matches!(bytes.get(end), Some(b'e' | b'E')) {
            end = digits(end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-'))))?;
        }
        self.leaf(if end == whole { Kind::Integer } else { Kind::Float }, start, end, false)
    }
}
