//! The most probable topics under the priors, by expectation-maximisation (Asuncion and others, 2009).

use super::model::TopicModel;
use crate::frame::MAX_TASKS;
use crate::instances::Instances;
use crate::linalg::{VectorRef, add_scaled, check_room, scale};
use crate::params::Params;
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::Result;

/// How often each topic is used: for each word in turn, and for each document.
struct Usage {
    by_word: Vec<f64>,
    by_document: Vec<f64>,
}

pub fn fit(corpus: &Instances, params: &Params, job: &Job) -> Result<TopicModel> {
    let (k, words) = (params.count("k")?, corpus.features);
    let priors = params.numbers("docConcentration").unwrap_or(vec![50.0 / k as f64 + 1.0]);
    let (alpha, eta) =
        (priors.first().copied().unwrap_or_default(), params.number("topicConcentration").unwrap_or(1.1));
    if alpha <= 1.0 || eta <= 1.0 || priors.iter().any(|&prior| prior != alpha) {
        return Err(params
            .invalid("the em optimizer takes one docConcentration and a topicConcentration, both above 1"));
    }
    let documents: Vec<_> =
        corpus.iter().map(|row| row.features).filter(|own| own.nonzeros().next().is_some()).collect();
    check_room(documents.len(), k, "a table of the topics of each document")?;
    let mut random = XorShift::new(params.integer("seed")?);
    let mut usage =
        share_out(&documents, words, k, &mut |_, _, shares| shares.fill_with(|| random.next_double())).0;
    let (mut history, mut log_prior, iterations) = (Vec::new(), 0.0, params.count("maxIter")?);
    for iteration in 0..=iterations {
        let (of_words, of_topics) =
            (word_chances(&usage.by_word, k, eta), topic_chances(&usage.by_document, k, alpha));
        let size = documents.len().div_ceil(MAX_TASKS).max(256);
        let parts = job.stage("share words out", documents.len().div_ceil(size), |task| {
            let first = task.partition * size;
            Ok(share_out(
                &documents[first..documents.len().min(first + size)],
                words,
                k,
                &mut |document, word, shares| {
                    let chances = of_words[word * k..].iter().zip(&of_topics[(first + document) * k..]);
                    shares.iter_mut().zip(chances).for_each(|(share, (word, topic))| *share = word * topic);
                },
            ))
        })?;
        history.push(-parts.iter().map(|(_, log_likelihood)| log_likelihood).sum::<f64>());
        job.report_loss(history[iteration]);
        if iteration == iterations {
            let logs = |chances: &[f64]| chances.iter().map(|chance| chance.ln()).sum::<f64>();
            log_prior = (eta - 1.0) * logs(&of_words) + (alpha - 1.0) * logs(&of_topics);
            break;
        }
        usage = Usage { by_word: vec![0.0; words * k], by_document: Vec::new() };
        for (part, _) in parts {
            add_scaled(&mut usage.by_word, 1.0, &part.by_word);
            usage.by_document.extend(part.by_document);
        }
    }
    let topic = |topic: usize| usage.by_word.chunks(k).map(|own| own[topic] + eta - 1.0).collect();
    Ok(TopicModel {
        topics: (0..k).map(topic).collect(),
        topic_prior: vec![alpha; k],
        word_prior: eta,
        history,
        log_prior,
    })
}

/// Shares each count out in proportion to what `weigh` gives for a document and a word. Also gives the
/// log-likelihood, if those are probabilities.
fn share_out(
    documents: &[VectorRef],
    words: usize,
    k: usize,
    weigh: &mut dyn FnMut(usize, usize, &mut [f64]),
) -> (Usage, f64) {
    let mut usage = Usage { by_word: vec![0.0; words * k], by_document: vec![0.0; documents.len() * k] };
    let (mut shares, mut log_likelihood) = (vec![0.0; k], 0.0);
    for (document, counts) in documents.iter().enumerate() {
        for (word, count) in counts.nonzeros() {
            weigh(document, word, &mut shares);
            let total: f64 = shares.iter().sum();
            log_likelihood += count * total.ln();
            add_scaled(&mut usage.by_word[word * k..], count / total, &shares);
            add_scaled(&mut usage.by_document[document * k..], count / total, &shares);
        }
    }
    (usage, log_likelihood)
}

/// The probability of each word under each topic.
fn word_chances(by_word: &[f64], k: usize, eta: f64) -> Vec<f64> {
    let (mut chances, mut totals) =
        (Vec::from_iter(by_word.iter().map(|count| count + eta - 1.0)), vec![0.0; k]);
    chances.chunks(k).for_each(|own| add_scaled(&mut totals, 1.0, own));
    chances.iter_mut().zip(totals.iter().cycle()).for_each(|(chance, total)| *chance /= total);
    chances
}

/// The probability of each topic in each document.
fn topic_chances(by_document: &[f64], k: usize, alpha: f64) -> Vec<f64> {
    let mut chances = Vec::from_iter(by_document.iter().map(|count| count + alpha - 1.0));
    for own in chances.chunks_mut(k) {
        let total: f64 = own.iter().sum();
        scale(own, 1.0 / total);
    }
    chances
}
