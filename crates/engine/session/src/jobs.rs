//! Looking at the cluster, and steering it.

use crate::Session;
use etincelle_plan::{Error, Result};
use etincelle_protocol::jobs::JobRequest;
use serde_json::{Value, to_value};
use std::sync::atomic::Ordering::SeqCst;

impl Session {
    pub(crate) fn handle_jobs(&self, request: JobRequest) -> Result<Value> {
        let (cluster, controls) = (&self.cluster, self.cluster.controls());
        let capacity = cluster.executors().capacity.max(1);
        let reply = match request {
            JobRequest::List {} => to_value(cluster.jobs()),
            JobRequest::Storage {} => to_value(cluster.storage()),
            JobRequest::Executors {} => to_value(cluster.executors()),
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
                to_value(cluster.executors())
            }
            JobRequest::Describe { description } => {
                cluster.describe_jobs(description);
                Ok(Value::Null)
            }
            JobRequest::Kill { executor } if executor < capacity => {
                controls.kill(executor);
                cluster.announce_storage();
                Ok(Value::Null)
            }
            JobRequest::KillLater { executor, tasks } if executor < capacity => {
                cluster.kill_later(executor, tasks);
                Ok(Value::Null)
            }
            JobRequest::Kill { executor } | JobRequest::KillLater { executor, .. } => {
                return Err(Error::illegal_argument(format!("There is no executor {executor}.")));
            }
        };
        reply.map_err(Error::internal)
    }
}
