//! The best test for one node, from a histogram of its rows.

use super::bags::Bags;
use super::bins::{Binned, Binning, Cells};
use super::impurity::Impurity;
use super::nodes::Test;
use crate::frame::MAX_TASKS;
use crate::linalg::{add_scaled, check_room};
use etincelle_plan::Result;

pub struct Splitter<'a> {
    pub binned: &'a Binned,
    pub impurity: Impurity,
    pub min_rows: f64,
    pub min_weight: f64,
    pub min_gain: f64,
}

/// The rows of a node, in order, and their tally.
#[derive(Default)]
pub struct Side {
    pub rows: Vec<u32>,
    pub tally: Vec<f64>,
}

pub struct Division {
    pub feature: usize,
    pub test: Test,
    pub gain: f64,
    pub sides: [Side; 2],
}

#[derive(Default)]
struct Candidate {
    feature: usize,
    /// The bins that go to the left.
    bins: Vec<usize>,
    gain: f64,
    left: Vec<f64>,
    right: Vec<f64>,
}

impl Splitter<'_> {
    /// None if no test on these features is allowed and gains something. The first of the best wins.
    /// The rows are only shared out if `goes_on`.
    pub fn divide(
        &self,
        bags: &Bags,
        tree: usize,
        node: &Side,
        features: &[usize],
        goes_on: bool,
    ) -> Result<Option<Division>> {
        let (width, mut size) = (self.impurity.width(), 0);
        let mut places = Vec::with_capacity(features.len());
        for &feature in features.iter().filter(|&&feature| self.binned.features[feature].bins() > 1) {
            places.push((feature, size));
            size += self.binned.features[feature].bins() * width;
            check_room(1, size, "a tree's histogram")?;
        }
        let (histogram, mut best) = (self.histogram(bags, tree, node, &places, size), Candidate::default());
        for &(feature, start) in &places {
            let tallies = &histogram[start..][..self.binned.features[feature].bins() * width];
            if tallies.chunks(width).all(|tally| tally[0] < node.tally[0]) {
                self.try_feature(feature, tallies, &node.tally, &mut best);
            }
        }
        let Candidate { feature, mut bins, gain, left, right } = best;
        if bins.is_empty() {
            return Ok(None);
        }
        let mut goes_right = vec![true; self.binned.features[feature].bins()];
        bins.iter().for_each(|&bin| goes_right[bin] = false);
        let mut sides = [left, right].map(|tally| Side { rows: Vec::new(), tally });
        for &row in node.rows.iter().filter(|_| goes_on) {
            sides[usize::from(goes_right[self.binned.bin(row as usize, feature)])].rows.push(row);
        }
        bins.sort_unstable();
        let test = match &self.binned.features[feature] {
            Binning::Thresholds(thresholds) => Test::AtMost(thresholds[bins.len() - 1]),
            Binning::Categories(_) => Test::OneOf(bins.into_iter().map(|bin| bin as f64).collect()),
        };
        Ok(Some(Division { feature, test, gain, sides }))
    }

    /// `places` says where the tallies of each feature start.
    fn histogram(
        &self,
        bags: &Bags,
        tree: usize,
        node: &Side,
        places: &[(usize, usize)],
        size: usize,
    ) -> Vec<f64> {
        let (impurity, width, all) = (self.impurity, self.impurity.width(), self.binned.features.len());
        let mut histogram = vec![0.0; size];
        match &self.binned.cells {
            Cells::Dense(cells) => {
                // Spark sums each partition apart, which rounds otherwise than one long sum.
                let apart = matches!(impurity, Impurity::Variance) && bags.ends.len() <= MAX_TASKS;
                let mut rest = node.rows.as_slice();
                for &end in &bags.ends[if apart { 0 } else { bags.ends.len() - 1 }..] {
                    let (rows, later) = rest.split_at(rest.partition_point(|&row| (row as usize) < end));
                    let mut own = vec![0.0; if rows.is_empty() { 0 } else { size }];
                    for &row in rows {
                        let bins = &cells[row as usize * all..][..all];
                        let places =
                            places.iter().map(|&(feature, start)| start + usize::from(bins[feature]) * width);
                        impurity.add(&mut own, places, bags.sample(tree, row as usize));
                    }
                    add_scaled(&mut histogram, 1.0, &own);
                    rest = later;
                }
            }
            Cells::Sparse { entries, starts } => {
                let mut firsts = vec![None; all];
                places.iter().for_each(|&(feature, start)| firsts[feature] = Some(start as u32));
                for row in node.rows.iter().map(|&row| row as usize) {
                    let places =
                        entries[starts[row]..starts[row + 1]].iter().filter_map(|&(feature, bin)| {
                            Some(firsts[feature as usize]? as usize + usize::from(bin) * width)
                        });
                    impurity.add(&mut histogram, places, bags.sample(tree, row));
                }
                let mut zeros = node.tally.clone();
                for &(feature, start) in places {
                    let tallies = &mut histogram[start..][..self.binned.features[feature].bins() * width];
                    zeros.copy_from_slice(&node.tally);
                    tallies.chunks(width).for_each(|tally| add_scaled(&mut zeros, -1.0, tally));
                    if zeros[0] > 0.0 {
                        tallies[usize::from(self.binned.zero_bins[feature]) * width..][..width]
                            .copy_from_slice(&zeros);
                    }
                }
            }
        }
        histogram
    }

    fn try_feature(&self, feature: usize, tallies: &[f64], node: &[f64], best: &mut Candidate) {
        let (measure, width, binning) = (self.impurity, node.len(), &self.binned.features[feature]);
        let tally = |bin: usize| &tallies[bin * width..][..width];
        let mut order: Vec<usize> = (0..binning.bins()).collect();
        let is_categorical = matches!(binning, Binning::Categories(_));
        let tries_subsets = is_categorical
            && !matches!(measure, Impurity::Variance)
            && width > 3
            && order.len() <= (self.binned.most_bins / 2 + 1).ilog2() as usize + 1;
        if is_categorical && !tries_subsets {
            order.sort_by(|&a, &b| measure.rank(tally(a)).total_cmp(&measure.rank(tally(b))));
        }
        let (mut total, mut left, mut right) = (vec![0.0; width], vec![0.0; width], vec![0.0; width]);
        order.iter().for_each(|&bin| add_scaled(&mut total, 1.0, tally(bin)));
        let before = measure.of(node);
        let mut consider = |bins: &[usize], left: &[f64]| {
            right
                .iter_mut()
                .zip(total.iter().zip(left))
                .for_each(|(right, (total, left))| *right = total - left);
            if let Some(gain) = self.gain(before, left, &right).filter(|&gain| gain > best.gain) {
                *best = Candidate {
                    feature,
                    bins: bins.to_vec(),
                    gain,
                    left: left.to_vec(),
                    right: right.clone(),
                };
            }
        };
        if tries_subsets {
            for subset in 1..1_usize << (order.len() - 1) {
                let bins: Vec<usize> = (0..order.len()).filter(|bin| subset >> bin & 1 == 1).collect();
                left.fill(0.0);
                bins.iter().for_each(|&bin| add_scaled(&mut left, 1.0, tally(bin)));
                consider(&bins, &left);
            }
            return;
        }
        for cut in (1..order.len()).filter(|cut| tally(order[cut - 1])[0] > 0.0) {
            add_scaled(&mut left, 1.0, tally(order[cut - 1]));
            consider(&order[..cut], &left);
        }
    }

    /// None if the split is not allowed.
    fn gain(&self, before: f64, left: &[f64], right: &[f64]) -> Option<f64> {
        let weights = [left, right].map(|side| self.impurity.weight(side));
        if left[0].min(right[0]) < self.min_rows || weights[0].min(weights[1]) < self.min_weight {
            return None;
        }
        let remaining = |side, weight: f64| weight / (weights[0] + weights[1]) * self.impurity.of(side);
        Some(before - remaining(left, weights[0]) - remaining(right, weights[1]))
            .filter(|&gain| gain >= self.min_gain)
    }
}
