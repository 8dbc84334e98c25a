//! The search through the reference, whose topics `www/page/editor.js` fetches on first need.

use super::app;
use crate::browser::{self, decode};
use crate::failure::Result;
use etincelle_notebook::{Cell as Data, Kind};
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

#[wasm_bindgen]
extern "C" {
    type Module;
    #[wasm_bindgen(method, js_name = searchHelp)]
    fn search(this: &Module, query: &str, part: &str) -> js_sys::Promise;
    #[wasm_bindgen(method, js_name = drawTopic)]
    fn draw(
        this: &Module,
        parent: &web_sys::Element,
        number: u32,
        label: &str,
        on_try: &JsValue,
    ) -> js_sys::Promise;
}

/// A topic that the search found.
#[derive(Clone, PartialEq, Deserialize)]
pub struct Found {
    pub number: u32,
    pub title: String,
    pub module: String,
    pub sentence: String,
}

#[derive(Clone, Copy, Default)]
pub struct Reference {
    pub query: RwSignal<String>,
    /// One of the parts of `www/page/help/topics.js`, or empty for all.
    pub part: RwSignal<&'static str>,
    /// None until the topics have come.
    pub found: RwSignal<Option<Result<Vec<Found>>>>,
}

async fn module() -> Result<Module> {
    Ok(browser::module("editor").await?.unchecked_into())
}

async fn search(query: &str, part: &str) -> Result<Vec<Found>> {
    Ok(decode(&JsFuture::from(module().await?.search(query, part)).await?).unwrap_or_default())
}

impl Reference {
    pub fn search(self) {
        let asked = move || (self.query.get_untracked(), self.part.get_untracked());
        let (query, part) = asked();
        spawn_local(async move {
            let found = search(&query, part).await;
            if asked() == (query, part) {
                self.found.set(Some(found));
            }
        });
    }

    /// `label` is that of the button which adds an example to the notebook.
    pub fn draw(self, parent: web_sys::Element, number: u32, label: &'static str) {
        thread_local! {
            static ON_TRY: JsValue = Closure::<dyn Fn(String, String)>::new(add_example).into_js_value();
        }
        // A search has found this topic, so the module and the topics are there.
        spawn_local(async move {
            if let Ok(module) = module().await {
                drop(module.draw(&parent, number, label, &ON_TRY.with(Clone::clone)));
            }
        });
    }
}

/// It is left for the user to run, since it assigns names that the notebook may be using.
fn add_example(language: String, source: String) {
    let kind = if language == "sql" { Kind::Sql } else { Kind::Python };
    untrack(|| {
        let book = app().notebooks.current();
        let index = book.selected().map_or(book.cells().len(), |cell| cell.below());
        book.insert(index, Data::new(kind, source)).enter();
    });
}
