//! The first half of the program: from tables to a column of vectors.

use super::python::{call, lines, literal, text};
use crate::{Call, MISSING_CATEGORY, Recipe, input_name};
use etincelle_plan::{Plan, quote_if_needed};
use etincelle_protocol::ml::{FeatureKind, Holdout, Task, Training};

const NUMBER: &str = r#"
def number(name):
    # NaN, infinity and text that is no number all count as missing.
    value = F.col(name).try_cast("double")
    return F.when(F.abs(value) < float("inf"), value)

"#;

const CLASSES: &str = r#"names = train.select("label").distinct().orderBy("label").select(F.col("label").cast("string"))
classes = [row[0] for row in names.collect()]
class_number = F.array_position(F.lit(classes), F.col("label").cast("string")) - 1.0
train, test = train.withColumn("label", class_number), test.withColumn("label", class_number)
"#;

const CONTRASTS: &str = r#"
def all_but_first(name):
    # The most frequent value is the reference that the others are measured against.
    return list(range(1, train.select(name).distinct().count())) or [0]


"#;

/// Empty where a plan is not a table.
pub fn tables(training: &Training) -> String {
    let source = || {
        let rows = table(&training.plan)?;
        Some(match &training.holdout {
            Holdout::None => format!("train = test = {rows}\n"),
            Holdout::Plan(test) => format!("train, test = {rows}, {}\n", table(test)?),
            Holdout::Split { train, seed } => {
                let [train, test] = [*train, 1.0 - train].map(|share| (share * 1e12).round() / 1e12);
                format!("train, test = {rows}.randomSplit([{train:?}, {test:?}], seed={seed})\n")
            }
        })
    };
    source().unwrap_or_default()
}

fn table(plan: &Plan) -> Option<String> {
    let Plan::Table { name, .. } = plan else { return None };
    let parts: Vec<_> = name.iter().map(|part| quote_if_needed(part)).collect();
    Some(format!("spark.table({})", text(&parts.join("."))))
}

pub fn inputs(training: &Training, recipe: &Recipe) -> String {
    let name = |column: &str| text(&quote_if_needed(column));
    let number = |column: &str| format!("number({})", name(column));
    let string = |column: &str| format!("F.col({}).cast(\"string\")", name(column));
    let (mut columns, mut reads_numbers) = (Vec::new(), false);
    for (index, feature) in training.features.iter().enumerate() {
        reads_numbers |= matches!(feature.kind, FeatureKind::Numeric { .. });
        let (value, fill) = match feature.kind {
            FeatureKind::Numeric { fill } => {
                (number(&feature.column), fill.map(|fill| literal(&fill.into())))
            }
            FeatureKind::Categorical => (string(&feature.column), Some(text(MISSING_CATEGORY))),
            FeatureKind::Text => (string(&feature.column), Some(text(""))),
            FeatureKind::User | FeatureKind::Item => (string(&feature.column), None),
        };
        let filled = fill.map_or(value.clone(), |fill| format!("F.coalesce({value}, F.lit({fill}))"));
        columns.push(format!("{filled}.alias({})", text(&input_name(index, feature.kind))));
    }
    let classifies = recipe.offer.task == Task::Classification;
    if let Some(label) = training.label.as_ref().filter(|_| recipe.offer.has_label()) {
        reads_numbers |= !classifies;
        let value = if classifies { format!("F.col({})", name(label)) } else { number(label) };
        columns.push(format!("{value}.alias(\"label\")"));
    }
    if let Some(tuning) = &training.tuning {
        columns.push(format!("(F.rand({}) * {}).cast(\"int\").alias(\"fold\")", tuning.seed, tuning.folds));
    }
    format!(
        "{}\ndef prepare(rows):\n    return rows.select(\n{}    ).dropna()\n\n\n\
         train, test = prepare(train), prepare(test)\n{}",
        if reads_numbers { NUMBER } else { "" },
        lines("        ", columns),
        if classifies { CLASSES } else { "" },
    )
}

pub fn encoding(training: &Training, recipe: &Recipe) -> String {
    let mut stages = Vec::new();
    for (index, calls) in recipe.encoders.iter().enumerate() {
        let input = text(&input_name(index, training.features[index].kind));
        let computed = |stage: &Call| match stage.class {
            "VectorSlicer" => Some(format!("indices=all_but_first({input})")),
            "StopWordsRemover" => {
                let language = text(training.stop_words.as_deref()?);
                Some(format!("stopWords=StopWordsRemover.loadDefaultStopWords({language})"))
            }
            _ => None,
        };
        stages.extend(calls.iter().map(|stage| call(stage, computed(stage))));
    }
    stages.extend(recipe.assembly.iter().map(|stage| call(stage, None)));
    let slices = recipe.encoders.iter().flatten().any(|stage| stage.class == "VectorSlicer");
    format!(
        "{}stages = [\n{}]\nencoder = Pipeline(stages=stages).fit(train)\n\
         train, test = encoder.transform(train), encoder.transform(test)\n",
        if slices { CONTRASTS } else { "" },
        lines("    ", stages),
    )
}
