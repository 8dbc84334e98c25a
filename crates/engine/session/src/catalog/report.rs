//! What has changed since the last report.

use super::{DEFAULT_DATABASE, Key};
use crate::Session;
use etincelle_protocol::catalog::{Change, Record, Report, Seen, Subject, Version};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub(super) struct Reported {
    /// By id.
    records: BTreeMap<String, Record>,
    versions: BTreeMap<Key, Option<Version>>,
    settings: BTreeMap<String, String>,
    /// None for the default.
    database: Option<String>,
}

impl Session {
    /// What was read and what has changed since the last time, whoever asked for it.
    pub fn take_report(&self) -> Report {
        self.follow_files();
        let keys: Vec<_> = self.catalog.borrow().entries.keys().cloned().collect();
        let version = |key: Key| (key.clone(), self.version(&Subject::Table(key)));
        Report { changes: self.changes(keys.into_iter().map(version).collect()), ..self.take_reads() }
    }

    /// The part of the next report that a new engine would need, for a call that has yet to end.
    pub fn take_definitions(&self) -> Vec<Change> {
        let versions = self.catalog.borrow().reported.versions.clone();
        self.changes(versions)
    }

    fn changes(&self, versions: BTreeMap<Key, Option<Version>>) -> Vec<Change> {
        let now = Reported {
            records: self.records().into_iter().map(|record| (record.id.clone(), record)).collect(),
            versions,
            settings: self.conf.borrow().values.clone(),
            database: Some(self.catalog.borrow().current.clone()).filter(|name| name != DEFAULT_DATABASE),
        };
        let reported = &mut self.catalog.borrow_mut().reported;
        let changes = reported.changes_to(&now);
        *reported = now;
        changes
    }
}

impl Reported {
    fn changes_to(&self, now: &Self) -> Vec<Change> {
        let gone = self.records.iter().filter(|(id, _)| !now.records.contains_key(*id));
        let mut changes: Vec<_> = gone.map(|(_, record)| Change::Dropped(record.clone())).collect();
        changes.extend(now.records.iter().filter_map(|(id, record)| match self.records.get(id) {
            Some(before) if before == record => None,
            Some(before) if before.key() != record.key() => {
                Some(Change::Renamed { from: Box::new(before.clone()), to: Box::new(record.clone()) })
            }
            _ => Some(Change::Defined(record.clone())),
        }));
        changes.extend(differences(&self.versions, &now.versions).into_iter().map(|(key, version)| {
            Change::Version(Seen { subject: Subject::Table(key), version: version.flatten() })
        }));
        changes.extend(
            differences(&self.settings, &now.settings)
                .into_iter()
                .map(|(key, value)| Change::Setting { key, value }),
        );
        if self.database != now.database {
            changes.push(Change::CurrentDatabase(
                now.database.as_deref().unwrap_or(DEFAULT_DATABASE).to_owned(),
            ));
        }
        changes
    }
}

/// The keys whose values differ, with the value after.
fn differences<K: Ord + Clone, V: PartialEq + Clone>(
    before: &BTreeMap<K, V>,
    after: &BTreeMap<K, V>,
) -> Vec<(K, Option<V>)> {
    let keys: BTreeSet<_> = before.keys().chain(after.keys()).collect();
    let differing = keys.into_iter().filter(|key| before.get(key) != after.get(key));
    differing.map(|key| (key.clone(), after.get(key).cloned())).collect()
}
