//! What CSV and JSON readers do with a record that does not fit.

use crate::column::Rows;
use crate::options::{Options, ParseMode};
use etincelle_plan::{DataType, Error, Field, Result, Settings, Value, quote};

pub struct Malformed {
    pub mode: ParseMode,
    /// The position of the column that receives such records.
    pub column: Option<usize>,
}

impl Malformed {
    pub fn new(fields: &[Field], options: &Options, settings: &Settings) -> Result<Self> {
        let name = options.corrupt_column(settings);
        let column = fields.iter().position(|field| field.name == name);
        if column.is_some_and(|at| fields[at].data_type != DataType::String) {
            let message =
                format!("The column {} receives malformed records, so it must be a string.", quote(&name));
            return Err(Error::analysis("INVALID_CORRUPT_RECORD_TYPE", message));
        }
        Ok(Self { mode: options.mode(), column })
    }

    /// Which records are malformed depends on the columns that are read, so some must be.
    pub fn check_wanted(&self, columns: &[usize], hint: &str) -> Result<()> {
        if self.column.is_some_and(|corrupt| columns == [corrupt]) {
            let message = format!(
                "A query on a file cannot read only its column of malformed records. Call cache() on the DataFrame \
                 first, or select another column too.{hint}"
            );
            return Err(Error::analysis("UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN", message));
        }
        Ok(())
    }

    /// Ends a row whose other columns are filled. `slot` is where `rows` has the corrupt column.
    #[inline]
    pub fn settle(&self, rows: &mut Rows, slot: Option<usize>, bad: Option<&str>, path: &str) -> Result<()> {
        match (bad, self.mode) {
            (Some(record), ParseMode::FailFast) => return Err(failure(record, Some(path))),
            (Some(_), ParseMode::DropMalformed) => rows.discard(),
            _ => {
                if let Some(slot) = slot {
                    rows.columns[slot].push(Value::from(bad));
                }
                rows.keep();
            }
        }
        Ok(())
    }
}

pub fn failure(record: &str, path: Option<&str>) -> Error {
    let shown: String = record.chars().take(200).collect();
    let place = path.map(|path| format!(" of {path}")).unwrap_or_default();
    let message = format!(
        "This record{place} is malformed, and the mode is FAILFAST: {shown}\nWith mode PERMISSIVE it would give nulls."
    );
    let class = "MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION";
    match path {
        Some(_) => Error::runtime("FAILED_READ_FILE.NO_HINT", format!("[{class}] {message}")),
        None => Error::runtime(class, message),
    }
}

/// Picks the records that inference looks at, as `samplingRatio` asks.
pub struct Sampler {
    ratio: f64,
    random: etincelle_columnar::XorShift,
}

impl Sampler {
    pub fn new(options: &Options, partition: usize) -> Result<Self> {
        let ratio = options.number("samplingRatio")?.unwrap_or(1.0);
        if ratio <= 0.0 {
            return Err(crate::options::invalid("samplingRatio", &ratio.to_string(), "a number above 0"));
        }
        Ok(Self { ratio, random: etincelle_columnar::XorShift::new(1 + partition as i64) })
    }

    pub fn takes(&mut self) -> bool {
        self.ratio > 0.99 || self.random.next_double() < self.ratio
    }
}
