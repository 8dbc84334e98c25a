//! The output of a stage that other stages read, with the recipe to make it again.

use crate::controls::Life;
use crate::{Controls, Job, Stage, Task};
use etincelle_plan::Result;
use parking_lot::Mutex;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

type MapTask<T> = Box<dyn Fn(&Task) -> Result<T> + Send + Sync>;
/// What a map task left, and where.
type Output<T> = Mutex<Option<(Life, Arc<T>)>>;

/// `T` is what one map task writes: usually its rows, sorted into one bucket for each reader.
pub struct Shuffle<T> {
    id: u64,
    stage: Stage,
    map: MapTask<T>,
    outputs: Vec<Output<T>>,
}

impl<T: Send + Sync + 'static> Shuffle<T> {
    /// Nothing runs until a job needs the output.
    pub fn new(stage: Stage, map: impl Fn(&Task) -> Result<T> + Send + Sync + 'static) -> Arc<Self> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let outputs = (0..stage.partitions).map(|_| Mutex::new(None)).collect();
        Arc::new(Self { id: NEXT.fetch_add(1, Ordering::Relaxed), stage, map: Box::new(map), outputs })
    }

    /// The output of every map task. If some was lost, the task that asks is tried again later.
    pub fn fetch(self: &Arc<Self>, task: &Task) -> Result<Vec<Arc<T>>> {
        self.all(task.controls()).ok_or_else(|| task.fetch_failed(self.clone()))
    }

    /// Runs the map tasks now, for a driver that plans the next stage from their output.
    pub fn run(self: &Arc<Self>, job: &Job) -> Result<Vec<Arc<T>>> {
        loop {
            job.complete(&**self)?;
            if let Some(outputs) = self.all(job.cluster().controls()) {
                return Ok(outputs);
            }
        }
    }

    fn all(&self, controls: &Controls) -> Option<Vec<Arc<T>>> {
        (0..self.outputs.len()).map(|partition| self.output(partition, controls)).collect()
    }

    fn output(&self, partition: usize, controls: &Controls) -> Option<Arc<T>> {
        let mut output = self.outputs[partition].lock();
        output.take_if(|(life, _)| !controls.is_alive(*life));
        output.as_ref().map(|(_, value)| value.clone())
    }
}

/// A shuffle as the scheduler sees it, whatever it carries.
pub(crate) trait MapStage: Send + Sync {
    fn id(&self) -> u64;
    fn stage(&self) -> &Stage;
    /// The partitions that were never computed, or were lost since.
    fn missing(&self, controls: &Controls) -> Vec<usize>;
    fn compute(&self, task: &Task) -> Result<()>;
    /// Says whether there was any output.
    fn clear(&self) -> bool;
}

impl<T: Send + Sync + 'static> MapStage for Shuffle<T> {
    fn id(&self) -> u64 {
        self.id
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn missing(&self, controls: &Controls) -> Vec<usize> {
        (0..self.outputs.len()).filter(|&partition| self.output(partition, controls).is_none()).collect()
    }

    fn compute(&self, task: &Task) -> Result<()> {
        let output = (self.map)(task)?;
        *self.outputs[task.partition].lock() = Some((task.life(), Arc::new(output)));
        Ok(())
    }

    fn clear(&self) -> bool {
        self.outputs.iter().filter_map(|output| output.lock().take()).count() > 0
    }
}
