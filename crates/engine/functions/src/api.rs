//! What a function is, to the analyzer that binds it and the executors that run it.

use arrow::array::{ArrayRef, UInt32Array};
use etincelle_plan::{DataType, Field, Result, Settings, Value};
use std::sync::Arc;

pub struct Definition {
    /// The first is the canonical name; the rest are synonyms.
    pub names: &'static [&'static str],
    /// As the reference shows them: `"text, start[, length]"`. The least and greatest number of
    /// arguments are read from it: brackets mark optional ones, and `...` any number more.
    pub parameters: &'static str,
    /// One sentence for the reference.
    pub summary: &'static str,
    pub binder: Binder,
}

/// For the argument at an index, which is a lambda of so many parameters: their types. The call
/// holds real types for plain arguments and earlier lambdas only.
pub type LambdaParameters = fn(&Call, usize, usize) -> Result<Vec<Field>>;

#[derive(Clone, Copy)]
pub enum Binder {
    Scalar(fn(&Call) -> Result<Bound<Scalar>>),
    /// A lambda appears among the arguments with the type of its body.
    HigherOrder(LambdaParameters, fn(&Call) -> Result<Bound<Scalar>>),
    Aggregate(fn(&Call) -> Result<Bound<Aggregate>>),
    Window(fn(&Call) -> Result<Bound<WindowFunction>>),
    Generator(fn(&Call) -> Result<Bound<Generator>>),
}

/// A call to bind. The number of arguments has been checked.
pub struct Call<'a> {
    /// As written, in lower case.
    pub name: &'a str,
    pub args: &'a [Argument],
    pub settings: &'a Settings,
    pub distinct: bool,
    /// IGNORE NULLS or RESPECT NULLS.
    pub ignore_nulls: Option<bool>,
    /// How each key of WITHIN GROUP sorts. The keys are the last arguments.
    pub within_group: &'a [Direction],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Direction {
    pub descending: bool,
    pub nulls_first: bool,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub data_type: DataType,
    pub nullable: bool,
    /// The value, in `data_type`, when it is the same for every row.
    pub constant: Option<Value>,
    /// How it reads inside a generated column name.
    pub text: String,
    /// The name of a column, field or alias, for `struct` and `arrays_zip`.
    pub name: Option<String>,
}

pub struct Bound<T> {
    /// The type that each argument is cast to first.
    pub arguments: Vec<DataType>,
    pub data_type: DataType,
    pub nullable: bool,
    /// The generated column name, such as `round(x, 0)` or `(a + b)`.
    pub text: String,
    pub implementation: T,
}

/// An evaluated argument.
#[derive(Clone)]
pub enum Input<'a> {
    Column(ArrayRef),
    /// An array of one element, standing for every row.
    Constant(ArrayRef),
    Lambda(&'a dyn Lambda),
}

pub trait Lambda {
    /// Evaluates the body once for each element of the parameters. `rows` gives the row of the
    /// batch that each element belongs to. Parameters that the lambda did not declare are ignored.
    fn apply(&self, parameters: &[ArrayRef], rows: &UInt32Array) -> Result<ArrayRef>;
}

/// Takes the arguments and the number of rows, and gives that many results.
pub type Kernel = Arc<dyn Fn(&[Input], usize) -> Result<ArrayRef> + Send + Sync>;
pub type StatefulKernel = Box<dyn FnMut(&[Input], usize) -> Result<ArrayRef> + Send>;

#[derive(Clone)]
pub enum Scalar {
    Pure(Kernel),
    /// Depends on the rows before it, as `rand` does. Started once for each partition index.
    PerPartition(Arc<dyn Fn(usize) -> StatefulKernel + Send + Sync>),
    // The evaluator runs the rest itself, so that a row that does not reach an argument cannot
    // fail in it.
    And,
    Or,
    /// Pairs of condition and result, then an optional default.
    Case,
    Coalesce,
    /// The first argument, or the second where that is NaN.
    UnlessNan,
}

#[derive(Clone)]
pub struct Aggregate {
    /// Set where the executors may use a vectorised accumulator instead of `start`.
    pub common: Option<CommonAggregate>,
    /// The types of [`Accumulator::state`].
    pub state: Vec<DataType>,
    pub start: Arc<dyn Fn() -> Box<dyn Accumulator> + Send + Sync>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommonAggregate {
    Count,
    Sum,
    Average,
    Min,
    Max,
}

/// The running value of an aggregate for one group. DISTINCT and FILTER are applied before it.
pub trait Accumulator: Send + Sync {
    /// One row's arguments, nulls included.
    fn update(&mut self, row: &[Value]) -> Result<()>;
    /// What crosses the shuffle.
    fn state(&self) -> Vec<Value>;
    fn merge(&mut self, state: &[Value]) -> Result<()>;
    fn finish(&self) -> Result<Value>;
}

/// A function that only has a meaning over a window.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum WindowFunction {
    RowNumber,
    Rank,
    DenseRank,
    PercentRank,
    CumeDist,
    Ntile(usize),
    /// `lead`, or `lag` with a negative offset. The default, if any, is the third argument.
    Shift {
        offset: i64,
        ignore_nulls: bool,
    },
    NthValue {
        n: usize,
        ignore_nulls: bool,
    },
}

/// Takes the arguments and the number of rows. Gives the new columns and, for each of their rows,
/// the input row that it came from, in ascending order.
pub type GeneratorKernel = Arc<dyn Fn(&[Input], usize) -> Result<(Vec<ArrayRef>, UInt32Array)> + Send + Sync>;

/// Its [`Bound::data_type`] is a struct of the columns that it adds.
#[derive(Clone)]
pub struct Generator {
    /// Whether a row that generates nothing is kept, with nulls.
    pub outer: bool,
    pub kernel: GeneratorKernel,
}

impl Definition {
    /// The least and greatest number of arguments.
    pub fn arity(&self) -> std::ops::RangeInclusive<usize> {
        let count = |text: &str| text.split(',').filter(|name| name.contains(char::is_alphanumeric)).count();
        let required = self.parameters.split('[').next().unwrap_or_default();
        count(required)..=if self.parameters.contains("...") { usize::MAX } else { count(self.parameters) }
    }
}
