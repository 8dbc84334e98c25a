use super::inference::{Inference, expected_logs};
use super::model::{TopicModel, documents};
use crate::frame::MAX_TASKS;
use crate::linalg::{VectorRef, add_scaled, check_room};
use crate::params::Params;
use crate::stat::distributions::{digamma, trigamma};
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (corpus, k) = (documents(params, frame, job)?, params.count("k")?);
    check_room(k, corpus.features, "a table of topics")?;
    if params.text("optimizer")? == "em" {
        return Ok(Arc::new(super::em::fit(&corpus, params, job)?));
    }
    let mut random = XorShift::new(params.integer("seed")?);
    // Close to a gamma distribution of shape 100 and mean 1, by Wilson and Hilferty's cube.
    let mut draw = || (1.0 - 1.0 / 900.0 + random.next_gaussian() / 30.0).powi(3);
    let mut model = TopicModel {
        topics: (0..k).map(|_| (0..corpus.features).map(|_| draw()).collect()).collect(),
        topic_prior: match params.numbers("docConcentration").unwrap_or(vec![1.0 / k as f64]) {
            prior if prior.len() == 1 => prior.repeat(k),
            prior if prior.len() == k => prior,
            _ => return Err(params.invalid("docConcentration takes one value, or one for each topic")),
        },
        word_prior: params.number("topicConcentration").unwrap_or(1.0 / k as f64),
        history: Vec::new(),
        log_prior: 0.0,
    };
    let (rate, mut updates) = (params.number("subsamplingRate")?, 0.0);
    for _ in 0..params.count("maxIter")? {
        let drawn = corpus.iter().map(|row| row.features).filter(|_| random.next_double() < rate);
        let batch: Vec<_> = drawn.filter(|document| document.nonzeros().next().is_some()).collect();
        if batch.is_empty() {
            continue;
        }
        let (counts, log_shares) = expected_counts(&model, &batch, job)?;
        updates += 1.0;
        let pace = (params.number("learningOffset")? + updates).powf(-params.number("learningDecay")?);
        let growth = corpus.rows as f64 / (rate * corpus.rows as f64).ceil();
        for (topic, weights) in model.topics.iter_mut().enumerate() {
            for (word, weight) in weights.iter_mut().enumerate() {
                *weight += pace * (model.word_prior + growth * counts[word * k + topic] - *weight);
            }
        }
        if job.is_watched() {
            job.report_loss(batch_perplexity(&model, &batch));
        }
        if params.flag("optimizeDocConcentration")? {
            improve_prior(&mut model.topic_prior, &log_shares, pace);
        }
    }
    Ok(Arc::new(model))
}

/// Minus the mean logarithm of the probability of each word of the batch, as the model expects it.
fn batch_perplexity(model: &TopicModel, batch: &[VectorRef]) -> f64 {
    let (inference, mut surprise, mut words) = (Inference::new(&model.topics, &model.topic_prior), 0.0, 0.0);
    for &document in batch {
        let leanings = inference.posterior(document).leanings;
        for (word, count) in document.nonzeros() {
            (surprise, words) = (surprise - count * inference.mass(word, &leanings).ln(), words + count);
        }
    }
    surprise / words
}

/// How often each word is put down to each topic, and the mean of `E[log θ]`.
fn expected_counts(model: &TopicModel, batch: &[VectorRef], job: &Job) -> Result<(Vec<f64>, Vec<f64>)> {
    let (inference, k) = (Inference::new(&model.topics, &model.topic_prior), model.topics.len());
    let shares: Vec<_> = batch.chunks(batch.len().div_ceil(MAX_TASKS).max(32)).collect();
    let posteriors = job.stage("infer topics", shares.len(), |task| {
        shares[task.partition]
            .iter()
            .map(|&document| task.check_cancelled().map(|()| inference.posterior(document)))
            .collect::<Result<Vec<_>>>()
    })?;
    let (mut counts, mut log_shares) = (vec![0.0; k * model.topics[0].len()], vec![0.0; k]);
    for (document, posterior) in batch.iter().zip(posteriors.iter().flatten()) {
        document
            .nonzeros()
            .for_each(|entry| inference.share(entry, &posterior.leanings, &mut counts[entry.0 * k..]));
        add_scaled(&mut log_shares, 1.0 / batch.len() as f64, &expected_logs(&posterior.concentrations));
    }
    Ok((counts, log_shares))
}

/// A damped Newton step, unless it would leave the positive numbers.
fn improve_prior(prior: &mut Vec<f64>, log_shares: &[f64], pace: f64) {
    let whole: f64 = prior.iter().sum();
    let terms: Vec<_> = prior
        .iter()
        .zip(log_shares)
        .map(|(&own, share)| (digamma(whole) - digamma(own) + share, -trigamma(own)))
        .collect();
    let shared = terms.iter().map(|(slope, curve)| slope / curve).sum::<f64>()
        / (1.0 / trigamma(whole) + terms.iter().map(|(_, curve)| 1.0 / curve).sum::<f64>());
    let next: Vec<f64> =
        prior.iter().zip(terms).map(|(own, (slope, curve))| own - pace * (slope - shared) / curve).collect();
    if next.iter().all(|&own| own > 0.0) {
        *prior = next;
    }
}
