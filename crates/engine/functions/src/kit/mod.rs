//! What every family writes its definitions with.
//!
//! ```text
//! scalar(&["repeat"], "text, times", "Repeats a string.", |call| {
//!     call.wants(&[STRING, INT])?.strings(|row, out| {
//!         out.extend((0..row.int(1)).map(|_| row.str(0)));
//!         Ok(true)
//!     })
//! })
//! ```

mod binding;
mod row;
mod want;

pub use binding::{Binding, Shared};
pub use row::Row;
pub use want::*;

use crate::{
    Aggregate, Binder, Bound, Call, Definition, Generator, Input, LambdaParameters, Scalar, WindowFunction,
};
use arrow::array::{ArrayRef, UInt32Array};
use etincelle_columnar::Zone;
use etincelle_plan::{DataType, Error, Result};

type Names = &'static [&'static str];
type Text = &'static str;
type Bind<T> = fn(&Call) -> Result<Bound<T>>;

pub const fn scalar(names: Names, parameters: Text, summary: Text, bind: Bind<Scalar>) -> Definition {
    Definition { names, parameters, summary, binder: Binder::Scalar(bind) }
}

pub const fn higher_order(
    names: Names,
    parameters: Text,
    summary: Text,
    lambdas: LambdaParameters,
    bind: Bind<Scalar>,
) -> Definition {
    Definition { names, parameters, summary, binder: Binder::HigherOrder(lambdas, bind) }
}

pub const fn aggregate(names: Names, parameters: Text, summary: Text, bind: Bind<Aggregate>) -> Definition {
    Definition { names, parameters, summary, binder: Binder::Aggregate(bind) }
}

pub const fn window(names: Names, parameters: Text, summary: Text, bind: Bind<WindowFunction>) -> Definition {
    Definition { names, parameters, summary, binder: Binder::Window(bind) }
}

pub const fn generator(names: Names, parameters: Text, summary: Text, bind: Bind<Generator>) -> Definition {
    Definition { names, parameters, summary, binder: Binder::Generator(bind) }
}

impl Call<'_> {
    /// The session's time zone.
    pub(crate) fn zone(&self) -> Result<Zone> {
        Zone::parse(&self.settings.time_zone)
    }

    /// The type of an argument before any cast.
    pub(crate) fn type_of(&self, index: usize) -> &DataType {
        &self.args[index].data_type
    }

    /// How each argument reads in a column name.
    pub(crate) fn texts(&self) -> Vec<&str> {
        self.args.iter().map(|arg| arg.text.as_str()).collect()
    }

    /// `DATATYPE_MISMATCH.<subclass>`. `reason` completes "Cannot use f(x): …".
    pub(crate) fn mismatch(&self, subclass: &str, reason: impl std::fmt::Display) -> Error {
        let text = match self.texts()[..] {
            [left, right] if !self.name.starts_with(char::is_alphabetic) => {
                format!("({left} {} {right})", self.name)
            }
            ref texts => format!("{}({})", self.name, texts.join(", ")),
        };
        Error::analysis(&format!("DATATYPE_MISMATCH.{subclass}"), format!("Cannot use {text}: {reason}."))
            .with("sqlExpr", text)
    }

    /// For an argument that is not `wanted`, such as "an ARRAY".
    pub(crate) fn wrong_type(&self, index: usize, wanted: &str) -> Error {
        let (text, found) = (&self.args[index].text, self.type_of(index).sql());
        self.mismatch(
            "UNEXPECTED_INPUT_TYPE",
            format!("argument {} must be {wanted}, but {text} is {found}", index + 1),
        )
    }

    /// For a count that the definition's `parameters` cannot rule out. `wanted` is such as "2 or 4".
    pub(crate) fn wrong_count(&self, wanted: &str) -> Error {
        let message = format!("`{}` takes {wanted} arguments, and was given {}.", self.name, self.args.len());
        Error::analysis("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", message)
    }
}

impl Input<'_> {
    /// A column, or a constant's one element.
    pub(crate) fn array(&self) -> Result<&ArrayRef> {
        match self {
            Self::Column(array) | Self::Constant(array) => Ok(array),
            Self::Lambda(_) => Err(Error::internal("a lambda was used as a value")),
        }
    }

    /// One element for each row, repeating a constant.
    pub fn column(&self, rows: usize) -> Result<ArrayRef> {
        match self {
            Self::Constant(value) if rows != 1 => {
                arrow::compute::take(value, &UInt32Array::from_value(0, rows), None).map_err(Error::internal)
            }
            _ => self.array().cloned(),
        }
    }

    /// For Arrow's kernels. If all their operands are constants, they give one row: see [`spread`].
    pub(crate) fn datum(&self) -> Result<Box<dyn arrow::array::Datum>> {
        Ok(match self {
            Self::Constant(value) => Box::new(arrow::array::Scalar::new(value.clone())),
            _ => Box::new(self.array()?.clone()),
        })
    }
}

/// Repeats a result that was computed once because every operand was a constant.
pub fn spread(result: ArrayRef, rows: usize) -> Result<ArrayRef> {
    if result.len() == rows { Ok(result) } else { Input::Constant(result).column(rows) }
}
