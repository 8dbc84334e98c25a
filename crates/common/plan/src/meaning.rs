//! The settings that can change what a query gives, as opposed to how fast.

use crate::Settings;
use crate::setting::{self, ANSI, CASE_SENSITIVE, TIME_ZONE};
use std::collections::BTreeMap;

impl Settings {
    pub fn can_change_results(key: &str) -> bool {
        setting::find(key).is_some_and(|entry| !entry.only_tunes)
    }

    /// These settings, with the [`Settings::meaning`] of another moment.
    pub fn with_meaning(&self, meaning: &BTreeMap<String, String>) -> Self {
        let mut settings = self.clone();
        settings.values.retain(|key, _| !Self::can_change_results(key));
        settings.values.extend(meaning.clone());
        Self {
            ansi: settings.of(ANSI),
            case_sensitive: settings.of(CASE_SENSITIVE),
            time_zone: settings.given(TIME_ZONE).unwrap_or_else(|| self.time_zone.clone()),
            ..settings
        }
    }

    /// The keys that were set and can change a result, and the three that always have a value.
    pub fn meaning(&self) -> BTreeMap<String, String> {
        let set = self.values.iter().filter(|(key, _)| Self::can_change_results(key));
        let always = [
            (ANSI.entry.key, self.ansi.to_string()),
            (CASE_SENSITIVE.entry.key, self.case_sensitive.to_string()),
            (TIME_ZONE.entry.key, self.time_zone.clone()),
        ];
        let set = set.map(|(key, value)| (key.clone(), value.clone()));
        set.chain(always.map(|(key, value)| (key.to_owned(), value))).collect()
    }
}
