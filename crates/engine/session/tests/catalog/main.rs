//! The catalog: what it keeps, what it reports, and what a new engine makes of its records.

mod cases;
mod model;

use etincelle_cluster::Cluster;
use etincelle_engine::Session;
use etincelle_io::{FileSystem, MemoryFs};
use etincelle_plan::Result;
use etincelle_protocol::catalog::{Change, Record, Report, Seen, ask};
use etincelle_protocol::files::ask::Import;
use std::collections::BTreeMap;
use std::sync::Arc;

/// An engine, and all that outlives it.
struct Lab {
    session: Session,
    files: Arc<MemoryFs>,
    records: BTreeMap<String, Record>,
}

impl Lab {
    fn new() -> Self {
        let files = Arc::new(MemoryFs::new());
        Self {
            session: Session::new(Cluster::new(0), files.clone(), "/work"),
            files,
            records: BTreeMap::new(),
        }
    }

    fn report(&mut self) -> Report {
        let report = self.session.take_report();
        for change in &report.changes {
            match change {
                Change::Dropped(record) => drop(self.records.remove(&record.id)),
                Change::Defined(record) => drop(self.records.insert(record.id.clone(), record.clone())),
                Change::Renamed { to, .. } => drop(self.records.insert(to.id.clone(), (**to).clone())),
                _ => {}
            }
        }
        report
    }

    /// The new engine knows only the files, and what was reported.
    fn restart(&mut self) {
        self.report();
        self.session = Session::new(Cluster::new(0), self.files.clone(), "/work");
        for record in self.records.values() {
            self.session.ask(ask::Put { record: Box::new(record.clone()) }).unwrap();
        }
        self.report();
    }

    fn write(&self, path: &str, text: &str) {
        self.files.write(&format!("/work/{path}"), text.as_bytes().to_vec().into()).unwrap();
    }

    fn import(&self, path: &str, table: &str) {
        self.session
            .ask(Import { path: path.into(), table: table.into(), overrides: Default::default() })
            .unwrap();
    }

    fn run(&self, statements: &str) {
        for sql in statements.split(';') {
            self.session.query(sql).unwrap_or_else(|error| panic!("{sql}: {error}"));
        }
    }

    fn number(&self, sql: &str) -> Result<i64> {
        Ok(self.session.query(sql)?.rows().next().and_then(|row| row[0].as_int()).unwrap_or_default())
    }

    /// With what it read.
    fn result(&mut self, sql: &str) -> (Option<i64>, Vec<Seen>) {
        self.report();
        (self.number(sql).ok(), self.report().reads)
    }

    fn is_current(&self, reads: &[Seen]) -> bool {
        let subjects = reads.iter().map(|seen| seen.subject.clone()).collect();
        self.session.ask(ask::Versions { subjects }).unwrap() == reads
    }
}
