//! All that lasts from one request to the next.

use crate::caches::Caches;
use crate::catalog::Catalog;
use crate::conf::Conf;
use crate::declared::Declared;
use crate::frames::Frames;
use crate::ml::Models;
use crate::python::Handles;
use crate::reads::Ledger;
use etincelle_analyzer::UserFunction;
use etincelle_cluster::Cluster;
use etincelle_io::{Context, FileSystem};
use etincelle_plan::{DataType, Result, Settings};
use etincelle_protocol::catalog::{Subject, Version};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

/// Binds a function that the user registered to the types of its arguments.
pub(crate) type Bind = Rc<dyn Fn(&[DataType]) -> Result<UserFunction>>;

pub(crate) struct Registered {
    pub bind: Bind,
    pub version: Version,
}

/// It lives on the driver's thread; executors only ever see plans.
pub struct Session {
    pub cluster: Arc<Cluster>,
    pub(crate) files: Arc<dyn FileSystem>,
    pub(crate) directory: String,
    pub(crate) conf: RefCell<Conf>,
    pub(crate) declared: RefCell<Declared>,
    pub(crate) catalog: RefCell<Catalog>,
    pub(crate) frames: RefCell<Frames>,
    pub(crate) caches: RefCell<Caches>,
    pub(crate) models: RefCell<Models>,
    /// By name, in lower case.
    pub(crate) functions: RefCell<HashMap<String, Registered>>,
    pub(crate) handles: RefCell<Handles>,
    pub(crate) ledger: RefCell<Ledger>,
    notes: RefCell<Vec<String>>,
}

impl Session {
    /// Relative paths start at `directory`.
    pub fn new(cluster: Arc<Cluster>, files: Arc<dyn FileSystem>, directory: &str) -> Self {
        Self {
            cluster,
            files,
            directory: directory.to_owned(),
            conf: RefCell::default(),
            declared: RefCell::default(),
            catalog: RefCell::default(),
            frames: RefCell::default(),
            caches: RefCell::default(),
            models: RefCell::default(),
            functions: RefCell::default(),
            handles: RefCell::default(),
            ledger: RefCell::default(),
            notes: RefCell::default(),
        }
    }

    /// The configuration for a query that starts now.
    pub(crate) fn settings(&self) -> Settings {
        let database = self.catalog.borrow().current.clone();
        Settings { database, ..self.conf.borrow().settings(self.cluster.executors().capacity) }
    }

    pub(crate) fn io(&self) -> Context {
        Context {
            files: self.files.clone(),
            cluster: self.cluster.clone(),
            settings: self.settings(),
            directory: self.directory.clone(),
        }
    }

    /// A hint for the user that is no part of the result.
    pub(crate) fn note(&self, text: impl Into<String>) {
        self.notes.borrow_mut().push(text.into());
    }

    pub(crate) fn noting<T>(&self, work: impl FnOnce(&mut Vec<String>) -> T) -> T {
        let mut notes = Vec::new();
        let result = work(&mut notes);
        notes.into_iter().for_each(|note| self.note(note));
        result
    }

    pub(crate) fn register_function(&self, key: &str, bind: Bind) {
        let (name, version) = (key.to_lowercase(), Version(crate::catalog::random_id()));
        let replaced = self.functions.borrow_mut().insert(name.clone(), Registered { bind, version });
        if !name.contains('#') {
            self.note_replaced(Subject::Function(name), replaced.map(|function| function.version));
        }
    }

    /// The hints since the last call.
    pub fn take_notes(&self) -> Vec<String> {
        self.notes.take()
    }
}
