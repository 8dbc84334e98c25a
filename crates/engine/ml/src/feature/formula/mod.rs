//! Features and label from an R formula. A column of strings becomes indicators, less the last; an
//! interaction keeps them all.

mod parser;

use super::assembler::{assemble, entries_of, numbers_or_vectors};
use super::interaction::interact;
use super::string_indexer::{ORDERS, index, ordered_labels};
use crate::attributes::{Attribute, Scale};
use crate::columns::map_vectors;
use crate::linalg::Vector;
use crate::params::{Param, Params};
use crate::shared::{FEATURES_COL, HANDLE_INVALID, LABEL_COL};
use crate::{Answer, Class, Frame, Model, Slot};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Field, Result};
use parser::Formula;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

const PARAMS: &[Param] = &[
    Param::text("formula", "such as y ~ a + b:c"),
    FEATURES_COL,
    LABEL_COL,
    HANDLE_INVALID,
    Param::flag("forceIndexLabel", false, "whether to number the label's values even if they are numbers"),
    Param::choice(
        "stringIndexerOrderType",
        ORDERS,
        "the order of a string's values, of which the last has no indicator",
    ),
];

pub const CLASS: Class = Class::estimator::<FormulaModel>("RFormula", &[PARAMS], fit);

#[derive(Serialize, Deserialize)]
struct FormulaModel {
    formula: Formula,
    /// The values of each column of strings.
    levels: BTreeMap<String, Vec<String>>,
    classes: Option<Vec<String>>,
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let usable = |kind: &DataType| {
        kind.is_numeric() || matches!(kind, DataType::String | DataType::Boolean | DataType::Vector)
    };
    let columns: Vec<_> = frame
        .columns()
        .iter()
        .filter(|(field, _)| usable(&field.data_type))
        .map(|(field, _)| field.name.as_str())
        .collect();
    let formula = Formula::parse(params.text("formula")?, &columns)?;
    if formula.terms.is_empty() {
        return Err(params.invalid("the formula leaves no feature"));
    }
    let is_text = |name: &str| frame.column(name).map(|(field, _)| field.data_type == DataType::String);
    let mut texts = Vec::new();
    for name in BTreeSet::from_iter(formula.terms.iter().flatten()) {
        texts.extend(is_text(name)?.then_some(name.as_str()));
    }
    let values = if texts.is_empty() {
        Vec::new()
    } else {
        ordered_labels(frame, &texts, params.text("stringIndexerOrderType")?, job)?
    };
    let levels = texts.into_iter().map(String::from).zip(values).collect();
    let indexed =
        frame.has(&formula.label) && (is_text(&formula.label)? || params.flag("forceIndexLabel")?);
    let classes = indexed
        .then(|| ordered_labels(frame, &[&formula.label], ORDERS[0], job))
        .transpose()?
        .map(|labels| labels.concat());
    Ok(Arc::new(FormulaModel { formula, levels, classes }))
}

fn numbered(
    frame: &mut Frame,
    column: &str,
    values: &[String],
    on_invalid: &str,
) -> Result<(Attribute, Slot)> {
    let names = values.iter().cloned().chain((on_invalid == "keep").then(|| "__unknown".into()));
    Ok((Attribute::new(column, Scale::Nominal(names.collect())), index(frame, column, values, on_invalid)?))
}

impl FormulaModel {
    fn column(&self, frame: &mut Frame, name: &str, on_invalid: &str) -> Result<(Field, Slot)> {
        match self.levels.get(name) {
            Some(values) => numbered(frame, name, values, on_invalid)
                .map(|(attribute, slot)| (attribute.field(false), slot)),
            None => numbers_or_vectors(frame, name),
        }
    }

    fn add_features(&self, params: &Params, frame: &mut Frame) -> Result<()> {
        let on_invalid = params.text("handleInvalid")?;
        // Without an intercept, the first column of strings plays its part by keeping every value.
        let mut has_constant = self.formula.has_intercept;
        let (mut pieces, mut entries) = (Vec::new(), Vec::new());
        for term in &self.formula.terms {
            let columns =
                term.iter().map(|name| self.column(frame, name, on_invalid)).collect::<Result<Vec<_>>>()?;
            if term.len() == 1 && !self.levels.contains_key(&term[0]) {
                entries.push(entries_of(frame, &columns[0])?);
                pieces.extend(columns);
                continue;
            }
            let (mut slots, mut slot) = interact(frame, &columns)?;
            if term.len() == 1 {
                slots.described.iter_mut().for_each(|(_, attribute)| attribute.scale = Scale::Binary);
                let size = slots.size.saturating_sub(std::mem::replace(&mut has_constant, true).into());
                slots = slots.pick(&Vec::from_iter(0..size));
                slot = frame.compute(&[slot], DataType::Vector, move |arrays| {
                    map_vectors(&arrays[0], "", None, &|flags| {
                        Ok(Vector::sparse(size, flags.nonzeros().filter(|(index, _)| *index < size)))
                    })
                });
            }
            pieces.push((Field::new(term.join(":"), DataType::Vector, true), slot));
            entries.push(Some(slots));
        }
        let (slot, field) = assemble(frame, &pieces, entries, on_invalid, params.text("featuresCol")?);
        frame.publish(field, slot)
    }
}

impl Model for FormulaModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        self.add_features(params, frame)?;
        let (source, target) = (&self.formula.label, params.text("labelCol")?);
        match &self.classes {
            _ if !frame.has(source) => Ok(()),
            Some(classes) => {
                let (attribute, slot) = numbered(frame, source, classes, params.text("handleInvalid")?)?;
                frame.publish(Attribute::new(target, attribute.scale).field(false), slot)
            }
            None if frame.has(target) => frame.numbers(target).map(drop),
            None => {
                let label = frame.typed(source, "numbers or booleans", |kind| {
                    kind.is_numeric() || *kind == DataType::Boolean
                })?;
                let slot = frame.cast(&label, &DataType::Double)?;
                frame.publish(Field::new(target, DataType::Double, label.0.nullable), slot)
            }
        }
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        let Formula { label, terms, has_intercept } = &self.formula;
        let terms: Vec<_> = terms
            .iter()
            .map(|term| if let [one] = &term[..] { one.clone() } else { format!("{{{}}}", term.join(",")) })
            .collect();
        let text = format!(
            "ResolvedRFormula(label={label}, terms=[{}], hasIntercept={has_intercept})",
            terms.join(",")
        );
        Ok((name == "resolvedFormula").then(|| text.as_str().into()))
    }
}
