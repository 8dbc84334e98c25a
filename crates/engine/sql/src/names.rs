//! Names and aliases. Any keyword can be a name, so the tokens after it decide.

use crate::lexer::Kind;
use crate::parser::Parser;
use etincelle_plan::{Result, quote};

/// What may follow a column or a table, and so is not its alias.
const CLAUSES: &[&str] = &[
    "CLUSTER BY",
    "DISTRIBUTE BY",
    "EXCEPT",
    "FROM",
    "GROUP",
    "HAVING",
    "INTERSECT",
    "LATERAL",
    "LIMIT",
    "MINUS",
    "OFFSET",
    "ORDER",
    "QUALIFY",
    "SELECT",
    "SORT BY",
    "UNION",
    "WHERE",
    "WINDOW",
    "FOR",
    "PIVOT (",
    "UNPIVOT",
    "TABLESAMPLE",
    "INSERT",
];

/// Never the alias of a table, even after AS.
const JOIN_WORDS: &[&str] =
    &["ANTI", "CROSS", "FULL", "INNER", "JOIN", "LEFT", "NATURAL", "ON", "RIGHT", "SEMI", "USING"];

impl Parser<'_> {
    pub fn sees_name(&self, ahead: usize) -> bool {
        matches!(self.token(ahead).kind, Kind::Word | Kind::Quoted(_))
    }

    pub fn sees_clause(&self, ahead: usize) -> bool {
        self.sees_any(ahead, CLAUSES)
    }

    pub fn name(&mut self) -> Result<String> {
        let token = self.token(0);
        let name = match &token.kind {
            Kind::Quoted(name) => name.clone(),
            Kind::Word if token.text.is_ascii() => token.text.to_owned(),
            Kind::Word => return Err(self.needs_backticks(token.text)),
            _ => return Err(self.expected("a name")),
        };
        self.advance();
        Ok(name)
    }

    fn needs_backticks(&self, name: &str) -> etincelle_plan::Error {
        let rule = "a bare name holds only ASCII letters, digits and underscores";
        self.error("INVALID_IDENTIFIER", format!("Write {} between backticks: {rule}.", quote(name)))
            .with("ident", name)
    }

    /// A name where no subtraction can stand, so that a hyphen is meant as part of it.
    pub fn declared_name(&mut self) -> Result<String> {
        if self.sees_name(0) && self.sees(1, "-") && self.sees_name(2) {
            return Err(self.needs_backticks(&format!("{}-{}", self.token(0).text, self.token(2).text)));
        }
        self.name()
    }

    pub fn qualified_name(&mut self) -> Result<Vec<String>> {
        let mut parts = Vec::new();
        loop {
            match self.computed_name()? {
                Some(more) => parts.extend(more),
                None => parts.push(self.declared_name()?),
            }
            if !self.eat(".") {
                return Ok(parts);
            }
        }
    }

    /// `IDENTIFIER('a.b')`.
    pub fn computed_name(&mut self) -> Result<Option<Vec<String>>> {
        if !self.eat("IDENTIFIER (") {
            return Ok(None);
        }
        let position = self.position();
        let mut text = String::new();
        while let Some(part) = self.optional_string() {
            text += &part;
            self.eat("||");
        }
        if !self.eat(")") {
            return Err(self.unsupported("IDENTIFIER with anything but string literals"));
        }
        crate::parse_name(&text).map(Some).map_err(|error| error.without_position().at(position))
    }

    /// Whether a name without AS comes next. A clause's keyword is one if no clause can follow.
    pub fn at_bare_alias(&self) -> bool {
        let nothing_follows = self.sees_any(1, &[",", ")", ";", "FROM"]) || self.token(1).kind == Kind::End;
        let unfinished = self.sees_any(0, &["FROM", "WHERE", "HAVING", "UNION", "EXCEPT", "INTERSECT"]);
        self.sees_name(0) && (!self.sees_clause(0) || nothing_follows && !unfinished)
    }

    pub fn table_alias_name(&mut self) -> Result<Option<String>> {
        let explicit = self.eat("AS");
        if self.sees_any(0, JOIN_WORDS) {
            return if explicit { Err(self.expected("an alias")) } else { Ok(None) };
        }
        (explicit || self.at_bare_alias()).then(|| self.declared_name()).transpose()
    }

    /// Adjacent literals make one string.
    pub fn optional_string(&mut self) -> Option<String> {
        let mut whole: Option<String> = None;
        while let Kind::Text(text) = &self.token(0).kind {
            whole.get_or_insert_default().push_str(text);
            self.advance();
        }
        whole
    }

    pub fn string(&mut self) -> Result<String> {
        self.optional_string().ok_or_else(|| self.expected("a string"))
    }
}
