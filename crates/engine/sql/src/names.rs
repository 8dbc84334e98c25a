//! Names and aliases. Any keyword can be a name, so the tokens after it decide.

use crate::lexer::Kind;
use crate::parser::Parser;
use crate::parser::parse_error;
use etincelle_plan::{Expr, Result, quote};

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
        if self.dialect.few_computed_names {
            return self.written_name();
        }
        let position = self.position();
        match self.computed_name()?.as_deref() {
            None => self.written_name(),
            Some([only]) => Ok(only.clone()),
            Some(parts) => {
                let message =
                    format!("{} has several parts, and a name of one part is needed here.", parts.join("."));
                Err(parse_error("IDENTIFIER_TOO_MANY_NAME_PARTS", message, position))
            }
        }
    }

    pub fn written_name(&mut self) -> Result<String> {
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
            let may_compute = parts.is_empty() || !self.dialect.few_computed_names;
            match if may_compute { self.computed_name()? } else { None } {
                Some(whole) if self.dialect.few_computed_names => return Ok(whole),
                Some(more) => parts.extend(more),
                None => parts.push(self.declared_name()?),
            }
            if !self.eat(".") {
                return Ok(parts);
            }
        }
    }

    /// As [`Parser::qualified_name`], in the places where older versions of Spark take no `IDENTIFIER(…)`.
    pub fn dotted_name(&mut self) -> Result<Vec<String>> {
        if self.dialect.few_computed_names && self.at("IDENTIFIER (") {
            return Err(self.expected("a name"));
        }
        self.qualified_name()
    }

    /// `IDENTIFIER('a.b')`.
    pub fn computed_name(&mut self) -> Result<Option<Vec<String>>> {
        if !self.eat("IDENTIFIER (") {
            return Ok(None);
        }
        let position = self.position();
        let pieces = self.string_pieces()?;
        let name = match self.at(")") {
            true if !pieces.is_empty() => Expr::call("concat", pieces),
            _ if pieces.is_empty() => self.expression()?,
            _ => {
                self.expect("||")?;
                Expr::call("concat", [pieces, vec![self.expression()?]].concat())
            }
        };
        self.expect(")")?;
        let text = self.constant_text(&name).map_err(|error| error.at(position))?;
        crate::parse_name(&text).map(Some).map_err(|error| error.without_position().at(position))
    }

    /// Whether a name without AS comes next. A clause's keyword is one if no clause can follow.
    pub fn at_bare_alias(&self) -> bool {
        let nothing_follows = self.sees_any(1, &[",", ")", ";", "FROM"]) || self.token(1).kind == Kind::End;
        let unfinished = self.sees_any(0, &["FROM", "WHERE", "HAVING", "UNION", "EXCEPT", "INTERSECT"]);
        self.sees_name(0) && (!self.sees_clause(0) || nothing_follows && !unfinished)
    }

    pub fn table_alias_name(&mut self) -> Result<Option<String>> {
        // In `AS (a, b)`, Spark takes AS for the name of the table.
        let explicit = !self.at("AS (") && self.eat("AS");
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

    /// Literals and parameters, which make one string if they are adjacent.
    pub fn string(&mut self) -> Result<String> {
        match self.string_pieces()? {
            pieces if pieces.is_empty() => Err(self.expected("a string")),
            pieces => self.constant_text(&Expr::call("concat", pieces)),
        }
    }

    pub fn string_pieces(&mut self) -> Result<Vec<Expr>> {
        let mut pieces = Vec::new();
        loop {
            match self.optional_string() {
                Some(text) => pieces.push(Expr::string(text)),
                None => match self.parameter()? {
                    Some(parameter) => pieces.push(parameter),
                    None => return Ok(pieces),
                },
            }
        }
    }

    pub fn parameter(&mut self) -> Result<Option<Expr>> {
        let position = self.position();
        let name = if self.eat("?") {
            self.positional_parameters += 1;
            (self.positional_parameters - 1).to_string()
        } else if self.eat(":") {
            self.has_named_parameters = true;
            self.written_name()?
        } else {
            return Ok(None);
        };
        if self.has_named_parameters && self.positional_parameters > 0 {
            return Err(parse_error(
                "INVALID_QUERY_MIXED_QUERY_PARAMETERS",
                "Use either ? or :name, not both.",
                position,
            ));
        }
        Ok(Some(Expr::Parameter(name)))
    }

    fn constant_text(&self, expr: &Expr) -> Result<String> {
        fn written(expr: &Expr) -> Option<String> {
            match expr {
                Expr::Literal(literal) => literal.value.as_str().map(str::to_owned),
                Expr::Call(call) if call.name == "concat" => call.args.iter().map(written).collect(),
                _ => None,
            }
        }
        match (written(expr), self.dialect.constant_text) {
            (Some(text), _) => Ok(text),
            (None, Some(compute)) => compute(expr),
            (None, None) => Err(self.unsupported("anything but string literals here")),
        }
    }
}
