//! What was done to the workspace since the session last asked.

use parking_lot::Mutex;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Activity {
    /// By Python, and not made before.
    read: Mutex<BTreeSet<String>>,
    /// Files and folders of which nothing older is left.
    made: Mutex<BTreeSet<String>>,
    moves: Mutex<Vec<(String, String)>>,
}

impl Activity {
    pub fn note_read(&self, path: &str) {
        if !self.is_made(path) {
            self.read.lock().insert(path.to_owned());
        }
    }

    pub(super) fn note_made(&self, path: &str) {
        if !self.is_made(path) {
            self.made.lock().insert(path.to_owned());
        }
    }

    pub(super) fn note_move(&self, from: &str, to: &str) {
        self.note_made(to);
        self.moves.lock().push((from.to_owned(), to.to_owned()));
    }

    pub fn is_made(&self, path: &str) -> bool {
        let made = self.made.lock();
        made.contains(path) || path.match_indices('/').any(|(end, _)| made.contains(&path[..end]))
    }

    pub fn take_moves(&self) -> Vec<(String, String)> {
        std::mem::take(&mut self.moves.lock())
    }

    /// What was read, and what was made.
    pub fn take(&self) -> (BTreeSet<String>, BTreeSet<String>) {
        (std::mem::take(&mut self.read.lock()), std::mem::take(&mut self.made.lock()))
    }
}
