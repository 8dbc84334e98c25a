//! Inverse document frequency: `log((documents + 1) / (documents with the term + 1))`.

use crate::instances::Instances;
use crate::params::{Param, Params};
use crate::shared::ONE_COLUMN;
use crate::{Answer, Class, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const LEAST: Param =
    Param::integer("minDocFreq", "the number of documents below which a term weighs 0").at_least(0.0).or("0");

pub const CLASS: Class = Class::estimator::<Idf>("IDF", &[ONE_COLUMN, &[LEAST]], fit);

#[derive(Serialize, Deserialize)]
struct Idf {
    weights: Vec<f64>,
    frequencies: Vec<usize>,
    documents: usize,
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::unlabelled(frame, params.text("inputCol")?, job)?;
    let counts = instances.sum(job, "count documents", instances.features, &|part, counts| {
        part.iter()
            .flat_map(|row| row.features.entries())
            .for_each(|(term, value)| counts[term] += f64::from(value > 0.0));
    })?;
    let (least, documents) = (params.number("minDocFreq")?, instances.rows);
    let term = |count: f64| {
        if count < least {
            (0.0, 0)
        } else {
            (((documents as f64 + 1.0) / (count + 1.0)).ln(), count as usize)
        }
    };
    let (weights, frequencies) = counts.into_iter().map(term).unzip();
    Ok(Arc::new(Idf { weights, frequencies, documents }))
}

impl Model for Idf {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let size = Some(self.weights.len());
        frame.map_input_vectors(params, (size, size), move |vector| {
            Ok(vector.map(|term, count| count * self.weights[term]))
        })
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(Some(match name {
            "idf" => Answer::dense(&self.weights),
            "docFreq" => Answer::list(self.frequencies.iter().copied()),
            "numDocs" => self.documents.into(),
            _ => return Ok(None),
        }))
    }
}
