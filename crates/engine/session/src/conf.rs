//! `spark.conf`.

use etincelle_columnar::Zone;
use etincelle_plan::{Error, ErrorKind, Result, Settings};
use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};

const ANSI: &str = "spark.sql.ansi.enabled";
const CASE_SENSITIVE: &str = "spark.sql.caseSensitive";
const TIME_ZONE: &str = "spark.sql.session.timeZone";
const SHUFFLE_PARTITIONS: &str = "spark.sql.shuffle.partitions";
const PARALLELISM: &str = "spark.default.parallelism";

/// Spark's defaults for the keys that programs read or set.
const DEFAULTS: [(&str, &str); 19] = [
    (ANSI, "true"),
    (CASE_SENSITIVE, "false"),
    (SHUFFLE_PARTITIONS, "200"),
    ("spark.sql.adaptive.advisoryPartitionSizeInBytes", "67108864b"),
    ("spark.sql.adaptive.coalescePartitions.enabled", "true"),
    ("spark.sql.adaptive.enabled", "true"),
    ("spark.sql.adaptive.skewJoin.enabled", "true"),
    ("spark.sql.autoBroadcastJoinThreshold", "10485760b"),
    ("spark.sql.catalogImplementation", "in-memory"),
    ("spark.sql.crossJoin.enabled", "true"),
    ("spark.sql.execution.arrow.pyspark.enabled", "true"),
    ("spark.sql.files.maxPartitionBytes", "134217728b"),
    ("spark.sql.legacy.timeParserPolicy", "CORRECTED"),
    ("spark.sql.mapKeyDedupPolicy", "EXCEPTION"),
    ("spark.sql.pivotMaxValues", "10000"),
    ("spark.sql.repl.eagerEval.enabled", "false"),
    ("spark.sql.sources.default", "parquet"),
    ("spark.sql.sources.partitionOverwriteMode", "STATIC"),
    ("spark.sql.warehouse.dir", "spark-warehouse"),
];

/// Keys that change results in Spark, and that the engine only implements at this value.
const FIXED: [(&str, &str); 9] = [
    ("spark.sql.ansi.doubleQuotedIdentifiers", "false"),
    ("spark.sql.decimalOperations.allowPrecisionLoss", "true"),
    ("spark.sql.groupByOrdinal", "true"),
    ("spark.sql.legacy.interval.enabled", "false"),
    ("spark.sql.orderByOrdinal", "true"),
    ("spark.sql.parser.escapedStringLiterals", "false"),
    ("spark.sql.parser.quotedRegexColumnNames", "false"),
    ("spark.sql.retainGroupColumns", "true"),
    ("spark.sql.timestampType", "TIMESTAMP_LTZ"),
];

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
        let default = DEFAULTS.iter().chain(&FIXED).find(|(own, _)| *own == key).map(|(_, value)| *value);
        let zone = (key == TIME_ZONE).then_some(self.local_zone.as_str());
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
        let text = |key| self.get(key).unwrap_or_default().trim();
        let is_on = |key| text(key).eq_ignore_ascii_case("true");
        // Two even on one thread, so that a seed gives the rows it gives on the smallest cluster.
        let parallelism =
            text(PARALLELISM).parse().ok().or(threads(text("spark.master"))).unwrap_or(executors.max(2));
        Settings {
            ansi: is_on(ANSI),
            case_sensitive: is_on(CASE_SENSITIVE),
            time_zone: text(TIME_ZONE).to_owned(),
            parallelism,
            shuffle_partitions: text(SHUFFLE_PARTITIONS).parse().unwrap_or(200),
            now: chrono::Utc::now().timestamp_micros(),
            seed: RandomState::new().hash_one(chrono::Utc::now()) as i64,
            values: self.values.clone(),
            ..Settings::default()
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
    if FIXED.iter().any(|(own, only)| *own == key && !only.eq_ignore_ascii_case(value)) {
        return Err(Error::unsupported(format!("{key}={value}")));
    }
    let is_flag = |value: &str| value.eq_ignore_ascii_case("true") || value.eq_ignore_ascii_case("false");
    let (subclass, wanted) = match key {
        TIME_ZONE if Zone::parse(value).is_err() => {
            ("TIME_ZONE", "a time zone such as Europe/Paris or +01:00")
        }
        SHUFFLE_PARTITIONS | PARALLELISM if !matches!(value.parse(), Ok(1..=100_000)) => {
            ("TYPE_MISMATCH", "a whole number from 1 to 100000")
        }
        _ if DEFAULTS.iter().any(|(own, default)| *own == key && is_flag(default)) && !is_flag(value) => {
            ("TYPE_MISMATCH", "true or false")
        }
        _ => return Ok(()),
    };
    let message = format!("{key} must be {wanted}, not '{value}'.");
    Err(Error::new(ErrorKind::IllegalArgument, &format!("INVALID_CONF_VALUE.{subclass}"), message))
}
