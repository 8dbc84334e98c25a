//! Distributions of the label, and links from their mean to the linear predictor.

use crate::params::Params;
use crate::stat::distributions::{normal_cdf, normal_density, normal_quantile};
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};

/// How far a mean is kept from where its variance vanishes.
const MARGIN: f64 = 1e-16;
/// Stands in for a label of 0 where its logarithm would be needed.
const NEAR_ZERO: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Family {
    Binomial,
    /// The variance is this power of the mean: 0 is Gaussian, 1 Poisson and 2 gamma.
    Tweedie(f64),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Link {
    Logit,
    Probit,
    ComplementaryLogLog,
    /// A power of 0 is the logarithm.
    Power(f64),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Response {
    pub family: Family,
    pub link: Link,
}

impl Response {
    pub fn new(params: &Params) -> Result<Self> {
        // The first link is the default.
        let (family, links): (_, &[&str]) = match params.text("family")? {
            "gaussian" => (Family::Tweedie(0.0), &["identity", "log", "inverse"]),
            "binomial" => (Family::Binomial, &["logit", "probit", "cloglog"]),
            "poisson" => (Family::Tweedie(1.0), &["log", "identity", "sqrt"]),
            "gamma" => (Family::Tweedie(2.0), &["inverse", "identity", "log"]),
            _ => {
                let power = params.number("variancePower")?;
                if power > 0.0 && power < 1.0 {
                    return Err(params.invalid("variancePower cannot be between 0 and 1"));
                }
                return Ok(Self {
                    family: Family::Tweedie(power),
                    link: Link::Power(params.number("linkPower").unwrap_or(1.0 - power)),
                });
            }
        };
        let link = match params.text("link").unwrap_or(links[0]) {
            other if !links.contains(&other) => {
                return Err(params.invalid(format!("this family takes the links {}", links.join(", "))));
            }
            "logit" => Link::Logit,
            "probit" => Link::Probit,
            "cloglog" => Link::ComplementaryLogLog,
            "log" => Link::Power(0.0),
            "inverse" => Link::Power(-1.0),
            "sqrt" => Link::Power(0.5),
            _ => Link::Power(1.0),
        };
        Ok(Self { family, link })
    }

    pub fn mean(self, predictor: f64) -> f64 {
        let mean = match self.link {
            Link::Logit => 1.0 / (1.0 + (-predictor).exp()),
            Link::Probit => normal_cdf(predictor),
            Link::ComplementaryLogLog => 1.0 - (-predictor.exp()).exp(),
            Link::Power(0.0) => predictor.exp(),
            Link::Power(power) => predictor.powf(1.0 / power),
        };
        match self.family {
            Family::Binomial => mean.clamp(MARGIN, 1.0 - MARGIN),
            Family::Tweedie(0.0) => mean.clamp(f64::MIN, f64::MAX),
            Family::Tweedie(_) => mean.clamp(MARGIN, f64::MAX),
        }
    }

    /// What the next least squares fits for a row, before its offset is taken off, and with what weight.
    pub fn working(self, label: f64, weight: f64, predictor: f64) -> (f64, f64) {
        let mean = self.mean(predictor);
        let slope = self.link.slope(mean);
        (predictor + (label - mean) * slope, weight / (slope * slope * self.family.variance(mean)))
    }
}

impl Link {
    pub fn apply(self, mean: f64) -> f64 {
        match self {
            Self::Logit => (mean / (1.0 - mean)).ln(),
            Self::Probit => normal_quantile(mean),
            Self::ComplementaryLogLog => (-(-mean).ln_1p()).ln(),
            Self::Power(0.0) => mean.ln(),
            Self::Power(power) => mean.powf(power),
        }
    }

    pub fn slope(self, mean: f64) -> f64 {
        match self {
            Self::Logit => 1.0 / (mean * (1.0 - mean)),
            Self::Probit => 1.0 / normal_density(normal_quantile(mean)),
            Self::ComplementaryLogLog => 1.0 / ((mean - 1.0) * (-mean).ln_1p()),
            Self::Power(0.0) => 1.0 / mean,
            Self::Power(power) => power * mean.powf(power - 1.0),
        }
    }
}

impl Family {
    pub fn allows(self, label: f64) -> bool {
        match self {
            Self::Binomial => (0.0..=1.0).contains(&label),
            Self::Tweedie(power) => power == 0.0 || label > 0.0 || label == 0.0 && power < 2.0,
        }
    }

    pub fn first_mean(self, label: f64, weight: f64) -> f64 {
        match self {
            Self::Binomial => (weight * label + 0.5) / (weight + 1.0),
            Self::Tweedie(power) if power > 0.0 && label == 0.0 => NEAR_ZERO,
            Self::Tweedie(_) => label,
        }
    }

    pub fn variance(self, mean: f64) -> f64 {
        match self {
            Self::Binomial => mean * (1.0 - mean),
            Self::Tweedie(power) => mean.powf(power),
        }
    }

    /// Of a row of weight 1.
    pub fn deviance(self, label: f64, mean: f64) -> f64 {
        let entropy = |y: f64, mean: f64| if y == 0.0 { 0.0 } else { y * (y / mean).ln() };
        let box_cox = |y: f64, power: f64| {
            if power == 0.0 { (y / mean).ln() } else { (y.powf(power) - mean.powf(power)) / power }
        };
        match self {
            Self::Binomial => 2.0 * (entropy(label, mean) + entropy(1.0 - label, 1.0 - mean)),
            Self::Tweedie(0.0) => (label - mean).powi(2),
            Self::Tweedie(1.0) => 2.0 * (entropy(label, mean) - (label - mean)),
            Self::Tweedie(power) => {
                let guarded = if power < 2.0 { label.max(NEAR_ZERO) } else { label };
                2.0 * (label * box_cox(guarded, 1.0 - power) - box_cox(label, 2.0 - power))
            }
        }
    }
}
