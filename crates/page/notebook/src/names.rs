//! The tables and variables that a cell reads and writes, judged from its text.

use crate::python::{Statement, Token, statements};
use crate::{Cell, Kind, sql};
use etincelle_protocol::catalog::Subject;
use std::collections::BTreeSet;

const VIEW_MAKERS: [&str; 7] = [
    "createOrReplaceTempView",
    "createTempView",
    "createOrReplaceGlobalTempView",
    "createGlobalTempView",
    "registerTempTable",
    "saveAsTable",
    "insertInto",
];
const BEFORE_A_TARGET: [&str; 13] = [
    "or",
    "replace",
    "global",
    "temp",
    "temporary",
    "view",
    "table",
    "if",
    "not",
    "exists",
    "into",
    "overwrite",
    "external",
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Name {
    /// In lower case.
    Table(String),
    Variable(String),
}

/// `reads` has too many names rather than too few: any word in a string may be a table.
#[derive(Default)]
pub struct Names {
    pub reads: BTreeSet<Name>,
    pub writes: BTreeSet<Name>,
    /// The tables that it creates, as opposed to filling or dropping them.
    pub makes: BTreeSet<String>,
}

impl Name {
    pub fn table(name: &str) -> Self {
        Self::Table(name.trim_matches('`').to_lowercase())
    }

    pub fn of(subject: &Subject) -> Option<Self> {
        if let Subject::Table(key) = subject { Some(Self::table(&key.name)) } else { None }
    }

    pub fn text(&self) -> &str {
        let (Self::Table(text) | Self::Variable(text)) = self;
        text
    }
}

impl Names {
    pub fn of(cell: &Cell) -> Self {
        let mut names = Self::default();
        match cell.kind {
            Kind::Markdown | Kind::Raw => return names,
            Kind::Sql => names.sql(&cell.source),
            Kind::Python => names = Self::of_python(&cell.source),
            Kind::Steps => {
                if let Some(chain) = cell.chain() {
                    names.reads.extend(chain.tables().map(Name::table));
                }
                cell.defined_chain().iter().for_each(|chain| names.make(&chain.name));
            }
            // Their PySpark has variables, but in the lab they have none.
            Kind::Chart | Kind::Model => {
                names = Self::of_python(&cell.source);
                names.reads.retain(|name| matches!(name, Name::Table(_)));
                names.writes.retain(|name| matches!(name, Name::Table(_)));
                names.makes.clear();
            }
        }
        cell.view.iter().for_each(|view| names.make(view));
        names
    }

    pub fn of_python(source: &str) -> Self {
        let mut names = Self::default();
        match sql::after_magic(source) {
            Some(query) => names.sql(query),
            None => statements(source).iter().for_each(|statement| names.python(statement)),
        }
        names
    }

    fn read(&mut self, name: Name) {
        if !self.writes.contains(&name) {
            self.reads.insert(name);
        }
    }

    fn make(&mut self, table: &str) {
        let name = Name::table(table);
        self.makes.insert(name.text().to_owned());
        self.writes.insert(name);
    }

    fn sql(&mut self, text: &str) {
        for statement in sql::statements(text) {
            let words = sql::words(&text[statement]);
            let Some((verb, others)) = words.split_first() else { continue };
            let target = others.iter().find(|word| !BEFORE_A_TARGET.contains(&word.as_str()));
            let target = target
                .filter(|_| matches!(verb.as_str(), "create" | "insert" | "drop" | "alter" | "truncate"));
            let is_new = |word: &String| verb == "create" && Some(word) == target;
            words.iter().filter(|word| !is_new(word)).for_each(|word| self.read(Name::table(word)));
            self.writes.extend(target.map(|name| Name::table(name)));
            self.makes.extend(target.filter(|_| verb == "create").cloned());
        }
    }

    fn python(&mut self, statement: &Statement) {
        let tokens = &statement.tokens;
        let position = |word| tokens.iter().position(|(token, _)| *token == Token::Name(word));
        let assignment = statement.assignment();
        let targets = match statement.first_word() {
            "def" | "class" => 1..2,
            "import" | "from" => position("import").unwrap_or(0) + 1..tokens.len(),
            "for" => 1..position("in").unwrap_or(0),
            _ => 0..assignment.unwrap_or(0),
        };
        let is_update = assignment.is_some_and(|at| tokens[at].0 != Token::Sign("="));
        let mut written = Vec::new();
        for (place, (token, _)) in tokens.iter().enumerate() {
            let before = |distance| place.checked_sub(distance).map(|place: usize| tokens[place].0);
            let after = tokens.get(place + 1).map(|(token, _)| *token);
            match *token {
                Token::Name(_) if before(1) == Some(Token::Sign(".")) => {}
                Token::Name(name) if targets.contains(&place) => {
                    if is_update || matches!(after, Some(Token::Sign("." | "["))) {
                        self.read(Name::Variable(name.into()));
                    }
                    written.push(Name::Variable(name.into()));
                }
                Token::Name(_) if after == Some(Token::Sign("=")) => {}
                Token::Name(name) => self.read(Name::Variable(name.into())),
                Token::Text(name) if matches!(before(2), Some(Token::Name(call)) if VIEW_MAKERS.contains(&call)) =>
                {
                    let name = Name::table(name.rsplit('.').next().unwrap_or(name));
                    self.makes.extend(
                        (before(2) != Some(Token::Name("insertInto"))).then(|| name.text().to_owned()),
                    );
                    written.push(name);
                }
                Token::Text(text) => {
                    self.sql(&text.replace("\\n", "\n"));
                    for field in text.split('{').skip(1) {
                        let name = field.split(|c: char| !c.is_alphanumeric() && c != '_').next();
                        self.read(Name::Variable(name.unwrap_or_default().into()));
                    }
                }
                Token::Sign(_) => {}
            }
        }
        self.writes.extend(written);
    }
}
