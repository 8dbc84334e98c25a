//! The PySpark that fits the same model.

use super::inputs::MISSING_CATEGORY;
use super::{Workflow, input_name};
use etincelle_plan::quote_if_needed;
use etincelle_protocol::ml::{FeatureKind, ParamValues, Task};
use serde_json::Value as Json;
use std::collections::BTreeSet;

impl Workflow {
    pub(super) fn program(&self, algorithm: &str, params: &ParamValues) -> String {
        let (mut columns, mut required) = (Vec::new(), Vec::new());
        for (index, feature) in self.inputs.features.iter().enumerate() {
            let name = text(&input_name(index, feature.kind));
            let (cast, fill) = match feature.kind {
                FeatureKind::Numeric { fill } => (number(&feature.column), fill.map(Json::from)),
                FeatureKind::Categorical => (string(&feature.column), Some(MISSING_CATEGORY.into())),
                FeatureKind::Text => (string(&feature.column), Some("".into())),
            };
            required.extend(fill.is_none().then(|| name.clone()));
            let filled =
                fill.map_or(cast.clone(), |fill| format!("F.coalesce({cast}, F.lit({}))", literal(&fill)));
            columns.push(format!("{filled}.alias({name})"));
        }
        let mut classes = String::new();
        if let Some(label) = &self.inputs.label {
            let name = &label.field.name;
            let value = if self.task == Task::Regression {
                number(name)
            } else {
                let names = self.inputs.class_names(&label.classes);
                classes = format!("classes = {}\n", literal(&names.into()));
                format!("F.nullif(F.array_position(F.lit(classes), {}), F.lit(0)) - 1", string(name))
            };
            columns.push(format!("({value}).alias(\"label\")"));
            required.push(text("label"));
        }

        let module = match self.task {
            Task::Classification => "classification",
            Task::Regression => "regression",
            Task::Clustering => "clustering",
        };
        let stages = self.encoding.stages.iter().map(|(stage, params)| (stage.params().class, params));
        let used = Vec::from_iter(stages.clone().map(|(class, _)| class).collect::<BTreeSet<_>>()).join(", ");
        let calls: String = stages
            .chain([(algorithm, params)])
            .map(|(class, params)| format!("    {},\n", call(class, params)))
            .collect();
        let columns: String = columns.iter().map(|column| format!("        {column},\n")).collect();
        let complete = if required.is_empty() {
            String::new()
        } else {
            format!(".dropna(subset=[{}])", required.join(", "))
        };
        format!(
            "from pyspark.ml import Pipeline\nfrom pyspark.ml.{module} import {algorithm}\nfrom pyspark.ml.feature import {used}\n\
             from pyspark.sql import functions as F\n\n{classes}\n\
             def prepare(rows):\n    return rows.select(\n{columns}    ){complete}\n\n\n\
             stages = [\n{calls}]\nmodel = Pipeline(stages=stages).fit(prepare(train))\npredictions = model.transform(prepare(test))\n"
        )
    }
}

fn number(column: &str) -> String {
    format!("F.nanvl(F.col({}).try_cast(\"double\"), F.lit(None))", text(&quote_if_needed(column)))
}

fn string(column: &str) -> String {
    format!("F.col({}).cast(\"string\")", text(&quote_if_needed(column)))
}

fn call(class: &str, params: &ParamValues) -> String {
    let arguments: Vec<_> = params
        .iter()
        .filter(|(_, value)| !value.is_null())
        .map(|(name, value)| format!("{name}={}", literal(value)))
        .collect();
    format!("{class}({})", arguments.join(", "))
}

/// JSON's escapes are also Python's, so a user's text stays text.
fn text(value: &str) -> String {
    Json::from(value).to_string()
}

fn literal(value: &Json) -> String {
    match value {
        Json::Bool(true) => "True".into(),
        Json::Bool(false) => "False".into(),
        Json::Null => "None".into(),
        Json::Array(items) => format!("[{}]", items.iter().map(literal).collect::<Vec<_>>().join(", ")),
        _ => value.to_string(),
    }
}
