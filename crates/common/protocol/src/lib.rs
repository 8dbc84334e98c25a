//! The requests that the page and Python send to the engine, and its replies.
//!
//! On the wire a request is JSON, such as `{"frame": {"count": {"plan": {"frame": 3}}}}`, and the
//! answer is a [`Reply`]. Each request is also a [`Question`], which names the type of its answer.

pub mod catalog;
pub mod charts;
pub mod files;
pub mod frames;
pub mod jobs;
pub mod ml;
pub mod python;
mod question;
pub mod warnings;

pub use question::Question;

use etincelle_plan::Error;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Request {
    Frame(Box<frames::FrameRequest>),
    Catalog(catalog::CatalogRequest),
    Chart(Box<charts::ChartRequest>),
    Files(Box<files::FileRequest>),
    Jobs(jobs::JobRequest),
    Ml(Box<ml::MlRequest>),
    Python(Box<python::PythonRequest>),
}

/// `{"ok": value, "notes": […]}` or `{"error": {…}, "notes": […]}`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reply<T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ok: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    /// Hints for the user that are no part of the result. Python prints them on stderr.
    pub notes: Vec<String>,
}
