//! Cuts text into tokens. It never fails: SET takes any text, so a fault is a token of its own.

use crate::Dialect;
use etincelle_plan::Position;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A keyword or a bare name: Spark reserves no word.
    Word,
    /// A name between backticks.
    Quoted(String),
    /// A string literal, unescaped.
    Text(String),
    Number,
    Symbol,
    /// A string, name or comment that is never closed.
    Unclosed,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub offset: usize,
    pub position: Position,
    /// For an opening parenthesis, the index of the token that closes it.
    pub closer: Option<usize>,
}

/// `>>` is left as two tokens, since it also closes two nested types.
const LONG_SYMBOLS: [&str; 15] =
    ["<=>", "/*+", "<=", ">=", "<>", "!=", "==", "!<", "!>", "<<", "||", "|>", "->", "=>", "::"];

pub fn tokenize<'a>(source: &'a str, dialect: Dialect) -> Vec<Token<'a>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut open = Vec::new();
    let (mut offset, mut line, mut column) = (0, 1, 1);
    let mut in_hint = false;
    let mut end = Position { line, column, length: 0 };
    while offset < source.len() {
        let rest = &source[offset..];
        let (kind, length) = if in_hint && rest.starts_with("*/") {
            (Some(Kind::Symbol), 2)
        } else {
            next_token(rest, dialect)
        };
        let text = &rest[..length];
        let position = Position { line, column, length: text.chars().count() as u32 };
        for character in text.chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        if let Some(kind) = kind {
            match text {
                "(" => open.push(tokens.len()),
                ")" => {
                    if let Some(opener) = open.pop() {
                        tokens[opener].closer = Some(tokens.len());
                    }
                }
                "/*+" | "*/" => in_hint = text == "/*+",
                _ => {}
            }
            tokens.push(Token { kind, text, offset, position, closer: None });
            end = Position { line, column, length: 0 };
        }
        offset += length;
    }
    tokens.push(Token { kind: Kind::End, text: "", offset, position: end, closer: None });
    tokens
}

/// The kind and length in bytes of what `rest` starts with. Spaces and comments have no kind.
fn next_token(rest: &str, dialect: Dialect) -> (Option<Kind>, usize) {
    let first = rest.chars().next().unwrap_or(' ');
    let unclosed = (Some(Kind::Unclosed), rest.len());
    if first.is_whitespace() || first == '\u{feff}' {
        return (None, first.len_utf8());
    }
    if rest.starts_with("--") {
        return (None, rest.find(['\n', '\r']).unwrap_or(rest.len()));
    }
    if rest.starts_with("/*") && !rest.starts_with("/*+") {
        return comment_length(rest).map_or(unclosed, |length| (None, length));
    }
    let quoted = match (first, rest.as_bytes().get(1)) {
        ('`' | '"', _) if first == '`' || dialect.double_quoted_names => {
            Some(quoted_name(rest, first).map(|(name, length)| (Kind::Quoted(name), length)))
        }
        ('\'' | '"', _) => Some(string(rest, first).map(|(text, length)| {
            (Kind::Text(if dialect.raw_strings { rest[1..length - 1].to_owned() } else { text }), length)
        })),
        ('r' | 'R', Some(&quote @ (b'\'' | b'"'))) => {
            let length = rest[2..].find(char::from(quote));
            Some(length.map(|length| (Kind::Text(rest[2..2 + length].to_owned()), length + 3)))
        }
        _ => None,
    };
    if let Some(found) = quoted {
        return found.map_or(unclosed, |(kind, length)| (Some(kind), length));
    }
    if let Some(length) = number_length(rest) {
        return (Some(Kind::Number), length);
    }
    if is_word_character(first) {
        return (Some(Kind::Word), rest.find(|c| !is_word_character(c)).unwrap_or(rest.len()));
    }
    let long = LONG_SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
    (Some(Kind::Symbol), long.map_or(first.len_utf8(), |symbol| symbol.len()))
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Comments nest.
fn comment_length(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"*/" => (depth, at) = (depth - 1, at + 2),
            b"/*" if bytes.get(at + 2) != Some(&b'+') => (depth, at) = (depth + 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

/// None for `2nd`, which is a name.
fn number_length(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let digits_from = |at: usize| at + bytes.iter().skip(at).take_while(|byte| byte.is_ascii_digit()).count();
    let whole = digits_from(0);
    let mut end = if bytes.get(whole) == Some(&b'.') { digits_from(whole + 1) } else { whole };
    if whole == 0 && end <= 1 {
        return None;
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let exponent = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits_from(exponent) > exponent {
            end = digits_from(exponent);
        }
    }
    let tail = &rest[end..];
    let suffix = &tail[..tail.find(|c| !is_word_character(c)).unwrap_or(tail.len())];
    let suffixes: &[&str] =
        if end == whole { &["", "bd", "d", "f", "l", "s", "y"] } else { &["", "bd", "d", "f"] };
    if suffixes.iter().any(|known| known.eq_ignore_ascii_case(suffix)) {
        return Some(end + suffix.len());
    }
    (bytes.get(whole) == Some(&b'.') && whole > 0).then_some(whole)
}

fn quoted_name(rest: &str, quote: char) -> Option<(String, usize)> {
    let mut at = 1;
    loop {
        at += rest[at..].find(quote)? + 1;
        if !rest[at..].starts_with(quote) {
            return Some((rest[1..at - 1].replace(&rest[..1].repeat(2), &rest[..1]), at));
        }
        at += 1;
    }
}

fn string(source: &str, quote: char) -> Option<(String, usize)> {
    // Java's units, so that two `\u` escapes can make one character.
    let mut units = Vec::new();
    let mut rest = &source[1..];
    loop {
        let character = rest.chars().next()?;
        rest = &rest[character.len_utf8()..];
        if character == '\\' {
            rest = &rest[unescape(rest, &mut units)?..];
            continue;
        }
        if character == quote {
            match rest.strip_prefix(quote) {
                Some(after) => rest = after,
                None => return Some((String::from_utf16_lossy(&units), source.len() - rest.len())),
            }
        }
        units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
    }
}

/// Reads what follows a backslash, and gives its length.
fn unescape(rest: &str, units: &mut Vec<u16>) -> Option<usize> {
    let code = |from: usize, to: usize, radix: u32| {
        let digits = rest.get(from..to).filter(|digits| digits.chars().all(|c| c.is_digit(radix)))?;
        Some((u32::from_str_radix(digits, radix).ok()?, to))
    };
    let first = rest.chars().next()?;
    let numeric = match first {
        'u' => code(1, 5, 16),
        'U' => code(1, 9, 16),
        '0' | '1' => code(0, 3, 8),
        _ => None,
    };
    let (code, length) = numeric.unwrap_or_else(|| {
        let character = match first {
            '0' => '\0',
            'b' => '\u{8}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'Z' => '\u{1a}',
            other => other,
        };
        (character.into(), first.len_utf8())
    });
    // These two keep their backslash, for LIKE.
    if matches!(first, '%' | '_') {
        units.push(b'\\'.into());
    }
    match u16::try_from(code) {
        Ok(unit) => units.push(unit),
        Err(_) => {
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
        }
    }
    Some(length)
}
