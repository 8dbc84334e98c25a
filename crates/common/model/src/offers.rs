//! The estimators that a model cell offers, and what sets each apart.

use etincelle_protocol::ml::Task::{self, *};
use serde_json::{Value as Json, json};

/// Stands for a perceptron's `layers`, whose first and last sizes follow from the data.
pub const HIDDEN_LAYERS: &str = "hiddenLayers";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offer {
    /// Spark's class.
    pub name: &'static str,
    pub task: Task,
    pub most_classes: usize,
    /// Whether it draws at random, and so takes a `seed`.
    pub is_seeded: bool,
    /// Whether features of unlike scales mislead it.
    pub needs_scaling: bool,
    /// The parameters that matter most. The first is the usual one to tune.
    pub main_params: &'static [&'static str],
}

const fn offer(name: &'static str, task: Task, main_params: &'static [&'static str]) -> Offer {
    Offer { name, task, most_classes: 200, is_seeded: false, needs_scaling: false, main_params }
}

pub const OFFERS: &[Offer] = &[
    offer("LogisticRegression", Classification, &["regParam", "elasticNetParam", "maxIter"]),
    offer("NaiveBayes", Classification, &["smoothing", "modelType"]),
    offer("LinearSVC", Classification, &["regParam", "maxIter"]).up_to(2),
    offer("DecisionTreeClassifier", Classification, &["maxDepth", "minInstancesPerNode"]).seeded().up_to(100),
    offer("RandomForestClassifier", Classification, &["maxDepth", "numTrees"]).seeded().up_to(100),
    offer("GBTClassifier", Classification, &["maxDepth", "maxIter", "stepSize"]).seeded().up_to(2),
    offer("MultilayerPerceptronClassifier", Classification, &[HIDDEN_LAYERS, "maxIter"]).seeded().scaled(),
    offer("FMClassifier", Classification, &["stepSize", "factorSize", "maxIter"]).seeded().scaled().up_to(2),
    offer("LinearRegression", Regression, &["regParam", "elasticNetParam"]),
    offer("GeneralizedLinearRegression", Regression, &["regParam", "family", "link"]),
    offer("DecisionTreeRegressor", Regression, &["maxDepth", "minInstancesPerNode"]).seeded(),
    offer("RandomForestRegressor", Regression, &["maxDepth", "numTrees"]).seeded(),
    offer("GBTRegressor", Regression, &["maxDepth", "maxIter", "stepSize"]).seeded(),
    offer("IsotonicRegression", Regression, &["isotonic"]),
    offer("FMRegressor", Regression, &["stepSize", "factorSize", "maxIter"]).seeded().scaled(),
    offer("KMeans", Clustering, &["k", "maxIter"]).seeded().scaled(),
    offer("BisectingKMeans", Clustering, &["k", "maxIter"]).seeded().scaled(),
    offer("GaussianMixture", Clustering, &["k", "maxIter"]).seeded().scaled(),
    offer("LDA", Topics, &["k", "maxIter", "subsamplingRate"]).seeded(),
    offer("ALS", Recommendation, &["regParam", "rank", "maxIter", "implicitPrefs"]).seeded(),
];

impl Offer {
    const fn seeded(self) -> Self {
        Self { is_seeded: true, ..self }
    }

    const fn scaled(self) -> Self {
        Self { needs_scaling: true, ..self }
    }

    const fn up_to(self, most_classes: usize) -> Self {
        Self { most_classes, ..self }
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        OFFERS.iter().find(|offer| offer.name == name)
    }

    pub fn has_label(&self) -> bool {
        !matches!(self.task, Clustering | Topics)
    }

    /// The module of `pyspark.ml` that holds it.
    pub fn module(&self) -> &'static str {
        match self.task {
            Classification => "classification",
            Regression => "regression",
            Clustering | Topics => "clustering",
            Recommendation => "recommendation",
        }
    }

    /// What a cell always sets. PySpark's own default seed changes from one process to the next.
    pub fn preset(&self, param: &str) -> Option<Json> {
        match param {
            "seed" if self.is_seeded => Some(json!(42)),
            HIDDEN_LAYERS if self.main_params.contains(&HIDDEN_LAYERS) => Some(json!([10])),
            _ => None,
        }
    }
}
