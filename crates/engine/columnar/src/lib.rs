//! Spark's values on Arrow: types, casts, text forms, hashes and random numbers.

mod bits;
mod cast;
pub mod decimal;
mod hash;
mod layout;
mod local_table;
mod nested;
mod order;
mod poisson;
mod random;
mod scala_order;
mod source;
mod take;
mod text;
pub mod time;
mod values;
mod variant;

pub use bits::{mask_of, mask_of_pairs};
pub use cast::{CastMode, can_cast, cast, cast_may_give_null, decimal_shape};
pub use hash::{murmur3, murmur3_bytes, murmur3_standard, xxhash64};
pub use layout::{BATCH_ROWS, arrow_type, batch};
pub use local_table::copy_rows;
pub use nested::{list_array, map_array, struct_array};
pub use order::{Key, compare, normalize};
pub use poisson::Poisson;
pub use random::{JavaRandom, MersenneTwister, Random, XorShift};
pub use scala_order::{map_order, text_hash};
pub use source::{Batches, MemorySource, Source};
pub use take::take;
pub use text::*;
pub use time::{Pattern, Zone, parse_date, parse_timestamp};
pub use values::{to_array, value_at};
pub use variant::Variant;
