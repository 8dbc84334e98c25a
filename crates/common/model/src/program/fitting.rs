//! The second half of the program: the fit, its tuning and its figures.

use super::python::{call, lines, list, literal, text};
use crate::metrics::FOR_TWO_CLASSES;
use crate::{HIDDEN_LAYERS, Recipe, is_larger_better, tuning_metrics};
use etincelle_protocol::ml::{Task, Training, Tuning};
use serde_json::Value as Json;

const TOPICS: &str = r#"words = [word for stage in encoder.stages for word in getattr(stage, "vocabulary", [])]
for row in model.describeTopics(10).orderBy("topic").collect():
    print(row.topic, *(words[index] for index in row.termIndices))
"#;

const RECOMMENDATIONS: &str = r#"users, items = (stage.labels for stage in encoder.stages)
for row in model.recommendForAllUsers(5).orderBy("user_index").take(20):
    print(users[row.user_index], [items[best.item_index] for best in row.recommendations])
"#;

pub fn fit(training: &Training, recipe: &Recipe) -> String {
    let mut estimator = recipe.estimator.clone();
    let hidden = estimator.params.remove(HIDDEN_LAYERS);
    let mut source = String::new();
    if hidden.is_some() {
        source += "width = train.first().features.size\n";
    }
    let computed = hidden.map(|hidden| format!("layers={}", layers(&hidden, recipe)));
    source += &format!("estimator = {}\n", call(&estimator, computed));
    let fitted = if recipe.one_vs_rest { "OneVsRest(classifier=estimator)" } else { "estimator" };
    match &training.tuning {
        Some(tuning) => source + &search(tuning, fitted, recipe),
        None => source + &format!("model = {fitted}.fit(train)\n"),
    }
}

fn layers(hidden: &Json, recipe: &Recipe) -> String {
    let outputs = if recipe.one_vs_rest { "2" } else { "len(classes)" };
    let hidden = hidden.as_array().into_iter().flatten().map(literal);
    list(["width".to_owned()].into_iter().chain(hidden).chain([outputs.to_owned()]))
}

fn search(tuning: &Tuning, fitted: &str, recipe: &Recipe) -> String {
    let axis = |(name, values): &(String, Vec<Json>)| {
        let (name, values) = match name.as_str() {
            HIDDEN_LAYERS => ("layers", list(values.iter().map(|hidden| layers(hidden, recipe)))),
            name => (name, list(values.iter().map(literal))),
        };
        format!("    .addGrid(estimator.{name}, {values})\n")
    };
    let axes: String = tuning.grid.iter().map(axis).collect();
    let (folds, metric) = (tuning.folds, recipe.metric);
    let scoring = match recipe.evaluator(metric) {
        Some(evaluator) => format!(
            "evaluator = {}\nsearch = CrossValidator(\n    \
             estimator={fitted}, estimatorParamMaps=grid, evaluator=evaluator, numFolds={folds}, foldCol=\"fold\"\n\
             ).fit(train)\nmodel, scores = search.bestModel, search.avgMetrics\n",
            call(&evaluator, None)
        ),
        None => format!(
            "folds = [(train.filter(train.fold != fold), train.filter(train.fold == fold)) for fold in range({folds})]\n\
             scores = [sum(estimator.fit(rest, params).{metric}(held) for rest, held in folds) / {folds} for params in grid]\n\
             model = estimator.fit(train, grid[scores.index({}(scores))])\n",
            if is_larger_better(metric) { "max" } else { "min" }
        ),
    };
    format!(
        "grid = (\n    ParamGridBuilder()\n{axes}    .build()\n)\n{scoring}\
         for params, score in zip(grid, scores):\n    \
         print({{param.name: value for param, value in params.items()}}, f\"{{score:.4f}}\")\n"
    )
}

pub fn judge(recipe: &Recipe) -> String {
    let figure = |name: &str| match recipe.evaluator(name) {
        Some(evaluator) => format!("{}.evaluate(predictions)", call(&evaluator, None)),
        None => format!("model.{name}(test)"),
    };
    let (binary, general): (Vec<_>, Vec<_>) = tuning_metrics(recipe.offer.task, recipe.one_vs_rest)
        .into_iter()
        .partition(|name| FOR_TWO_CLASSES.contains(name));
    let entries = lines("    ", general.into_iter().map(|name| format!("{}: {}", text(name), figure(name))));
    let mut source = format!("predictions = model.transform(test)\nmetrics = {{\n{entries}}}\n");
    if !binary.is_empty() {
        source += "if len(classes) == 2:\n";
        source.extend(
            binary.into_iter().map(|name| format!("    metrics[{}] = {}\n", text(name), figure(name))),
        );
    }
    source + "for name, value in metrics.items():\n    print(f\"{name}: {value:.4f}\")\n"
}

/// What the model was trained for, where metrics are not that.
pub fn explain(recipe: &Recipe) -> String {
    match recipe.offer.task {
        Task::Topics => TOPICS,
        Task::Recommendation => RECOMMENDATIONS,
        _ => "",
    }
    .into()
}
