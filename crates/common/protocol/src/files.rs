//! Files in and out of the workspace. A relative path starts at the working directory.

use crate::question::requests;
use etincelle_plan::{DataType, Field, Options, Plan, SaveMode};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

requests!(FileRequest in Files {
    /// Examines a dropped file or folder, reads it as its author meant, and registers it as a
    /// view, which follows the file when that changes.
    Import {
        path: String,
        table: String,
        #[serde(default)]
        overrides: Dialect,
    } -> Imported,
    /// Adds the rows of another file, which has the same columns, to an import.
    AddRows { path: String, table: String } -> Imported,
    /// What `Import` would give, judged from the start of the file. Registers nothing.
    Preview {
        path: String,
        #[serde(default)]
        overrides: Dialect,
        rows: usize,
    } -> Preview,
    /// Writes a result as one file to download, in place of any file at `path`. Gives its size in bytes.
    Export { plan: Plan, format: ExportFormat, path: String } -> usize,
    /// As `Export`, and tells what was done to the values.
    Download { plan: Plan, format: ExportFormat, path: String } -> Downloaded,
    /// What `df.write` does.
    Write {
        plan: Plan,
        format: String,
        path: String,
        #[serde(default)]
        options: Options,
        mode: SaveMode,
        #[serde(default)]
        partition_by: Vec<String>,
    } -> (),
    /// The entries of a folder, by name.
    List { path: String } -> Vec<FileInfo>,
    /// Refuses to replace another file. Tables follow their files.
    Rename { from: String, to: String } -> (),
    /// Removes a file, or a folder with all that it holds.
    Remove { path: String } -> (),
});

/// How a file is written. In a request, what is left out is detected. In a reply, what is left out
/// does not apply to the format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Dialect {
    pub format: Option<ImportFormat>,
    /// Such as `UTF-8`, `UTF-16LE` or `windows-1252`.
    pub encoding: Option<String>,
    pub separator: Option<String>,
    /// Empty when values are never quoted.
    pub quote: Option<String>,
    pub header: Option<bool>,
    /// Lines above the table, such as a title.
    pub skip_lines: Option<usize>,
    /// `1,5` rather than `1.5`.
    pub decimal_comma: Option<bool>,
    /// Whether `01/02/2024` is in February.
    pub day_first: Option<bool>,
    /// The sheet of a workbook, the file in an archive, or the key above the records of a JSON file.
    pub part: Option<String>,
    /// Types by column name, in place of the inferred ones.
    pub types: BTreeMap<String, DataType>,
    /// How many lines the header has, counting one of units.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header_rows: Option<usize>,
    /// Whether the header has no name for the first column, as R writes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row_names: Option<bool>,
    /// Whether comments, notes and balances are left out. When it is asked for, so is a last row of totals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub notes: Option<bool>,
    /// Whether the outer keys of a JSON object of objects name the columns rather than the rows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by_column: Option<bool>,
    /// The edition of the detection that settles what is left out, by default [`DETECTION`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detection: Option<u32>,
}

/// The present edition of the detection. A saved table names its own, so that its reading never changes unasked.
pub const DETECTION: u32 = 2;

impl Dialect {
    pub fn is_first_edition(&self) -> bool {
        self.detection == Some(1)
    }

    /// The same edition, with nothing else asked.
    pub fn undecided(&self) -> Self {
        Self { detection: self.detection, ..Self::default() }
    }
}

/// Another plausible reading of a file. In JSON it is the override that gives it, such as `{"header": false}`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    Separator(String),
    Header(bool),
    SkipLines(usize),
    DecimalComma(bool),
    DayFirst(bool),
    Part(String),
    Types(BTreeMap<String, DataType>),
    HeaderRows(usize),
    RowNames(bool),
    Notes(bool),
    ByColumn(bool),
    Detection(u32),
}

impl Change {
    pub fn applied_to(self, mut overrides: Dialect) -> Dialect {
        match self {
            Self::Separator(separator) => overrides.separator = Some(separator),
            Self::Header(header) => overrides.header = Some(header),
            Self::SkipLines(count) => overrides.skip_lines = Some(count),
            Self::DecimalComma(comma) => overrides.decimal_comma = Some(comma),
            Self::DayFirst(day_first) => overrides.day_first = Some(day_first),
            Self::Part(part) => overrides.part = Some(part),
            Self::Types(types) => overrides.types.extend(types),
            Self::HeaderRows(count) => overrides.header_rows = Some(count),
            Self::RowNames(row_names) => overrides.row_names = Some(row_names),
            Self::Notes(notes) => overrides.notes = Some(notes),
            Self::ByColumn(by_column) => overrides.by_column = Some(by_column),
            Self::Detection(edition) => overrides.detection = Some(edition),
        }
        overrides
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ImportFormat {
    Csv,
    FixedWidth,
    Json,
    /// One row a line, in a column named `value`.
    Text,
    Excel,
    Parquet,
    Arrow,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Imported {
    /// In English.
    pub warnings: Vec<String>,
    /// The same warnings in French.
    pub warnings_fr: Vec<String>,
    /// The other readings that stay plausible.
    #[serde(default)]
    pub offers: Vec<Change>,
    pub fields: Vec<Field>,
    pub rows: u64,
    pub detected: Dialect,
    /// What else [`Dialect::part`] could be.
    pub parts: Vec<String>,
    /// A PySpark expression that gives the same table, such as `spark.read.csv("a.csv", header=True)`.
    /// It is `spark.table(…)` where Spark's readers cannot.
    pub pyspark: String,
}

impl Imported {
    /// Adds what was found in a file whose rows come after these.
    pub fn absorb(&mut self, added: Self) {
        self.rows += added.rows;
        let warnings = added.warnings.into_iter().zip(added.warnings_fr);
        for (english, french) in warnings {
            if !self.warnings.contains(&english) {
                self.warnings.push(english);
                self.warnings_fr.push(french);
            }
        }
        if added.pyspark.starts_with("spark.table(") {
            self.pyspark = added.pyspark;
        } else if !self.pyspark.starts_with("spark.table(") {
            self.pyspark += &format!(".unionByName(\n{}\n)", added.pyspark);
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// Its row count is that of the part that was examined.
    pub table: Imported,
    /// The first rows, as `show` words them.
    pub cells: Vec<Vec<Option<String>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Downloaded {
    /// In bytes.
    pub size: usize,
    /// How many names and values got an apostrophe, lest a spreadsheet run them as formulas.
    pub guarded: usize,
}

/// In both kinds of CSV, text that a spreadsheet would run as a formula stays text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ExportFormat {
    Csv,
    /// Semicolons, decimal commas and a byte-order mark.
    CsvFrench,
    /// An array of objects.
    Json,
    Parquet,
    Arrow,
}

impl ExportFormat {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv | Self::CsvFrench => "csv",
            Self::Json => "json",
            Self::Parquet => "parquet",
            Self::Arrow => "arrow",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileInfo {
    pub name: String,
    /// Absolute.
    pub path: String,
    pub is_folder: bool,
    pub size: u64,
    /// Milliseconds since 1970.
    pub modified: i64,
}
