//! What a call has read, for its result to remember.

use crate::Session;
use etincelle_protocol::catalog::{Report, Seen, Subject, Version};
use std::collections::{BTreeMap, BTreeSet};

/// What a frame has taken in for good: definitions of views, and the data behind rows that it holds.
pub(crate) type Lineage = BTreeMap<Subject, Option<Version>>;

#[derive(Default)]
pub(crate) struct Ledger {
    /// As they were at the time. Only this call can have changed them since.
    read: BTreeSet<Subject>,
    /// Read through a frame or a cache that is older than they are.
    outdated: Lineage,
    made: BTreeSet<Subject>,
    appends: bool,
    /// Of the request under way.
    lineage: Lineage,
    /// What calls have read and then replaced, as when a view is made anew from itself. Nothing misses those.
    superseded: BTreeSet<Seen>,
}

impl Session {
    fn is_made(&self, subject: &Subject) -> bool {
        match subject {
            Subject::File(path) => self.files.activity().is_some_and(|activity| activity.is_made(path)),
            _ => self.ledger.borrow().made.contains(subject),
        }
    }

    /// For what a frame follows when it changes.
    pub(crate) fn note_read(&self, subject: Subject) {
        if !self.is_made(&subject) {
            self.ledger.borrow_mut().read.insert(subject);
        }
    }

    /// For what a frame keeps as it is now.
    pub(crate) fn note_fixed(&self, subject: Subject) {
        if !self.is_made(&subject) {
            let version = self.version(&subject);
            let ledger = &mut *self.ledger.borrow_mut();
            ledger.lineage.entry(subject.clone()).or_insert(version);
            ledger.read.insert(subject);
        }
    }

    /// For what was taken in earlier, and may have changed since.
    pub(crate) fn note_inherited(&self, lineage: &Lineage) {
        for (subject, version) in lineage {
            let seen = Seen { subject: subject.clone(), version: version.clone() };
            if self.version(subject) == *version {
                self.note_fixed(seen.subject);
            } else if !self.ledger.borrow().superseded.contains(&seen) {
                let ledger = &mut *self.ledger.borrow_mut();
                ledger.lineage.insert(seen.subject.clone(), seen.version.clone());
                ledger.outdated.insert(seen.subject, seen.version);
            }
        }
    }

    /// `version` is that of what has just been replaced.
    pub(crate) fn note_replaced(&self, subject: Subject, version: Option<Version>) {
        self.note_superseded(subject.clone(), version);
        self.ledger.borrow_mut().made.insert(subject);
    }

    pub(crate) fn note_superseded(&self, subject: Subject, version: Option<Version>) {
        let ledger = &mut *self.ledger.borrow_mut();
        if version.is_some() && ledger.read.contains(&subject) {
            ledger.superseded.insert(Seen { subject, version });
        }
    }

    pub(crate) fn note_append(&self) {
        self.ledger.borrow_mut().appends = true;
    }

    pub(crate) fn lineage(&self) -> Lineage {
        self.ledger.borrow().lineage.clone()
    }

    pub(crate) fn begin_request(&self) {
        self.ledger.borrow_mut().lineage.clear();
        self.follow_files();
    }

    /// Gives what `work` reads, which does not count as read by the call.
    pub(crate) fn apart<T>(&self, work: impl FnOnce() -> T) -> (T, BTreeSet<Subject>) {
        let superseded = self.ledger.borrow().superseded.clone();
        let outer = self.ledger.replace(Ledger { superseded, ..Ledger::default() });
        let result = work();
        let Ledger { read, outdated, .. } = self.ledger.replace(outer);
        (result, read.into_iter().chain(outdated.into_keys()).collect())
    }

    /// Gives all that `work` reads, the call's own tables included.
    pub(crate) fn observing<T>(&self, work: impl FnOnce() -> T) -> (T, BTreeSet<Subject>) {
        let (read, made) = {
            let ledger = &mut *self.ledger.borrow_mut();
            (std::mem::take(&mut ledger.read), std::mem::take(&mut ledger.made))
        };
        let fixed_before = self.lineage();
        let result = work();
        let ledger = &mut *self.ledger.borrow_mut();
        let observed = std::mem::replace(&mut ledger.read, read);
        ledger.read.extend(observed.difference(&made).cloned());
        ledger.lineage.retain(|subject, _| !made.contains(subject) || fixed_before.contains_key(subject));
        ledger.made.extend(made);
        (result, observed)
    }

    pub(crate) fn take_reads(&self) -> Report {
        let superseded = std::mem::take(&mut self.ledger.borrow_mut().superseded);
        let Ledger { read, outdated, made, appends, .. } =
            self.ledger.replace(Ledger { superseded, ..Ledger::default() });
        let (opened, written) = self.files.activity().map(|activity| activity.take()).unwrap_or_default();
        let current = read.into_iter().chain(opened.into_iter().map(Subject::File));
        let mut reads =
            self.versions(current.filter(|own| !outdated.contains_key(own)).collect::<BTreeSet<_>>());
        reads.extend(outdated.into_iter().map(|(subject, version)| Seen { subject, version }));
        let made = made.into_iter().chain(written.into_iter().map(Subject::File));
        Report { reads, made: made.collect(), appends, changes: Vec::new() }
    }
}
