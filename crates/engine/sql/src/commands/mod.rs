//! Statements: tells commands from queries, and hands each to its rule.

mod alter;
mod create;
mod inspect;
mod routines;
mod session;
mod tables;
mod variables;

use crate::lexer::Kind;
use crate::parser::Parser;
use etincelle_plan::{Command, Result, Statement};

type Rule = fn(&mut Parser) -> Result<Command>;

/// Each command's first word, and the rule for what follows it.
const COMMANDS: &[(&str, Rule)] = &[
    ("CREATE", create::create),
    ("DROP", tables::drop),
    ("ALTER", alter::alter),
    ("COMMENT ON", alter::comment),
    ("MSCK REPAIR TABLE", alter::repair),
    ("REPAIR TABLE", alter::repair),
    ("DECLARE", variables::declare),
    ("EXECUTE IMMEDIATE", variables::execute),
    ("TRUNCATE", tables::truncate),
    ("REFRESH", tables::refresh),
    ("ANALYZE", tables::analyze),
    ("DESCRIBE", inspect::describe),
    ("DESC", inspect::describe),
    ("SHOW", inspect::show),
    ("EXPLAIN", inspect::explain),
    ("USE", session::use_database),
    ("CACHE", session::cache),
    ("UNCACHE", session::uncache),
    ("CLEAR", session::clear_cache),
    ("SET", session::set),
    ("RESET", session::reset),
];

const MISSING: &[&str] = &[
    "MERGE",
    "UPDATE",
    "DELETE",
    "LOAD DATA",
    "REPLACE TABLE",
    "CALL",
    "BEGIN",
    "ADD JAR",
    "ADD FILE",
    "ADD ARCHIVE",
    "LIST",
    "GRANT",
    "REVOKE",
    "START TRANSACTION",
    "COMMIT",
    "ROLLBACK",
];

const DATABASE: &[&str] = &["DATABASE", "SCHEMA", "NAMESPACE"];

impl Parser<'_> {
    pub fn statement(&mut self) -> Result<Statement> {
        self.refuse(MISSING)?;
        let statement = match self.choose(COMMANDS) {
            Some(rule) => Statement::Command(Box::new(rule(self)?)),
            None => {
                let tables = self.common_tables()?;
                self.refuse(MISSING)?;
                if self.eat("INSERT") {
                    Statement::Command(Box::new(tables::insert(self, |parser| {
                        Ok(tables.around(parser.query()?))
                    })?))
                } else if self.at("FROM")
                    && ["INSERT INTO", "INSERT OVERWRITE"].iter().any(|words| self.sees_later(words))
                {
                    Statement::Command(Box::new(tables::inserts(self, &tables)?))
                } else {
                    Statement::Query(Box::new(tables.around(self.query()?)))
                }
            }
        };
        if self.eat(";") {
            while self.eat(";") {}
            if self.token(0).kind != Kind::End {
                return Err(
                    self.error("PARSE_SYNTAX_ERROR", "A second statement begins here. Run one at a time.")
                );
            }
        }
        Ok(statement)
    }

    /// Leaves out the name of the only catalog.
    fn database_name(&mut self) -> Result<String> {
        if self.sees(1, ".") {
            self.eat("spark_catalog .");
        }
        Ok(self.qualified_name()?.join("."))
    }

    /// Refuses the form of `command` that the next word opens, if it is one of Spark's.
    fn other_form(&self, command: &str, known: &[&str], wanted: &str) -> etincelle_plan::Error {
        match known.iter().find(|form| self.at(form)) {
            Some(form) => self.unsupported(&format!("{command} {form}")),
            None => self.expected(wanted),
        }
    }
}
