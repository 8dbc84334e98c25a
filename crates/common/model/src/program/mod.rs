//! The PySpark that fits and judges the same model.

mod fitting;
mod preparation;
mod python;

use crate::{Mistake, ModelSpec, Recipe};
use etincelle_protocol::ml::{Task, Training};
use std::collections::{BTreeMap, BTreeSet};

/// It leaves `encoder`, `model`, `predictions` and `metrics`, and prints the metrics.
pub fn program(training: &Training, recipe: &Recipe) -> String {
    let parts = [
        imports(training, recipe),
        preparation::tables(training),
        preparation::inputs(training, recipe),
        preparation::encoding(training, recipe),
        fitting::fit(training, recipe),
        fitting::judge(recipe),
        fitting::explain(recipe),
    ];
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join("\n")
}

impl ModelSpec {
    pub fn to_pyspark(&self) -> Result<String, Mistake> {
        let training = self.training()?;
        Ok(program(&training, &Recipe::of(&training)?))
    }

    /// For an exported notebook. A function holds the program, since a model cell leaves the variables
    /// of Python cells alone. A cell that is not filled in yet gives a comment.
    pub fn to_cell_source(&self) -> String {
        match self.to_pyspark() {
            Ok(program) => {
                let indent = |line: &str| if line.is_empty() { "\n".into() } else { format!("    {line}\n") };
                let body: String = program.replace("\n\n\n", "\n\n").lines().map(indent).collect();
                format!("def train_model():\n{body}\n\ntrain_model()\n")
            }
            Err(mistake) => {
                format!(
                    "# This model cell is not ready. {}\n",
                    mistake.to_string().replace(char::is_control, " ")
                )
            }
        }
    }
}

fn imports(training: &Training, recipe: &Recipe) -> String {
    let mut modules: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    let mut add =
        |module: &'static str, class: &'static str| _ = modules.entry(module).or_default().insert(class);
    add(recipe.offer.module(), recipe.offer.name);
    recipe.encoders.iter().flatten().chain(&recipe.assembly).for_each(|call| add("feature", call.class));
    let shown = crate::tuning_metrics(recipe.offer.task, recipe.one_vs_rest);
    for call in shown.iter().filter_map(|name| recipe.evaluator(name)) {
        add("evaluation", call.class);
    }
    if recipe.one_vs_rest {
        add("classification", "OneVsRest");
    }
    if training.tuning.is_some() {
        add("tuning", "ParamGridBuilder");
        if recipe.offer.task != Task::Topics {
            add("tuning", "CrossValidator");
        }
    }
    let line = |(module, classes): (&str, BTreeSet<&str>)| {
        format!("from pyspark.ml.{module} import {}\n", Vec::from_iter(classes).join(", "))
    };
    let lines: String = modules.into_iter().map(line).collect();
    format!("from pyspark.ml import Pipeline\n{lines}from pyspark.sql import functions as F\n")
}
