//! Growing one tree from histograms of the binned features.

use super::bins::{Binned, Binning};
use super::nodes::{Split, Test, Tree};
use crate::linalg::{add_scaled, argmax, check_room};
use etincelle_cluster::Task;
use etincelle_columnar::XorShift;
use etincelle_plan::Result;

/// Gains and impurities below this share of their scale are rounding noise.
const NOISE: f64 = 1e-14;

/// A *tally* is the number of rows, then the weight of each class or else `Σw`, `Σwy` and `Σwy²`.
#[derive(Clone, Copy)]
pub enum Impurity {
    Gini(usize),
    Entropy(usize),
    Variance,
}

impl Impurity {
    fn width(self) -> usize {
        match self {
            Self::Gini(classes) | Self::Entropy(classes) => 1 + classes,
            Self::Variance => 4,
        }
    }

    fn add(self, tally: &mut [f64], sample: &Sample) {
        tally[0] += sample.copies;
        if let Self::Variance = self {
            tally[1] += sample.weight;
            tally[2] += sample.weight * sample.target;
            tally[3] += sample.weight * sample.target * sample.target;
        } else {
            tally[1 + sample.target as usize] += sample.weight;
        }
    }

    fn weight(self, tally: &[f64]) -> f64 {
        if let Self::Variance = self { tally[1] } else { tally[1..].iter().sum() }
    }

    fn of(self, tally: &[f64]) -> f64 {
        let weight = self.weight(tally);
        let shares = tally[1..].iter().filter(|&&class| class > 0.0).map(|class| class / weight);
        match self {
            _ if weight <= 0.0 => 0.0,
            Self::Gini(_) => shares.fold(1.0, |impurity, share| impurity - share * share),
            Self::Entropy(_) => shares.fold(0.0, |impurity, share| impurity - share * share.log2()),
            Self::Variance => (tally[3] - tally[2] * tally[2] / weight) / weight,
        }
    }

    /// What categories are sorted by, so that only cuts of that order need be tried.
    fn rank(self, tally: &[f64]) -> f64 {
        match self {
            _ if tally[0] == 0.0 => f64::MAX,
            Self::Variance => tally[2] / tally[1],
            _ if tally.len() == 3 => tally[2],
            _ => self.of(tally),
        }
    }

    fn leaf(self, tally: &[f64]) -> Tree {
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

/// A row as one tree sees it. `weight` includes its `copies`.
#[derive(Clone, Copy)]
pub struct Sample {
    pub row: usize,
    pub copies: f64,
    pub weight: f64,
    pub target: f64,
}

pub struct Grower<'a> {
    pub binned: &'a Binned,
    pub impurity: Impurity,
    pub max_depth: usize,
    pub min_rows: f64,
    pub min_weight: f64,
    pub min_gain: f64,
    pub features_per_node: usize,
}

struct Candidate {
    feature: usize,
    /// The bins that go to the left.
    bins: Vec<usize>,
    gain: f64,
}

impl Grower<'_> {
    pub fn grow(
        &self,
        samples: Vec<Sample>,
        depth: usize,
        random: &mut XorShift,
        task: &Task,
    ) -> Result<Tree> {
        task.check_cancelled()?;
        let mut total = vec![0.0; self.impurity.width()];
        samples.iter().for_each(|sample| self.impurity.add(&mut total, sample));
        let mut node = self.impurity.leaf(&total);
        if depth == self.max_depth || samples.iter().all(|sample| sample.target == samples[0].target) {
            return Ok(node);
        }
        let Some(best) = self.best_candidate(&samples, &total, random)? else { return Ok(node) };

        let binning = &self.binned.features[best.feature];
        let mut goes_left = vec![false; binning.bins()];
        best.bins.iter().for_each(|&bin| goes_left[bin] = true);
        let zero_bin = binning.zero_bin();
        let (left, right) = samples.into_iter().partition(|sample| {
            let row = self.binned.row(sample.row);
            goes_left[row
                .binary_search_by_key(&(best.feature as u32), |entry| entry.0)
                .map_or(zero_bin, |at| row[at].1 as usize)]
        });
        let (left, right) =
            (self.grow(left, depth + 1, random, task)?, self.grow(right, depth + 1, random, task)?);
        // Spark prunes a test whose two leaves predict the same.
        if left.leaves + right.leaves > 2 || left.prediction != right.prediction {
            let test = match binning {
                Binning::Thresholds(thresholds) => Test::AtMost(thresholds[best.bins.len() - 1]),
                Binning::Categories(count) => {
                    Test::OneOf((0..*count).filter(|&bin| goes_left[bin]).map(|bin| bin as f64).collect())
                }
            };
            node.leaves = left.leaves + right.leaves;
            node.split = Some(Box::new(Split { feature: best.feature, test, gain: best.gain, left, right }));
        }
        Ok(node)
    }

    fn draw_features(&self, random: &mut XorShift) -> Vec<usize> {
        let (all, mut wanted) = (self.binned.features.len(), self.features_per_node);
        let drawn = (0..all).filter(|index| {
            let taken =
                wanted >= all - index || random.next_double() * ((all - index) as f64) < wanted as f64;
            wanted -= usize::from(taken);
            taken
        });
        drawn.filter(|&index| self.binned.features[index].bins() > 1).collect()
    }

    fn best_candidate(
        &self,
        samples: &[Sample],
        total: &[f64],
        random: &mut XorShift,
    ) -> Result<Option<Candidate>> {
        let (features, width) = (self.draw_features(random), total.len());
        let (mut first_bins, mut bins) = (vec![None; self.binned.features.len()], 0);
        for &feature in &features {
            first_bins[feature] = Some(bins);
            bins += self.binned.features[feature].bins();
        }
        check_room(bins, width, "a tree's histogram")?;
        let mut histogram = vec![0.0; bins * width];
        for sample in samples {
            for &(feature, bin) in self.binned.row(sample.row) {
                if let Some(first) = first_bins[feature as usize] {
                    self.impurity.add(&mut histogram[(first + bin as usize) * width..][..width], sample);
                }
            }
        }

        let (mut best, mut rest) = (None, histogram.as_mut_slice());
        for feature in features {
            let binning = &self.binned.features[feature];
            let (tallies, later) = rest.split_at_mut(binning.bins() * width);
            rest = later;
            let mut zeros = total.to_vec();
            tallies.chunks(width).for_each(|tally| add_scaled(&mut zeros, -1.0, tally));
            if zeros[0] > 0.0 {
                tallies[binning.zero_bin() * width..][..width].copy_from_slice(&zeros);
            }
            if zeros[0] < total[0] {
                self.try_feature(feature, tallies, total, &mut best);
            }
        }
        Ok(best)
    }

    fn try_feature(&self, feature: usize, tallies: &[f64], total: &[f64], best: &mut Option<Candidate>) {
        let tally = |bin: usize| &tallies[bin * total.len()..][..total.len()];
        let mut right = total.to_vec();
        let mut consider = |bins: &[usize], left: &[f64]| {
            right
                .iter_mut()
                .zip(total.iter().zip(left))
                .for_each(|(right, (total, left))| *right = total - left);
            let gain = self.gain(total, left, &right);
            if let Some(gain) =
                gain.filter(|&gain| best.as_ref().is_none_or(|best| gain > best.gain * (1.0 + NOISE)))
            {
                *best = Some(Candidate { feature, bins: bins.to_vec(), gain });
            }
        };
        let binning = &self.binned.features[feature];
        let mut order: Vec<usize> = (0..binning.bins()).collect();
        if let Binning::Categories(count) = *binning {
            let many_classes = !matches!(self.impurity, Impurity::Variance) && total.len() > 3;
            if many_classes && count <= (self.binned.most_bins / 2 + 1).ilog2() as usize + 1 {
                for subset in 1..1_usize << (count - 1) {
                    let bins: Vec<usize> = (0..count).filter(|bin| subset >> bin & 1 == 1).collect();
                    let mut left = vec![0.0; total.len()];
                    bins.iter().for_each(|&bin| add_scaled(&mut left, 1.0, tally(bin)));
                    consider(&bins, &left);
                }
                return;
            }
            order.sort_by(|&a, &b| self.impurity.rank(tally(a)).total_cmp(&self.impurity.rank(tally(b))));
        }
        let mut left = vec![0.0; total.len()];
        for cut in 1..order.len() {
            add_scaled(&mut left, 1.0, tally(order[cut - 1]));
            consider(&order[..cut], &left);
        }
    }

    /// None if the split is not allowed, or gains nothing.
    fn gain(&self, total: &[f64], left: &[f64], right: &[f64]) -> Option<f64> {
        let measure = self.impurity;
        if left[0].min(right[0]) < self.min_rows
            || measure.weight(left).min(measure.weight(right)) < self.min_weight
        {
            return None;
        }
        let remaining = |side| measure.weight(side) / measure.weight(total) * measure.of(side);
        let gain = measure.of(total) - remaining(left) - remaining(right);
        (gain > NOISE * measure.of(total) && gain >= self.min_gain).then_some(gain)
    }
}
