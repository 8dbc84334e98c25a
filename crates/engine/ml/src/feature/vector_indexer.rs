//! Finding the entries of vectors that take few values, and numbering those values.

use crate::attributes::{Attribute, Scale, Slots};
use crate::columns::{bad_row, map_vectors};
use crate::instances::Instances;
use crate::linalg::{VectorColumn, VectorRef};
use crate::params::{Param, Params};
use crate::shared::{HANDLE_INVALID, ONE_COLUMN};
use crate::{Answer, Class, Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::format_double;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const MOST: Param =
    Param::integer("maxCategories", "the most values that a categorical entry takes").at_least(2.0).or("20");

pub const CLASS: Class =
    Class::estimator::<Indexer>("VectorIndexer", &[ONE_COLUMN, &[MOST, HANDLE_INVALID]], fit);

#[derive(Serialize, Deserialize)]
struct Indexer {
    /// For each entry, its values: 0 first, so that sparse stays sparse, then in order. None if it is continuous.
    categories: Vec<Vec<f64>>,
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (instances, most) =
        (Instances::unlabelled(frame, params.text("inputCol")?, job)?, params.count("maxCategories")?);
    let parts = instances.pass(job, "find categories", &|part| {
        let mut seen = vec![(0, Vec::new()); instances.features];
        for (index, value) in part.iter().flat_map(|row| row.features.nonzeros()) {
            let (count, values) = &mut seen[index];
            *count += 1;
            if values.len() <= most && !values.contains(&value) {
                values.push(value);
            }
        }
        Ok(seen)
    })?;
    let categories = (0..instances.features).map(|index| {
        let mut values: Vec<f64> = parts.iter().flat_map(|part| part[index].1.iter().copied()).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        if parts.iter().map(|part| part[index].0).sum::<usize>() < instances.rows {
            values.insert(0, 0.0);
        }
        if values.len() > most || values.iter().any(|value| value.is_nan()) { Vec::new() } else { values }
    });
    Ok(Arc::new(Indexer { categories: categories.collect() }))
}

impl Indexer {
    fn number(&self, index: usize, value: f64) -> Option<f64> {
        let values = &self.categories[index];
        if values.is_empty() {
            Some(value)
        } else {
            values.iter().position(|own| *own == value).map(|number| number as f64)
        }
    }

    fn first_unseen(&self, vector: VectorRef) -> Option<(usize, f64)> {
        vector
            .entries()
            .find(|&(index, value)| index < self.categories.len() && self.number(index, value).is_none())
    }
}

impl Model for Indexer {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let ((input, slot), on_invalid) =
            (frame.vectors(params.text("inputCol")?)?, params.text("handleInvalid")?);
        if on_invalid == "skip" {
            let model = self.clone();
            frame.filter(&[slot], move |arrays| {
                Ok(VectorColumn::new(&arrays[0])?
                    .iter()
                    .map(|vector| vector.map(|vector| model.first_unseen(vector).is_none()))
                    .collect())
            });
        }
        let known = Slots::of(&input).unwrap_or_default();
        let attributes = self.categories.iter().enumerate().map(|(index, values)| {
            let names = values
                .iter()
                .map(|&value| format_double(value))
                .chain((on_invalid == "keep").then(|| "__unknown".into()));
            let scale = if values.is_empty() { Scale::Numeric } else { Scale::Nominal(names.collect()) };
            Attribute { scale, ..known.get(index).cloned().unwrap_or_default() }
        });
        let (output, strict) =
            (Slots::all(attributes).field(params.text("outputCol")?), on_invalid == "error");
        frame.add(output, &[slot], move |arrays| {
            map_vectors(&arrays[0], &input.name, Some(self.categories.len()), &|vector| match self.first_unseen(vector) {
                Some((index, value)) if strict => {
                    Err(bad_row(&input.name, format!("has the unseen value {value} in entry {index}. Set handleInvalid to \"keep\" or \"skip\" to allow it")))
                }
                _ => Ok(vector.map(|index, value| self.number(index, value).unwrap_or(self.categories[index].len() as f64))),
            })
        })
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(match name {
            "numFeatures" => Some(self.categories.len().into()),
            "categories" => Some(Answer::list(self.categories.iter().map(Vec::as_slice))),
            _ => None,
        })
    }
}
