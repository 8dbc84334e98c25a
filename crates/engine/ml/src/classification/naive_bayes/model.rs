use crate::class::Insight;
use crate::classification::{self, Classifier};
use crate::linalg::{Matrix, VectorRef, softmax};
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_plan::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Likelihood {
    Multinomial,
    Bernoulli,
    Complement,
    Gaussian,
}

impl Likelihood {
    /// `place` begins the message.
    pub fn check(self, features: VectorRef, place: &str) -> Result<()> {
        let (allowed, wanted): (fn(f64) -> bool, _) = match self {
            Self::Gaussian => return Ok(()),
            Self::Bernoulli => (|value| value == 0.0 || value == 1.0, "0 or 1"),
            _ => (|value| value >= 0.0, "counts, which cannot be negative"),
        };
        match features.entries().find(|(_, value)| !allowed(*value)) {
            Some((index, value)) => Err(Error::runtime(
                "",
                format!("{place}Feature {index} has the value {value}, but this naive Bayes model takes {wanted}. The gaussian model type takes any number."),
            )
            .with("feature", index.to_string())),
            None => Ok(()),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct BayesModel {
    likelihood: Likelihood,
    /// The log prior of each class.
    pi: Vec<f64>,
    /// For each class, the log probability or the mean of each feature.
    theta: Vec<Vec<f64>>,
    /// For each class, the variance of each Gaussian feature.
    sigma: Vec<Vec<f64>>,
    /// The score of each class for a vector of zeros, from which a sparse row's is reached.
    baseline: Vec<f64>,
}

fn log_absence(log_presence: f64) -> f64 {
    (-log_presence.exp()).ln_1p()
}

impl BayesModel {
    pub fn new(likelihood: Likelihood, pi: Vec<f64>, theta: Vec<Vec<f64>>, sigma: Vec<Vec<f64>>) -> Self {
        let baseline = (0..pi.len()).map(|class| match likelihood {
            Likelihood::Multinomial => pi[class],
            Likelihood::Complement => 0.0,
            Likelihood::Bernoulli => pi[class] + theta[class].iter().copied().map(log_absence).sum::<f64>(),
            Likelihood::Gaussian => {
                pi[class] - sigma[class].iter().map(|variance| variance.ln()).sum::<f64>() / 2.0
            }
        });
        Self { likelihood, baseline: baseline.collect(), pi, theta, sigma }
    }

    fn evidence(&self, class: usize, features: VectorRef) -> f64 {
        let theta = &self.theta[class];
        match self.likelihood {
            Likelihood::Multinomial | Likelihood::Complement => features.dot(theta),
            Likelihood::Bernoulli => {
                features.nonzeros().map(|(index, _)| theta[index] - log_absence(theta[index])).sum()
            }
            Likelihood::Gaussian => {
                let terms = features.to_dense().into_iter().zip(theta).zip(&self.sigma[class]);
                -terms.map(|((value, mean), variance)| (value - mean).powi(2) / variance).sum::<f64>() / 2.0
            }
        }
    }
}

impl Classifier for BayesModel {
    fn features(&self) -> usize {
        self.theta[0].len()
    }

    fn classes(&self) -> usize {
        self.pi.len()
    }

    fn scores(&self, features: VectorRef) -> Result<Vec<f64>> {
        self.likelihood.check(features, "")?;
        let mut scores: Vec<f64> =
            (0..self.classes()).map(|class| self.evidence(class, features) + self.baseline[class]).collect();
        if self.likelihood == Likelihood::Complement {
            let whole = softmax(&mut scores.clone());
            scores.iter_mut().for_each(|score| *score -= whole);
        }
        Ok(scores)
    }
}

impl Model for BayesModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        classification::add_columns(self, params, frame)
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        Ok(Some(match name {
            "pi" => Answer::dense(&self.pi),
            "theta" => Answer::Matrix(Matrix::from_rows(&self.theta)),
            "sigma" if self.sigma.is_empty() => Answer::Matrix(Matrix::default()),
            "sigma" => Answer::Matrix(Matrix::from_rows(&self.sigma)),
            _ => return classification::ask(self, name, args, params),
        }))
    }

    fn insight(&self) -> Option<Insight<'_>> {
        Some(Insight::linear(&self.pi, &self.theta))
    }
}
