//! Looking at the cluster, and steering it.

use crate::Session;
use crate::requests::reply;
use etincelle_plan::{Error, Result};
use etincelle_protocol::jobs::{JobRequest, ask};
use serde_json::Value;
use std::sync::atomic::Ordering::SeqCst;

impl Session {
    pub(crate) fn handle_jobs(&self, request: JobRequest) -> Result<Value> {
        let (cluster, controls) = (&self.cluster, self.cluster.controls());
        let capacity = cluster.executors().capacity.max(1);
        match request {
            JobRequest::List {} => reply::<ask::List>(cluster.jobs()),
            JobRequest::Storage {} => reply::<ask::Storage>(cluster.storage()),
            JobRequest::Executors {} => reply::<ask::Executors>(cluster.executors()),
            JobRequest::Configure { executors, task_delay_ms } => {
                if let Some(executors) = executors {
                    if !(1..=capacity).contains(&executors) {
                        let message = format!("There can be 1 to {capacity} executors, not {executors}.");
                        return Err(Error::illegal_argument(message));
                    }
                    controls.executors.store(executors as u32, SeqCst);
                }
                if let Some(delay) = task_delay_ms {
                    controls.task_delay_ms.store(delay, SeqCst);
                }
                reply::<ask::Configure>(cluster.executors())
            }
            JobRequest::Describe { description } => {
                cluster.describe_jobs(description);
                reply::<ask::Describe>(())
            }
            JobRequest::Kill { executor } if executor < capacity => {
                controls.kill(executor);
                cluster.announce_storage();
                reply::<ask::Kill>(())
            }
            JobRequest::KillLater { executor, tasks } if executor < capacity => {
                cluster.kill_later(executor, tasks);
                reply::<ask::KillLater>(())
            }
            JobRequest::Kill { executor } | JobRequest::KillLater { executor, .. } => {
                Err(Error::illegal_argument(format!("There is no executor {executor}.")))
            }
        }
    }
}
