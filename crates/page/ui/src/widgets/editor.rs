//! The code editor of `www/page/editor.js`, which is fetched on first use.

use super::result::failure_box;
use super::{live, nothing};
use crate::browser::{self, object};
use crate::engine;
use crate::failure::Failure;
use crate::state::app;
use etincelle_plan::{Field, Position};
use etincelle_protocol::catalog::ask;
use leptos::prelude::*;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{future_to_promise, spawn_local};

#[wasm_bindgen]
extern "C" {
    type Module;
    #[wasm_bindgen(method, js_name = createEditor)]
    fn create(this: &Module, parent: &web_sys::Element, options: &JsValue) -> Handle;

    type Handle;
    #[wasm_bindgen(method, js_name = setText)]
    fn set_text(this: &Handle, text: &str);
    #[wasm_bindgen(method)]
    fn underline(this: &Handle, line: u32, column: u32, length: u32, message: &str);
    #[wasm_bindgen(method, js_name = clearUnderline)]
    fn clear_underline(this: &Handle);
    #[wasm_bindgen(method)]
    fn focus(this: &Handle);
    #[wasm_bindgen(method)]
    fn destroy(this: &Handle);
}

thread_local! {
    /// The names of SQL's functions. None until the engine is asked for them.
    static FUNCTIONS: RefCell<Option<Vec<String>>> = RefCell::default();
}

#[derive(Clone, Copy)]
pub struct Editor {
    /// `sql`, `python` or `text`.
    pub language: &'static str,
    pub label: &'static str,
    pub example: &'static str,
    pub text: Signal<String>,
    pub change: Callback<String>,
    /// Is given the byte of the cursor.
    pub split: Callback<usize>,
    /// An arrow key went past the first line (-1) or the last (1).
    pub leave: Callback<isize>,
    /// The other Python cells, whose names can be completed.
    pub python: Callback<(), Vec<String>>,
    /// Lowered once the editor has the keyboard.
    pub wants_focus: RwSignal<bool>,
    pub mistake: Signal<Option<(Position, String)>>,
}

impl Editor {
    /// Call it within `fresh`.
    pub fn view(self) -> AnyView {
        let parent = NodeRef::<leptos::html::Div>::new();
        let handle = RwSignal::new_local(None::<Handle>);
        let failure = RwSignal::new(None::<Failure>);
        parent.on_load(move |parent| {
            spawn_local(async move {
                match browser::module("editor").await {
                    Ok(_) if handle.is_disposed() => {}
                    Ok(module) => {
                        handle.set(Some(module.unchecked_into::<Module>().create(&parent, &self.options())))
                    }
                    Err(error) => drop(failure.try_set(Some(error.into()))),
                }
            });
        });
        list_functions();
        self.follow_state(handle);
        on_cleanup(move || _ = handle.try_with_untracked(|handle| handle.as_ref().map(Handle::destroy)));
        let failure = live(move || failure.get().map_or_else(nothing, |failure| failure_box(&failure)));
        view! { <div class="editor" node_ref=parent></div>{failure} }.into_any()
    }

    fn options(self) -> JsValue {
        let split = move |before: String| self.split.run(before.len());
        object(&[
            ("language", &self.language.into()),
            ("label", &self.label.into()),
            ("example", &self.example.into()),
            ("text", &self.text.get_untracked().into()),
            (
                "onChange",
                &Closure::<dyn Fn(String)>::new(move |text| _ = self.change.try_run(text)).into_js_value(),
            ),
            ("onSplit", &Closure::<dyn Fn(String)>::new(split).into_js_value()),
            (
                "onLeave",
                &Closure::<dyn Fn(i32)>::new(move |way: i32| self.leave.run(way as isize)).into_js_value(),
            ),
            ("known", &Closure::<dyn Fn() -> String>::new(move || self.known()).into_js_value()),
            ("inspect", &Closure::<dyn Fn(String) -> js_sys::Promise>::new(inspect).into_js_value()),
        ])
    }

    /// What can be completed, as JSON.
    fn known(self) -> String {
        let column = |field: &Field| (field.name.clone(), field.data_type.to_string());
        let catalog = app().tables.catalog.read_untracked();
        let tables: Vec<_> = catalog
            .iter()
            .map(|table| (&table.name, table.fields.iter().map(column).collect::<Vec<_>>()))
            .collect();
        let functions = FUNCTIONS.with_borrow(Clone::clone).unwrap_or_default();
        let python = self.python.try_run(()).unwrap_or_default();
        serde_json::json!({ "tables": tables, "functions": functions, "python": python }).to_string()
    }

    fn follow_state(self, handle: RwSignal<Option<Handle>, LocalStorage>) {
        let follow = |tell: fn(Self, &Handle)| {
            Effect::new(move || handle.with(|handle| handle.iter().for_each(|handle| tell(self, handle))));
        };
        follow(|editor, handle| handle.set_text(&editor.text.get()));
        follow(|editor, handle| match editor.mistake.get() {
            Some((Position { line, column, length }, message)) => {
                handle.underline(line, column, length, &message)
            }
            None => handle.clear_underline(),
        });
        follow(|editor, handle| {
            if editor.wants_focus.get() {
                editor.wants_focus.set(false);
                handle.focus();
            }
        });
    }
}

fn inspect(name: String) -> js_sys::Promise {
    // The question would wait for the running cell to end.
    if app().runner.is_busy.get_untracked() {
        return future_to_promise(async { Ok(JsValue::NULL) });
    }
    future_to_promise(async move { Ok(engine::inspect(&name).await.unwrap_or(JsValue::NULL)) })
}

fn list_functions() {
    if FUNCTIONS.with_borrow(Option::is_none) {
        FUNCTIONS.set(Some(Vec::new()));
        spawn_local(async { FUNCTIONS.set(engine::ask(ask::Functions {}).await.ok().map(Vec::from_iter)) });
    }
}
