//! The engine's WebAssembly surface, which the workers of `www/engine` call.
//!
//! An engine error is a value. An exception, other than a `FileError`, means that the engine has
//! crashed and must not be called again.

mod allocator;
mod blobs;
mod crash;
mod engine;
mod files;
mod python;
mod rows;

pub use engine::Engine;
pub use files::{Files, Upload};
#[cfg(target_arch = "wasm32")]
pub use wasm_bindgen_rayon::init_thread_pool;

use serde::Serialize;
use wasm_bindgen::{JsValue, UnwrapThrowExt};

#[cfg_attr(target_arch = "wasm32", global_allocator)]
static ALLOCATOR: allocator::ThreadCaching = allocator::ThreadCaching::new();

/// Plain objects, arrays and nulls. An `i64` becomes a `BigInt`.
fn to_js(value: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new()
        .serialize_missing_as_null(true)
        .serialize_maps_as_objects(true)
        .serialize_large_number_types_as_bigints(true);
    value.serialize(&serializer).expect_throw("the keys of every map are strings")
}
