//! What the scheduler must know of a stage: how many tasks it has, and what they wait for.

use crate::shuffle::MapStage;
use crate::{Persisted, Shuffle};
use etincelle_protocol::jobs::Operator;
use std::sync::Arc;

#[derive(Clone)]
pub struct Stage {
    pub name: String,
    pub partitions: usize,
    /// The steps that each task pipelines, for the Jobs view.
    pub operators: Vec<Operator>,
    pub dependencies: Vec<Dependency>,
}

impl Stage {
    /// A stage that waits for no other.
    pub fn new(name: &str, partitions: usize) -> Self {
        let operators = vec![Operator { name: name.to_owned(), cached: false }];
        Self { name: name.to_owned(), partitions, operators, dependencies: Vec::new() }
    }
}

/// An edge of the graph of stages.
#[derive(Clone)]
pub struct Dependency(pub(crate) Edge);

#[derive(Clone)]
pub(crate) enum Edge {
    Shuffle(Arc<dyn MapStage>),
    Cache(Arc<Persisted>, Vec<Dependency>),
    Driver(u32),
}

impl Dependency {
    pub fn on_shuffle<T: Send + Sync + 'static>(shuffle: &Arc<Shuffle<T>>) -> Self {
        Self(Edge::Shuffle(shuffle.clone()))
    }

    /// What lies `behind` a cache is only needed while the cache lacks a partition.
    pub fn on_cache(cache: &Arc<Persisted>, behind: Vec<Dependency>) -> Self {
        Self(Edge::Cache(cache.clone(), behind))
    }

    /// On a finished stage whose results the driver holds, such as a broadcast. They cannot be lost.
    pub fn on_results(stage: u32) -> Self {
        Self(Edge::Driver(stage))
    }

    /// Frees the shuffle output behind this edge. Lineage brings it back if it is ever wanted.
    pub fn release(&self) {
        match &self.0 {
            Edge::Shuffle(shuffle) if shuffle.clear() => {
                shuffle.stage().dependencies.iter().for_each(Self::release)
            }
            Edge::Cache(_, behind) => behind.iter().for_each(Self::release),
            Edge::Shuffle(_) | Edge::Driver(_) => {}
        }
    }
}
