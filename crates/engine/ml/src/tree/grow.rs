//! Growing trees together, one stage for each level.
//!
//! One generator draws the features of all nodes, so they are visited in Spark's order.

use super::bags::Bags;
use super::bins::Binned;
use super::impurity::Impurity;
use super::nodes::{Split, Test, Tree};
use super::split::{Division, Side, Splitter};
use crate::frame::MAX_TASKS;
use crate::params::Params;
use crate::spark_order::{map_order, reservoir};
use etincelle_cluster::Job;
use etincelle_columnar::JavaRandom;
use etincelle_plan::Result;
use std::collections::BTreeMap;

/// Below this many cells to read, a task costs more than it saves.
const TASK_CELLS: u64 = 100_000;

pub struct Grower<'a> {
    splitter: Splitter<'a>,
    max_depth: usize,
    features_per_node: usize,
    /// The most numbers in the histograms of one stage, as Spark counts them.
    room: u64,
}

/// A node that may yet be divided.
struct Bud {
    tree: usize,
    node: usize,
    depth: usize,
    side: Side,
    /// None stands for all of them.
    features: Option<Vec<usize>>,
}

struct Node {
    tally: Vec<f64>,
    /// The feature, its test, the gain, and the first of the two children.
    split: Option<(usize, Test, f64, usize)>,
}

impl<'a> Grower<'a> {
    pub fn new(params: &Params, binned: &'a Binned, impurity: Impurity, total_weight: f64) -> Result<Self> {
        let all = binned.features.len() as f64;
        let strategy = params.text("featureSubsetStrategy").unwrap_or("all").to_lowercase();
        let features_per_node = match (strategy.as_str(), impurity) {
            ("all", _) => all,
            ("auto", _) if params.count("numTrees").unwrap_or(1) == 1 => all,
            ("onethird", _) | ("auto", Impurity::Variance) => all / 3.0,
            ("sqrt" | "auto", _) => all.sqrt(),
            ("log2", _) => all.log2().max(1.0),
            (number, _) => match (number.parse::<u32>(), number.parse::<f64>()) {
                (Ok(count @ 1..), _) => count.into(),
                (_, Ok(share)) if share > 0.0 && share <= 1.0 => share * all,
                _ => return Err(params.invalid(format!("featureSubsetStrategy cannot be {number}"))),
            },
        };
        Ok(Self {
            splitter: Splitter {
                binned,
                impurity,
                min_rows: params.number("minInstancesPerNode")?,
                min_weight: params.number("minWeightFractionPerNode")? * total_weight,
                min_gain: params.number("minInfoGain")?,
            },
            max_depth: params.count("maxDepth")?,
            features_per_node: features_per_node.ceil().min(all) as usize,
            room: (params.count("maxMemoryInMB")? as u64) << 17,
        })
    }

    /// One tree for each bag.
    pub fn grow(&self, bags: &Bags, seed: i64, job: &Job) -> Result<Vec<Tree>> {
        let (impurity, mut random) = (self.splitter.impurity, JavaRandom::new(seed));
        let (mut nodes, mut stack) = (Vec::new(), Vec::new());
        for tree in 0..bags.copies.len() {
            let (rows, mut tally) = (bags.rows(tree), vec![0.0; impurity.width()]);
            rows.iter().for_each(|&row| impurity.add(&mut tally, 0..1, bags.sample(tree, row as usize)));
            nodes.push(Node { tally: tally.clone(), split: None });
            if self.max_depth > 0 {
                stack.push(Bud { tree, node: tree, depth: 0, side: Side { rows, tally }, features: None });
            }
        }
        while !stack.is_empty() {
            let buds = self.take_group(&mut stack, &mut random);
            for (bud, division) in buds.iter().zip(self.divide(&buds, bags, job)?) {
                let Some(Division { feature, test, gain, sides }) = division else { continue };
                nodes[bud.node].split = Some((feature, test, gain, nodes.len()));
                for side in sides {
                    let (node, depth) = (nodes.len(), bud.depth + 1);
                    nodes.push(Node { tally: side.tally.clone(), split: None });
                    if depth < self.max_depth && impurity.of(&side.tally).abs() >= f64::EPSILON {
                        stack.push(Bud { tree: bud.tree, node, depth, side, features: None });
                    }
                }
            }
        }
        Ok((0..bags.copies.len()).map(|root| self.assemble(&nodes, root)).collect())
    }

    /// As many nodes as fit in `maxMemoryInMB`, with their features drawn, tree by tree.
    fn take_group(&self, stack: &mut Vec<Bud>, random: &mut JavaRandom) -> Vec<Bud> {
        let (binnings, mut used) = (&self.splitter.binned.features, 0);
        let all_bins: usize = binnings.iter().map(|binning| binning.bins()).sum();
        let mut by_tree = BTreeMap::<usize, Vec<Bud>>::new();
        while let Some(mut bud) = stack.pop() {
            bud.features = (self.features_per_node < binnings.len())
                .then(|| reservoir(binnings.len(), self.features_per_node, random.next_long()));
            let bins =
                bud.features.as_ref().map_or(all_bins, |own| own.iter().map(|&at| binnings[at].bins()).sum());
            used += bins as u64 * (self.splitter.impurity.width() as u64 - 1);
            if used > self.room && !by_tree.is_empty() {
                stack.push(bud);
                break;
            }
            by_tree.entry(bud.tree).or_default().push(bud);
        }
        let mut trees: Vec<_> = by_tree.keys().copied().collect();
        trees.sort_by_key(|tree| tree % 16);
        map_order(&mut trees, &|tree| tree as i32);
        trees.iter().filter_map(|tree| by_tree.remove(tree)).flatten().collect()
    }

    fn divide(&self, buds: &[Bud], bags: &Bags, job: &Job) -> Result<Vec<Option<Division>>> {
        let all: Vec<usize> = (0..self.splitter.binned.features.len()).collect();
        let rows: u64 = buds.iter().map(|bud| bud.side.rows.len() as u64 + 32).sum();
        let tasks = (rows * self.features_per_node as u64 / TASK_CELLS)
            .clamp(1, MAX_TASKS.min(buds.len()) as u64) as usize;
        let parts = job.stage("split nodes", tasks, |task| {
            let divide = |bud: &Bud| {
                task.check_cancelled()?;
                let features = bud.features.as_ref().unwrap_or(&all);
                self.splitter.divide(bags, bud.tree, &bud.side, features, bud.depth + 1 < self.max_depth)
            };
            buds.iter().skip(task.partition).step_by(tasks).map(divide).collect::<Result<Vec<_>>>()
        })?;
        let mut parts: Vec<_> = parts.into_iter().map(Vec::into_iter).collect();
        Ok((0..buds.len()).map(|at| parts[at % tasks].next().flatten()).collect())
    }

    fn assemble(&self, nodes: &[Node], at: usize) -> Tree {
        let mut tree = self.splitter.impurity.leaf(&nodes[at].tally);
        let Some((feature, test, gain, first)) = nodes[at].split.clone() else { return tree };
        let (left, right) = (self.assemble(nodes, first), self.assemble(nodes, first + 1));
        // Spark prunes a test whose two leaves predict the same.
        if left.leaves + right.leaves > 2 || left.prediction != right.prediction {
            tree.leaves = left.leaves + right.leaves;
            tree.split = Some(Box::new(Split { feature, test, gain, left, right }));
        } else {
            tree.prediction = left.prediction;
        }
        tree
    }
}
