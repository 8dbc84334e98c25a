//! Builds a [`Bound`] function, with Spark's usual name and nullability unless told otherwise.

use super::{Row, Want, row};
use crate::{Bound, Call, Input, Scalar};
use arrow::array::ArrayRef;
use etincelle_columnar::{CastMode, cast, cast_may_give_null, to_array, value_at};
use etincelle_plan::{DataType, Result, Value};
use std::sync::Arc;

type Shortcut = Box<dyn Fn(&[Input], usize) -> Option<ArrayRef> + Send + Sync>;

pub struct Binding<'a> {
    call: &'a Call<'a>,
    /// The type that each argument is cast to.
    pub arguments: Vec<DataType>,
    data_type: Option<DataType>,
    nullable: Option<bool>,
    text: Option<String>,
    sees_nulls: bool,
    shortcut: Option<Shortcut>,
}

impl<'a> Call<'a> {
    /// Casts each argument implicitly to what is wanted. The last entry stands for all further ones.
    pub(crate) fn wants(&'a self, wanted: &[Want]) -> Result<Binding<'a>> {
        self.check(wanted, &|want, found| want.implicit(found, self.settings.ansi))
    }

    /// As [`Call::wants`], for the functions that cast nothing but an untyped NULL.
    pub(crate) fn requires(&'a self, wanted: &[Want]) -> Result<Binding<'a>> {
        self.check(wanted, &|want, found| want.exact(found))
    }

    /// Casts the arguments to these types, unchecked.
    pub(crate) fn casts(&'a self, arguments: Vec<DataType>) -> Binding<'a> {
        Binding {
            call: self,
            arguments,
            data_type: None,
            nullable: None,
            text: None,
            sees_nulls: false,
            shortcut: None,
        }
    }

    /// Leaves the arguments as they are.
    pub(crate) fn as_given(&'a self) -> Binding<'a> {
        self.casts(self.args.iter().map(|arg| arg.data_type.clone()).collect())
    }

    fn check(
        &'a self,
        wanted: &[Want],
        coerce: &dyn Fn(&Want, &DataType) -> Option<DataType>,
    ) -> Result<Binding<'a>> {
        let types = self.args.iter().enumerate().map(|(index, arg)| {
            let want = wanted.get(index).or(wanted.last()).unwrap_or(&super::ANY);
            coerce(want, &arg.data_type).ok_or_else(|| self.wrong_type(index, &want.describe()))
        });
        Ok(self.casts(types.collect::<Result<_>>()?))
    }
}

impl Binding<'_> {
    /// Without it, the result is of the kernel's own type, or else of the first argument's.
    pub fn returns(mut self, data_type: DataType) -> Self {
        self.data_type = Some(data_type);
        self
    }

    /// Without it, the result is nullable if any argument is.
    pub fn nullable(mut self, nullable: bool) -> Self {
        self.nullable = Some(nullable);
        self
    }

    /// The whole column name. Without it, `name(arguments)` under the name that was written.
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.text = Some(text.into());
        self
    }

    /// The column name shows this function name, whichever was written.
    pub fn named(self, name: &str) -> Self {
        self.named_with_defaults(name, 0, &[])
    }

    /// The column name shows the optional arguments left out; the first of them has index `first`.
    pub fn defaults(self, first: usize, texts: &[&str]) -> Self {
        let name = self.call.name;
        self.named_with_defaults(name, first, texts)
    }

    pub fn named_with_defaults(self, name: &str, first: usize, defaults: &[&str]) -> Self {
        let mut texts = self.call.texts();
        texts.extend(defaults.iter().skip(texts.len().saturating_sub(first)));
        let distinct = if self.call.distinct { "DISTINCT " } else { "" };
        let text = format!("{name}({distinct}{})", texts.join(", "));
        self.text(text)
    }

    /// The kernel is called for rows with a null argument too, instead of giving null.
    pub fn sees_nulls(mut self) -> Self {
        self.sees_nulls = true;
        self
    }

    /// A kernel over whole arrays that is tried before the function of each row. It may give up.
    pub fn shortcut(mut self, kernel: impl Fn(&[Input], usize) -> Option<ArrayRef> + Shared) -> Self {
        self.shortcut = Some(Box::new(kernel));
        self
    }

    /// Nullable as usual if the function fails on bad values, and always if it gives null for them.
    pub fn null_unless(self, fails: bool) -> Self {
        if fails { self } else { self.nullable(true) }
    }

    /// Whether an argument is nullable once it is cast.
    pub fn is_nullable(&self, index: usize) -> bool {
        let arg = &self.call.args[index];
        arg.nullable || cast_may_give_null(&arg.data_type, &self.arguments[index], CastMode::Legacy)
    }

    /// An argument's value once it is cast, if it was given and is the same for every row.
    pub fn constant(&self, index: usize) -> Result<Option<Value>> {
        let Some((arg, value)) =
            self.call.args.get(index).and_then(|arg| Some((arg, arg.constant.as_ref()?)))
        else {
            return Ok(None);
        };
        let array = to_array(std::slice::from_ref(value), &arg.data_type)?;
        let mode = CastMode::from_ansi(self.call.settings.ansi);
        Ok(Some(value_at(
            &cast(&array, &arg.data_type, &self.arguments[index], mode, &self.call.zone()?)?,
            0,
        )))
    }

    /// As [`Binding::constant`], for an argument that has to be one. None if it was not given.
    pub fn required_constant(&self, index: usize) -> Result<Option<Value>> {
        match (self.constant(index)?, self.call.args.get(index)) {
            (None, Some(arg)) => {
                let reason = format!("argument {} must be a constant, but is {}", index + 1, arg.text);
                Err(self.call.mismatch("NON_FOLDABLE_INPUT", reason))
            }
            (value, _) => Ok(value),
        }
    }

    /// Ends with any implementation: an aggregate, a generator, one of the evaluator's own.
    pub fn finish<T>(self, implementation: T) -> Result<Bound<T>> {
        let Bound { arguments, data_type, nullable, text, .. } = self.settle();
        Ok(Bound { arguments, data_type, nullable, text, implementation })
    }

    fn settle(self) -> Bound<()> {
        let name = self.call.name;
        let binding = if self.text.is_some() { self } else { self.named(name) };
        Bound {
            data_type: binding.result_type(),
            nullable: binding
                .nullable
                .unwrap_or_else(|| (0..binding.arguments.len()).any(|at| binding.is_nullable(at))),
            text: binding.text.unwrap_or_default(),
            arguments: binding.arguments,
            implementation: (),
        }
    }

    fn result_type(&self) -> DataType {
        self.data_type.as_ref().or(self.arguments.first()).cloned().unwrap_or(DataType::Null)
    }

    /// Ends with a kernel over whole arrays, which deals with nulls itself.
    pub fn kernel(
        self,
        kernel: impl Fn(&[Input], usize) -> Result<ArrayRef> + Shared,
    ) -> Result<Bound<Scalar>> {
        self.finish(Scalar::Pure(Arc::new(kernel)))
    }

    /// Ends with one value for the whole query.
    pub fn value(self, value: Value) -> Result<Bound<Scalar>> {
        let array = to_array(&[value], &self.result_type())?;
        self.kernel(move |_, rows| Input::Constant(array.clone()).column(rows))
    }

    /// Ends with a function of each row, of any type. The endings below are quicker.
    pub fn rows(self, each: impl Fn(&Row) -> Result<Value> + Shared) -> Result<Bound<Scalar>> {
        self.row_wise(None, row::Each::Value(Box::new(each)))
    }

    /// The function appends to an empty string, and answers false for null.
    pub fn strings(self, each: impl Fn(&Row, &mut String) -> Result<bool> + Shared) -> Result<Bound<Scalar>> {
        self.row_wise(Some(DataType::String), row::Each::String(Box::new(each)))
    }

    /// INT unless told: also for other integers, dates, timestamps and intervals. Results wrap to fit.
    pub fn ints(self, each: impl Fn(&Row) -> Result<Option<i64>> + Shared) -> Result<Bound<Scalar>> {
        self.row_wise(Some(DataType::Integer), row::Each::Int(Box::new(each)))
    }

    /// DOUBLE unless told FLOAT.
    pub fn doubles(self, each: impl Fn(&Row) -> Result<Option<f64>> + Shared) -> Result<Bound<Scalar>> {
        self.row_wise(Some(DataType::Double), row::Each::Double(Box::new(each)))
    }

    pub fn booleans(self, each: impl Fn(&Row) -> Result<Option<bool>> + Shared) -> Result<Bound<Scalar>> {
        self.row_wise(Some(DataType::Boolean), row::Each::Boolean(Box::new(each)))
    }

    fn row_wise(mut self, usual_type: Option<DataType>, each: row::Each) -> Result<Bound<Scalar>> {
        self.data_type = self.data_type.or(usual_type);
        let (data_type, sees_nulls) = (self.result_type(), self.sees_nulls);
        let shortcut = self.shortcut.take();
        self.kernel(move |inputs, rows| match shortcut.as_ref().and_then(|kernel| kernel(inputs, rows)) {
            Some(result) => Ok(result),
            None => each.run(inputs, rows, &data_type, sees_nulls),
        })
    }
}

/// What a closure must be for executors to share it.
pub trait Shared: Send + Sync + 'static {}

impl<T: Send + Sync + 'static> Shared for T {}
