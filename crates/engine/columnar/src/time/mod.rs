//! Dates, times, zones and intervals, and their text forms.

mod calendar;
mod interval;
mod iso;
mod pattern;
mod zone;

pub use calendar::*;
pub use interval::*;
pub use iso::{format_timestamp, parse_date, parse_local_timestamp, parse_timestamp};
pub use pattern::Pattern;
pub use zone::Zone;
