//! Writes the PySpark that reads a file as its import did. Names and values in it stay text.

use super::Findings;
use super::piece::Scanned;
use crate::text::charset::Charset;
use etincelle_plan::{DataType, quote};
use etincelle_protocol::warnings::Warning;

/// A longer program has a line for each step.
const LINE_WIDTH: usize = 110;

/// A Python string.
pub fn literal(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\t' => "\\t".into(),
        _ if c.is_control() || c.is_whitespace() && c != ' ' => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// A string in Spark SQL.
pub fn sql_text(text: &str) -> String {
    // Spark would substitute a variable for `${…}`, even in a string.
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'").replace("${", "$\\{"))
}

pub struct Program {
    /// The call to `spark.read`, still open.
    read: String,
    steps: Vec<String>,
    /// Each column's name, and the SQL that gives it.
    columns: Vec<(String, String)>,
    /// What Spark, reading ISO-8859-1, sees in place of what the file means.
    misread: (String, String),
    /// Whether the encoding is one that Spark only reads with `multiLine`.
    pub is_wide: bool,
}

impl Program {
    /// None if Spark would not read the same files from the path.
    pub fn new(method: &str, findings: &Findings) -> Option<Self> {
        let path = findings.spark_path.as_ref()?;
        let is_pattern = |c: char| "*?[]{}\\".contains(c);
        let path: String =
            path.chars().flat_map(|c| is_pattern(c).then_some('\\').into_iter().chain([c])).collect();
        let (steps, columns, misread) = Default::default();
        Some(Self {
            read: format!("spark.read.{method}({}", literal(&path)),
            steps,
            columns,
            misread,
            is_wide: false,
        })
    }

    pub fn flag(&mut self, name: &str, is_set: bool) {
        if is_set {
            self.read += &format!(", {name}=True");
        }
    }

    pub fn option(&mut self, name: &str, value: &str) {
        self.read += &format!(", {name}={}", literal(value));
    }

    pub fn step(&mut self, call: String) {
        self.steps.push(call);
    }

    /// None if Spark lacks the encoding. It has no Windows page, but ISO-8859-1 loses none of their bytes.
    pub fn encoding(&mut self, scanned: &Scanned, findings: &Findings) -> Option<()> {
        let (name, charset) = (findings.detected.encoding.as_deref()?, scanned.texts.first()?.charset);
        let is_broken = findings.warnings.iter().any(|own| matches!(own, Warning::BrokenCharacters(_)));
        if is_broken || charset == Charset::Mixed || scanned.texts.iter().any(|text| text.charset != charset)
        {
            return None;
        }
        if charset != Charset::UTF8 {
            let present = scanned.pieces.iter().fold(0, |all, piece| all | piece.high_bytes);
            for byte in (128..=255).filter(|byte| present >> (byte - 128) & 1 != 0) {
                let meant = charset.decode(&[byte]).chars().next()?;
                if meant != char::from(byte) {
                    self.misread.0.push(byte.into());
                    self.misread.1.push(meant);
                }
            }
            self.option("encoding", "ISO-8859-1");
        } else if name != "UTF-8" {
            self.option("encoding", Some(name).filter(|name| Charset::is_spark_name(name))?);
            self.is_wide = name.starts_with("UTF");
        }
        Some(())
    }

    pub fn misreads(&self) -> bool {
        !self.misread.0.is_empty()
    }

    /// A column of strings, with the characters that the file means.
    pub fn decoded(&self, name: &str) -> String {
        let (from, to) = &self.misread;
        match self.misreads() {
            true => format!("translate({}, {}, {})", quote(name), sql_text(from), sql_text(to)),
            false => quote(name),
        }
    }

    pub fn column(&mut self, name: &str, sql: String) {
        self.columns.push((name.to_owned(), sql));
    }

    /// Adds columns that need no conversion.
    pub fn keep<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        names.for_each(|name| self.column(name, quote(name)));
    }

    pub fn cast(&mut self, name: &str, data_type: &DataType) {
        for (_, sql) in self.columns.iter_mut().filter(|(own, _)| own == name) {
            *sql = format!("CAST({sql} AS {})", data_type.sql());
        }
    }

    /// One Python expression.
    pub fn finish(self) -> String {
        let is_kept = |(name, sql): &(String, String)| *sql == quote(name);
        let item = |column: &(String, String)| match is_kept(column) {
            true => literal(&column.1),
            false => literal(&format!("{} AS {}", column.1, quote(&column.0))),
        };
        let converts = !self.columns.iter().all(is_kept);
        let items: Vec<_> = self.columns.iter().filter(|_| converts).map(item).collect();
        let mut calls: Vec<_> = [self.read + ")"].into_iter().chain(self.steps).collect();
        let line = calls.join(".")
            + &if converts { format!(".selectExpr({})", items.join(", ")) } else { String::new() };
        if line.chars().count() <= LINE_WIDTH || calls.len() == 1 && !converts {
            return line;
        }
        calls.extend(converts.then(|| format!("selectExpr(\n        {},\n    )", items.join(",\n        "))));
        format!("(\n    {}\n)", calls.join("\n    ."))
    }
}
