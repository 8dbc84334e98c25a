//! The lab's page.
//!
//! `state` holds everything that outlives a view and is alone in talking to the engine. `views`
//! draws it with the parts in `widgets`, and can be thrown away and drawn again at any time, as it
//! is when the language changes.

#[macro_use]
mod words;

mod browser;
mod engine;
mod failure;
mod model_failure;
mod state;
mod transfer;
mod views;
mod widgets;

use wasm_bindgen::prelude::*;

/// Draws the page. `lab` is the promise of `lab.js`'s `start`, and `import` loads a module of the page by name.
#[wasm_bindgen]
pub fn run(lab: js_sys::Promise, import: js_sys::Function) {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    browser::set_importer(import);
    leptos::mount::mount_to_body(move || {
        state::start(lab);
        views::page()
    });
}
