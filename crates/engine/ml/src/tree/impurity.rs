//! How mixed the rows of a node are.
//!
//! Equally good tests are told apart by rounding alone, so the arithmetic is done in Spark's order.

use super::nodes::Tree;
use crate::linalg::argmax;
use std::f64::consts::LN_2;

/// A *tally* is the number of rows, then the weight of each class or else `Σw`, `Σwy` and `Σwy²`.
#[derive(Clone, Copy)]
pub enum Impurity {
    Gini(usize),
    Entropy(usize),
    Variance,
}

/// A row as one tree sees it. `weight` includes its `copies`.
#[derive(Clone, Copy)]
pub struct Sample {
    pub copies: f64,
    pub weight: f64,
    pub target: f64,
}

impl Impurity {
    pub fn width(self) -> usize {
        match self {
            Self::Gini(classes) | Self::Entropy(classes) => 1 + classes,
            Self::Variance => 4,
        }
    }

    /// Adds a row to the tallies that start at each of `places`.
    #[inline]
    pub fn add(self, tallies: &mut [f64], places: impl Iterator<Item = usize>, sample: Sample) {
        let Sample { copies, weight, target } = sample;
        if let Self::Variance = self {
            let amounts = [copies, weight, weight * target, weight * target * target];
            for at in places {
                tallies[at..at + 4].iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += amount);
            }
        } else {
            let class = 1 + target as usize;
            for at in places {
                tallies[at] += copies;
                tallies[at + class] += weight;
            }
        }
    }

    pub fn weight(self, tally: &[f64]) -> f64 {
        if let Self::Variance = self { tally[1] } else { tally[1..].iter().sum() }
    }

    pub fn of(self, tally: &[f64]) -> f64 {
        let weight = self.weight(tally);
        let shares = tally[1..].iter().filter(|&&class| class > 0.0).map(|class| class / weight);
        match self {
            _ if weight <= 0.0 => 0.0,
            Self::Gini(_) => shares.fold(1.0, |impurity, share| impurity - share * share),
            Self::Entropy(_) => shares.fold(0.0, |impurity, share| impurity - share * (share.ln() / LN_2)),
            Self::Variance => (tally[3] - tally[2] * tally[2] / weight) / weight,
        }
    }

    /// What categories are sorted by, so that only cuts of that order need be tried.
    pub fn rank(self, tally: &[f64]) -> f64 {
        match self {
            _ if self.weight(tally) == 0.0 => f64::MAX,
            Self::Variance => tally[2] / tally[1],
            _ if tally.len() == 3 => tally[2],
            _ => self.of(tally),
        }
    }

    pub fn leaf(self, tally: &[f64]) -> Tree {
        let (prediction, classes) = match self {
            Self::Variance => (if tally[1] > 0.0 { tally[2] / tally[1] } else { 0.0 }, Vec::new()),
            _ => (argmax(&tally[1..]) as f64, tally[1..].to_vec()),
        };
        Tree {
            prediction,
            impurity: self.of(tally),
            rows: tally[0] as usize,
            weight: self.weight(tally),
            classes,
            leaves: 1,
            split: None,
        }
    }
}
