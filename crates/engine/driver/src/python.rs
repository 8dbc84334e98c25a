//! Runs the Python part of tasks. Each thread is given its own way to a Python: an executor its worker,
//! the driver the Pyodide of its cells.

use etincelle_cluster::{PythonWorkers, Task};
use etincelle_plan::{Error, ErrorKind, Result};
use std::cell::OnceCell;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(
        typescript_type = "{ runTask(request: Uint8Array, generation: number, mustStop: () => boolean): Uint8Array }"
    )]
    pub type Python;

    /// Blocks until Python has answered, and throws once `must_stop` is true.
    #[wasm_bindgen(method, catch, js_name = runTask)]
    fn run_task(
        this: &Python,
        request: &[u8],
        generation: u32,
        must_stop: &dyn Fn() -> bool,
    ) -> Result<Vec<u8>, js_sys::Error>;
}

thread_local! {
    static PYTHON: OnceCell<Python> = const { OnceCell::new() };
}

#[wasm_bindgen(js_name = setPython)]
pub fn set_python(python: Python) {
    PYTHON.with(|own| {
        own.get_or_init(|| python);
    });
}

pub struct PythonOfThread;

impl PythonWorkers for PythonOfThread {
    fn call(&self, task: &Task, request: &[u8]) -> Result<Vec<u8>> {
        PYTHON.with(|python| {
            let python = python.get().ok_or_else(|| Error::internal("This thread has no Python."))?;
            let must_stop = || task.check_cancelled().is_err();
            python.run_task(request, task.executor_generation(), &must_stop).or_else(|failure| {
                task.check_cancelled()?;
                let (executor, cause) = (task.executor(), String::from(failure.message()));
                let message = format!("The Python worker of executor {executor} stopped: {cause}");
                Err(Error::new(ErrorKind::Python, "", message))
            })
        })
    }
}
