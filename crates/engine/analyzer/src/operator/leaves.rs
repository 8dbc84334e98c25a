//! Relations that come from the program itself: lists of rows, ranges and table functions.

use super::rows::partition_count;
use crate::Analyzer;
use crate::expression::{Clause, Resolver};
use crate::relation::Relation;
use crate::typed::Typed;
use arrow::array::{ArrayRef, Int64Array, RecordBatch};
use etincelle_columnar::{BATCH_ROWS, Batches, MemorySource, Source, batch, to_array};
use etincelle_functions::operators::wider_type_without_strings;
use etincelle_functions::{Binder, lookup};
use etincelle_plan::setting::LEAF_PARALLELISM;
use etincelle_plan::{DataType, Error, ErrorKind, Expr, Field, Result, Value, quote};
use std::sync::Arc;

impl Relation {
    /// Rows held by the driver, in one partition.
    pub fn of_rows(fields: Vec<Field>, rows: &[Vec<Value>]) -> Result<Self> {
        Self::of_slices(fields, &[rows], true)
    }

    fn of_slices(fields: Vec<Field>, slices: &[&[Vec<Value>]], size_known: bool) -> Result<Self> {
        let to_batch = |rows: &[Vec<Value>]| {
            let column = |(index, field): (usize, &Field)| {
                to_array(&rows.iter().map(|row| row[index].clone()).collect::<Vec<_>>(), &field.data_type)
            };
            batch(fields.iter().enumerate().map(column).collect::<Result<_>>()?, rows.len())
        };
        let partitions = slices.iter().map(|rows| rows.chunks(BATCH_ROWS).map(to_batch).collect());
        let partitions: Vec<Vec<RecordBatch>> = partitions.collect::<Result<_>>()?;
        Ok(Self::scan(Arc::new(MemorySource::of_driver(fields, partitions, size_known))))
    }
}

fn is_constant(value: &Typed) -> bool {
    value.expr.is_deterministic() && !value.expr.has_subquery() && value.expr.columns().is_empty()
}

/// Cuts `rows` into `count` slices whose lengths differ by one unit at most.
fn slices<T>(rows: &[T], count: usize, unit: usize) -> Vec<&[T]> {
    let units = rows.len().div_ceil(unit) as u64;
    let edge = |slice: usize| ((slice as u64 * units / count as u64) as usize * unit).min(rows.len());
    (0..count).map(|slice| &rows[edge(slice)..edge(slice + 1)]).collect()
}

impl Analyzer<'_> {
    pub(crate) fn local(
        &self,
        fields: &[Field],
        rows: &[Vec<serde_json::Value>],
        parallelized: bool,
    ) -> Result<Relation> {
        let decode = |row: &Vec<serde_json::Value>| {
            if row.len() != fields.len() {
                return Err(Error::illegal_argument(format!(
                    "A row has {} values for {} columns.",
                    row.len(),
                    fields.len()
                )));
            }
            row.iter().zip(fields).map(|(value, field)| Value::from_json(value, &field.data_type)).collect()
        };
        self.spread(fields.to_vec(), &rows.iter().map(decode).collect::<Result<Vec<_>>>()?, parallelized)
    }

    fn leaf_parallelism(&self) -> usize {
        self.settings.given(LEAF_PARALLELISM).unwrap_or(self.settings.parallelism)
    }

    fn spread(&self, fields: Vec<Field>, rows: &[Vec<Value>], parallelized: bool) -> Result<Relation> {
        let parallelism = if parallelized { self.settings.parallelism } else { self.leaf_parallelism() };
        let slices = if parallelized {
            // PySpark pickles the list in batches, and the batches are what gets shared out.
            slices(rows, parallelism, (rows.len() / parallelism).clamp(1, 1024))
        } else {
            slices(rows, parallelism.min(rows.len()).max(1), 1)
        };
        Relation::of_slices(fields, &slices, !parallelized)
    }

    pub(crate) fn values(&mut self, rows: &[Vec<Expr>]) -> Result<Relation> {
        let invalid = |subclass: &str, message: String| {
            Error::new(ErrorKind::Parse, &format!("INVALID_INLINE_TABLE.{subclass}"), message)
        };
        let mut resolve =
            |row: &Vec<Expr>| row.iter().map(|value| self.standalone(value)).collect::<Result<Vec<_>>>();
        let rows = rows.iter().map(&mut resolve).collect::<Result<Vec<_>>>()?;
        let name = |(index, value): (usize, &Typed)| {
            Field::new(
                value.own_name().map_or_else(|| format!("col{}", index + 1), str::to_owned),
                DataType::Null,
                false,
            )
        };
        let mut fields: Vec<_> = rows.first().into_iter().flatten().enumerate().map(name).collect();
        for (index, row) in rows.iter().enumerate() {
            if row.len() != fields.len() {
                let message = format!(
                    "Row {} of VALUES has {} values, and the first has {}.",
                    index + 1,
                    row.len(),
                    fields.len()
                );
                return Err(invalid("NUM_COLUMNS_MISMATCH", message));
            }
            for (field, value) in fields.iter_mut().zip(row) {
                let (a, b) = (&field.data_type, value.data_type());
                field.data_type = wider_type_without_strings(a, b, &self.settings).ok_or_else(|| {
                    invalid(
                        "INCOMPATIBLE_TYPES_IN_INLINE_TABLE",
                        format!("{} mixes {} and {}.", quote(&field.name), a.sql(), b.sql()),
                    )
                })?;
                field.nullable |= value.nullable;
            }
        }
        if rows.iter().flatten().any(|value| value.expr.has_subquery()) {
            let condition = "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.SCALAR_SUBQUERY_IN_VALUES";
            return Err(Error::analysis(condition, "VALUES cannot hold a subquery. Write SELECT instead."));
        }
        if let Some(value) = rows.iter().flatten().find(|value| !is_constant(value)) {
            let message = format!("VALUES takes constants, and \"{}\" is not one.", value.text);
            return Err(Error::analysis(
                "INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE",
                message,
            ));
        }
        let evaluate = |row: Vec<Typed>| {
            row.into_iter()
                .zip(&fields)
                .map(|(value, field)| self.cast(value, &field.data_type)?.expr.constant())
                .collect()
        };
        let rows = rows.into_iter().map(evaluate).collect::<Result<Vec<_>>>()?;
        self.spread(fields, &rows, false)
    }

    pub(crate) fn range(
        &self,
        start: i64,
        end: i64,
        step: i64,
        partitions: Option<usize>,
    ) -> Result<Relation> {
        if step == 0 {
            return Err(Error::illegal_argument("The step of a range cannot be 0."));
        }
        let (span, stride) =
            ((i128::from(end) - i128::from(start)) * i128::from(step.signum()), i128::from(step).abs());
        Ok(Relation::scan(Arc::new(Range {
            fields: [Field::new("id", DataType::Long, false)],
            start,
            end,
            step,
            rows: ((span + stride - 1) / stride).max(0) as u64,
            partitions: partition_count(partitions.unwrap_or(self.leaf_parallelism()))?,
        })))
    }

    pub(crate) fn table_function(&mut self, name: &str, args: &[Expr]) -> Result<Relation> {
        let name = name.to_lowercase();
        if let Some(routine) = self.routine(&name) {
            let arguments = Resolver::new(self, &Relation::one_row()?, Clause::Other)
                .routine_arguments(&routine, args)?;
            return self.routine_table(&routine, arguments);
        }
        if lookup(&name).is_some_and(|found| matches!(found.binder, Binder::Generator(_))) {
            return self.lateral_view(
                &Relation::one_row()?,
                &Expr::call(&name, args.to_vec()),
                false,
                &name,
                &[],
            );
        }
        // Python's table functions are kept apart from its others, and give an array of rows.
        let rows = format!("{name}#table");
        if self.catalog.function(&rows, &[]).is_some() {
            let generator = Expr::call("inline", vec![Expr::call(&rows, args.to_vec())]);
            return self.lateral_view(&Relation::one_row()?, &generator, false, &name, &[]);
        }
        if name != "range" {
            let message = format!("Étincelle has no table function named {}.", quote(&name));
            return Err(Error::analysis("UNRESOLVABLE_TABLE_VALUED_FUNCTION", message));
        }
        let number = |arg: &Expr| {
            let value = self.standalone(&arg.clone().cast(DataType::Long))?;
            if !is_constant(&value) {
                return Err(Error::analysis(
                    "NON_FOLDABLE_ARGUMENT",
                    "The arguments of range must be constants.",
                ));
            }
            value.expr.constant()?.as_int().ok_or_else(|| {
                Error::analysis("UNEXPECTED_INPUT_TYPE", "The arguments of range cannot be null.")
            })
        };
        match args.iter().map(number).collect::<Result<Vec<_>>>()?[..] {
            [end] => self.range(0, end, 1, None),
            [start, end] => self.range(start, end, 1, None),
            [start, end, step] => self.range(start, end, step, None),
            [start, end, step, partitions] => {
                self.range(start, end, step, Some(usize::try_from(partitions).unwrap_or(0)))
            }
            _ => Err(Error::analysis(
                "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
                "range takes from one to four arguments.",
            )),
        }
    }
}

struct Range {
    fields: [Field; 1],
    start: i64,
    end: i64,
    step: i64,
    rows: u64,
    partitions: usize,
}

impl Source for Range {
    fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn partitions(&self) -> usize {
        self.partitions
    }

    fn read(&self, partition: usize, columns: &[usize]) -> Result<Batches> {
        let edge =
            |partition: usize| (u128::from(self.rows) * partition as u128 / self.partitions as u128) as u64;
        let (start, step, end, width) = (self.start, self.step, edge(partition + 1), columns.len());
        Ok(Box::new((edge(partition)..end).step_by(BATCH_ROWS).map(move |first| {
            let rows = (end - first).min(BATCH_ROWS as u64);
            let id = |row: u64| start.wrapping_add(((first + row) as i64).wrapping_mul(step));
            let ids = || -> ArrayRef { Arc::new(Int64Array::from_iter_values((0..rows).map(id))) };
            batch(std::iter::repeat_with(ids).take(width).collect(), rows as usize)
        })))
    }

    fn planned_bytes(&self) -> Option<u64> {
        Some(self.rows.saturating_mul(8))
    }

    fn rows(&self) -> u64 {
        self.rows
    }

    fn identity(&self) -> Option<String> {
        Some(self.describe())
    }

    fn describe(&self) -> String {
        format!("Range ({}, {}, step={}, splits={})", self.start, self.end, self.step, self.partitions)
    }
}
