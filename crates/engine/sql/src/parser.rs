//! The cursor over tokens that every rule moves, with its errors and its limits.

use crate::Dialect;
use crate::lexer::{Kind, Token, tokenize};
use etincelle_plan::{Error, ErrorKind, Position, Result};

/// How far rules may recurse, and how tall the tree may grow: both end up on a stack.
const MAX_NESTING: usize = 128;
const MAX_HEIGHT: usize = 500;

pub struct Parser<'a> {
    pub dialect: Dialect<'a>,
    /// Where a quoted name may be a pattern.
    pub in_select_list: bool,
    source: &'a str,
    tokens: Vec<Token<'a>>,
    next: usize,
    nesting: usize,
    /// The height of the tallest tree read so far at this level of nesting.
    height: usize,
    pub positional_parameters: usize,
    pub has_named_parameters: bool,
}

pub fn parse_error(condition: &str, message: impl Into<String>, position: Position) -> Error {
    Error::new(ErrorKind::Parse, condition, message).at(position)
}

impl<'a> Parser<'a> {
    /// Applies `rule`, which must take the whole text.
    pub fn read_all<T>(source: &'a str, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        Self::read_in(Dialect::default(), source, rule)
    }

    pub fn read_in<T>(
        dialect: Dialect<'a>,
        source: &'a str,
        rule: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let tokens = tokenize(source, dialect);
        let mut parser = Self {
            dialect,
            in_select_list: false,
            source,
            tokens,
            next: 0,
            nesting: 0,
            height: 0,
            positional_parameters: 0,
            has_named_parameters: false,
        };
        if parser.token(0).kind == Kind::End {
            return Err(parser.error("PARSE_EMPTY_STATEMENT", "There is no SQL text to read."));
        }
        let result = rule(&mut parser)?;
        match parser.token(0).kind {
            Kind::End => Ok(result),
            _ => Err(parser.expected("the end of the text")),
        }
    }

    /// The token so many places ahead.
    pub fn token(&self, ahead: usize) -> &Token<'a> {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    pub fn position(&self) -> Position {
        self.token(0).position
    }

    /// From `start` to the last token taken, or `start` alone if they are on different lines.
    pub fn span_from(&self, start: Position) -> Position {
        let last = self.tokens[self.next.saturating_sub(1)].position;
        let on_one_line = last.line == start.line && last.column >= start.column;
        let length = if on_one_line { last.column + last.length - start.column } else { start.length };
        Position { length, ..start }
    }

    /// For a parenthesis so many places ahead, how far ahead the token after its match is.
    pub fn past_parentheses(&self, ahead: usize) -> Option<usize> {
        self.token(ahead).closer.map(|closer| closer + 1 - self.next)
    }

    pub fn advance(&mut self) -> &'a str {
        let text = self.token(0).text;
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        text
    }

    /// Takes all that is left, as it was written.
    pub fn raw_rest(&mut self) -> &'a str {
        let start = self.token(0).offset;
        self.next = self.tokens.len() - 1;
        let last = self.tokens.iter().rev().find(|token| token.kind != Kind::End && token.text != ";");
        last.and_then(|last| self.source.get(start..last.offset + last.text.len())).unwrap_or_default()
    }

    /// Applies `rule`, and gives the text that it took too.
    pub fn with_text<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, String)> {
        let start = self.token(0).offset;
        let result = rule(self)?;
        let last = &self.tokens[self.next.saturating_sub(1)];
        Ok((result, self.source.get(start..last.offset + last.text.len()).unwrap_or_default().to_owned()))
    }

    /// Whether the keywords and symbols of `phrase`, separated by spaces, start so many places ahead.
    /// The empty phrase is the end of the text.
    pub fn sees(&self, ahead: usize, phrase: &str) -> bool {
        (ahead..).zip(phrase.split(' ')).all(|(at, part)| self.token(at).text.eq_ignore_ascii_case(part))
    }

    pub fn sees_any(&self, ahead: usize, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.sees(ahead, phrase))
    }

    pub fn at(&self, phrase: &str) -> bool {
        self.sees(0, phrase)
    }

    pub fn at_statement_end(&self) -> bool {
        self.token(0).kind == Kind::End || self.at(";")
    }

    pub fn eat(&mut self, phrase: &str) -> bool {
        let found = self.at(phrase);
        if found {
            self.next += phrase.split(' ').count();
        }
        found
    }

    pub fn eat_any(&mut self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.eat(phrase))
    }

    /// Takes the first phrase that is there, and gives what it stands for.
    pub fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(phrase, _)| self.eat(phrase)).map(|(_, meaning)| *meaning)
    }

    pub fn expect(&mut self, phrase: &str) -> Result<()> {
        match phrase.split(' ').find(|part| !self.eat(part)) {
            Some(missing) => Err(self.expected(&format!("'{missing}'"))),
            None => Ok(()),
        }
    }

    /// Applies `rule` if `phrase` introduces it.
    pub fn after<T>(&mut self, phrase: &str, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        self.eat(phrase).then(|| rule(self)).transpose()
    }

    /// One or more, with commas between them.
    pub fn separated<T>(&mut self, mut rule: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![rule(self)?];
        while self.eat(",") {
            items.push(rule(self)?);
        }
        Ok(items)
    }

    pub fn parenthesized<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expect("(")?;
        let result = rule(self)?;
        self.expect(")")?;
        Ok(result)
    }

    /// `(one, or, more)`.
    pub fn list<T>(&mut self, rule: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.parenthesized(|parser| parser.separated(rule))
    }

    pub fn list_or_empty<T>(&mut self, rule: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.eat("( )") { Ok(Vec::new()) } else { self.list(rule) }
    }

    /// Every cycle among the rules goes through here.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting >= MAX_NESTING {
            return Err(self.too_complex(format!("is nested more than {MAX_NESTING} levels deep")));
        }
        let beside = std::mem::take(&mut self.height);
        self.nesting += 1;
        let result = rule(self)?;
        self.nesting -= 1;
        self.grow()?;
        self.height = self.height.max(beside);
        Ok(result)
    }

    /// Counts one more node above what has been read: a loop that wraps its result calls it.
    pub fn grow(&mut self) -> Result<()> {
        self.height += 1;
        if self.height > MAX_HEIGHT {
            return Err(self.too_complex(format!("chains more than {MAX_HEIGHT} operations")));
        }
        Ok(())
    }

    fn too_complex(&self, fault: String) -> Error {
        self.error("FAILED_TO_PARSE_TOO_COMPLEX", format!("The text {fault}. Split it into smaller parts."))
    }

    /// Whether `word` is still to come, outside any parentheses.
    pub fn sees_later(&self, word: &str) -> bool {
        let places = std::iter::successors(Some(0), |&at| Some(self.past_parentheses(at).unwrap_or(at + 1)));
        places.take_while(|at| self.token(*at).kind != Kind::End).any(|at| self.sees(at, word))
    }

    pub fn error(&self, condition: &str, message: impl Into<String>) -> Error {
        parse_error(condition, message, self.position())
    }

    pub fn expected(&self, wanted: &str) -> Error {
        let token = self.token(0);
        let excerpt: String = token.text.chars().take_while(|c| *c != '\n').take(40).collect();
        let message = match token.kind {
            Kind::Unclosed if token.text.starts_with("/*") => {
                return self.error("UNCLOSED_BRACKETED_COMMENT", "This comment is never closed by */.");
            }
            Kind::Unclosed => format!("The quote that opens {excerpt} is never closed."),
            Kind::End => format!("The text ends where {wanted} was expected."),
            Kind::Symbol if token.text.starts_with(['‘', '’', '“', '”', '«', '»']) => {
                format!("{excerpt} is a typographic quote. SQL needs straight ones: ' or \".")
            }
            Kind::Text(_) => format!("Found {excerpt} where {wanted} was expected."),
            _ => format!("Found '{excerpt}' where {wanted} was expected."),
        };
        self.error("PARSE_SYNTAX_ERROR", message).with("error", excerpt)
    }

    pub fn unsupported(&self, feature: &str) -> Error {
        Error::unsupported(feature).at(self.position())
    }

    /// Fails if the text goes on with one of these phrases: each is Spark syntax that we lack.
    pub fn refuse(&self, phrases: &[&str]) -> Result<()> {
        match phrases.iter().find(|phrase| self.at(phrase)) {
            Some(phrase) => Err(self.unsupported(phrase.trim_end_matches(" ("))),
            None => Ok(()),
        }
    }
}
