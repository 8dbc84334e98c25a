//! The figures that each kind of model is judged by, under Spark's names.

use etincelle_protocol::ml::Task;

pub(crate) const FOR_TWO_CLASSES: [&str; 2] = ["areaUnderROC", "areaUnderPR"];

/// The main one comes first.
pub fn metrics(task: Task) -> &'static [&'static str] {
    match task {
        Task::Classification => {
            &["accuracy", "f1", "weightedPrecision", "weightedRecall", "areaUnderROC", "areaUnderPR"]
        }
        Task::Regression | Task::Recommendation => &["rmse", "mae", "r2"],
        Task::Clustering => &["silhouette"],
        Task::Topics => &["logPerplexity", "logLikelihood"],
    }
}

/// Those that a training can be tuned for. One-vs-rest gives no single score to rank rows by.
pub fn tuning_metrics(task: Task, one_vs_rest: bool) -> Vec<&'static str> {
    metrics(task).iter().copied().filter(|name| !(one_vs_rest && FOR_TWO_CLASSES.contains(name))).collect()
}

pub fn is_larger_better(metric: &str) -> bool {
    !matches!(metric, "rmse" | "mae" | "logPerplexity")
}
