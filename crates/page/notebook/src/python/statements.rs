//! Python's logical lines.

use std::ops::Range;

const STATEMENT_KEYWORDS: [&str; 23] = [
    "assert", "async", "break", "class", "continue", "def", "del", "elif", "else", "except", "finally",
    "for", "from", "global", "if", "import", "nonlocal", "pass", "raise", "return", "try", "while", "with",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    /// What stands between the quotes.
    Text(&'a str),
    Sign(&'a str),
}

#[derive(Debug, Default)]
pub struct Statement<'a> {
    /// From its first token to its last.
    pub range: Range<usize>,
    pub indent: &'a str,
    /// Each with the number of brackets around it. A magic line has none.
    pub tokens: Vec<(Token<'a>, usize)>,
    /// A semicolon ends it, which hides its value.
    pub is_silenced: bool,
    /// It shares its line with a statement that is no expression, such as `if x: a; b`.
    is_nested: bool,
}

impl Statement<'_> {
    pub fn is_magic(&self) -> bool {
        self.tokens.is_empty()
    }

    pub fn first_word(&self) -> &str {
        if let Some((Token::Name(word), _)) = self.tokens.first() { word } else { "" }
    }

    /// The place of its last `=`, or of its `+=` or the like.
    pub fn assignment(&self) -> Option<usize> {
        let assigns = |sign: &str| sign.ends_with('=') && !matches!(sign, "==" | "!=" | "<=" | ">=" | ":=");
        let outside_lambda = self.tokens.iter().take_while(|token| **token != (Token::Name("lambda"), 0));
        let places = outside_lambda
            .enumerate()
            .filter(|(_, token)| matches!(token, (Token::Sign(sign), 0) if assigns(sign)));
        places.map(|(place, _)| place).last()
    }

    pub fn is_top_expression(&self) -> bool {
        self.indent.is_empty()
            && !self.is_magic()
            && !self.is_nested
            && !STATEMENT_KEYWORDS.contains(&self.first_word())
            && !matches!(self.tokens[..], [(Token::Name(_), _), (Token::Sign(":"), _), ..])
            && self.assignment().is_none()
    }
}

pub fn statements(source: &str) -> Vec<Statement<'_>> {
    let (mut all, mut open) = (Vec::new(), None::<Statement>);
    let (mut at, mut line, mut depth, mut is_nested) = (0, 0, 0usize, false);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        let line_length = || rest.find('\n').unwrap_or(rest.len());
        let indent = || &source[line..at - source[line..at].trim_start().len()];
        let is_magic = || {
            matches!(first, '!' | '%') || rest.starts_with("pip install") || rest.starts_with("pip3 install")
        };
        at += match first {
            '#' => line_length(),
            '\\' if rest.starts_with("\\\n") => 2,
            '\n' if depth == 0 => {
                all.extend(open.take());
                (line, is_nested) = (at + 1, false);
                1
            }
            ';' if depth == 0 => {
                is_nested |= open.as_ref().is_some_and(|open| open.tokens.contains(&(Token::Sign(":"), 0)));
                all.extend(open.take().map(|statement| Statement { is_silenced: true, ..statement }));
                1
            }
            _ if first.is_whitespace() => first.len_utf8(),
            _ if open.is_none() && is_magic() => {
                all.push(Statement {
                    range: at..at + line_length(),
                    indent: indent(),
                    ..Statement::default()
                });
                line_length()
            }
            _ => {
                let (token, length) = token(rest, first);
                depth = depth.saturating_sub(matches!(first, ')' | ']' | '}').into());
                let statement = open.get_or_insert_with(|| Statement {
                    range: at..at,
                    indent: indent(),
                    is_nested,
                    ..Statement::default()
                });
                statement.tokens.push((token, depth));
                statement.range.end = at + length;
                depth += usize::from(matches!(first, '(' | '[' | '{'));
                length
            }
        };
    }
    all.extend(open);
    all
}

fn token(text: &str, first: char) -> (Token<'_>, usize) {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    if matches!(first, '"' | '\'') {
        return literal(text);
    }
    if is_word(first) {
        let length = text.find(|c| !is_word(c)).unwrap_or(text.len());
        return (Token::Name(&text[..length]), length);
    }
    let length = if ["**=", "//=", ">>=", "<<="].iter().any(|sign| text.starts_with(sign)) {
        3
    } else if "=!<>:+-*/%&|^@".contains(first) && text[1..].starts_with('=') {
        2
    } else {
        first.len_utf8()
    };
    (Token::Sign(&text[..length]), length)
}

fn literal(text: &str) -> (Token<'_>, usize) {
    let quote = &text[..if text.starts_with("\"\"\"") || text.starts_with("'''") { 3 } else { 1 }];
    let inside = &text[quote.len()..];
    let mut characters = inside.char_indices();
    while let Some((at, c)) = characters.next() {
        match c {
            '\\' => _ = characters.next(),
            '\n' if quote.len() == 1 => return (Token::Text(&inside[..at]), at + 1),
            _ if inside[at..].starts_with(quote) => {
                return (Token::Text(&inside[..at]), at + 2 * quote.len());
            }
            _ => {}
        }
    }
    (Token::Text(inside), text.len())
}
