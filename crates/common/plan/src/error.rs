//! The one error type of the engine, carrying what Spark's exceptions carry.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::ops::Deref;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Decides which exception PySpark raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ErrorKind {
    Analysis,
    Parse,
    Arithmetic,
    NumberFormat,
    DateTime,
    ArrayIndex,
    NoSuchElement,
    IllegalArgument,
    Runtime,
    /// Something Spark does and the lab does not.
    Unsupported,
    /// Raised by a user's Python function on an executor.
    Python,
    Cancelled,
    /// A fault of the engine, not of its user.
    Internal,
}

/// A place in SQL text or in a file. Both numbers start at 1, and count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub column: u32,
    pub length: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ErrorDetails {
    pub kind: ErrorKind,
    /// Spark's error class, such as `UNRESOLVED_COLUMN.WITH_SUGGESTION`.
    pub condition: Option<String>,
    pub message: String,
    pub position: Option<Position>,
    /// The names that the message mentions, for a caller that words it differently.
    #[serde(default)]
    pub parameters: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Error(Box<ErrorDetails>);

impl Error {
    /// An empty `condition` means that Spark has no class for this error.
    pub fn new(kind: ErrorKind, condition: &str, message: impl Into<String>) -> Self {
        Self(Box::new(ErrorDetails {
            kind,
            condition: (!condition.is_empty()).then(|| condition.to_owned()),
            message: message.into(),
            position: None,
            parameters: BTreeMap::new(),
        }))
    }

    pub fn analysis(condition: &str, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Analysis, condition, message)
    }

    pub fn runtime(condition: &str, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Runtime, condition, message)
    }

    pub fn illegal_argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::IllegalArgument, "", message)
    }

    /// An error that only ANSI mode raises. Older courses meet these, so it names the way out.
    pub fn ansi(kind: ErrorKind, condition: &str, message: impl fmt::Display) -> Self {
        let way_out = "Set \"spark.sql.ansi.enabled\" to \"false\" to behave as Spark 2 and 3 did.";
        Self::new(kind, condition, format!("{message} {way_out}"))
    }

    /// `feature` completes the sentence "Étincelle does not support …".
    pub fn unsupported(feature: impl fmt::Display) -> Self {
        let message = format!("Étincelle does not support {feature}.");
        Self::new(ErrorKind::Unsupported, "UNSUPPORTED_FEATURE", message)
    }

    pub fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "SPARK_JOB_CANCELLED", "The job was cancelled.")
    }

    /// Also the way to convert a library's error: `.map_err(Error::internal)`.
    pub fn internal(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, "INTERNAL_ERROR", cause.to_string())
    }

    /// Keeps an earlier position, which is the more precise one.
    pub fn at(mut self, position: impl Into<Option<Position>>) -> Self {
        self.0.position = self.0.position.or(position.into());
        self
    }

    /// For an error found in other text than the one the caller is looking at.
    pub fn without_position(mut self) -> Self {
        self.0.position = None;
        self
    }

    /// With a sentence before its message.
    pub fn prefixed(mut self, sentence: &str) -> Self {
        self.0.message = format!("{sentence} {}", self.0.message);
        self
    }

    pub fn suffixed(mut self, sentence: &str) -> Self {
        self.0.message = format!("{} {sentence}", self.0.message);
        self
    }

    pub fn with(mut self, parameter: &str, value: impl Into<String>) -> Self {
        self.0.parameters.insert(parameter.to_owned(), value.into());
        self
    }

    /// Whether the condition is `class` or one of its subclasses.
    pub fn is(&self, class: &str) -> bool {
        let rest = self.condition.as_deref().and_then(|own| own.strip_prefix(class));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }
}

impl Deref for Error {
    type Target = ErrorDetails;

    fn deref(&self) -> &ErrorDetails {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(condition) = &self.condition {
            write!(f, "[{condition}] ")?;
        }
        f.write_str(&self.message)?;
        match self.position {
            Some(Position { line, column, .. }) => write!(f, " (line {line}, column {column})"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
