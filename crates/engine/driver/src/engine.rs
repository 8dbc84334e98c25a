//! The session, as the driver worker calls it.

use crate::files::{WORKING_DIRECTORY, WORKSPACE};
use crate::python::PythonOfThread;
use crate::rows::Rows;
use crate::{crash, to_js};
use etincelle_cluster::Cluster;
use etincelle_engine::Session;
use etincelle_plan::Result;
use etincelle_protocol::Reply;
use js_sys::Function;
use serde_json::value::RawValue;
use std::cell::RefCell;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

thread_local! {
    /// A JavaScript function belongs to one thread. Jobs report on the one that starts them.
    static JOB_LISTENER: RefCell<Option<Function>> = const { RefCell::new(None) };
}

#[wasm_bindgen]
pub struct Engine {
    cluster: Arc<Cluster>,
    session: Session,
}

#[wasm_bindgen]
impl Engine {
    /// Unless `executors` is 0, the thread pool must be running. `on_job_event` gets each event as JSON.
    #[wasm_bindgen(constructor)]
    pub fn new(
        executors: usize,
        #[wasm_bindgen(unchecked_param_type = "(event: string) => void")] on_job_event: Function,
    ) -> Self {
        crash::throw_on_panic();
        let cluster = Cluster::new(executors);
        cluster.set_python(Arc::new(PythonOfThread));
        JOB_LISTENER.set(Some(on_job_event));
        cluster.set_listener(Box::new(|event| {
            if let (Some(listener), Ok(event)) =
                (JOB_LISTENER.with_borrow(Clone::clone), serde_json::to_string(event))
            {
                // A job does not depend on who watches it.
                let _ = listener.call1(&JsValue::NULL, &event.into());
            }
        }));
        Self { session: Session::new(cluster.clone(), WORKSPACE.clone(), WORKING_DIRECTORY), cluster }
    }

    /// A request as JSON, to its reply as JSON.
    pub fn call(&self, request: &str) -> String {
        self.session.call(request)
    }

    /// As `call`, with the reply as an object. Its `ok` stays JSON, in which 64-bit integers are exact.
    pub fn request(&self, request: &str) -> Result<JsValue, JsError> {
        let reply = self.call(request);
        let Reply::<&RawValue> { ok, error, notes } = serde_json::from_str(&reply)?;
        Ok(to_js(&Reply { ok: Some(ok.map_or("null", RawValue::get)), error, notes }))
    }

    /// Runs SQL. The reply's `ok` is `{ columns, rows }`.
    pub fn query(&self, text: &str) -> JsValue {
        let (ok, error) = match self.session.query(text) {
            Ok(table) => (Some(Rows(table)), None),
            Err(error) => (None, Some(error)),
        };
        to_js(&Reply { ok, error, notes: self.session.take_notes() })
    }

    /// The JSON of what was read and what has changed since the last time.
    #[wasm_bindgen(js_name = takeReport)]
    pub fn take_report(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.session.take_report())?)
    }

    /// The JSON of the definitions that have changed, while a call goes on.
    #[wasm_bindgen(js_name = takeDefinitions)]
    pub fn take_definitions(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.session.take_definitions())?)
    }

    /// Where the words of `etincelle_cluster::Controls` are in memory.
    #[wasm_bindgen(js_name = controlsAddress)]
    pub fn controls_address(&self) -> usize {
        std::ptr::from_ref(self.cluster.controls()).addr()
    }

    /// Panics in a task. `lab.js` has no way to this: it lets the tests rehearse a crash.
    #[wasm_bindgen(js_name = rehearseCrash)]
    pub fn rehearse_crash(&self) {
        let panic = |_: &_| -> Result<()> { panic!("this is a rehearsal") };
        let _ = self.cluster.job("rehearsal", |job| job.stage("rehearsal", 1, panic));
    }
}
