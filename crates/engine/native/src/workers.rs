//! Python workers as child processes: one for each executor, started on first need.

use etincelle_cluster::{PythonWorkers, Task};
use etincelle_plan::{Error, ErrorKind, Result};
use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

const CANCELLATION_POLL: Duration = Duration::from_millis(20);

/// The idle workers, by executor.
#[derive(Default)]
pub struct Processes(Mutex<BTreeMap<usize, Worker>>);

struct Worker {
    child: Child,
    replies: Receiver<Vec<u8>>,
    generation: u32,
}

impl PythonWorkers for Processes {
    fn call(&self, task: &Task, request: &[u8]) -> Result<Vec<u8>> {
        let idle = self.0.lock().map_err(Error::internal)?.remove(&task.executor());
        let mut worker = match idle.filter(|worker| worker.generation == task.executor_generation()) {
            Some(worker) => worker,
            None => Worker::start(task.executor_generation())
                .map_err(|error| failed(&format!("start ({error})")))?,
        };
        worker.send(request).map_err(|error| failed(&format!("take its task ({error})")))?;
        let reply = loop {
            match worker.replies.recv_timeout(CANCELLATION_POLL) {
                Ok(reply) => break reply,
                Err(RecvTimeoutError::Timeout) => task.check_cancelled()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(failed("finish its task: its process ended"));
                }
            }
        };
        self.0.lock().map_err(Error::internal)?.insert(task.executor(), worker);
        Ok(reply)
    }
}

fn failed(to: &str) -> Error {
    Error::new(ErrorKind::Python, "", format!("A Python worker could not {to}."))
}

impl Worker {
    /// `pyspark` names its own interpreter and search path in the environment of the engine.
    fn start(generation: u32) -> io::Result<Self> {
        let mut child =
            Command::new(std::env::var_os("ETINCELLE_PYTHON").unwrap_or_else(|| "python3".into()))
                .args(["-c", "from pyspark._worker import serve; serve()"])
                .env("PYTHONHASHSEED", "0")
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()?;
        let mut output = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        let (sender, replies) = mpsc::channel();
        std::thread::spawn(
            move || while receive(&mut output).is_ok_and(|reply| sender.send(reply).is_ok()) {},
        );
        Ok(Self { child, replies, generation })
    }

    fn send(&mut self, request: &[u8]) -> io::Result<()> {
        let input = self.child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        input.write_all(&(request.len() as u32).to_le_bytes())?;
        input.write_all(request)
    }
}

fn receive(output: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    output.read_exact(&mut length)?;
    let mut reply = vec![0; u32::from_le_bytes(length) as usize];
    output.read_exact(&mut reply)?;
    Ok(reply)
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Either fails only if the process has already gone.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
