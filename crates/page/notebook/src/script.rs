//! Reads a `.py` file: plain, cut by `# %%` or `# In[ ]:`, or exported by Databricks.

use crate::python::statements;
use crate::{Cell, Kind, Notebook, sql};

const DATABRICKS: &str = "# Databricks notebook source";

pub fn read(text: &str) -> Notebook {
    let text = text.replace("\r\n", "\n");
    let text = text.strip_prefix(DATABRICKS).unwrap_or(&text);
    let code = statements(text);
    let (mut parts, mut at) = (vec![(Kind::Python, String::new())], 0);
    for line in text.split_inclusive('\n') {
        // A marker inside a string is text.
        let is_inside = || code.iter().any(|statement| statement.range.contains(&at));
        match (marker(line.trim_end()).filter(|_| !is_inside()), parts.last_mut()) {
            (None, Some((_, source))) => source.push_str(line),
            (kind, _) => parts.push((kind.unwrap_or_default(), String::new())),
        }
        at += line.len();
    }
    let cells = parts.into_iter().map(|(kind, source)| cell(kind, source.trim_matches('\n')));
    Notebook { cells: cells.filter(|cell| !cell.is_blank()).collect(), ..Notebook::default() }
}

fn marker(line: &str) -> Option<Kind> {
    if line == "# COMMAND ----------" || line.starts_with("# In[") && line.ends_with("]:") {
        return Some(Kind::Python);
    }
    let title = line.strip_prefix("# %%").or(line.strip_prefix("#%%"))?;
    match title {
        _ if title.starts_with(char::is_alphabetic) => None,
        _ if title.contains("[markdown]") || title.contains("[md]") => Some(Kind::Markdown),
        _ if title.contains("[raw]") => Some(Kind::Raw),
        _ => Some(Kind::Python),
    }
}

fn cell(kind: Kind, source: &str) -> Cell {
    let without = |prefix: &str| {
        let lines = source.lines().filter(|line| !line.starts_with("# DBTITLE"));
        let lines = lines.map(|line| {
            line.strip_prefix(prefix).map_or(line, |line| line.strip_prefix(' ').unwrap_or(line))
        });
        lines.collect::<Vec<_>>().join("\n")
    };
    match kind {
        Kind::Python if source.lines().any(|line| line.starts_with("# MAGIC")) => {
            by_magic(&without("# MAGIC"), kind)
        }
        Kind::Python => by_magic(source, kind),
        _ => Cell::new(kind, without("#")),
    }
}

/// A code cell, whose first word may name another language than the notebook's.
pub fn by_magic(source: &str, usual: Kind) -> Cell {
    if let Some(query) = sql::after_magic(source) {
        return Cell::new(Kind::Sql, query);
    }
    let text = source.trim_start();
    let (magic, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    match magic {
        "%md" | "%md-sandbox" | "%%markdown" => Cell::new(Kind::Markdown, rest.trim()),
        "%python" | "%py" | "%pyspark" | "%%pyspark" | "%spark.pyspark" => {
            Cell::new(Kind::Python, rest.trim())
        }
        "%sh" | "%fs" | "%run" | "%%bash" | "%%sh" | "%%html" => Cell::new(Kind::Python, source),
        "%scala" | "%r" | "%%javascript" => Cell::new(Kind::Raw, source),
        _ => Cell::new(usual, source),
    }
}
