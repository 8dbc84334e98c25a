//! What a running cell asks with `input()`.

use js_sys::{Function, Promise};
use leptos::prelude::*;
use wasm_bindgen::JsValue;

#[derive(Clone, PartialEq)]
pub struct Prompt {
    pub text: String,
    pub is_secret: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Question {
    pub prompt: RwSignal<Option<Prompt>>,
    reply: StoredValue<Option<Function>, LocalStorage>,
}

impl Question {
    pub fn ask(self, text: String, is_secret: bool) -> Promise {
        self.prompt.set(Some(Prompt { text, is_secret }));
        Promise::new(&mut |resolve, _| self.reply.set_value(Some(resolve)))
    }

    /// None when the cell has ended without its answer.
    pub fn answer(self, text: Option<String>) {
        let reply = self.reply.write_value().take();
        if let Some(reply) = reply {
            self.prompt.set(None);
            let _ = reply.call1(&JsValue::NULL, &text.into());
        }
    }
}
