//! Measuring how well a trained workflow does on some rows.

use super::Workflow;
use super::inputs::Complete;
use super::predictor::Predictor;
use super::projection::{MOST_POINTS, on_main_axes};
use crate::evaluation::{Confusions, Curves, Judged, Residuals, judged_rows, silhouette};
use crate::instances::Instances;
use crate::{Answer, Frame, Stage};
use etincelle_cluster::Job;
use etincelle_plan::{Result, Value};
use etincelle_protocol::ml::{Confusion, Evaluation, ParamValues, Task};

const MOST_CONFUSED_CLASSES: usize = 400;

type Metrics = Vec<(&'static str, f64)>;

impl Workflow {
    pub fn evaluate(&self, frame: &Frame, job: &Job) -> Result<Evaluation> {
        let Complete { mut frame, counts, classes } = self.inputs.complete(frame, job)?;
        let mut evaluation = Evaluation { rows: counts, ..Evaluation::default() };
        if evaluation.rows.used == 0 {
            return Ok(evaluation);
        }
        self.encoding.transform(&mut frame)?;
        self.predictor.transform_known(&mut frame)?;
        let metrics = match self.task() {
            Task::Classification => {
                self.judge_classes(&frame, self.inputs.class_names(&classes), &mut evaluation, job)
            }
            Task::Regression | Task::Recommendation => judge_values(&frame, &mut evaluation, job),
            Task::Clustering => self.judge_clusters(&frame, &mut evaluation, job),
            Task::Topics => {
                evaluation.points = on_main_axes(&clustered(&frame, "topicDistribution", job)?);
                likelihoods(&self.predictor, &frame, job)
            }
        };
        let metrics = metrics.map_err(|error| self.encoding.blame(error))?;
        evaluation.metrics = metrics
            .into_iter()
            .filter(|(_, value)| value.is_finite())
            .map(|(name, value)| (name.into(), value))
            .collect();
        Ok(evaluation)
    }

    fn judge_classes(
        &self,
        frame: &Frame,
        labels: Vec<String>,
        evaluation: &mut Evaluation,
        job: &Job,
    ) -> Result<Metrics> {
        let rows = predictions(frame, job)?;
        let confusions = Confusions::new(&rows);
        let mut metrics = ["accuracy", "f1", "weightedPrecision", "weightedRecall"]
            .map(|name| (name, confusions.overall(name, 1.0)))
            .to_vec();
        if labels.len() == 2 && !self.recipe.one_vs_rest && rows.iter().any(|row| row.label != rows[0].label)
        {
            let params = self.predictor.first().params();
            let scores = params.optional("probabilityCol").unwrap_or("rawPrediction");
            let curves = Curves::read(params, frame, scores, Curves::DEFAULT_BINS, job)?;
            metrics
                .extend([("areaUnderROC", curves.area_under_roc()), ("areaUnderPR", curves.area_under_pr())]);
            evaluation.roc = curves.roc();
        }
        if labels.len() <= MOST_CONFUSED_CLASSES {
            let mut counts = vec![vec![0; labels.len()]; labels.len()];
            rows.iter().for_each(|row| counts[row.label as usize][row.predicted as usize] += 1);
            evaluation.confusion = Some(Confusion { labels, counts });
        }
        Ok(metrics)
    }

    fn judge_clusters(&self, frame: &Frame, evaluation: &mut Evaluation, job: &Job) -> Result<Metrics> {
        let instances = clustered(frame, "features", job)?;
        evaluation.points = on_main_axes(&instances);
        let value = silhouette(&instances, self.recipe.is_cosine(), job)?;
        Ok(value.map(|value| ("silhouette", value)).into_iter().collect())
    }
}

/// The vectors of a column, each labelled with its row's prediction.
pub fn clustered(frame: &Frame, column: &str, job: &Job) -> Result<Instances> {
    let reader = Stage::new("ClusteringEvaluator", &[("featuresCol".into(), column.into())].into(), None)?;
    Instances::labelled_by(Some("prediction"), reader.params(), frame, job)
}

/// LDA's own figures.
pub fn likelihoods(predictor: &Predictor, frame: &Frame, job: &Job) -> Result<Metrics> {
    let Answer::Record(figures) = predictor.first().measure(frame, job)? else { return Ok(Vec::new()) };
    let figure = |&name: &&'static str| match figures.iter().find(|(own, _)| *own == name)? {
        (_, Answer::Plain(Value::Float(value))) => Some((name, *value)),
        _ => None,
    };
    Ok(etincelle_model::metrics(Task::Topics).iter().filter_map(figure).collect())
}

fn predictions(frame: &Frame, job: &Job) -> Result<Vec<Judged>> {
    let reader = Stage::new("RegressionEvaluator", &ParamValues::new(), None)?;
    judged_rows(reader.params(), frame, &frame.numbers("prediction")?, job)
}

fn judge_values(frame: &Frame, evaluation: &mut Evaluation, job: &Job) -> Result<Metrics> {
    let sizes =
        frame.scan(job, "count predictions", &[frame.column("label")?.1], &|chunk| Ok(chunk[0].len()))?;
    let known: usize = sizes.into_iter().sum();
    (evaluation.rows.used, evaluation.rows.unknown) = (known, evaluation.rows.used - known);
    if known == 0 {
        return Ok(Vec::new());
    }
    let rows = predictions(frame, job)?;
    let spaced = rows
        .iter()
        .step_by(rows.len().div_ceil(MOST_POINTS))
        .map(|row| (row.predicted, row.label - row.predicted));
    evaluation.residuals = spaced.filter(|(_, residual)| residual.is_finite()).collect();
    let errors = Residuals::new(&rows, false);
    Ok(["rmse", "mae", "r2"].map(|name| (name, errors.metric(name))).to_vec())
}
