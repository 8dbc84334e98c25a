//! Fitted trees.

use crate::linalg::{VectorRef, add_scaled};
use etincelle_columnar::format_double;
use serde::{Deserialize, Serialize};
use std::fmt::Write;

/// A row that passes goes to the left.
#[derive(Clone, Serialize, Deserialize)]
pub enum Test {
    AtMost(f64),
    /// In order.
    OneOf(Vec<f64>),
}

impl Test {
    pub fn passes(&self, value: f64) -> bool {
        match self {
            Self::AtMost(threshold) => value <= *threshold,
            Self::OneOf(categories) => categories.contains(&value),
        }
    }

    fn wording(&self, passed: bool) -> String {
        match self {
            Self::AtMost(threshold) => {
                format!("{} {}", if passed { "<=" } else { ">" }, format_double(*threshold))
            }
            Self::OneOf(categories) => {
                let categories: Vec<_> = categories.iter().map(|&category| format_double(category)).collect();
                format!("{} {{{}}}", if passed { "in" } else { "not in" }, categories.join(","))
            }
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Split {
    pub feature: usize,
    pub test: Test,
    pub gain: f64,
    pub left: Tree,
    pub right: Tree,
}

#[derive(Serialize, Deserialize)]
pub struct Tree {
    pub prediction: f64,
    pub impurity: f64,
    pub rows: usize,
    pub weight: f64,
    /// The weight of each class. Empty in regression.
    pub classes: Vec<f64>,
    pub leaves: usize,
    pub split: Option<Box<Split>>,
}

impl Tree {
    /// The leaf that a row reaches, and its number from the left.
    pub fn leaf(&self, features: VectorRef) -> (&Self, usize) {
        let (mut node, mut number) = (self, 0);
        while let Some(split) = &node.split {
            let passed = split.test.passes(features.get(split.feature));
            (node, number) =
                if passed { (&split.left, number) } else { (&split.right, number + split.left.leaves) };
        }
        (node, number)
    }

    pub fn nodes(&self) -> usize {
        2 * self.leaves - 1
    }

    pub fn depth(&self) -> usize {
        self.split.as_ref().map_or(0, |split| 1 + split.left.depth().max(split.right.depth()))
    }

    /// As `toDebugString` lays it out.
    pub fn describe(&self, indent: usize, text: &mut String) {
        let margin = " ".repeat(indent);
        let Some(split) = &self.split else {
            let _ = writeln!(text, "{margin}Predict: {}", format_double(self.prediction));
            return;
        };
        for (word, passed, branch) in [("If", true, &split.left), ("Else", false, &split.right)] {
            let _ =
                writeln!(text, "{margin}{word} (feature {} {})", split.feature, split.test.wording(passed));
            branch.describe(indent + 1, text);
        }
    }

    fn add_gains(&self, gains: &mut [f64]) {
        if let Some(split) = &self.split {
            gains[split.feature] += split.gain * self.weight;
            split.left.add_gains(gains);
            split.right.add_gains(gains);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Combination {
    Single,
    Average,
    /// A weighted sum.
    Boosted,
}

#[derive(Serialize, Deserialize)]
pub struct Ensemble {
    pub trees: Vec<Tree>,
    pub weights: Vec<f64>,
    pub combination: Combination,
    pub features: usize,
}

impl Ensemble {
    pub fn is_boosted(&self) -> bool {
        self.combination == Combination::Boosted
    }

    pub fn value(&self, features: VectorRef) -> f64 {
        let sum: f64 = self
            .trees
            .iter()
            .zip(&self.weights)
            .map(|(tree, weight)| weight * tree.leaf(features).0.prediction)
            .sum();
        if self.is_boosted() { sum } else { sum / self.trees.len() as f64 }
    }

    /// Each feature's share of the impurity removed.
    pub fn importances(&self) -> Vec<f64> {
        let mut total = vec![0.0; self.features];
        for tree in &self.trees {
            let mut gains = vec![0.0; self.features];
            tree.add_gains(&mut gains);
            if !self.is_boosted() {
                to_shares(&mut gains);
            }
            add_scaled(&mut total, 1.0, &gains);
        }
        to_shares(&mut total);
        total
    }
}

/// Leaves values that are all 0 as they are.
pub fn to_shares(values: &mut [f64]) {
    let total: f64 = values.iter().sum();
    if total > 0.0 {
        values.iter_mut().for_each(|value| *value /= total);
    }
}
