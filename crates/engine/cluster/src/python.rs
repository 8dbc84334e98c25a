//! Running Python on executors. `pyspark/_worker.py` is the other end.
//!
//! A message is a list of parts, each after its length as a little-endian `u32`.

use crate::Task;
use etincelle_plan::{Error, ErrorKind, Result};
use parking_lot::{Mutex, RwLock};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// One Python interpreter for each executor. A worker may be replaced between any two calls.
pub trait PythonWorkers: Send + Sync {
    /// Gives `request` to `pyspark._worker.handle`, from the executor's own thread. As soon as
    /// `task.check_cancelled()` fails, it ends the worker and gives that error.
    fn call(&self, task: &Task, request: &[u8]) -> Result<Vec<u8>>;
}

#[derive(Default)]
pub(crate) struct Python {
    pub workers: RwLock<Option<Arc<dyn PythonWorkers>>>,
    /// What the workers of successful tasks had to tell the driver: updates of accumulators.
    pub reports: Mutex<Vec<Vec<u8>>>,
}

/// A pickled function or broadcast value. It is only sent to a worker that does not have it.
pub struct Pickle {
    id: u64,
    bytes: Vec<u8>,
}

impl Pickle {
    pub fn new(bytes: Vec<u8>) -> Arc<Self> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self { id: NEXT.fetch_add(1, Ordering::Relaxed), bytes })
    }

    pub fn id(&self) -> u64 {
        self.id
    }
}

impl Task {
    /// Calls `handler`, such as `pyspark.sql._udf_worker.evaluate`, with the pickles and the parts.
    /// Gives the parts that it returns.
    pub fn call_python(
        &self,
        handler: &str,
        pickles: &[Arc<Pickle>],
        parts: &[&[u8]],
    ) -> Result<Vec<Vec<u8>>> {
        let workers = self.python().workers.read().clone();
        let workers =
            workers.ok_or_else(|| Error::unsupported("Python functions without a Python worker"))?;
        let (stage, partition, executor) = (self.stage(), self.partition, self.executor());
        let ids: String = pickles.iter().map(|pickle| format!(" {}", pickle.id)).collect();
        let header = format!("{handler} {stage} {partition} {} {executor}{ids}", self.id());
        let mut bodies: Vec<&[u8]> = vec![&[]; pickles.len()];
        // The first attempt leaves the pickles out, and the worker names those that it lacks.
        for _ in 0..3 {
            let reply = workers.call(self, &join([header.as_bytes()].iter().chain(&bodies).chain(parts)))?;
            match split(&reply).as_deref() {
                Some([b"ok", report, results @ ..]) => {
                    self.report(report);
                    return Ok(results.iter().map(|part| part.to_vec()).collect());
                }
                Some([b"missing", lacking]) => {
                    let wanted =
                        bodies.iter_mut().zip(pickles).zip(*lacking).filter(|(_, lacks)| **lacks != 0);
                    wanted.for_each(|((body, pickle), _)| *body = &pickle.bytes);
                }
                Some([b"raised", traceback]) => {
                    let message = format!(
                        "A Python function failed on partition {partition} of stage {stage}, on executor {executor}:\n{}",
                        String::from_utf8_lossy(traceback)
                    );
                    return Err(Error::new(ErrorKind::Python, "", message));
                }
                _ => break,
            }
        }
        Err(Error::internal("a Python worker gave an answer that makes no sense"))
    }
}

fn join<'a>(parts: impl Iterator<Item = &'a &'a [u8]>) -> Vec<u8> {
    let mut message = Vec::new();
    for part in parts {
        message.extend((part.len() as u32).to_le_bytes());
        message.extend_from_slice(part);
    }
    message
}

fn split(mut message: &[u8]) -> Option<Vec<&[u8]>> {
    let mut parts = Vec::new();
    while let Some((length, rest)) = message.split_first_chunk() {
        let (part, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        parts.push(part);
        message = rest;
    }
    Some(parts)
}
