//! What `www/storage` and the service worker report. `www/storage/types.d.ts` has the other side.

use crate::words::french;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, PartialEq, Deserialize)]
pub struct Saving {
    pub saved: bool,
    pub problem: Option<Problem>,
}

#[derive(Clone, PartialEq, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Problem {
    Full,
    Unavailable { detail: String },
    Newer,
}

#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Offline {
    pub phase: Phase,
    pub percent: u8,
    /// The one that was altered.
    pub file: String,
    /// Those of Python that the copy holds.
    pub packages: Vec<String>,
    pub update_waits: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    #[default]
    Preparing,
    Ready,
    Interrupted,
    Full,
    Altered,
    Outdated,
    Insecure,
    Refused,
}

/// In bytes.
#[derive(Clone, Copy, Deserialize)]
pub struct Space {
    pub usage: f64,
    pub quota: f64,
    pub persistent: bool,
}

#[derive(Clone, PartialEq, Deserialize)]
pub struct Notice {
    pub kind: NoticeKind,
    #[serde(default)]
    pub names: Vec<String>,
    #[serde(default)]
    pub detail: String,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NoticeKind {
    BothKept,
    RemovalUndone,
    Damaged,
    NewerNotebook,
    NotRestored,
    TableNotRestored,
    ExportedWithout,
    ExportFailed,
    Imported,
    ImportedBeside,
    NotAnArchive,
    NewerArchive,
    DamagedArchive,
    LessonNotFound,
    LessonUnreadable,
    LessonRefreshed,
    DataMissing,
    DataBeside,
    OwnFolder,
    OtherTabs,
}

#[derive(Clone, PartialEq, Deserialize)]
pub struct Course {
    #[serde(flatten)]
    pub about: Bilingual,
    pub lessons: Vec<Bilingual>,
}

#[derive(Clone, PartialEq, Deserialize)]
pub struct Bilingual {
    en: Entry,
    fr: Entry,
}

impl Bilingual {
    pub fn current(&self) -> &Entry {
        if french() { &self.fr } else { &self.en }
    }
}

/// A lesson, or the heading of a course, which has no path or edition.
#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Entry {
    pub title: String,
    pub summary: String,
    pub path: String,
    pub edition: String,
}

/// The lesson that a notebook was made from.
#[derive(Serialize, Deserialize)]
pub struct Origin {
    pub path: String,
    pub edition: String,
    /// The notebook's own, before any edit.
    pub fingerprint: String,
}
