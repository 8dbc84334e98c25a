//! The settings that can change what a query gives, as opposed to how fast.

use crate::Settings;
use std::collections::BTreeMap;

/// Under `spark.sql.`. A key that is not known to be harmless counts, so that forgetting one costs only time.
const HARMLESS: [&str; 9] = [
    "adaptive.",
    "autoBroadcastJoinThreshold",
    "codegen.",
    "execution.arrow.",
    "inMemoryColumnarStorage.",
    "join.",
    "repl.",
    "shuffle.",
    "warehouse.",
];

impl Settings {
    pub fn can_change_results(key: &str) -> bool {
        key.strip_prefix("spark.sql.")
            .is_some_and(|rest| !HARMLESS.iter().any(|start| rest.starts_with(start)))
    }

    /// The keys that were set and can change a result, and the three that always have a value.
    pub fn meaning(&self) -> BTreeMap<String, String> {
        let set = self.values.iter().filter(|(key, _)| Self::can_change_results(key));
        let always = [
            ("spark.sql.ansi.enabled", self.ansi.to_string()),
            ("spark.sql.caseSensitive", self.case_sensitive.to_string()),
            ("spark.sql.session.timeZone", self.time_zone.clone()),
        ];
        let set = set.map(|(key, value)| (key.clone(), value.clone()));
        set.chain(always.map(|(key, value)| (key.to_owned(), value))).collect()
    }
}
