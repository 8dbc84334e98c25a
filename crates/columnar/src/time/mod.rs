//! Dates, times, zones and intervals, and their text forms.

mod calendar;
mod zone;

pub use calendar::*;
pub use zone::Zone;
