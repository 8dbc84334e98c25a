//! Requests about Python code that runs on executors.

mod packed;
mod pandas;
mod rdds;
mod udf;

use crate::Session;
use crate::requests::reply;
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use etincelle_analyzer::Relation;
use etincelle_cluster::Pickle;
use etincelle_plan::{DataType, Error, Result};
use etincelle_protocol::python::{Code, Handle, PythonRequest, RddInfo, ask};
use etincelle_rdd::{Rdd, RddSource};
use serde_json::Value as Json;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

/// What Python holds a handle to.
#[derive(Default)]
pub(crate) struct Handles {
    last: Handle,
    rdds: HashMap<Handle, Arc<Rdd>>,
    broadcasts: HashMap<Handle, Arc<Pickle>>,
}

impl Handles {
    fn next(&mut self) -> Handle {
        self.last += 1;
        self.last
    }

    /// Frees the caches of a context that has stopped.
    pub fn unpersist_all(&self) {
        self.rdds.values().for_each(|rdd| rdd.unpersist());
    }
}

impl Session {
    pub(crate) fn handle_python(&self, request: PythonRequest) -> Result<Json> {
        match request {
            PythonRequest::DefineFunction { key, function, code } => {
                let pickles = self.pickles(&code)?;
                let bind = move |arguments: &[DataType]| Ok(udf::bind(&function, &pickles, arguments));
                self.register_function(&key, Rc::new(bind));
            }
            PythonRequest::Broadcast { pickle } => {
                let mut handles = self.handles.borrow_mut();
                let id = handles.next();
                handles.broadcasts.insert(id, Pickle::new(decode(&pickle)?));
                return reply::<ask::Broadcast>(id);
            }
            PythonRequest::DefineRdd { name, recipe } => {
                let rdd = self.define_rdd(name, recipe)?;
                let mut handles = self.handles.borrow_mut();
                let info = RddInfo { id: handles.next(), partitions: rdd.partitions };
                handles.rdds.insert(info.id, rdd);
                return reply::<ask::DefineRdd>(info);
            }
            PythonRequest::Persist { rdd, name: Some(name) } => self.rdd(rdd)?.persist(&self.cluster, &name),
            PythonRequest::Persist { rdd, name: None } => self.rdd(rdd)?.unpersist(),
            PythonRequest::Run { rdd, partitions, description } => {
                let blocks = self.run_rdd(rdd, partitions, &description)?;
                return reply::<ask::Run>(
                    blocks.iter().flatten().map(|block| BASE64.encode(&block.0)).collect(),
                );
            }
            PythonRequest::Save { rdd, path, stem, extension, description } => {
                self.save_rdd(rdd, &path, |number| format!("{stem}{number:05}{extension}"), &description)?;
            }
            PythonRequest::ToFrame { rdd, fields } => {
                return reply::<ask::ToFrame>(
                    self.keep(Relation::scan(Arc::new(RddSource { rdd: self.rdd(rdd)?, fields }))),
                );
            }
            PythonRequest::CollectColumns { plan } => {
                return reply::<ask::CollectColumns>(self.collect_columns(&plan)?);
            }
            PythonRequest::FromColumns { fields, columns, partition_rows } => {
                return reply::<ask::FromColumns>(self.frame_of_columns(fields, columns, partition_rows)?);
            }
            PythonRequest::Reports => {
                return reply::<ask::Reports>(
                    self.cluster.take_python_reports().iter().map(|report| BASE64.encode(report)).collect(),
                );
            }
            PythonRequest::Release { ids } => {
                let mut handles = self.handles.borrow_mut();
                for id in ids {
                    handles.rdds.remove(&id);
                    handles.broadcasts.remove(&id);
                }
            }
        }
        self.cluster.announce_storage();
        Ok(Json::Null)
    }

    fn rdd(&self, id: Handle) -> Result<Arc<Rdd>> {
        self.handles.borrow().rdds.get(&id).cloned().ok_or_else(|| released(id))
    }

    /// The function, then its broadcast values.
    fn pickles(&self, code: &Code) -> Result<Vec<Arc<Pickle>>> {
        let handles = self.handles.borrow();
        let broadcasts =
            code.broadcasts.iter().map(|id| handles.broadcasts.get(id).cloned().ok_or_else(|| released(*id)));
        std::iter::once(decode(&code.pickle).map(Pickle::new)).chain(broadcasts).collect()
    }
}

fn decode(text: &str) -> Result<Vec<u8>> {
    BASE64.decode(text).map_err(Error::internal)
}

fn released(id: Handle) -> Error {
    Error::internal(format!("handle {id} was released"))
}
