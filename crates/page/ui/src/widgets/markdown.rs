//! Markdown and HTML that anyone may have written, sanitised by `www/page/markdown.js`.

use super::fresh;
use crate::browser::{self, object};
use crate::engine;
use crate::state::app;
use crate::state::storage::folder;
use crate::words::t;
use leptos::prelude::*;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{future_to_promise, spawn_local};

#[wasm_bindgen]
extern "C" {
    type Module;
    #[wasm_bindgen(method, catch)]
    fn render(this: &Module, parent: &web_sys::Element, markup: &str, host: &JsValue) -> Result<(), JsValue>;
}

pub enum Markup {
    Markdown {
        text: String,
        attachments: Value,
    },
    /// `otherwise` is shown if nothing of it is left.
    Html {
        html: String,
        otherwise: String,
    },
}

pub fn rendered(markup: Markup) -> AnyView {
    let (json, plain) = match markup {
        Markup::Markdown { text, attachments } => (json!({ "text": text, "attachments": attachments }), text),
        Markup::Html { html, otherwise } => (json!({ "html": html }), otherwise),
    };
    fresh(move || {
        let (parent, json, plain) = (NodeRef::<leptos::html::Div>::new(), json.to_string(), plain.clone());
        parent.on_load(move |parent| {
            spawn_local(async move {
                let drawn = browser::module("markdown")
                    .await
                    .and_then(|module| module.unchecked_into::<Module>().render(&parent, &json, &host()));
                if drawn.is_err() || !parent.has_child_nodes() {
                    parent.set_text_content(Some(&plain));
                }
            });
        });
        view! { <div class="prose" node_ref=parent></div> }.into_any()
    })
}

fn host() -> JsValue {
    thread_local! {
        static READ_FILE: JsValue = Closure::<dyn Fn(String) -> js_sys::Promise>::new(|path: String| {
            future_to_promise(async move {
                let path = folder::resolve(untrack(|| app().notebooks.current()), path).await;
                Ok(engine::read_file(&path).await.map_or(JsValue::NULL, JsValue::from))
            })
        })
        .into_js_value();
    }
    object(&[
        ("readFile", &READ_FILE.with(Clone::clone)),
        ("copy", &t("Copy", "Copier").into()),
        ("load", &t("Load the image from", "Charger l’image depuis").into()),
        ("open", &t("Open the image in another tab", "Ouvrir l’image dans un autre onglet").into()),
    ])
}
