//! The session's configuration, as a query sees it.

use crate::setting::{self, Setting};
use std::collections::BTreeMap;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// `spark.sql.ansi.enabled`.
    pub ansi: bool,
    /// `spark.sql.caseSensitive`.
    pub case_sensitive: bool,
    /// `spark.sql.session.timeZone`.
    pub time_zone: String,
    /// `sc.defaultParallelism`: it follows `master`, whatever the number of executors.
    pub parallelism: usize,
    /// `spark.sql.shuffle.partitions`.
    pub shuffle_partitions: usize,
    /// When the query began, in microseconds since 1970.
    pub now: i64,
    /// Differs from one query to the next. For `rand()` and its kin when given no seed.
    pub seed: i64,
    /// Added to the seeds that a query gives, so that each step of a recursion draws anew.
    pub seed_shift: i64,
    pub database: String,
    /// Every key that was set, these included.
    pub values: BTreeMap<String, String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            ansi: true,
            case_sensitive: false,
            time_zone: "UTC".into(),
            parallelism: 2,
            shuffle_partitions: 200,
            now: 0,
            seed: 0,
            seed_shift: 0,
            database: "default".into(),
            values: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// What was set, or else the default.
    pub fn of<T: FromStr + Default>(&self, setting: Setting<T>) -> T {
        let entry = setting.entry;
        self.get(entry.key).or_else(|| entry.plain(entry.default)?.parse().ok()).unwrap_or_default()
    }

    pub fn given<T: FromStr>(&self, setting: Setting<T>) -> Option<T> {
        self.get(setting.entry.key)
    }

    /// What was set, however it was written.
    pub fn get<T: FromStr>(&self, key: &str) -> Option<T> {
        let value = self.values.get(key)?;
        match setting::find(key) {
            Some(entry) => entry.plain(value)?.parse().ok(),
            None => value.trim().parse().ok(),
        }
    }

    /// Whether two column or field names are the same one.
    pub fn same_name(&self, a: &str, b: &str) -> bool {
        let lower = |name| str::chars(name).flat_map(char::to_lowercase);
        a == b || !self.case_sensitive && lower(a).eq(lower(b))
    }
}
