//! Metrics of ranked lists against the items that are relevant.

use super::judged_lists;
use crate::params::{Param, Params};
use crate::shared::{LABEL_COL, PREDICTION_COL};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::collections::BTreeSet;

const METRICS: &[&str] =
    &["meanAveragePrecision", "meanAveragePrecisionAtK", "precisionAtK", "ndcgAtK", "recallAtK"];

const PARAMS: &[Param] = &[
    LABEL_COL,
    PREDICTION_COL,
    Param::choice("metricName", METRICS, "the metric to compute"),
    Param::integer("k", "how much of each ranking a metric at k looks at").at_least(1.0).or("10"),
];

pub const CLASS: Class = Class::measure("RankingEvaluator", &[PARAMS], evaluate);

fn evaluate(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let (rows, metric) = (judged_lists(params, frame, job)?, params.text("metricName")?);
    let depth = if metric.ends_with("AtK") { params.count("k")? } else { usize::MAX };
    let score = |(ranking, relevant): &(Vec<f64>, Vec<f64>)| {
        let relevant: BTreeSet<_> = relevant.iter().map(|item| item.to_bits()).collect();
        let hits = (0..ranking.len().min(depth)).filter(|&rank| relevant.contains(&ranking[rank].to_bits()));
        let (reachable, gain) = (relevant.len().min(depth), |rank: usize| 1.0 / (rank as f64 + 2.0).ln());
        match metric {
            _ if relevant.is_empty() => 0.0,
            "precisionAtK" => hits.count() as f64 / depth as f64,
            "recallAtK" => hits.count() as f64 / relevant.len() as f64,
            "ndcgAtK" => hits.map(gain).sum::<f64>() / (0..reachable).map(gain).sum::<f64>(),
            _ => {
                hits.zip(1..).map(|(rank, found)| f64::from(found) / (rank + 1) as f64).sum::<f64>()
                    / reachable as f64
            }
        }
    };
    Ok((rows.iter().map(score).fold(0.0, |sum, score| sum + score) / rows.len() as f64).into())
}
