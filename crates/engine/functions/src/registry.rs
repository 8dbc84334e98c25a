//! Finds a function by name.

use crate::Definition;
use std::collections::HashMap;
use std::sync::LazyLock;

/// Each chapter of the function reference, with its lists of functions.
pub const CHAPTERS: &[(&str, &[&[Definition]])] = &[
    ("aggregates", crate::aggregates::FAMILIES),
    ("collections", crate::collections::FAMILIES),
    ("datetime", crate::datetime::FAMILIES),
    ("formats", crate::formats::FAMILIES),
    ("generators", crate::generators::FAMILIES),
    ("math", crate::math::FAMILIES),
    ("misc", crate::misc::FAMILIES),
    ("operators", crate::operators::FAMILIES),
    ("strings", crate::strings::FAMILIES),
];

pub fn definitions() -> impl Iterator<Item = &'static Definition> {
    CHAPTERS.iter().flat_map(|(_, families)| families.iter().copied().flatten())
}

/// `name` is in lower case.
pub fn lookup(name: &str) -> Option<&'static Definition> {
    static BY_NAME: LazyLock<HashMap<&str, &Definition>> = LazyLock::new(|| {
        definitions().flat_map(|found| found.names.iter().map(move |name| (*name, found))).collect()
    });
    BY_NAME.get(name).copied()
}
