//! `histogram_numeric`: the streaming histogram of Ben-Haim and Tom-Tov (2010).

use super::quantile_summary::MAGNITUDE;
use super::{from_double, items, starting_from, to_double};
use crate::kit::*;
use crate::{Accumulator, Definition};
use etincelle_columnar::JavaRandom;
use etincelle_plan::{DataType, Field, Result, Value};

pub const FUNCTIONS: &[Definition] = &[aggregate(
    &["histogram_numeric"],
    "number, bins",
    "The centres and heights of an approximate histogram with uneven bins.",
    |call| {
        let binding = call.wants(&[MAGNITUDE, INT])?;
        let size = binding.required_constant(1)?.and_then(|bins| bins.as_int()).filter(|bins| *bins >= 2);
        let size =
            size.ok_or_else(|| call.mismatch("VALUE_OUT_OF_RANGE", "there must be at least 2 bins"))?;
        let data_type = binding.arguments[0].clone();
        let bin = vec![Field::new("x", data_type.clone(), true), Field::new("y", DataType::Double, true)];
        let empty =
            Histogram { size: size as usize, data_type, bins: Vec::new(), ties: JavaRandom::new(TIE_SEED) };
        let state = vec![DataType::array(DataType::Double, false); 2];
        binding
            .returns(DataType::array(DataType::Struct(bin), true))
            .nullable(true)
            .finish(starting_from(empty, state))
    },
)];

/// With this seed, ties between equally close bins fall as they do in Spark.
const TIE_SEED: i64 = 31183;

#[derive(Clone)]
struct Histogram {
    size: usize,
    data_type: DataType,
    /// Centres, in order, and heights.
    bins: Vec<(f64, f64)>,
    ties: JavaRandom,
}

impl Histogram {
    /// Joins the two closest bins until there are few enough.
    fn trim(&mut self) {
        while self.bins.len() > self.size {
            let (mut closest, mut least, mut tied) = (0, self.bins[1].0 - self.bins[0].0, 1.0);
            for index in 1..self.bins.len() - 1 {
                let distance = self.bins[index + 1].0 - self.bins[index].0;
                if distance < least {
                    (closest, least, tied) = (index, distance, 1.0);
                } else if distance == least {
                    tied += 1.0;
                    if self.ties.next_double() <= 1.0 / tied {
                        closest = index;
                    }
                }
            }
            let ((x, y), (next_x, next_y)) = (self.bins[closest], self.bins.remove(closest + 1));
            let height = y + next_y;
            self.bins[closest] = (x * (y / height) + next_x / height * next_y, height);
        }
    }
}

impl Accumulator for Histogram {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        let Some(value) = to_double(&row[0], &self.data_type) else { return Ok(()) };
        match self.bins.binary_search_by(|(centre, _)| centre.total_cmp(&value)) {
            Ok(index) => self.bins[index].1 += 1.0,
            Err(index) => self.bins.insert(index, (value, 1.0)),
        }
        self.trim();
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        let (centres, heights) = self.bins.iter().map(|(x, y)| (Value::Float(*x), Value::Float(*y))).unzip();
        vec![Value::Array(centres), Value::Array(heights)]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        let bins = items(&state[0]).iter().zip(items(&state[1]));
        self.bins.extend(bins.filter_map(|(x, y)| x.as_float().zip(y.as_float())));
        self.bins.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.trim();
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        let bin =
            |(x, y): &(f64, f64)| Value::Struct(vec![from_double(*x, &self.data_type), Value::Float(*y)]);
        Ok(if self.bins.is_empty() { Value::Null } else { Value::Array(self.bins.iter().map(bin).collect()) })
    }
}
