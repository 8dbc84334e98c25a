//! Weighted statistics of each entry of MLlib's vectors, behind its `Summarizer`.

use super::{doubles, items, starting_from};
use crate::kit::*;
use crate::{Accumulator, Aggregate, Bound, Call, Definition};
use etincelle_plan::{DataType, Error, Field, Result, Value};

const METRICS: &[&str] =
    &["mean", "sum", "variance", "std", "count", "numNonZeros", "max", "min", "normL2", "normL1"];
/// A state for more entries would not fit in the browser's memory.
const MOST_ENTRIES: i64 = 1 << 20;

pub const FUNCTIONS: &[Definition] = &[aggregate(
    &["aggregate_metrics"],
    "vector, weight, metrics",
    "A struct of statistics of each entry of the vectors. The metrics are named in one text, with spaces between.",
    bind,
)];

fn bind(call: &Call) -> Result<Bound<Aggregate>> {
    if *call.type_of(0) != DataType::Vector {
        return Err(call.wrong_type(0, "a vector"));
    }
    let binding = call.casts(vec![DataType::Vector, DataType::Double, DataType::String]);
    let names = binding.required_constant(2)?.unwrap_or_default();
    let known = |name: &str| {
        METRICS.iter().copied().find(|metric| *metric == name).ok_or_else(|| {
            Error::illegal_argument(format!(
                "There is no metric {name}. The metrics are: {}.",
                METRICS.join(", ")
            ))
        })
    };
    let metrics =
        names.as_str().unwrap_or_default().split_whitespace().map(known).collect::<Result<Vec<_>>>()?;
    let field = |&name: &&str| {
        Field::new(name, if name == "count" { DataType::Long } else { DataType::Vector }, false)
    };
    let result = DataType::Struct(metrics.iter().map(field).collect());
    let text = format!("aggregate_metrics({}, {})", call.args[0].text, call.args[1].text);
    let state = vec![DataType::array(DataType::Double, true); 2];
    binding
        .text(text)
        .returns(result)
        .nullable(false)
        .finish(starting_from(Summary { metrics, ..Summary::default() }, state))
}

/// Of the values that are not zero: their number, weight and mean, the weighted sums of their squared
/// distances to it, of their squares and of their sizes, the least and the greatest.
type Entry = [f64; 8];

const NOTHING: Entry = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, f64::INFINITY, f64::NEG_INFINITY];

#[derive(Clone, Default)]
struct Summary {
    metrics: Vec<&'static str>,
    count: f64,
    weight: f64,
    squared_weight: f64,
    entries: Vec<Entry>,
}

fn join(entry: &mut Entry, other: Entry) {
    let [count, weight, mean, spread, squares, sizes, min, max] = *entry;
    let (distance, total) = (other[2] - mean, weight + other[1]);
    *entry = [
        count + other[0],
        total,
        mean + distance * other[1] / total,
        spread + other[3] + distance * distance * weight * other[1] / total,
        squares + other[4],
        sizes + other[5],
        min.min(other[6]),
        max.max(other[7]),
    ];
}

impl Summary {
    fn admit(&mut self, size: usize, [count, weight, squared_weight]: [f64; 3]) -> Result<()> {
        if self.count == 0.0 {
            self.entries = vec![NOTHING; size];
        } else if size != self.entries.len() {
            let sizes = format!("{} and {size}", self.entries.len());
            return Err(Error::illegal_argument(format!(
                "Vectors of sizes {sizes} cannot be summarised together."
            )));
        }
        self.count += count;
        self.weight += weight;
        self.squared_weight += squared_weight;
        Ok(())
    }

    fn figure(&self, metric: &str, &[count, weight, mean, spread, squares, sizes, min, max]: &Entry) -> f64 {
        let degrees = self.weight - self.squared_weight / self.weight;
        let zeros = mean * mean * weight * (self.weight - weight) / self.weight;
        let variance = if degrees > 0.0 { ((spread + zeros) / degrees).abs() } else { 0.0 };
        match metric {
            "mean" => mean * (weight / self.weight),
            "sum" => mean * weight,
            "variance" => variance,
            "std" => variance.sqrt(),
            "numNonZeros" => count,
            "max" if count < self.count => max.max(0.0),
            "max" => max,
            "min" if count < self.count => min.min(0.0),
            "min" => min,
            "normL2" => squares.sqrt(),
            _ => sizes,
        }
    }
}

impl Accumulator for Summary {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        let ([_, size, indices, values], Some(weight @ 0.0..)) = (items(&row[0]), row[1].as_float()) else {
            return Err(Error::illegal_argument(
                "A summary of vectors takes no null, and no negative weight.",
            ));
        };
        let (size, indices) = (size.as_int().unwrap_or(items(values).len() as i64), indices.as_slice());
        if !(0..=MOST_ENTRIES).contains(&size) {
            return Err(Error::unsupported(format!(
                "a summary of vectors of more than {MOST_ENTRIES} entries"
            )));
        }
        if weight == 0.0 {
            return Ok(());
        }
        self.admit(size as usize, [1.0, weight, weight * weight])?;
        for (at, value) in
            items(values).iter().filter_map(Value::as_float).enumerate().filter(|(_, value)| *value != 0.0)
        {
            let index = indices.map_or(Some(at as i64), |indices| indices.get(at)?.as_int());
            let entry = index.and_then(|index| self.entries.get_mut(index as usize));
            let entry = entry.ok_or_else(|| Error::illegal_argument("A vector is malformed."))?;
            let mean = entry[2] + weight * (value - entry[2]) / (entry[1] + weight);
            let spread = entry[3] + weight * (value - mean) * (value - entry[2]);
            join(
                entry,
                [1.0, weight, value, 0.0, weight * value * value, weight * value.abs(), value, value],
            );
            // Welford's form rounds as Spark does.
            (entry[2], entry[3]) = (mean, spread);
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        let list = |values: &[f64]| Value::Array(values.iter().copied().map(Value::Float).collect());
        vec![list(&[self.count, self.weight, self.squared_weight]), list(self.entries.as_flattened())]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        let (totals, entries) = (doubles::<3>(items(&state[0])), items(&state[1]).chunks(NOTHING.len()));
        if totals[0] > 0.0 {
            self.admit(entries.len(), totals)?;
            for (entry, other) in self.entries.iter_mut().zip(entries.map(doubles)) {
                match (entry[0], other) {
                    (0.0, other) => *entry = other,
                    (_, other) => join(entry, other),
                }
            }
        }
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        let metric = |&metric: &&str| match metric {
            "count" => Ok(Value::Int(self.count as i64)),
            _ if self.count == 0.0 => Err(Error::illegal_argument("There are no vectors to summarise.")),
            _ => {
                let values = self.entries.iter().map(|entry| self.figure(metric, entry).into()).collect();
                Ok(Value::Struct(vec![Value::Int(1), Value::Null, Value::Null, Value::Array(values)]))
            }
        };
        self.metrics.iter().map(metric).collect::<Result<_>>().map(Value::Struct)
    }
}
