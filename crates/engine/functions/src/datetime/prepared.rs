//! Patterns and zones given as arguments: read once when they are constants, else for each row.

use crate::kit::{Row, Shared};
use crate::{Argument, Call};
use etincelle_columnar::{Pattern, Zone};
use etincelle_plan::Result;
use etincelle_plan::setting::TIME_PARSER_POLICY;
use std::borrow::Cow;

type Reader<T> = Box<dyn Fn(&str) -> Result<T> + Send + Sync>;

pub(super) struct Prepared<T> {
    index: usize,
    /// An error waits here until a row needs the value.
    constant: Option<Result<T>>,
    read: Reader<T>,
}

impl<T: Clone> Prepared<T> {
    fn new(call: &Call, index: usize, default: &str, read: impl Fn(&str) -> Result<T> + Shared) -> Self {
        let text = match call.args.get(index) {
            Some(Argument { constant, .. }) => constant.as_ref().and_then(|value| value.as_str()),
            None => Some(default),
        };
        Self { index, constant: text.map(&read), read: Box::new(read) }
    }

    pub fn get(&self, row: &Row) -> Result<Cow<'_, T>> {
        match &self.constant {
            Some(constant) => constant.as_ref().map(Cow::Borrowed).map_err(Clone::clone),
            None => (self.read)(row.str(self.index)).map(Cow::Owned),
        }
    }
}

pub(super) const DEFAULT_PATTERN: &str = "yyyy-MM-dd HH:mm:ss";

/// The session's zone if the argument is left out.
pub(super) fn zone(call: &Call, index: usize) -> Prepared<Zone> {
    Prepared::new(call, index, &call.settings.time_zone, Zone::parse)
}

pub(super) fn pattern(call: &Call, index: usize, for_parsing: bool) -> Prepared<Pattern> {
    let legacy = call.settings.of(TIME_PARSER_POLICY) == "LEGACY";
    Prepared::new(call, index, DEFAULT_PATTERN, move |text| {
        let pattern = Pattern::with_policy(text, legacy)?;
        if for_parsing { pattern.for_parsing() } else { Ok(pattern) }
    })
}
