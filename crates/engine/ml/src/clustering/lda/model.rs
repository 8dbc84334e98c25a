use super::inference::{Inference, expected_logs};
use crate::attributes::Slots;
use crate::columns::{bad_row, map_vectors};
use crate::instances::Instances;
use crate::linalg::{Matrix, Vector};
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Result, Value};
use libm::lgamma;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const NOT_COUNTS: &str = "must hold counts of words, which cannot be negative";

#[derive(Serialize, Deserialize)]
pub struct TopicModel {
    /// For each topic, the concentration of each word.
    pub topics: Vec<Vec<f64>>,
    pub topic_prior: Vec<f64>,
    pub word_prior: f64,
    /// Minus the log-likelihood. Only the em optimizer fills this and the next.
    #[serde(skip)]
    pub history: Vec<f64>,
    #[serde(skip)]
    pub log_prior: f64,
}

pub fn documents(params: &Params, frame: &Frame, job: &Job) -> Result<Instances> {
    let corpus = Instances::read(params, frame, job)?;
    let negative = corpus.iter().any(|row| row.features.values.iter().any(|&count| count < 0.0));
    if negative { Err(bad_row(&corpus.features_field.name, NOT_COUNTS)) } else { Ok(corpus) }
}

/// Minus the divergence of one Dirichlet distribution from its prior.
fn closeness(concentrations: &[f64], prior: &[f64]) -> f64 {
    let terms = concentrations.iter().zip(prior).zip(expected_logs(concentrations));
    let own: f64 = terms.map(|((&own, &prior), log)| (prior - own) * log + lgamma(own) - lgamma(prior)).sum();
    own + lgamma(prior.iter().sum()) - lgamma(concentrations.iter().sum())
}

impl TopicModel {
    fn describe(&self, count: usize) -> Answer {
        let row = |(weights, topic): (&Vec<f64>, i64)| {
            let (total, mut words): (f64, Vec<usize>) = (weights.iter().sum(), (0..weights.len()).collect());
            words.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
            let (indices, shares) = words
                .into_iter()
                .take(count)
                .map(|word| (Value::Int(word as i64), Value::Float(weights[word] / total)))
                .unzip();
            vec![topic.into(), Value::Array(indices), Value::Array(shares)]
        };
        let list = |item| DataType::array(item, false);
        let columns = [
            ("topic", DataType::Integer, false),
            ("termIndices", list(DataType::Integer), true),
            ("termWeights", list(DataType::Double), true),
        ];
        Answer::table(&columns, self.topics.iter().zip(0..).map(row).collect())
    }
}

impl Model for TopicModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (input, slot) = frame.vectors_or_arrays(params.text("featuresCol")?)?;
        let (inference, k, words) =
            (Inference::new(&self.topics, &self.topic_prior), self.topics.len(), self.topics[0].len());
        frame.add(
            Slots::field_of_size(params.text("topicDistributionCol")?, Some(k)),
            &[slot],
            move |arrays| {
                map_vectors(&arrays[0], &input.name, Some(words), &|document| {
                    if !document.values.iter().all(|count| (0.0..=f64::MAX).contains(count)) {
                        return Err(bad_row(&input.name, NOT_COUNTS));
                    }
                    let concentrations = inference.posterior(document).concentrations;
                    let total = if document.nonzeros().next().is_some() {
                        concentrations.iter().sum()
                    } else {
                        f64::INFINITY
                    };
                    Ok(Vector::dense(concentrations.into_iter().map(|own| own / total).collect()))
                })
            },
        )
    }

    fn ask(&self, name: &str, args: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(Some(match name {
            "vocabSize" => self.topics[0].len().into(),
            "topicsMatrix" => Answer::Matrix(Matrix::from_columns(&self.topics)),
            "estimatedDocConcentration" => Answer::dense(&self.topic_prior),
            "training" => Answer::Record(vec![
                ("logLikelihood", self.history.last().map_or(f64::NAN, |loss| -loss).into()),
                ("logPrior", self.log_prior.into()),
            ]),
            "describeTopics" => {
                self.describe(args.first().and_then(Json::as_u64).unwrap_or_default() as usize)
            }
            _ => return Ok(None),
        }))
    }

    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        let corpus = documents(params, frame, job)?;
        corpus.require_features(self.topics[0].len())?;
        let inference = Inference::new(&self.topics, &self.topic_prior);
        let sums = corpus.sum(job, "bound the likelihood", 2, &|part, sums| {
            for document in
                part.iter().map(|row| row.features).filter(|document| document.nonzeros().next().is_some())
            {
                let posterior = inference.posterior(document);
                sums[0] += document
                    .nonzeros()
                    .map(|(word, count)| count * inference.mass(word, &posterior.leanings).ln())
                    .sum::<f64>();
                sums[0] += closeness(&posterior.concentrations, &self.topic_prior);
                sums[1] += document.values.iter().sum::<f64>();
            }
        })?;
        let prior = vec![self.word_prior; corpus.features];
        let bound = sums[0] + self.topics.iter().map(|topic| closeness(topic, &prior)).sum::<f64>();
        Ok(Answer::Record(vec![
            ("logLikelihood", bound.into()),
            ("logPerplexity", (-bound / sums[1]).into()),
        ]))
    }
}
