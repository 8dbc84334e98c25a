//! ROC and precision-recall curves.

use super::{Judged, f_measure, judged_rows, ratio};
use crate::columns::vectors_to_doubles;
use crate::params::{Param, Params};
use crate::shared::{LABEL_COL, RAW_PREDICTION_COL, WEIGHT_COL};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Result};

const PARAMS: &[Param] = &[
    LABEL_COL,
    RAW_PREDICTION_COL,
    WEIGHT_COL,
    Param::choice("metricName", &["areaUnderROC", "areaUnderPR"], "the metric to compute"),
    Param::integer("numBins", "about how many points a curve keeps, or 0 for all").at_least(0.0).or("1000"),
];

pub const CLASS: Class = Class::measure("BinaryClassificationEvaluator", &[PARAMS], evaluate);

/// The weights of the rows whose score is at least `threshold`.
#[derive(Clone, Copy, Default)]
struct Cut {
    threshold: f64,
    positives: f64,
    negatives: f64,
}

/// From the highest threshold down.
pub struct Curves(Vec<Cut>);

impl Curves {
    pub const DEFAULT_BINS: usize = 1000;

    pub fn new(mut rows: Vec<Judged>, bins: usize) -> Self {
        rows.sort_by(|a, b| b.predicted.total_cmp(&a.predicted));
        let mut cut = Cut::default();
        let cuts = rows.chunk_by(|a, b| a.predicted == b.predicted).map(|tied| {
            for row in tied {
                cut.threshold = row.predicted;
                *if row.label > 0.5 { &mut cut.positives } else { &mut cut.negatives } += row.weight;
            }
            cut
        });
        let cuts: Vec<Cut> = cuts.collect();
        let stride = cuts.len().checked_div(bins).unwrap_or(1).max(1);
        Self(cuts.chunks(stride).filter_map(|group| group.last().copied()).collect())
    }

    /// Scores are numbers, or the second entry of vectors.
    pub fn read(params: &Params, frame: &Frame, column: &str, bins: usize, job: &Job) -> Result<Self> {
        let mut frame = frame.clone();
        let (field, mut slot) = frame
            .typed(column, "vectors or numbers", |kind| kind.is_numeric() || *kind == DataType::Vector)?;
        if field.data_type == DataType::Vector {
            let name = field.name.clone();
            slot = frame.compute(&[slot], DataType::Double, move |arrays| {
                vectors_to_doubles(&arrays[0], &name, Some(2), &|scores| scores.get(1))
            });
        }
        Ok(Self::new(judged_rows(params, &frame, &(field, slot), job)?, bins))
    }

    fn total(&self) -> Cut {
        self.0.last().copied().unwrap_or_default()
    }

    fn recall(&self, cut: &Cut) -> f64 {
        ratio(cut.positives, self.total().positives)
    }

    fn precision(cut: &Cut) -> f64 {
        if cut.positives + cut.negatives == 0.0 {
            1.0
        } else {
            cut.positives / (cut.positives + cut.negatives)
        }
    }

    pub fn roc(&self) -> Vec<(f64, f64)> {
        let points =
            self.0.iter().map(|cut| (ratio(cut.negatives, self.total().negatives), self.recall(cut)));
        [(0.0, 0.0)].into_iter().chain(points).chain([(1.0, 1.0)]).collect()
    }

    fn precision_by_recall(&self) -> Vec<(f64, f64)> {
        let start = self.0.first().map(|cut| (0.0, Self::precision(cut)));
        start.into_iter().chain(self.0.iter().map(|cut| (self.recall(cut), Self::precision(cut)))).collect()
    }

    pub fn area_under_roc(&self) -> f64 {
        area(&self.roc())
    }

    pub fn area_under_pr(&self) -> f64 {
        area(&self.precision_by_recall())
    }

    pub fn summary(&self) -> Vec<(&'static str, Answer)> {
        let by_threshold = |name, value: &dyn Fn(&Cut) -> f64| {
            Answer::curve("threshold", name, self.0.iter().map(|cut| (cut.threshold, value(cut))).collect())
        };
        vec![
            ("areaUnderROC", self.area_under_roc().into()),
            ("roc", Answer::curve("FPR", "TPR", self.roc())),
            ("pr", Answer::curve("recall", "precision", self.precision_by_recall())),
            ("precisionByThreshold", by_threshold("precision", &Self::precision)),
            ("recallByThreshold", by_threshold("recall", &|cut| self.recall(cut))),
            (
                "fMeasureByThreshold",
                by_threshold("F-Measure", &|cut| f_measure(Self::precision(cut), self.recall(cut), 1.0)),
            ),
        ]
    }
}

fn area(points: &[(f64, f64)]) -> f64 {
    points.windows(2).map(|pair| (pair[1].0 - pair[0].0) * (pair[1].1 + pair[0].1) / 2.0).sum()
}

fn evaluate(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let curves =
        Curves::read(params, frame, params.text("rawPredictionCol")?, params.count("numBins")?, job)?;
    Ok(if params.text("metricName")? == "areaUnderROC" {
        curves.area_under_roc()
    } else {
        curves.area_under_pr()
    }
    .into())
}
