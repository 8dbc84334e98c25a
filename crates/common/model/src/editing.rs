//! Changes to a spec that carry others with them.

use crate::{FeatureSpec, HIDDEN_LAYERS, ModelSpec, Offer, Role, TuningSpec};
use etincelle_plan::Field;
use etincelle_protocol::ml::{ParamDefinition, ParamKind, Task};
use serde_json::{Value as Json, json};

impl ModelSpec {
    /// A parameter of the same name can mean something else under another algorithm, so they all go.
    pub fn switch_algorithm(&mut self, offer: &Offer, language: &str) {
        self.algorithm = offer.name.into();
        (self.tuning, self.one_vs_rest, self.standardize) = (None, false, offer.needs_scaling);
        self.params.clear();
        if offer.task == Task::Topics {
            // Spark's defaults are for millions of documents, and learn next to nothing from a few thousand.
            let brisk = [("k", json!(5)), ("subsamplingRate", json!(0.5)), ("learningOffset", json!(4))];
            self.params.extend(brisk.map(|(name, value)| (name.into(), value)));
            self.stop_words.get_or_insert_with(|| language.into());
        }
    }

    /// Keeps the columns that the other table has too.
    pub fn switch_table(&mut self, table: String, fields: &[Field]) {
        let exists = |name: &String| fields.iter().any(|field| field.name == *name);
        self.table = table;
        self.features.retain(|feature| exists(&feature.column));
        for column in [&mut self.label, &mut self.user, &mut self.item] {
            if !exists(column) {
                column.clear();
            }
        }
    }

    /// Reads the column as its type suggests.
    pub fn tick(&mut self, field: &Field, task: Task) {
        let role = match task {
            Task::Topics => Role::Text,
            _ if field.data_type.is_numeric() => Role::Number,
            _ => Role::Category,
        };
        self.untick(&field.name);
        self.features.push(FeatureSpec { column: field.name.clone(), role, fill: Json::Null });
    }

    pub fn untick(&mut self, column: &str) {
        self.features.retain(|feature| feature.column != column);
    }
}

impl TuningSpec {
    /// Adds a parameter to the grid, with values that are usually worth trying.
    pub fn add(&mut self, param: &ParamDefinition) {
        let values = match (param.name.as_str(), &param.kind) {
            (_, ParamKind::Boolean) => json!([true, false]),
            (_, ParamKind::Choice(options)) => json!(options[..options.len().min(2)]),
            ("regParam", _) => json!([0.001, 0.01, 0.1, 1]),
            ("elasticNetParam", _) => json!([0, 0.5, 1]),
            ("smoothing", _) => json!([0.1, 0.5, 1]),
            ("stepSize", _) => json!([0.03, 0.1, 0.3]),
            ("maxDepth", _) => json!([2, 4, 6, 8]),
            ("k", _) => json!([2, 3, 4, 5]),
            ("rank" | "numTrees" | "maxIter", _) => json!([5, 10, 20]),
            ("minInstancesPerNode", _) => json!([1, 5, 20]),
            (HIDDEN_LAYERS, _) => json!([[5], [10], [10, 5]]),
            _ => Json::from_iter(Some(param.default.clone()).filter(|default| !default.is_null())),
        };
        self.grid.insert(param.name.clone(), values.as_array().cloned().unwrap_or_default());
    }

    pub fn combinations(&self) -> usize {
        self.grid
            .values()
            .fold(usize::from(!self.grid.is_empty()), |count, values| count.saturating_mul(values.len()))
    }
}
