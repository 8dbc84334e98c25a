//! Dates, timestamps and intervals.

mod arithmetic;
mod clock;
mod fields;
mod making;
mod prepared;
mod text;
mod truncating;

pub(crate) use arithmetic::{add_days, add_months, overflow, shift};

use crate::{Call, Definition};
use etincelle_columnar::Zone;
use etincelle_plan::{DataType, Result};

pub const FAMILIES: &[&[Definition]] = &[
    clock::FUNCTIONS,
    fields::FUNCTIONS,
    arithmetic::FUNCTIONS,
    truncating::FUNCTIONS,
    making::FUNCTIONS,
    text::FUNCTIONS,
];

/// The zone in which values of a type are read off the clock.
fn zone_of(call: &Call, data_type: &DataType) -> Result<Zone> {
    if *data_type == DataType::Timestamp { call.zone() } else { Ok(Zone::UTC) }
}
