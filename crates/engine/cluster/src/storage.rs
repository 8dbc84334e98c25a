//! Cached partitions. They share one budget, and the one unused for longest makes room.

use crate::controls::Life;
use crate::{Controls, Task};
use etincelle_protocol::jobs::{BlockInfo, CachedInfo, Volume};
use parking_lot::{Mutex, MutexGuard};
use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A quarter of what WebAssembly can address.
const DEFAULT_BUDGET: u64 = 1 << 30;

pub(crate) struct Storage {
    controls: Arc<Controls>,
    contents: Mutex<Contents>,
}

#[derive(Default)]
struct Contents {
    budget: u64,
    next_id: u32,
    /// Counts uses, to tell which block is the stalest.
    clock: u64,
    /// Name and number of partitions.
    datasets: BTreeMap<u32, (String, usize)>,
    /// By dataset and partition.
    blocks: BTreeMap<(u32, usize), Block>,
}

struct Block {
    value: Arc<dyn Any + Send + Sync>,
    size: Volume,
    life: Life,
    used: u64,
}

impl Storage {
    pub fn new(controls: Arc<Controls>) -> Self {
        Self { controls, contents: Mutex::new(Contents { budget: DEFAULT_BUDGET, ..Contents::default() }) }
    }

    pub fn budget(&self) -> u64 {
        self.contents.lock().budget
    }

    pub fn set_budget(&self, bytes: u64) {
        let mut contents = self.surviving();
        contents.budget = bytes;
        contents.make_room(0, None);
    }

    pub fn list(&self) -> Vec<CachedInfo> {
        let contents = self.surviving();
        let info = |(&id, (name, partitions)): (&u32, &(String, usize))| {
            let blocks = contents.blocks_of(id).map(|(partition, block)| BlockInfo {
                partition,
                executor: block.life.executor,
                size: block.size,
            });
            CachedInfo { id, name: name.clone(), partitions: *partitions, blocks: blocks.collect() }
        };
        contents.datasets.iter().map(info).collect()
    }

    /// The contents, less what went with a lost executor.
    fn surviving(&self) -> MutexGuard<'_, Contents> {
        let mut contents = self.contents.lock();
        contents.blocks.retain(|_, block| self.controls.is_alive(block.life));
        contents
    }
}

impl Contents {
    fn blocks_of(&self, dataset: u32) -> impl Iterator<Item = (usize, &Block)> {
        self.blocks.range((dataset, 0)..=(dataset, usize::MAX)).map(|(key, block)| (key.1, block))
    }

    /// A dataset never evicts its own partitions: reading it in order would then evict each one
    /// just before its turn.
    fn make_room(&mut self, bytes: u64, dataset: Option<u32>) -> bool {
        let (own, mut others): (Vec<_>, Vec<_>) = (self.blocks.iter())
            .map(|(&key, block)| (block.used, key, block.size.bytes))
            .partition(|(_, key, _)| Some(key.0) == dataset);
        let total = |blocks: &[(u64, _, u64)]| blocks.iter().map(|block| block.2).sum::<u64>();
        let Some(room) = self.budget.checked_sub(total(&own) + bytes) else { return false };
        let mut taken = total(&others);
        others.sort_unstable();
        for (_, key, size) in others {
            if taken <= room {
                break;
            }
            self.blocks.remove(&key);
            taken -= size;
        }
        true
    }
}

/// The cached partitions of one RDD or DataFrame. Any of them may be gone at any time.
pub struct Persisted {
    storage: Arc<Storage>,
    id: u32,
    partitions: usize,
}

impl Persisted {
    pub(crate) fn new(storage: Arc<Storage>, name: &str, partitions: usize) -> Self {
        let mut contents = storage.contents.lock();
        let id = contents.next_id;
        contents.next_id += 1;
        contents.datasets.insert(id, (name.to_owned(), partitions));
        drop(contents);
        Self { storage, id, partitions }
    }

    /// Counts as the task's input.
    pub fn get<T: Any + Send + Sync>(&self, partition: usize, task: &Task) -> Option<Arc<T>> {
        let mut contents = self.storage.surviving();
        contents.clock += 1;
        let now = contents.clock;
        let block = contents.blocks.get_mut(&(self.id, partition))?;
        block.used = now;
        task.record(|metrics| metrics.input += block.size);
        block.value.clone().downcast().ok()
    }

    /// Keeps a partition on the task's executor, if there is room for it.
    pub fn put<T: Any + Send + Sync>(&self, partition: usize, value: Arc<T>, size: Volume, task: &Task) {
        let mut contents = self.storage.surviving();
        contents.blocks.remove(&(self.id, partition));
        if contents.datasets.contains_key(&self.id) && contents.make_room(size.bytes, Some(self.id)) {
            contents.clock += 1;
            let block = Block { value, size, life: task.life(), used: contents.clock };
            contents.blocks.insert((self.id, partition), block);
        }
    }

    pub fn is_whole(&self) -> bool {
        self.storage.surviving().blocks_of(self.id).count() == self.partitions
    }

    /// Lets the partitions go, and keeps none from now on.
    pub fn unpersist(&self) {
        let mut contents = self.storage.contents.lock();
        contents.datasets.remove(&self.id);
        contents.blocks.retain(|key, _| key.0 != self.id);
    }
}

impl Drop for Persisted {
    fn drop(&mut self) {
        self.unpersist();
    }
}
