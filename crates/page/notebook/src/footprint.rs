//! What a run read and wrote, as the engine reported it.

use crate::names::{Name, Names};
use crate::{Cell, Notebook};
use etincelle_protocol::catalog::{Report, Seen, Subject, Version};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What each table, file and function is now. One that is not listed has yet to be asked about.
pub type Versions = BTreeMap<Subject, Option<Version>>;

const WORKING_DIRECTORY: &str = "/work/";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Footprint {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reads: Vec<Seen>,
    /// What it defined whole.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub made: Vec<Subject>,
    /// The tables that it changed, as it left them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left: Vec<Seen>,
    /// Running it again would add its rows a second time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub appends: bool,
}

impl From<Report> for Footprint {
    fn from(report: Report) -> Self {
        let left: Versions =
            report.versions().map(|seen| (seen.subject.clone(), seen.version.clone())).collect();
        let left = left.into_iter().map(|(subject, version)| Seen { subject, version }).collect();
        Self { reads: report.reads, made: report.made, left, appends: report.appends }
    }
}

impl Footprint {
    pub fn written(&self) -> impl Iterator<Item = &Subject> {
        self.made.iter().chain(self.left.iter().map(|seen| &seen.subject))
    }

    /// For a result that was saved without one: whatever its text names, taken to be as it is now.
    /// `known` has each table and file, with all that it is computed from.
    pub fn guess(cell: &Cell, notebook: &Notebook, known: &BTreeMap<Subject, Vec<Seen>>) -> Self {
        let Names { reads: names, .. } = Names::of(cell);
        let is_named = |subject: &Subject| match subject {
            Subject::Table(key) => names.contains(&Name::table(&key.name)),
            _ => ["\"", "'", "`", "/"]
                .iter()
                .any(|before| cell.source.contains(&format!("{before}{}", name_of(subject)))),
        };
        let named = known.iter().filter(|(subject, _)| is_named(subject));
        let mut reads: Vec<_> = named.flat_map(|(_, sources)| sources.clone()).collect();
        // A view that another cell made has ended with its engine.
        for name in
            notebook.cells.iter().filter(|other| !other.waiting).flat_map(|other| Names::of(other).makes)
        {
            let is_known =
                reads.iter().any(|seen| matches!(&seen.subject, Subject::Table(key) if key.name == name));
            if !is_known && names.contains(&Name::table(&name)) {
                reads.push(Seen { subject: Subject::table(&name), version: Some(Version(String::new())) });
            }
        }
        reads.sort();
        reads.dedup();
        let source = cell.source.to_lowercase();
        Self { reads, appends: source.contains("insert") || source.contains("append"), ..Self::default() }
    }
}

/// The reads that no longer hold.
pub fn outdated<'a>(reads: &'a [Seen], now: &'a Versions) -> impl Iterator<Item = &'a Seen> {
    reads.iter().filter(|seen| now.get(&seen.subject).is_some_and(|version| *version != seen.version))
}

/// As the user knows it.
pub fn name_of(subject: &Subject) -> String {
    match subject {
        Subject::Table(key) => key.to_string(),
        Subject::File(path) => path.strip_prefix(WORKING_DIRECTORY).unwrap_or(path).to_owned(),
        Subject::Function(name) | Subject::Variable(name) => name.clone(),
    }
}
