//! What `www/storage` may ask of the page.

use super::Dialog;
use super::reports::{Notice, Origin};
use crate::browser::{decode, object};
use crate::engine;
use crate::failure::Failure;
use crate::state::notebook::{Book, Cell};
use crate::state::{app, catalog};
use etincelle_notebook::Unreadable;
use etincelle_protocol::catalog::{Record, ask};
use js_sys::Promise;
use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

const ORIGIN: &str = "lesson";

fn encode(value: &impl Serialize) -> JsValue {
    js_sys::JSON::parse(&serde_json::to_string(value).unwrap_or_default()).unwrap_or_default()
}

pub fn origin_of(book: Book) -> Option<Origin> {
    serde_json::from_value(book.meta(ORIGIN)?).ok()
}

fn with_book<T>(id: &str, work: impl FnOnce(Book) -> T) -> Option<T> {
    untrack(|| app().notebooks.list.get().into_iter().find(|book| book.id() == id).map(work))
}

fn refusal(error: Unreadable) -> JsValue {
    let newer = matches!(error, Unreadable::Newer(_));
    object(&[("newer", &newer.into()), ("message", &error.to_string().into())])
}

fn promise(work: impl Future<Output = Result<(), Failure>> + 'static) -> Promise {
    future_to_promise(async { work.await.map(|()| JsValue::UNDEFINED).map_err(|why| why.detail().into()) })
}

fn record(saved: &JsValue) -> Result<Box<Record>, Failure> {
    Ok(decode(saved).ok_or_else(|| JsValue::from("Its options cannot be read."))?)
}

/// Only if it differs, since reports come at every keystroke.
fn set<T: DeserializeOwned + PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: &JsValue) {
    if let Some(value) = decode(value).filter(|value| *signal.read_untracked() != *value) {
        signal.set(value);
    }
}

#[wasm_bindgen]
pub struct Page;

#[wasm_bindgen]
impl Page {
    pub fn book(&self, id: &str) -> JsValue {
        encode(&with_book(id, |book| {
            json!({
                "id": id,
                "name": book.name(),
                "fingerprint": book.fingerprint(),
                "blank": book.is_blank(),
                "busy": book.cells().into_iter().any(Cell::is_busy),
                "origin": origin_of(book),
            })
        }))
    }

    pub fn ids(&self) -> Vec<String> {
        untrack(|| app().notebooks.list.get().into_iter().map(|book| book.id()).collect())
    }

    pub fn current(&self) -> String {
        untrack(|| app().notebooks.current().id())
    }

    pub fn revision(&self, id: &str) -> u32 {
        with_book(id, |book| book.revision()).unwrap_or_default()
    }

    pub fn text(&self, id: &str) -> String {
        with_book(id, |book| book.text()).unwrap_or_default()
    }

    #[wasm_bindgen(js_name = sharedText)]
    pub fn shared_text(&self, id: &str) -> String {
        with_book(id, |book| book.shared_text()).unwrap_or_default()
    }

    pub fn absorb(&self, id: &str, base: &str, theirs: &str) -> bool {
        with_book(id, |book| book.absorb(base, theirs)).unwrap_or_default()
    }

    pub fn restore(&self, id: &str, text: &str) -> Result<(), JsValue> {
        untrack(|| app().notebooks.restore(id, text)).map(drop).map_err(refusal)
    }

    pub fn adopt(&self, id: &str, text: &str) -> Result<(), JsValue> {
        untrack(|| app().notebooks.adopt(id, text)).map(drop).map_err(refusal)
    }

    pub fn open(&self, file_name: &str, text: &str) -> Result<String, JsValue> {
        untrack(|| app().notebooks.open_text(file_name, text).map(|book| book.id())).map_err(refusal)
    }

    pub fn show(&self, id: &str) {
        if self.current() != id {
            with_book(id, |book| app().notebooks.switch(book));
        }
    }

    pub fn rename(&self, id: &str, name: &str) {
        with_book(id, |book| book.rename(name));
    }

    pub fn remove(&self, id: &str) {
        with_book(id, |book| app().notebooks.remove(book));
    }

    #[wasm_bindgen(js_name = setOrigin)]
    pub fn set_origin(&self, id: &str, origin: &JsValue) {
        with_book(id, |book| book.set_meta(ORIGIN, decode(origin).unwrap_or_default()));
    }

    #[wasm_bindgen(js_name = tableNames)]
    pub fn table_names(&self) -> Vec<String> {
        app()
            .tables
            .inventory
            .read_untracked()
            .iter()
            .map(|listed| listed.record.key().parts().join("."))
            .collect()
    }

    #[wasm_bindgen(js_name = restoreTable)]
    pub fn restore_table(&self, saved: JsValue) -> Promise {
        promise(async move {
            let record = record(&saved)?;
            let label = say!("Reading {}", "Lecture de {}", record.name);
            app().activity.track(label, engine::ask(ask::Put { record })).await.result
        })
    }

    #[wasm_bindgen(js_name = dropTable)]
    pub fn drop_table(&self, saved: JsValue) -> Promise {
        promise(async move { engine::ask(ask::Forget { record: record(&saved)? }).await })
    }

    pub fn loaded(&self) -> Promise {
        promise(async {
            catalog::start().await;
            Ok(())
        })
    }

    pub fn refresh(&self) -> Promise {
        promise(async {
            catalog::refresh().await;
            Ok(())
        })
    }

    pub fn update(&self, part: &str, value: &JsValue) {
        let storage = app().storage;
        match part {
            "saving" => set(storage.saving, value),
            "offline" => set(storage.offline, value),
            "courses" => set(storage.courses, value),
            "lesson" => set(storage.updated_lesson, value),
            "dialog" => storage.dialog.set(Some(Dialog::Courses)),
            _ => {
                if let Some(notice) = decode::<Notice>(value) {
                    storage.dismiss(&notice);
                    storage.notices.write().push(notice);
                }
            }
        }
    }
}
