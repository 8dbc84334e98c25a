//! An RDD is a number of partitions, a way to compute each, and the RDDs that this reads.

use crate::Block;
use crate::frames::rows_as_blocks;
use etincelle_cluster::{Cluster, Dependency, Job, Persisted, Pickle, Shuffle, Stage, Task};
use etincelle_columnar::XorShift;
use etincelle_execution::Dataset;
use etincelle_io::raw::Split;
use etincelle_plan::{Error, Result};
use etincelle_protocol::jobs::Operator;
use parking_lot::Mutex;
use std::collections::HashSet;
use std::sync::Arc;

const HANDLER: &str = "pyspark.core._blocks.run";

pub struct Rdd {
    /// What the Jobs view calls its steps.
    operations: Vec<String>,
    pub partitions: usize,
    recipe: Recipe,
    cache: Mutex<Option<Arc<Persisted>>>,
}

enum Recipe {
    /// Held by the driver.
    Blocks(Vec<Vec<Block>>),
    Files(Vec<Vec<Split>>),
    Frame(Dataset),
    /// A function of each partition, then the broadcast values that it uses.
    Python(Arc<Rdd>, Vec<Arc<Pickle>>),
    /// Each partition is some partitions of the inputs, one after the other.
    Gather {
        inputs: Vec<Arc<Rdd>>,
        parts: Vec<Vec<(usize, usize)>>,
        paired: bool,
    },
    /// Each map task leaves a list of blocks for each partition.
    Shuffled(Arc<Shuffle<Vec<Vec<Block>>>>),
}

/// Which partition each block of a map task goes to.
#[derive(Clone, Copy)]
pub enum Placement {
    /// Python has made one block for each.
    InOrder,
    /// Like cards, from a partition that depends on the map task.
    Dealt,
}

impl Rdd {
    fn new(operations: Vec<String>, partitions: usize, recipe: Recipe) -> Arc<Self> {
        Arc::new(Self { operations, partitions, recipe, cache: Mutex::default() })
    }

    pub fn of_blocks(name: String, partitions: Vec<Vec<Block>>) -> Arc<Self> {
        Self::new(vec![name], partitions.len(), Recipe::Blocks(partitions))
    }

    pub fn of_files(name: String, partitions: Vec<Vec<Split>>) -> Arc<Self> {
        Self::new(vec![name], partitions.len(), Recipe::Files(partitions))
    }

    pub fn of_frame(rows: Dataset) -> Arc<Self> {
        let operations = rows.stage().operators.iter().map(|operator| operator.name.clone()).collect();
        Self::new(operations, rows.partitions(), Recipe::Frame(rows))
    }

    pub fn python(self: Arc<Self>, operations: Vec<String>, pickles: Vec<Arc<Pickle>>) -> Arc<Self> {
        Self::new(operations, self.partitions, Recipe::Python(self, pickles))
    }

    /// `union`, `coalesce`, and when `paired`, `zip` and `cartesian`: an empty block then marks
    /// where the second part starts.
    pub fn gather(
        name: String,
        inputs: Vec<Arc<Rdd>>,
        parts: Vec<Vec<(usize, usize)>>,
        paired: bool,
    ) -> Result<Arc<Self>> {
        for &(input, partition) in parts.iter().flatten() {
            inputs
                .get(input)
                .ok_or_else(|| Error::internal("an RDD gathers an input that it lacks"))?
                .check(partition)?;
        }
        Ok(Self::new(vec![name], parts.len(), Recipe::Gather { inputs, parts, paired }))
    }

    /// This is where a stage ends.
    pub fn shuffle(self: Arc<Self>, name: String, partitions: usize, placement: Placement) -> Arc<Self> {
        let partitions = partitions.max(1);
        let shuffle = Shuffle::new(self.stage(&name), move |task| {
            let blocks = self.compute(task.partition, task)?;
            task.record(|metrics| metrics.shuffle_write += Block::volume(&blocks));
            let first = match placement {
                Placement::InOrder => 0,
                Placement::Dealt => {
                    XorShift::new(task.partition as i64).next_int(partitions as _) as usize + 1
                }
            };
            let mut buckets = vec![Vec::new(); partitions];
            for (place, block) in (first..).zip(blocks).filter(|(_, block)| !block.0.is_empty()) {
                buckets[place % partitions].push(block);
            }
            Ok(buckets)
        });
        Self::new(vec!["ShuffleRead".to_owned()], partitions, Recipe::Shuffled(shuffle))
    }

    /// Keeps each partition once a task has computed it.
    pub fn persist(&self, cluster: &Cluster, name: &str) {
        self.cache.lock().get_or_insert_with(|| cluster.persist(name, self.partitions));
    }

    pub fn unpersist(&self) {
        if let Some(cache) = self.cache.lock().take() {
            cache.unpersist();
        }
    }

    /// The blocks of the given partitions, in the order given.
    pub fn run(&self, job: &Job, action: &str, partitions: &[usize]) -> Result<Vec<Vec<Block>>> {
        partitions.iter().try_for_each(|&partition| self.check(partition))?;
        let results = job.run(&self.stage(action), partitions.iter().copied(), |task| {
            let blocks = self.compute(task.partition, task)?;
            task.record(|metrics| metrics.output += Block::volume(&blocks));
            Ok((task.partition, blocks))
        })?;
        let of = |partition| &results[results.partition_point(|(own, _)| own < partition)].1;
        Ok(partitions.iter().map(of).cloned().collect())
    }

    fn check(&self, partition: usize) -> Result<()> {
        let missing = || {
            Error::illegal_argument(format!(
                "An RDD of {} partitions has no partition {partition}.",
                self.partitions
            ))
        };
        (partition < self.partitions).then_some(()).ok_or_else(missing)
    }

    pub(crate) fn compute(&self, partition: usize, task: &Task) -> Result<Vec<Block>> {
        let Some(cache) = self.cache.lock().clone() else { return self.compute_afresh(partition, task) };
        if let Some(blocks) = cache.get::<Vec<Block>>(partition, task) {
            return Ok(blocks.to_vec());
        }
        let blocks = self.compute_afresh(partition, task)?;
        cache.put(partition, Arc::new(blocks.clone()), Block::volume(&blocks), task);
        Ok(blocks)
    }

    fn compute_afresh(&self, partition: usize, task: &Task) -> Result<Vec<Block>> {
        task.check_cancelled()?;
        let as_input = |blocks: Vec<Block>| {
            task.record(|metrics| metrics.input += Block::volume(&blocks));
            blocks
        };
        Ok(match &self.recipe {
            Recipe::Blocks(partitions) => as_input(partitions[partition].clone()),
            Recipe::Files(partitions) => as_input(read_files(&partitions[partition])?),
            Recipe::Frame(rows) => rows_as_blocks(rows.compute(partition, task)?)?,
            Recipe::Python(input, pickles) => {
                let blocks = input.compute(partition, task)?;
                // Under a union or a coalesce, this partition's index is not the task's.
                let index = partition.to_string();
                let blocks = blocks.iter().map(|block| &block.0[..]);
                let parts: Vec<&[u8]> = std::iter::once(index.as_bytes()).chain(blocks).collect();
                task.call_python(HANDLER, pickles, &parts)?
                    .into_iter()
                    .map(|part| Block(part.into()))
                    .collect()
            }
            Recipe::Gather { inputs, parts, paired } => {
                let parts = parts[partition].iter().map(|&(input, own)| inputs[input].compute(own, task));
                let parts = parts.collect::<Result<Vec<_>>>()?;
                if *paired { parts.join(&Block::default()) } else { parts.concat() }
            }
            Recipe::Shuffled(shuffle) => {
                let blocks: Vec<_> =
                    shuffle.fetch(task)?.iter().flat_map(|buckets| buckets[partition].clone()).collect();
                task.record(|metrics| metrics.shuffle_read += Block::volume(&blocks));
                blocks
            }
        })
    }

    /// The stage that ends in this RDD: all that lies between it and the shuffles behind it.
    pub(crate) fn stage(&self, name: &str) -> Stage {
        let mut operators = Vec::new();
        let dependencies = self.walk(&mut operators, &mut HashSet::new());
        Stage { name: name.to_owned(), partitions: self.partitions, operators, dependencies }
    }

    fn walk(&self, operators: &mut Vec<Operator>, seen: &mut HashSet<*const Rdd>) -> Vec<Dependency> {
        if !seen.insert(self) {
            return Vec::new();
        }
        let dependencies = match &self.recipe {
            Recipe::Blocks(_) | Recipe::Files(_) => Vec::new(),
            Recipe::Frame(rows) => rows.stage().dependencies.clone(),
            Recipe::Python(input, _) => input.walk(operators, seen),
            Recipe::Gather { inputs, .. } => {
                inputs.iter().flat_map(|input| input.walk(operators, seen)).collect()
            }
            Recipe::Shuffled(shuffle) => vec![Dependency::on_shuffle(shuffle)],
        };
        operators.extend(self.operations.iter().map(|name| Operator { name: name.clone(), cached: false }));
        let Some(cache) = &*self.cache.lock() else { return dependencies };
        if let Some(last) = operators.last_mut() {
            last.cached = true;
        }
        vec![Dependency::on_cache(cache, dependencies)]
    }
}

/// Each block holds a file's address, where the piece starts in it, and the piece.
fn read_files(splits: &[Split]) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    for split in splits {
        for piece in split.read()? {
            let place = format!("{}\0{}\0", split.uri(), piece.offset);
            blocks.push(Block::new(piece.records, &[place.as_bytes(), &piece.bytes]));
        }
    }
    Ok(blocks)
}
