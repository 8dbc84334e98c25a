//! The code editor of `www/page/editor.js`, which is fetched on first use.

use super::result::failure_box;
use super::{fresh, live, nothing};
use crate::browser::object;
use crate::failure::Failure;
use crate::state::app;
use etincelle_plan::Position;
use leptos::prelude::*;
use std::cell::OnceCell;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

#[wasm_bindgen]
extern "C" {
    type Module;
    #[wasm_bindgen(method, js_name = createEditor)]
    fn create(this: &Module, parent: &web_sys::Element, options: &JsValue) -> Handle;

    type Handle;
    #[wasm_bindgen(method, js_name = setText)]
    fn set_text(this: &Handle, text: &str);
    #[wasm_bindgen(method, js_name = setTables)]
    fn set_tables(this: &Handle, json: &str);
    #[wasm_bindgen(method)]
    fn underline(this: &Handle, line: u32, column: u32, length: u32, message: &str);
    #[wasm_bindgen(method, js_name = clearUnderline)]
    fn clear_underline(this: &Handle);
    #[wasm_bindgen(method)]
    fn destroy(this: &Handle);
}

thread_local! {
    static LOADER: OnceCell<js_sys::Function> = const { OnceCell::new() };
}

pub fn set_loader(load: js_sys::Function) {
    LOADER.with(|loader| drop(loader.set(load)));
}

async fn load() -> Result<Module, JsValue> {
    let loader = LOADER.with(|loader| loader.get().cloned()).ok_or(JsValue::UNDEFINED)?;
    Ok(JsFuture::from(js_sys::Promise::resolve(&loader.call0(&JsValue::NULL)?)).await?.unchecked_into())
}

#[derive(Clone, Copy)]
pub struct Editor {
    /// `sql` or `python`.
    pub language: &'static str,
    pub label: &'static str,
    pub example: &'static str,
    pub text: RwSignal<String>,
    pub run: Callback<()>,
    pub mistake: Signal<Option<(Position, String)>>,
}

impl Editor {
    pub fn view(self) -> AnyView {
        fresh(move || {
            let parent = NodeRef::<leptos::html::Div>::new();
            let handle = RwSignal::new_local(None::<Handle>);
            let failure = RwSignal::new(None::<Failure>);
            parent.on_load(move |parent| {
                spawn_local(async move {
                    match load().await {
                        Ok(_) if handle.is_disposed() => {}
                        Ok(module) => handle.set(Some(module.create(&parent, &self.options()))),
                        Err(error) => drop(failure.try_set(Some(error.into()))),
                    }
                });
            });
            self.follow_state(handle);
            on_cleanup(move || _ = handle.try_with_untracked(|handle| handle.as_ref().map(Handle::destroy)));
            let failure = live(move || failure.get().map_or_else(nothing, |failure| failure_box(&failure)));
            view! { <div class="editor" node_ref=parent></div>{failure} }.into_any()
        })
    }

    fn options(self) -> JsValue {
        object(&[
            ("language", &self.language.into()),
            ("label", &self.label.into()),
            ("example", &self.example.into()),
            ("text", &self.text.get_untracked().into()),
            ("onChange", &Closure::<dyn Fn(String)>::new(move |text| self.text.set(text)).into_js_value()),
            ("onRun", &Closure::<dyn Fn()>::new(move || self.run.run(())).into_js_value()),
        ])
    }

    fn follow_state(self, handle: RwSignal<Option<Handle>, LocalStorage>) {
        let follow = |tell: fn(Self, &Handle)| {
            Effect::new(move || handle.with(|handle| handle.iter().for_each(|handle| tell(self, handle))));
        };
        follow(|editor, handle| handle.set_text(&editor.text.read()));
        follow(|editor, handle| match editor.mistake.get() {
            Some((Position { line, column, length }, message)) => {
                handle.underline(line, column, length, &message)
            }
            None => handle.clear_underline(),
        });
        follow(|_, handle| {
            let catalog = app().tables.catalog.read();
            let column = |field: &etincelle_plan::Field| (field.name.clone(), field.data_type.to_string());
            let tables = catalog
                .iter()
                .map(|table| (&table.name, table.fields.iter().map(column).collect::<Vec<_>>()));
            handle.set_tables(&serde_json::to_string(&tables.collect::<Vec<_>>()).unwrap_or_default());
        });
    }
}
