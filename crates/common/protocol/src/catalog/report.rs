//! What a call read, and what it changed.

use super::{Key, Record};
use serde::{Deserialize, Serialize};

/// Something that a result can depend on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    Table(Key),
    /// The absolute path of a file or a folder, or a pattern of them.
    File(String),
    /// One that was registered for SQL.
    Function(String),
    /// One that DECLARE made.
    Variable(String),
}

/// Comes from content, so that it outlasts a reload, and is back when a change is undone. Only equality means anything.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Version(pub String);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Seen {
    #[serde(flatten)]
    pub subject: Subject,
    /// None if there is no such thing.
    pub version: Option<Version>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// Through any number of views and frames, less what the call made before it read it.
    /// What the call changed has the version that it was left with.
    pub reads: Vec<Seen>,
    /// What the call defined whole, whatever was there before.
    pub made: Vec<Subject>,
    /// Whether it added rows to a table or a folder, which doing it again would double.
    pub appends: bool,
    /// Removals come first.
    pub changes: Vec<Change>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    Dropped(Record),
    Renamed {
        from: Box<Record>,
        to: Box<Record>,
    },
    /// For the first time, or anew under the same id.
    Defined(Record),
    /// A name now stands for other rows, or for nothing.
    Version(Seen),
    Setting {
        key: String,
        value: Option<String>,
    },
    CurrentDatabase(String),
}

impl Subject {
    pub fn table(name: &str) -> Self {
        Self::Table(Key::temporary(name))
    }
}

impl Report {
    /// Adds the report of the next call, as if the two were one.
    pub fn absorb(&mut self, later: Self) {
        let is_new = |seen: &Seen| !self.made.contains(&seen.subject) && !self.reads.contains(seen);
        let reads: Vec<_> = later.reads.iter().filter(|seen| is_new(seen)).cloned().collect();
        self.reads.extend(reads);
        // Only a table is reported with the version that it was left with.
        self.reads
            .retain(|seen| matches!(seen.subject, Subject::Table(_)) || !later.made.contains(&seen.subject));
        for left in later.versions() {
            self.reads
                .iter_mut()
                .filter(|seen| seen.subject == left.subject)
                .for_each(|seen| seen.clone_from(left));
        }
        self.reads.sort();
        self.reads.dedup();
        self.made.extend(later.made);
        self.made.sort();
        self.made.dedup();
        self.appends |= later.appends;
        self.changes.extend(later.changes);
    }

    /// The tables that now stand for other rows, oldest change first.
    pub fn versions(&self) -> impl DoubleEndedIterator<Item = &Seen> {
        self.changes
            .iter()
            .filter_map(|change| if let Change::Version(seen) = change { Some(seen) } else { None })
    }
}
