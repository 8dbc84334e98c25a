//! The options of a CSV reader, and how they turn cells into values.

use super::tokens::{Record, StrayQuote, Syntax};
use crate::limits::{MAX_COLUMNS, too_many_columns};
use crate::options::{Options, invalid};
use crate::text::scalars::Scalars;
use etincelle_plan::{DataType, Error, Result, Settings, Value};

pub struct CsvParser {
    pub syntax: Syntax,
    pub scalars: Scalars,
    pub comment: Option<u8>,
    pub null: String,
    pub prefer_date: bool,
    empty: String,
    /// The spellings of NaN and the infinities.
    specials: [(String, f64); 3],
    refuse_stray_quotes: bool,
    max_columns: usize,
    max_chars: Option<usize>,
}

impl CsvParser {
    pub fn new(options: &Options, settings: &Settings) -> Result<Self> {
        options.refuse(&["singleVariantColumn"])?;
        let handling = options.text("unescapedQuoteHandling", "STOP_AT_DELIMITER").to_uppercase();
        let stray_quote = match handling.as_str() {
            "STOP_AT_DELIMITER" | "RAISE_ERROR" => StrayQuote::StopAtDelimiter,
            "STOP_AT_CLOSING_QUOTE" => StrayQuote::StopAtClosingQuote,
            "SKIP_VALUE" => StrayQuote::SkipValue,
            "BACK_TO_DELIMITER" => {
                return Err(Error::unsupported("unescapedQuoteHandling=BACK_TO_DELIMITER"));
            }
            other => {
                return Err(invalid("unescapedQuoteHandling", other, "a name such as STOP_AT_CLOSING_QUOTE"));
            }
        };
        let escape = options.character("escape", Some(b'\\'))?;
        let syntax = Syntax {
            separator: super::separator(options)?,
            quote: options.character("quote", Some(b'"'))?,
            escape,
            escape_escape: options.character("charToEscapeQuoteEscaping", escape)?,
            trim_start: options.flag("ignoreLeadingWhiteSpace", false)?,
            trim_end: options.flag("ignoreTrailingWhiteSpace", false)?,
            stray_quote,
            multi_line: options.flag("multiLine", false)?,
            keeps_returns: false,
        };
        Ok(Self {
            syntax,
            scalars: Scalars::for_reading(options, settings)?,
            comment: options.character("comment", None)?,
            null: options.text("nullValue", ""),
            prefer_date: options.flag("preferDate", true)?,
            empty: options.text("emptyValue", ""),
            specials: [
                (options.text("nanValue", "NaN"), f64::NAN),
                (options.text("positiveInf", "Inf"), f64::INFINITY),
                (options.text("negativeInf", "-Inf"), f64::NEG_INFINITY),
            ],
            refuse_stray_quotes: handling == "RAISE_ERROR",
            max_columns: options.number("maxColumns")?.unwrap_or(MAX_COLUMNS),
            max_chars: options.number::<i64>("maxCharsPerColumn")?.and_then(|limit| limit.try_into().ok()),
        })
    }

    /// Reads the record at `start`, and gives the start of the next.
    #[inline]
    pub fn read(&self, text: &str, start: usize, record: &mut Record) -> Result<usize> {
        let next = self.syntax.read(text.as_bytes(), start, record);
        if record.len() > self.max_columns {
            return Err(too_many_columns(self.max_columns));
        }
        let fault = match self.max_chars {
            _ if self.refuse_stray_quotes && record.has_stray_quote => "a quote that is not escaped",
            Some(limit) if record.cells(text).any(|(cell, _)| cell.chars().count() > limit) => {
                "a value longer than maxCharsPerColumn"
            }
            _ => return Ok(next),
        };
        let shown: String = text[start..record.end].chars().take(200).collect();
        Err(Error::runtime("FAILED_READ_FILE.NO_HINT", format!("This CSV record has {fault}: {shown}")))
    }

    /// None for a null or missing cell.
    #[inline]
    pub fn cell<'a>(&'a self, record: &'a Record, text: &'a str, index: usize) -> Option<&'a str> {
        let cell = match record.get(text, index)? {
            ("", false) => return None,
            ("", true) => &self.empty,
            (cell, _) => cell,
        };
        (cell != self.null).then_some(cell)
    }

    #[inline]
    pub fn value(&self, cell: &str, data_type: &DataType) -> Option<Value> {
        if data_type.is_floating()
            && let Some((_, special)) = self.specials.iter().find(|(spelling, _)| spelling == cell)
        {
            return Some(Value::Float(*special));
        }
        self.scalars.parse(cell, data_type)
    }
}
