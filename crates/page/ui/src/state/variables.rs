//! Python's variables, as they were when last asked for.

use crate::engine;
use crate::failure::Result;
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen_futures::spawn_local;

/// See `www/python/pyspark/_inspection.py`.
#[derive(Clone, PartialEq, Eq, Hash, Deserialize)]
pub struct Variable {
    pub name: String,
    #[serde(rename = "type")]
    pub type_name: String,
    #[serde(default)]
    pub value: String,
    /// The rows of a Spark DataFrame are not counted.
    #[serde(default)]
    pub shape: Vec<Option<usize>>,
    /// The first of a frame's, with their types.
    pub columns: Option<Vec<(String, String)>>,
}

#[derive(Clone, Copy, Default)]
pub struct Variables {
    /// None until the first answer.
    pub list: RwSignal<Option<Result<Vec<Variable>>>>,
    /// How many answers are awaited.
    pub awaited: RwSignal<u32>,
}

impl Variables {
    pub fn refresh(self) {
        *self.awaited.write() += 1;
        spawn_local(async move {
            self.list.set(Some(engine::variables().await));
            *self.awaited.write() -= 1;
        });
    }

    /// The engine has ended, and Python with it.
    pub fn forget(self) {
        self.list.set(Some(Ok(Vec::new())));
    }
}
