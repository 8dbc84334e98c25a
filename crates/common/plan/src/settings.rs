//! The session's configuration, as a query sees it.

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
            database: "default".into(),
            values: BTreeMap::new(),
        }
    }
}

impl Settings {
    pub fn get<T: FromStr>(&self, key: &str) -> Option<T> {
        self.values.get(key)?.trim().parse().ok()
    }

    /// Whether two column or field names are the same one.
    pub fn same_name(&self, a: &str, b: &str) -> bool {
        let lower = |name| str::chars(name).flat_map(char::to_lowercase);
        a == b || !self.case_sensitive && lower(a).eq(lower(b))
    }
}
