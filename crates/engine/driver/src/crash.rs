//! Tells the worker why the engine has stopped.

use crate::ALLOCATOR;
use wasm_bindgen::prelude::*;

/// Makes a panic, on any thread, an exception that carries its message. A trap would carry none.
pub fn throw_on_panic() {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        web_sys::console::error_1(&message.as_str().into());
        wasm_bindgen::throw_str(&message)
    }));
}

/// After a trap: whether it came from a refused allocation.
#[wasm_bindgen(js_name = ranOutOfMemory)]
pub fn ran_out_of_memory() -> bool {
    ALLOCATOR.take_refusal()
}
