//! Aggregates that remember every value, or every distinct one.

use super::hash_order::{slot_in_map, sort_as_set};
use super::{items, starting_from};
use crate::kit::*;
use crate::{Accumulator, Aggregate, Bound, Call, Definition, Direction};
use etincelle_columnar::{Key, compare};
use etincelle_plan::{DataType, Error, Field, Result, Value};
use indexmap::IndexMap;
use std::cmp::{Ordering, Reverse};

pub const FUNCTIONS: &[Definition] = &[
    aggregate(&["collect_list", "array_agg"], "value", "The values, as an array.", |call| {
        let empty = List { keeps_nulls: keeps_nulls(call), values: Vec::new() };
        collection(call, "collect_list").finish(starting_from(empty, vec![list_of(call.type_of(0))]))
    }),
    aggregate(&["collect_set"], "value", "The distinct values, as an array.", |call| {
        if holds_map(call.type_of(0)) {
            return Err(call.mismatch("UNSUPPORTED_INPUT_TYPE", "maps cannot be compared"));
        }
        collection(call, "collect_set").finish(tally(call, Outcome::Set))
    }),
    aggregate(&["mode"], "[value[, lowest]]", "The most frequent value; on request, the lowest such.", mode),
    aggregate(
        &["listagg", "string_agg"],
        "text[, separator, ...]",
        "Joins the values, in WITHIN GROUP's order.",
        join,
    ),
];

fn keeps_nulls(call: &Call) -> bool {
    call.ignore_nulls == Some(false)
}

fn list_of(element: &DataType) -> DataType {
    DataType::array(element.clone(), true)
}

fn holds_map(data_type: &DataType) -> bool {
    !data_type.is_orderable() && *data_type != DataType::CalendarInterval
}

fn collection<'a>(call: &'a Call, name: &str) -> Binding<'a> {
    let distinct = if call.distinct { "DISTINCT " } else { "" };
    let nulls = if keeps_nulls(call) { " RESPECT NULLS" } else { "" };
    let binding = call.as_given().text(format!("{name}({distinct}{}){nulls}", call.args[0].text));
    binding.returns(DataType::array(call.type_of(0).clone(), keeps_nulls(call))).nullable(false)
}

#[derive(Clone)]
struct List {
    keeps_nulls: bool,
    values: Vec<Value>,
}

impl Accumulator for List {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        if self.keeps_nulls || !row[0].is_null() {
            self.values.push(row[0].clone());
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![Value::Array(self.values.clone())]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        self.values.extend_from_slice(items(&state[0]));
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        Ok(Value::Array(self.values.clone()))
    }
}

fn mode(call: &Call) -> Result<Bound<Aggregate>> {
    let ordered = call.args.is_empty() || !call.within_group.is_empty();
    let descending = ordered.then(|| call.single_ordering()).transpose()?;
    if ordered && call.args.len() > 1 {
        let message = "With WITHIN GROUP, `mode` takes no argument.";
        return Err(Error::analysis("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", message));
    }
    match call.args.get(1) {
        _ if call.distinct => {
            return Err(Error::analysis(
                "INVALID_WITHIN_GROUP_EXPRESSION.DISTINCT_UNSUPPORTED",
                "`mode` does not take DISTINCT.",
            ));
        }
        Some(flag) if flag.constant == Some(Value::Null) => {
            return Err(call.mismatch("UNEXPECTED_NULL", "argument 2 cannot be null"));
        }
        Some(flag) if flag.data_type != DataType::Boolean => {
            return Err(Error::analysis(
                "UNEXPECTED_INPUT_TYPE",
                "Argument 2 of `mode` must be true or false.",
            ));
        }
        _ => {}
    }
    let binding = call.wants(&[ANY, BOOLEAN])?.nullable(true);
    let lowest = binding.required_constant(1)? == Some(true.into());
    let key = &call.args[0].text;
    // Spark's column name shows the opposite direction.
    let (text, outcome) = match descending.or(lowest.then_some(false)) {
        Some(true) => (format!("mode() WITHIN GROUP (ORDER BY {key})"), Outcome::HighestMode),
        Some(false) => (format!("mode() WITHIN GROUP (ORDER BY {key} DESC)"), Outcome::LowestMode),
        None => (format!("mode({key})"), Outcome::AnyMode),
    };
    binding.text(text).finish(tally(call, outcome))
}

#[derive(Clone, Copy)]
enum Outcome {
    Set,
    AnyMode,
    LowestMode,
    HighestMode,
}

fn tally(call: &Call, outcome: Outcome) -> Aggregate {
    let data_type = call.type_of(0).clone();
    let state = vec![list_of(&data_type), list_of(&DataType::Long)];
    starting_from(
        Tally {
            outcome,
            data_type,
            keeps_nulls: keeps_nulls(call),
            counts: IndexMap::default(),
            largest_merged: None,
        },
        state,
    )
}

#[derive(Clone)]
struct Tally {
    outcome: Outcome,
    data_type: DataType,
    keeps_nulls: bool,
    counts: IndexMap<Key, i64, foldhash::fast::FixedState>,
    /// Spark's set does not grow as it merges: it has the size of its largest part.
    largest_merged: Option<usize>,
}

impl Tally {
    fn values(&self) -> Vec<Value> {
        self.counts.keys().map(|key| key.0.clone()).collect()
    }
}

impl Accumulator for Tally {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        if self.keeps_nulls || !row[0].is_null() {
            *self.counts.entry(Key(row[0].clone())).or_default() += 1;
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![
            Value::Array(self.values()),
            Value::Array(self.counts.values().copied().map(Value::Int).collect()),
        ]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        self.largest_merged = self.largest_merged.max(Some(items(&state[0]).len()));
        for (value, count) in items(&state[0]).iter().zip(items(&state[1])) {
            *self.counts.entry(Key(value.clone())).or_default() += count.as_int().unwrap_or(0);
        }
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        let counts = self.counts.iter();
        let slot = |key: &Key| slot_in_map(&key.0, &self.data_type, self.counts.len());
        let mode = match self.outcome {
            Outcome::Set => {
                let mut values = self.values();
                sort_as_set(&mut values, &self.data_type, self.largest_merged.unwrap_or(self.counts.len()));
                return Ok(Value::Array(values));
            }
            Outcome::AnyMode => counts.min_by_key(|(key, count)| (Reverse(**count), slot(key))),
            Outcome::LowestMode => counts.min_by_key(|(key, count)| (Reverse(**count), *key)),
            Outcome::HighestMode => counts.max_by_key(|(key, count)| (**count, *key)),
        };
        Ok(mode.map(|(key, _)| key.0.clone()).into())
    }
}

fn join(call: &Call) -> Result<Bound<Aggregate>> {
    let own = call.args.len() - call.within_group.len();
    let text = if *call.type_of(0) == DataType::Binary { BINARY } else { STRING };
    let binding = match own {
        1 => call.wants(&[text, ANY])?,
        2 => call.wants(&[text, text, ANY])?,
        _ => return Err(call.wrong_count("1 or 2")),
    };
    call.args[own..].iter().try_for_each(|key| call.check_orderable(&key.data_type))?;
    let separator = if own == 2 { binding.required_constant(1)?.unwrap_or_default() } else { Value::Null };
    let texts = call.texts();
    let distinct = if call.distinct { "DISTINCT " } else { "" };
    let mut name =
        format!("{}({distinct}{}, {})", call.name, texts[0], if own == 2 { texts[1] } else { "NULL" });
    if !call.within_group.is_empty() {
        let key = |(text, key): (&&str, &Direction)| {
            let order = if key.descending { "DESC" } else { "ASC" };
            format!("{text} {order} NULLS {}", if key.nulls_first { "FIRST" } else { "LAST" })
        };
        let keys: Vec<_> = texts[own..].iter().zip(call.within_group).map(key).collect();
        name += &format!(" WITHIN GROUP (ORDER BY {})", keys.join(", "));
    }
    let row = binding.arguments.iter().map(|data_type| Field::new("", data_type.clone(), true)).collect();
    let empty = Joined { separator, directions: call.within_group.to_vec(), rows: Vec::new() };
    binding.text(name).nullable(true).finish(starting_from(empty, vec![list_of(&DataType::Struct(row))]))
}

#[derive(Clone)]
struct Joined {
    separator: Value,
    directions: Vec<Direction>,
    /// Structs of all the arguments, of which the keys are the last.
    rows: Vec<Value>,
}

impl Joined {
    fn order(&self, a: &[Value], b: &[Value]) -> Ordering {
        let keys = a.iter().zip(b).skip(a.len() - self.directions.len()).zip(&self.directions);
        let mut orders = keys.map(|((a, b), key)| {
            let reversed = if a.is_null() || b.is_null() { !key.nulls_first } else { key.descending };
            if reversed { compare(b, a) } else { compare(a, b) }
        });
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

fn bytes(value: &Value) -> &[u8] {
    match value {
        Value::Binary(bytes) => bytes,
        _ => value.as_str().unwrap_or_default().as_bytes(),
    }
}

impl Accumulator for Joined {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        if !row[0].is_null() {
            self.rows.push(Value::Struct(row.to_vec()));
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![Value::Array(self.rows.clone())]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        self.rows.extend_from_slice(items(&state[0]));
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        let mut rows: Vec<_> = self.rows.iter().map(items).collect();
        rows.sort_by(|a, b| self.order(a, b));
        let joined = rows.iter().map(|row| bytes(&row[0])).collect::<Vec<_>>().join(bytes(&self.separator));
        Ok(match rows.first().map(|row| &row[0]) {
            None => Value::Null,
            Some(Value::Binary(_)) => Value::Binary(joined),
            Some(_) => String::from_utf8(joined).ok().into(),
        })
    }
}
