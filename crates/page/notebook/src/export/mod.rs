//! A notebook as a program for real Spark.

mod code;

pub(crate) use code::{Target, code_of};

use crate::names::{Name, Names};
use crate::python::{Token, comment, statements};
use crate::{Cell, Kind, Notebook, ipynb};
use std::collections::BTreeSet;

const DISPLAY: &str = include_str!("display.py");
const EAGER: &str = "spark.conf.set(\"spark.sql.repl.eagerEval.enabled\", \"true\")";
const HEADER: &str =
    "# Written by Étincelle. Run it with spark-submit,\n# from the folder that holds its data files.";

/// A table that exists in the lab without the notebook having made it, such as a dropped file.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub table: String,
    /// PySpark that defines it as a view.
    pub code: String,
}

/// A cell, and what is written for it.
pub(crate) struct Part {
    pub cell: Cell,
    pub code: String,
    pub is_preamble: bool,
}

impl Part {
    pub fn new(cell: Cell, code: String) -> Self {
        Self { cell, code, is_preamble: false }
    }
}

pub fn to_ipynb(notebook: &Notebook, sources: &[Source]) -> String {
    let code = format!("{}\n{EAGER}", session(notebook));
    let mut all = vec![Part { cell: Cell::new(Kind::Python, &code), code, is_preamble: true }];
    all.extend(parts(notebook, sources, Target::Jupyter));
    format!("{:#}\n", ipynb::write(notebook, all))
}

pub fn to_script(notebook: &Notebook, sources: &[Source]) -> String {
    let (mut futures, mut body) = (String::new(), String::new());
    for Part { cell, mut code, .. } in parts(notebook, sources, Target::Script) {
        // These are only allowed at the top of a file.
        let is_future = |range: &std::ops::Range<usize>| code[range.clone()].starts_with("from __future__ ");
        let found: Vec<_> =
            statements(&code).into_iter().map(|statement| statement.range).filter(is_future).collect();
        for range in found.into_iter().rev().filter(|_| cell.kind.runs()) {
            futures += &format!("{}\n", &code[range.clone()]);
            code.replace_range(range, "pass");
        }
        body += &match cell.kind {
            _ if code.trim().is_empty() => continue,
            Kind::Markdown => format!("\n# %% [markdown]\n{}\n", comment(&code)),
            Kind::Raw => format!("\n# %% [raw]\n{}\n", comment(&code)),
            _ => format!("\n# %%\n{}\n", code.trim_end()),
        };
    }
    // The name comes third: Python looks for an encoding in the first two lines.
    format!("{HEADER}\n{}\n{futures}{}\n\n\n{DISPLAY}\n{body}", comment(&notebook.name), session(notebook))
}

fn session(notebook: &Notebook) -> String {
    let imports = if uses_sql_context(notebook) { "SparkSession, SQLContext" } else { "SparkSession" };
    format!("from pyspark.sql import {imports}\n\n{}", shell_variables(notebook).join("\n"))
}

/// What PySpark's shell defines, and the lab too.
fn shell_variables(notebook: &Notebook) -> Vec<&'static str> {
    let mut lines =
        vec!["spark = SparkSession.builder.getOrCreate()", "sc = spark.sparkContext", "sql = spark.sql"];
    lines.extend(uses_sql_context(notebook).then_some("sqlContext = SQLContext(sc)"));
    lines
}

/// It is deprecated, and warns of that.
fn uses_sql_context(notebook: &Notebook) -> bool {
    notebook.cells.iter().any(|cell| cell.kind == Kind::Python && cell.source.contains("sqlContext"))
}

/// The tables among `sources` that an export defines.
pub fn sources_used(notebook: &Notebook, sources: &[Source]) -> Vec<String> {
    let parts = parts(notebook, sources, Target::Script);
    let mut tables: Vec<String> = Vec::new();
    for Part { cell, .. } in parts.iter().filter(|part| part.cell.kind == Kind::Python) {
        let is_its = |source: &&Source| cell.provides.as_ref() == Some(&source.table);
        let source = sources.iter().filter(is_its).find(|source| cell.source.contains(&source.code));
        tables.extend(source.map(|source| source.table.clone()).filter(|table| !tables.contains(table)));
    }
    tables
}

/// The notebook's cells, each after those that define the sources it needs.
fn parts(notebook: &Notebook, sources: &[Source], target: Target) -> Vec<Part> {
    let (mut parts, mut defined, mut has_context) = (Vec::new(), BTreeSet::new(), false);
    for cell in &notebook.cells {
        let Names { reads, writes, .. } = Names::of(cell);
        let reads = &reads - &loaded_first(cell);
        let mut needed = Vec::new();
        provide(&reads, sources, &mut defined, &mut needed);
        let mut code = code_of(cell, target);
        if cell.kind == Kind::Python && !has_context {
            let has_views = defined.iter().any(|name| matches!(name, Name::Table(_)));
            let restart = (!has_views).then(|| shell_variables(notebook).join("; "));
            has_context = code::make_room_for_context(&mut code, restart.as_deref());
        }
        parts.extend(needed.into_iter().map(|Source { table, code }| {
            Part::new(Cell { provides: Some(table.clone()), ..Cell::new(Kind::Python, code) }, code.clone())
        }));
        parts.push(Part::new(cell.clone(), code));
        defined.extend(writes);
    }
    parts
}

/// The tables that a cell makes from files before it uses them. Their names are often those of the files too.
fn loaded_first(cell: &Cell) -> BTreeSet<Name> {
    let (mut loaded, mut used) = (BTreeSet::new(), BTreeSet::new());
    for statement in statements(&cell.source).iter().filter(|_| cell.kind == Kind::Python) {
        let Names { reads, writes, .. } = Names::of_python(&cell.source[statement.range.clone()]);
        let names = || statement.tokens.iter().filter(|(token, _)| matches!(token, Token::Name(_)));
        let is_load = names().take(2).map(|(token, _)| *token).eq(["spark", "read"].map(Token::Name))
            && !names().any(|(token, _)| matches!(token, Token::Name("table" | "sql")));
        if is_load {
            loaded.extend(&writes - &used);
        } else {
            used.extend(reads);
        }
    }
    loaded
}

fn provide<'a>(
    reads: &BTreeSet<Name>,
    sources: &'a [Source],
    defined: &mut BTreeSet<Name>,
    needed: &mut Vec<&'a Source>,
) {
    for source in sources {
        let name = Name::table(&source.table);
        if reads.contains(&name) && defined.insert(name) {
            provide(&Names::of_python(&source.code).reads, sources, defined, needed);
            needed.push(source);
        }
    }
}
