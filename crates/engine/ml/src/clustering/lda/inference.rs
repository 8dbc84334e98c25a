//! The topics of one document, given those of the corpus.

use crate::linalg::{VectorRef, dot};
use crate::stat::distributions::digamma;

const MOST_ITERATIONS: usize = 500;

/// `E[log x]` under a Dirichlet distribution.
pub fn expected_logs(concentrations: &[f64]) -> Vec<f64> {
    let whole = digamma(concentrations.iter().sum());
    concentrations.iter().map(|&own| digamma(own) - whole).collect()
}

pub struct Inference {
    prior: Vec<f64>,
    /// `exp(E[log β])`, word by word.
    affinities: Vec<f64>,
}

pub struct Posterior {
    /// Of the document's Dirichlet distribution over topics.
    pub concentrations: Vec<f64>,
    /// `exp(E[log θ])`.
    pub leanings: Vec<f64>,
}

impl Inference {
    pub fn new(topics: &[Vec<f64>], prior: &[f64]) -> Self {
        let logs: Vec<_> = topics.iter().map(|topic| expected_logs(topic)).collect();
        let affinities =
            (0..topics[0].len()).flat_map(|word| logs.iter().map(move |topic| topic[word].exp()));
        Self { prior: prior.to_vec(), affinities: affinities.collect() }
    }

    fn of_word(&self, word: usize) -> &[f64] {
        &self.affinities[word * self.prior.len()..][..self.prior.len()]
    }

    /// The normaliser of a word's topics in a document.
    pub fn mass(&self, word: usize, leanings: &[f64]) -> f64 {
        dot(self.of_word(word), leanings) + 1e-100
    }

    /// Shares a word's count out among the topics.
    pub fn share(&self, (word, count): (usize, f64), leanings: &[f64], totals: &mut [f64]) {
        let unit = count / self.mass(word, leanings);
        totals
            .iter_mut()
            .zip(self.of_word(word).iter().zip(leanings))
            .for_each(|(total, (affinity, leaning))| *total += unit * affinity * leaning);
    }

    pub fn posterior(&self, document: VectorRef) -> Posterior {
        let leanings_of = |concentrations: &[f64]| {
            expected_logs(concentrations).into_iter().map(f64::exp).collect::<Vec<_>>()
        };
        let mut concentrations = vec![1.0; self.prior.len()];
        for _ in 0..MOST_ITERATIONS {
            let (leanings, mut next) = (leanings_of(&concentrations), self.prior.clone());
            document.nonzeros().for_each(|entry| self.share(entry, &leanings, &mut next));
            let change: f64 = next.iter().zip(&concentrations).map(|(new, old)| (new - old).abs()).sum();
            concentrations = next;
            if change <= 1e-3 * self.prior.len() as f64 {
                break;
            }
        }
        Posterior { leanings: leanings_of(&concentrations), concentrations }
    }
}
