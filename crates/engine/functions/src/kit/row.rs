//! Runs a function row by row, lending it the arguments.

use crate::Input;
use arrow::array::{
    Array, ArrayRef, AsArray, BooleanArray, Float64Array, Int64Array, StringArray, StringBuilder,
};
use arrow::buffer::NullBuffer;
use arrow::datatypes::{DataType as ArrowType, *};
use etincelle_columnar::{arrow_type, to_array, value_at};
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;

/// The arguments of one row. A null, or an argument of another type, reads as zero or empty.
pub struct Row<'a> {
    columns: &'a [Column<'a>],
    index: usize,
}

struct Column<'a> {
    array: &'a dyn Array,
    cells: Cells<'a>,
    nulls: Option<NullBuffer>,
    /// 0 for a constant, so that every row reads its one element.
    stride: usize,
}

enum Cells<'a> {
    Strings(&'a StringArray),
    Ints(&'a [i32]),
    Longs(&'a [i64]),
    Doubles(&'a [f64]),
    Decimals(&'a [i128]),
    Other,
}

impl<'a> Column<'a> {
    fn new(input: &'a Input) -> Result<Self> {
        let array = input.array()?.as_ref();
        let cells = match array.data_type() {
            ArrowType::Utf8 => Cells::Strings(array.as_string()),
            ArrowType::Int32 => Cells::Ints(array.as_primitive::<Int32Type>().values()),
            ArrowType::Date32 => Cells::Ints(array.as_primitive::<Date32Type>().values()),
            ArrowType::Int64 => Cells::Longs(array.as_primitive::<Int64Type>().values()),
            ArrowType::Timestamp(..) => {
                Cells::Longs(array.as_primitive::<TimestampMicrosecondType>().values())
            }
            ArrowType::Float64 => Cells::Doubles(array.as_primitive::<Float64Type>().values()),
            ArrowType::Decimal128(..) => Cells::Decimals(array.as_primitive::<Decimal128Type>().values()),
            _ => Cells::Other,
        };
        let nulls = array.logical_nulls().filter(|nulls| nulls.null_count() > 0);
        Ok(Self { array, cells, nulls, stride: matches!(input, Input::Column(_)).into() })
    }

    fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row * self.stride))
    }
}

impl<'a> Row<'a> {
    /// How many arguments there are.
    pub fn count(&self) -> usize {
        self.columns.len()
    }

    /// Also true of an argument that was not given.
    pub fn is_null(&self, argument: usize) -> bool {
        self.cell(argument).is_none()
    }

    fn cell(&self, argument: usize) -> Option<(&'a Column<'a>, usize)> {
        let column = self.columns.get(argument).filter(|column| !column.is_null(self.index))?;
        Some((column, self.index * column.stride))
    }

    pub fn value(&self, argument: usize) -> Value {
        self.cell(argument).map_or(Value::Null, |(column, at)| value_at(column.array, at))
    }

    pub fn values(&self) -> Vec<Value> {
        (0..self.count()).map(|argument| self.value(argument)).collect()
    }

    pub fn str(&self, argument: usize) -> &'a str {
        self.str_or(argument, "")
    }

    pub fn str_or(&self, argument: usize, default: &'a str) -> &'a str {
        match self.cell(argument) {
            Some((Column { cells: Cells::Strings(strings), .. }, at)) => strings.value(at),
            _ => default,
        }
    }

    /// Of a binary value or a string.
    pub fn bytes(&self, argument: usize) -> &'a [u8] {
        let binary =
            self.cell(argument).and_then(|(column, at)| Some(column.array.as_binary_opt::<i32>()?.value(at)));
        binary.unwrap_or_else(|| self.str(argument).as_bytes())
    }

    /// Of any integer, date, timestamp, or year-month or day-time interval.
    pub fn int(&self, argument: usize) -> i64 {
        self.int_or(argument, 0)
    }

    pub fn int_or(&self, argument: usize, default: i64) -> i64 {
        match self.cell(argument) {
            Some((Column { cells: Cells::Ints(ints), .. }, at)) => ints[at].into(),
            Some((Column { cells: Cells::Longs(longs), .. }, at)) => longs[at],
            _ => self.value(argument).as_int().unwrap_or(default),
        }
    }

    /// Of a double or a float.
    pub fn double(&self, argument: usize) -> f64 {
        match self.cell(argument) {
            Some((Column { cells: Cells::Doubles(doubles), .. }, at)) => doubles[at],
            _ => self.value(argument).as_float().unwrap_or(0.0),
        }
    }

    /// Unscaled.
    pub fn decimal(&self, argument: usize) -> i128 {
        match self.cell(argument) {
            Some((Column { cells: Cells::Decimals(decimals), .. }, at)) => decimals[at],
            _ => 0,
        }
    }

    pub fn bool_or(&self, argument: usize, default: bool) -> bool {
        self.value(argument).as_bool().unwrap_or(default)
    }

    /// The elements of an array, or the fields of a struct.
    pub fn list(&self, argument: usize) -> Vec<Value> {
        match self.value(argument) {
            Value::Array(values) | Value::Struct(values) => values,
            _ => Vec::new(),
        }
    }

    /// The entries of a map.
    pub fn pairs(&self, argument: usize) -> Vec<(Value, Value)> {
        if let Value::Map(pairs) = self.value(argument) { pairs } else { Vec::new() }
    }
}

type Function<T> = Box<dyn Fn(&Row) -> Result<T> + Send + Sync>;
type Writer = Box<dyn Fn(&Row, &mut String) -> Result<bool> + Send + Sync>;

/// Boxed, so that the loops below are compiled once for all functions.
pub(super) enum Each {
    Value(Function<Value>),
    String(Writer),
    Int(Function<Option<i64>>),
    Double(Function<Option<f64>>),
    Boolean(Function<Option<bool>>),
}

impl Each {
    pub fn run(
        &self,
        inputs: &[Input],
        rows: usize,
        data_type: &DataType,
        sees_nulls: bool,
    ) -> Result<ArrayRef> {
        let columns = &inputs.iter().map(Column::new).collect::<Result<Vec<_>>>()?;
        let gates: Vec<_> = columns.iter().filter(|column| !sees_nulls && column.nulls.is_some()).collect();
        let all = (0..rows)
            .map(|index| gates.iter().all(|gate| !gate.is_null(index)).then_some(Row { columns, index }));
        let natural: ArrayRef = match self {
            Self::Value(each) => return to_array(&collect(all, each)?, data_type),
            Self::String(each) => return strings(all, each),
            Self::Boolean(each) => Arc::new(BooleanArray::from(collect(all, each)?)),
            Self::Double(each) => Arc::new(Float64Array::from(collect(all, each)?)),
            Self::Int(each) => {
                let longs = Int64Array::from(collect(all, each)?);
                match arrow_type(data_type).primitive_width() {
                    Some(1) => Arc::new(longs.unary::<_, Int8Type>(|value| value as i8)),
                    Some(2) => Arc::new(longs.unary::<_, Int16Type>(|value| value as i16)),
                    Some(4) => Arc::new(longs.unary::<_, Int32Type>(|value| value as i32)),
                    _ => Arc::new(longs),
                }
            }
        };
        arrow::compute::cast(&natural, &arrow_type(data_type)).map_err(Error::internal)
    }
}

fn collect<'a, T: Default>(
    rows: impl ExactSizeIterator<Item = Option<Row<'a>>>,
    each: &Function<T>,
) -> Result<Vec<T>> {
    let mut results = Vec::with_capacity(rows.len());
    for row in rows {
        results.push(match row {
            Some(row) => each(&row)?,
            None => T::default(),
        });
    }
    Ok(results)
}

fn strings<'a>(rows: impl ExactSizeIterator<Item = Option<Row<'a>>>, each: &Writer) -> Result<ArrayRef> {
    let mut builder = StringBuilder::with_capacity(rows.len(), rows.len() * 8);
    let mut text = String::new();
    for row in rows {
        text.clear();
        let present = row.map_or(Ok(false), |row| each(&row, &mut text))?;
        if builder.values_slice().len().saturating_add(text.len()) > 1 << 30 {
            return Err(Error::unsupported("more than 1 GB of text in one column of a batch"));
        }
        builder.append_option(present.then_some(&text));
    }
    Ok(Arc::new(builder.finish()))
}
