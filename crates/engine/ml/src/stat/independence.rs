//! Tests of whether each feature is independent of the label.

use super::Moments;
use super::distributions::{as_complement, chi_squared_tail, fisher_tail};
use crate::instances::Instances;
use crate::linalg::{VectorRef, check_room};
use crate::params::{Param, Params};
use crate::shared::{FEATURES_COL, LABEL_COL};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Error, Result, Value};
use std::collections::BTreeMap;

const MOST_CATEGORIES: usize = 10_000;
const FLATTEN: Param = Param::flag("flatten", false, "whether to give one row for each feature");

pub const CLASS: Class = Class::measure("ChiSquareTest", &[&[FEATURES_COL, LABEL_COL, FLATTEN]], tabulate);

pub struct Outcome {
    pub statistic: f64,
    pub degrees: usize,
    pub p_value: f64,
}

/// The distinct labels in order, and the number of rows that have each.
struct Groups {
    labels: Vec<f64>,
    sizes: Vec<f64>,
}

impl Groups {
    fn of(instances: &Instances) -> Result<Self> {
        let mut all: Vec<f64> = instances.iter().map(|row| row.label).collect();
        all.sort_by(f64::total_cmp);
        let (labels, sizes): (Vec<_>, _) =
            all.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as f64)).unzip();
        if labels.len() > MOST_CATEGORIES {
            return Err(instances
                .bad_label(format!("has more than {MOST_CATEGORIES} values, too many for categories")));
        }
        Ok(Self { labels, sizes })
    }

    fn index(&self, label: f64) -> usize {
        self.labels.partition_point(|other| *other < label)
    }
}

/// Pearson's test, for categorical features and label.
pub fn chi_squared(instances: &Instances, job: &Job) -> Result<Vec<Outcome>> {
    let groups = Groups::of(instances)?;
    let parts = instances.pass(job, "count pairs", &|part| {
        let mut counts = BTreeMap::<(usize, u64, usize), f64>::new();
        for row in part.iter() {
            let group = groups.index(row.label);
            row.features.nonzeros().for_each(|(index, value)| {
                *counts.entry((index, value.to_bits(), group)).or_default() += 1.0
            });
        }
        Ok(counts)
    })?;
    let test = |feature: usize| {
        let (mut table, mut zeros) = (BTreeMap::new(), groups.sizes.clone());
        for (&(_, value, group), count) in
            parts.iter().flat_map(|part| part.range((feature, 0, 0)..(feature + 1, 0, 0)))
        {
            table.entry(value).or_insert_with(|| vec![0.0; zeros.len()])[group] += count;
            zeros[group] -= count;
            if table.len() > MOST_CATEGORIES {
                return Err(Error::illegal_argument(format!(
                    "Feature {feature} has more than {MOST_CATEGORIES} values, too many for categories."
                )));
            }
        }
        let lines: Vec<_> = table
            .into_values()
            .chain(zeros.iter().any(|&count| count > 0.0).then(|| zeros.clone()))
            .collect();
        let line_statistic = |line: &Vec<f64>| -> f64 {
            let share = line.iter().sum::<f64>() / instances.rows as f64;
            line.iter()
                .zip(&groups.sizes)
                .map(|(seen, size)| (seen - share * size).powi(2) / (share * size))
                .sum()
        };
        let degrees = (lines.len() - 1) * (groups.sizes.len() - 1);
        let statistic = if degrees == 0 { 0.0 } else { lines.iter().map(line_statistic).sum() };
        Ok(Outcome {
            statistic,
            degrees,
            p_value: as_complement(chi_squared_tail(statistic, degrees as f64)),
        })
    };
    (0..instances.features).map(test).collect()
}

/// One-way analysis of variance, for continuous features and a categorical label.
pub fn anova(instances: &Instances, job: &Job) -> Result<Vec<Outcome>> {
    let (groups, size) = (Groups::of(instances)?, instances.features);
    check_room(groups.sizes.len(), size, "a table of means")?;
    let sums = instances.sum(job, "sum by label", groups.sizes.len() * size, &|part, sums| {
        part.iter().for_each(|row| row.features.add_to(&mut sums[groups.index(row.label) * size..], 1.0));
    })?;
    let moments = Moments::of(instances, job)?;
    let (between, within) = (groups.sizes.len() - 1, instances.rows - groups.sizes.len());
    let test = |(feature, (mean, variance)): (usize, (f64, f64))| {
        let squares = groups
            .sizes
            .iter()
            .enumerate()
            .map(|(group, rows)| rows * (sums[group * size + feature] / rows - mean).powi(2));
        let explained: f64 = squares.sum();
        let rest = (variance * (instances.rows - 1) as f64 - explained).max(0.0);
        f_test(explained / between as f64 / (rest / within as f64), between, within)
    };
    Ok(moments.means().into_iter().zip(moments.variances()).enumerate().map(test).collect())
}

/// The F test of a straight line, for continuous features and label.
pub fn linear_fit(instances: &Instances, job: &Job) -> Result<Vec<Outcome>> {
    let labels = Moments::of_labels(instances);
    let (mean, variance) = (labels.means()[0], labels.variances()[0]);
    let products = instances.sum(job, "sum products", instances.features, &|part, sums| {
        part.iter().for_each(|row| row.features.add_to(sums, row.label - mean));
    })?;
    let within = instances.rows.saturating_sub(2);
    let test = |(product, own): (f64, f64)| {
        let explained = ((product / (instances.rows - 1) as f64).powi(2) / (own * variance)).clamp(0.0, 1.0);
        f_test(explained / (1.0 - explained) * within as f64, 1, within)
    };
    Ok(products.into_iter().zip(Moments::of(instances, job)?.variances()).map(test).collect())
}

fn f_test(statistic: f64, between: usize, within: usize) -> Outcome {
    Outcome {
        statistic,
        degrees: between + within,
        p_value: as_complement(fisher_tail(statistic, between as f64, within as f64)),
    }
}

fn tabulate(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    use DataType::{Double, Integer, Vector};
    let outcomes = chi_squared(&Instances::read(params, frame, job)?, job)?;
    let degrees = |outcome: &Outcome| Value::Int(outcome.degrees as i64);
    if params.flag("flatten")? {
        let columns = [
            ("featureIndex", Integer, false),
            ("pValue", Double, false),
            ("degreesOfFreedom", Integer, false),
            ("statistic", Double, false),
        ];
        let rows = outcomes.iter().zip(0..).map(|(outcome, index)| {
            vec![Value::Int(index), outcome.p_value.into(), degrees(outcome), outcome.statistic.into()]
        });
        return Ok(Answer::table(&columns, rows.collect()));
    }
    let vector = |read: fn(&Outcome) -> f64| {
        VectorRef::dense(&outcomes.iter().map(read).collect::<Vec<_>>()).to_value()
    };
    let row = vec![
        vector(|outcome| outcome.p_value),
        Value::Array(outcomes.iter().map(degrees).collect()),
        vector(|outcome| outcome.statistic),
    ];
    let columns = [
        ("pValues", Vector, true),
        ("degreesOfFreedom", DataType::array(Integer, false), true),
        ("statistics", Vector, true),
    ];
    Ok(Answer::table(&columns, vec![row]))
}
