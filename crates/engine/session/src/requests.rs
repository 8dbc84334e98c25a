//! The one narrow call through which the page and Python reach the engine.

use crate::Session;
use etincelle_plan::{Error, Result};
use etincelle_protocol::{Question, Reply, Request};
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

/// Plans are walked recursively, and the stack is finite. An operator takes three or four levels.
const MAX_NESTING: usize = 2500;

impl Session {
    /// Answers a JSON [`Request`] with a JSON [`Reply`].
    pub fn call(&self, request: &str) -> String {
        let (ok, error) = match parse(request).and_then(|request| self.handle(request)) {
            Ok(value) => (Some(value), None),
            Err(error) => (None, Some(error)),
        };
        let reply = Reply { ok, error, notes: self.take_notes() };
        serde_json::to_string(&reply).expect("a reply holds only JSON values and text")
    }

    /// As [`handle`](Self::handle), with the type of reply that the request names.
    pub fn ask<Q: Question>(&self, question: Q) -> Result<Q::Reply> {
        serde_json::from_value(self.handle(question.into_request())?).map_err(Error::internal)
    }

    pub fn handle(&self, request: Request) -> Result<Json> {
        self.begin_request();
        match request {
            Request::Frame(request) => self.handle_frame(*request),
            Request::Catalog(request) => self.handle_catalog(request),
            Request::Chart(request) => self.handle_chart(*request),
            Request::Files(request) => self.handle_files(*request),
            Request::Python(request) => self.handle_python(*request),
            Request::Jobs(request) => self.handle_jobs(request),
            Request::Ml(request) => self.handle_ml(*request),
        }
    }
}

pub(crate) fn reply<Q: Question>(value: Q::Reply) -> Result<Json> {
    serde_json::to_value(value).map_err(Error::internal)
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    if nesting(text) > MAX_NESTING {
        let message = "This expression is nested too deeply. Compute part of it in a column first.";
        return Err(Error::analysis("FAILED_TO_PARSE_TOO_COMPLEX", message));
    }
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    T::deserialize(&mut reader).map_err(|error| Error::illegal_argument(format!("Invalid request: {error}.")))
}

fn nesting(json: &str) -> usize {
    let (mut depth, mut deepest, mut in_string) = (0_usize, 0, false);
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' => drop(bytes.next()),
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
