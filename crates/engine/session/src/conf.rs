//! `spark.conf`.

use etincelle_columnar::Zone;
use etincelle_plan::setting::{self, ANSI, CASE_SENSITIVE, PARALLELISM, SHUFFLE_PARTITIONS, TIME_ZONE};
use etincelle_plan::{Error, ErrorKind, Result, Settings};
use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};

pub(crate) struct Conf {
    pub values: BTreeMap<String, String>,
    local_zone: String,
}

impl Default for Conf {
    fn default() -> Self {
        let zone = std::env::var("TZ").ok().or_else(|| iana_time_zone::get_timezone().ok());
        let local_zone = zone.filter(|zone| Zone::parse(zone).is_ok()).unwrap_or_else(|| "UTC".into());
        Self { values: BTreeMap::new(), local_zone }
    }
}

impl Conf {
    pub fn get(&self, key: &str) -> Option<&str> {
        let default = setting::find(key).map(|entry| entry.default).filter(|default| !default.is_empty());
        let zone = (key == TIME_ZONE.entry.key).then_some(self.local_zone.as_str());
        self.values.get(key).map(String::as_str).or(default).or(zone)
    }

    pub fn set(&mut self, key: &str, value: Option<String>) -> Result<()> {
        match value {
            Some(value) => {
                check(key, value.trim())?;
                self.values.insert(key.to_owned(), value)
            }
            None => self.values.remove(key),
        };
        Ok(())
    }

    pub fn settings(&self, executors: usize) -> Settings {
        let given = Settings { values: self.values.clone(), ..Settings::default() };
        let text = |key| self.get(key).unwrap_or_default().trim();
        // Two even on one thread, so that a seed gives the rows it gives on the smallest cluster.
        let parallelism =
            given.given(PARALLELISM).or(threads(text("spark.master"))).unwrap_or(executors.max(2));
        Settings {
            ansi: given.of(ANSI),
            case_sensitive: given.of(CASE_SENSITIVE),
            time_zone: text(TIME_ZONE.entry.key).to_owned(),
            parallelism,
            shuffle_partitions: given.of(SHUFFLE_PARTITIONS),
            now: chrono::Utc::now().timestamp_micros(),
            seed: RandomState::new().hash_one(chrono::Utc::now()) as i64,
            ..given
        }
    }
}

/// The 4 of `local[4]` or `local[4, 2]`.
fn threads(master: &str) -> Option<usize> {
    if master == "local" {
        return Some(1);
    }
    let count = master.strip_prefix("local[")?.split([',', ']']).next()?;
    count.trim().parse().ok().filter(|count| (1..=10_000).contains(count))
}

fn check(key: &str, value: &str) -> Result<()> {
    if key == TIME_ZONE.entry.key && Zone::parse(value).is_err() {
        let message = format!("{key} must be a time zone such as Europe/Paris or +01:00, not '{value}'.");
        return Err(Error::new(ErrorKind::IllegalArgument, "INVALID_CONF_VALUE.TIME_ZONE", message));
    }
    setting::check(key, value)
}
