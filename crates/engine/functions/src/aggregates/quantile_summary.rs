//! Approximate percentiles, from the summary of Greenwald and Khanna (2001).

use super::percentiles::{FRACTIONS, Fractions};
use super::{from_double, items, starting_from, to_double};
use crate::kit::*;
use crate::{Accumulator, Definition};
use etincelle_plan::{DataType, Result, Value};

pub const FUNCTIONS: &[Definition] = &[aggregate(
    &["percentile_approx", "approx_percentile"],
    "number, fraction[, accuracy]",
    "Values whose rank is within 1/accuracy of the fractions.",
    |call| {
        let binding = call.wants(&[MAGNITUDE, FRACTIONS, INTEGRAL])?.defaults(2, &["10000"]);
        let accuracy =
            binding.required_constant(2)?.map_or(10_000, |accuracy| accuracy.as_int().unwrap_or(0));
        if !(1..=i32::MAX.into()).contains(&accuracy) {
            return Err(call.mismatch("VALUE_OUT_OF_RANGE", "the accuracy must be from 1 to 2147483647"));
        }
        let (fractions, data_type) = (Fractions::read(call, &binding, 1)?, binding.arguments[0].clone());
        let result = fractions.result_type(data_type.clone());
        let summary =
            Summary { error: 1.0 / accuracy as f64, count: 0, samples: Vec::new(), pending: Vec::new() };
        let state =
            [DataType::Double, DataType::Long, DataType::Long].map(|element| DataType::array(element, false));
        binding
            .returns(result)
            .nullable(true)
            .finish(starting_from(Approximate { fractions, data_type, summary }, state.into()))
    },
)];

/// Whatever can be placed on a line.
pub const MAGNITUDE: Want = Want::OneOf(&[NUMERIC, DATE, TIMESTAMP, TIMESTAMP_NTZ, YEAR_MONTH, DAY_TIME]);

/// Which values a summary keeps depends on these two sizes, so they are Spark's.
const MAX_PENDING: usize = 50_000;
const MAX_UNCOMPRESSED: usize = 10_000;

#[derive(Clone, Copy)]
struct Sample {
    value: f64,
    /// Its least possible rank, less that of the sample before it.
    gap: i64,
    /// Its greatest possible rank, less its least.
    slack: i64,
}

#[derive(Clone)]
struct Summary {
    error: f64,
    /// Of the values in `samples`.
    count: i64,
    samples: Vec<Sample>,
    pending: Vec<f64>,
}

impl Summary {
    fn tolerance(&self, count: i64) -> f64 {
        2.0 * self.error * count as f64
    }

    fn insert_pending(&mut self) {
        let mut pending = std::mem::take(&mut self.pending);
        pending.sort_unstable_by(f64::total_cmp);
        let mut old = std::mem::take(&mut self.samples).into_iter().peekable();
        for (index, &value) in pending.iter().enumerate() {
            self.samples.extend(std::iter::from_fn(|| old.next_if(|sample| sample.value <= value)));
            self.count += 1;
            let at_an_end = self.samples.is_empty() || old.peek().is_none() && index + 1 == pending.len();
            let slack = if at_an_end { 0 } else { self.tolerance(self.count) as i64 };
            self.samples.push(Sample { value, gap: 1, slack });
        }
        self.samples.extend(old);
    }

    /// Folds each sample into the next while the ranks stay within tolerance. The least is kept.
    fn compress(&mut self) {
        let tolerance = self.tolerance(self.count);
        let mut kept: Vec<Sample> = Vec::new();
        for (index, sample) in self.samples.iter().enumerate().rev() {
            match kept.last_mut() {
                Some(next) if index > 0 && ((sample.gap + next.gap + next.slack) as f64) < tolerance => {
                    next.gap += sample.gap;
                }
                _ => kept.push(*sample),
            }
        }
        kept.reverse();
        self.samples = kept;
    }

    fn settle(&mut self) {
        if !self.pending.is_empty() {
            self.insert_pending();
            self.compress();
        }
    }

    fn merge(&mut self, other: Vec<Sample>) {
        self.settle();
        let other_count: i64 = other.iter().map(|sample| sample.gap).sum();
        if self.count == 0 {
            (self.samples, self.count) = (other, other_count);
            return;
        }
        if other_count == 0 {
            return;
        }
        let sides = [std::mem::take(&mut self.samples), other];
        let extra_slack = [self.tolerance(other_count) as i64, self.tolerance(self.count) as i64];
        let mut next = [0, 0];
        while let (Some(own), Some(other)) = (sides[0].get(next[0]), sides[1].get(next[1])) {
            let (side, sample) = if own.value < other.value { (0, own) } else { (1, other) };
            let slack = sample.slack + if next[1 - side] > 0 { extra_slack[side] } else { 0 };
            self.samples.push(Sample { slack, ..*sample });
            next[side] += 1;
        }
        self.samples.extend(sides[0][next[0]..].iter().chain(&sides[1][next[1]..]));
        self.count += other_count;
        self.compress();
    }

    fn quantile(&self, fraction: f64) -> Option<f64> {
        if fraction <= self.error {
            return self.samples.first().map(|sample| sample.value);
        }
        let margin = self.samples.iter().map(|sample| sample.gap + sample.slack).max()? / 2;
        let rank = (fraction * self.count as f64).ceil() as i64;
        let mut least = 0;
        let close = self.samples.iter().find(|sample| {
            least += sample.gap;
            least + sample.slack - margin <= rank && rank <= least + margin
        });
        close.filter(|_| fraction < 1.0 - self.error).or(self.samples.last()).map(|sample| sample.value)
    }
}

#[derive(Clone)]
struct Approximate {
    fractions: Fractions,
    data_type: DataType,
    summary: Summary,
}

impl Approximate {
    fn settled(&self) -> Summary {
        let mut summary = self.summary.clone();
        summary.settle();
        summary
    }
}

impl Accumulator for Approximate {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        let summary = &mut self.summary;
        summary.pending.extend(to_double(&row[0], &self.data_type));
        if summary.pending.len() >= MAX_PENDING {
            summary.insert_pending();
            if summary.samples.len() >= MAX_UNCOMPRESSED {
                summary.compress();
            }
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        let samples = self.settled().samples;
        let column = |part: fn(&Sample) -> Value| Value::Array(samples.iter().map(part).collect());
        vec![
            column(|sample| sample.value.into()),
            column(|sample| sample.gap.into()),
            column(|sample| sample.slack.into()),
        ]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        let rows = items(&state[0]).iter().zip(items(&state[1])).zip(items(&state[2]));
        let samples = rows.filter_map(|((value, gap), slack)| {
            Some(Sample { value: value.as_float()?, gap: gap.as_int()?, slack: slack.as_int()? })
        });
        self.summary.merge(samples.collect());
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        let summary = self.settled();
        if summary.count == 0 {
            return Ok(Value::Null);
        }
        Ok(self.fractions.answer(|fraction| {
            summary.quantile(fraction).map(|value| from_double(value, &self.data_type)).into()
        }))
    }
}
