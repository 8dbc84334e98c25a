//! The runs of this visit, from all model cells, for comparing.

use super::Models;
use etincelle_model::ModelSpec;
use etincelle_protocol::ml::{ParamValues, Trained};
use leptos::prelude::*;
use std::sync::Arc;

const MOST_RUNS: usize = 100;

#[derive(Clone)]
pub struct PastRun {
    /// Counts from 1.
    pub number: usize,
    pub spec: Arc<ModelSpec>,
    /// Those that were set, and those that tuning chose.
    pub params: ParamValues,
    pub metrics: Vec<(String, f64)>,
    pub milliseconds: f64,
}

impl Models {
    /// Gives the number of the run.
    pub(super) fn remember(self, spec: Arc<ModelSpec>, trained: &Trained, milliseconds: f64) -> usize {
        let mut runs = self.runs.write();
        let number = runs.last().map_or(1, |last| last.number + 1);
        let mut params = spec.params.clone();
        params.extend(trained.trials.first().map(|best| best.params.clone()).unwrap_or_default());
        if runs.len() == MOST_RUNS {
            runs.remove(0);
        }
        runs.push(PastRun {
            number,
            spec,
            params,
            metrics: trained.evaluation.metrics.clone(),
            milliseconds,
        });
        number
    }

    /// Those that answer the same question about the same table, newest first.
    pub fn runs_like(self, spec: &ModelSpec) -> Vec<PastRun> {
        let question = |spec: &ModelSpec| {
            let offer = spec.offer().ok()?;
            Some((spec.table.clone(), offer.task, offer.has_label().then(|| spec.label.clone())))
        };
        self.runs.read().iter().rev().filter(|run| question(&run.spec) == question(spec)).cloned().collect()
    }
}
