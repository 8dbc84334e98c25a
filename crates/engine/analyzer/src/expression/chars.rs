//! CHAR(n) and VARCHAR(n). Such a column is a string whose metadata holds its length.

use crate::Analyzer;
use crate::relation::Relation;
use crate::typed::{Naming, Typed};
use arrow::array::{ArrayRef, AsArray, StringArray};
use etincelle_functions::{Input, Scalar};
use etincelle_logical::Expr;
use etincelle_plan::setting::CHARS_AS_STRINGS;
use etincelle_plan::{DataType, Error, Metadata, Result, SIZED_TYPE};
use std::sync::Arc;

/// Spark's formats set no limit, and each value is padded in memory.
const MAX_PADDING: usize = 1 << 16;

/// Whether it is padded, and its length.
fn size(metadata: &Metadata) -> Option<(bool, usize)> {
    let (kind, length) = metadata.get(SIZED_TYPE)?.as_str()?.strip_suffix(')')?.split_once('(')?;
    Some((kind == "char", length.parse().ok()?))
}

fn char_length(value: &Typed) -> Option<usize> {
    let is_column = matches!(value.naming, Naming::Column(_) | Naming::Alias(_))
        && *value.data_type() == DataType::String;
    size(&value.metadata).filter(|(is_padded, _)| *is_padded && is_column).map(|(_, length)| length)
}

fn mapped(
    name: &str,
    value: Typed,
    length: usize,
    change: impl Fn(&str) -> Result<String> + Send + Sync + 'static,
) -> Typed {
    let kernel = move |inputs: &[Input], rows: usize| -> Result<ArrayRef> {
        let texts = inputs[0].column(rows)?;
        let changed = texts.as_string::<i32>().iter().map(|text| text.map(&change).transpose());
        Ok(Arc::new(changed.collect::<Result<StringArray>>()?))
    };
    let args = vec![value.expr.clone(), Expr::Literal((length as i64).into(), DataType::Long)];
    Typed {
        expr: Expr::special(name, Scalar::Pure(Arc::new(kernel)), DataType::String, args).folded(),
        ..value
    }
}

fn padded(value: Typed, length: usize) -> Typed {
    mapped("pad_char", value, length, move |text| match length.saturating_sub(text.chars().count()) {
        lacking @ ..=MAX_PADDING => Ok(text.to_owned() + &" ".repeat(lacking)),
        _ => Err(Error::unsupported(format!("CHAR({length})"))),
    })
}

impl Analyzer<'_> {
    /// A value as a column with this metadata holds it. Only spaces may be cut off.
    pub(crate) fn fitted(&self, value: Typed, column: &Metadata) -> Typed {
        let Some((is_padded, length)) = size(column).filter(|_| !self.settings.of(CHARS_AS_STRINGS)) else {
            return value;
        };
        let value = mapped("check_length", value, length, move |text| {
            let (kept, excess) =
                text.split_at(text.char_indices().nth(length).map_or(text.len(), |(at, _)| at));
            match excess.trim_start_matches(' ') {
                "" => Ok(kept.to_owned()),
                _ => Err(Error::runtime(
                    "EXCEED_LIMIT_LENGTH",
                    format!("'{text}' is longer than the {length} characters that its column takes."),
                )),
            }
        });
        if is_padded { padded(value, length) } else { value }
    }

    /// A CHAR column is compared with constants and with other such columns as if all had one length.
    pub(super) fn padded_alike(&self, name: &str, args: Vec<Typed>) -> Vec<Typed> {
        let compares = matches!(name, "=" | "==" | "!=" | "<>" | "<" | "<=" | ">" | ">=" | "<=>" | "in");
        if !compares
            || args.iter().all(|arg| char_length(arg).is_none())
            || self.settings.of(CHARS_AS_STRINGS)
        {
            return args;
        }
        let length = |arg: &Typed| match arg.expr.as_literal() {
            Some(value) if *arg.data_type() == DataType::String => {
                Some(value.as_str().map_or(0, |text| text.chars().count()))
            }
            _ => char_length(arg),
        };
        let longest = args
            .iter()
            .filter(|arg| *arg.data_type() != DataType::Null)
            .try_fold(0, |most, arg| Some(most.max(length(arg)?)));
        let pad = |arg: Typed| match longest {
            Some(longest) if length(&arg).is_some_and(|own| own < longest) => padded(arg, longest),
            _ => arg,
        };
        args.into_iter().map(pad).collect()
    }
}

impl Relation {
    /// For files that were not written through their table.
    pub fn with_padded_chars(self) -> Self {
        let values = self.typed();
        if values.iter().all(|value| char_length(value).is_none()) {
            return self;
        }
        let pad = |value: Typed| match char_length(&value) {
            Some(length) => padded(value, length),
            None => value,
        };
        self.project(values.into_iter().map(pad).collect())
    }
}
