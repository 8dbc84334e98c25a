//! Saving, courses and offline use. The work is done in `www/storage`, which reports here.

pub mod folder;
mod page;
pub mod reports;

use super::{app, lasting};
use crate::browser;
use crate::words::t;
use leptos::prelude::*;
use page::Page;
pub use page::origin_of;
use reports::{Course, Notice, Offline, Saving, Space};
use std::cell::OnceCell;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Blob;

/// Browsers add ` (1)` before the last extension of a second download, so that is not part of it.
const ARCHIVE_MARK: &str = ".etincelle";

#[derive(Clone, Copy, Default)]
pub struct Storage {
    pub saving: RwSignal<Saving>,
    pub offline: RwSignal<Offline>,
    /// None until they have been looked for.
    pub courses: RwSignal<Option<Vec<Course>>>,
    /// The lesson of the notebook in sight, if it has changed since that was made.
    pub updated_lesson: RwSignal<Option<String>>,
    pub notices: RwSignal<Vec<Notice>>,
    pub space: RwSignal<Option<Space>>,
    pub update_postponed: RwSignal<bool>,
    pub dialog: RwSignal<Option<Dialog>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Courses,
    Details,
}

thread_local! {
    static SCRIPT: OnceCell<JsValue> = const { OnceCell::new() };
}

/// `create` makes `www/page/storage.js`'s `Storage`. Resolves once the saved notebooks are back.
#[wasm_bindgen(js_name = connectStorage)]
pub async fn connect(create: js_sys::Function) -> Result<(), JsValue> {
    let script = create.call1(&JsValue::NULL, &Page.into())?;
    SCRIPT.with(|cell| drop(cell.set(script)));
    lasting(|| {
        Effect::new(|| {
            app().notebooks.current();
            for book in app().notebooks.list.get() {
                book.revision();
            }
            untrack(|| drop(send("notebooksChanged", &[])));
        });
    });
    call("open", &[]).await.map(drop)
}

fn send(method: &str, arguments: &[&JsValue]) -> Result<JsValue, JsValue> {
    let script = SCRIPT.with(|script| script.get().cloned()).unwrap_or_default();
    let function: js_sys::Function = js_sys::Reflect::get(&script, &method.into())?.dyn_into()?;
    function.apply(&script, &arguments.iter().collect())
}

async fn call(method: &str, arguments: &[&JsValue]) -> Result<JsValue, JsValue> {
    JsFuture::from(js_sys::Promise::resolve(&send(method, arguments)?)).await
}

fn attempt(method: &'static str, arguments: Vec<JsValue>) {
    app().activity.attempt(async move {
        call(method, &arguments.iter().collect::<Vec<_>>()).await?;
        Ok(())
    });
}

pub fn is_archive(file_name: &str) -> bool {
    file_name.contains(ARCHIVE_MARK) && file_name.ends_with(".zip")
}

impl Storage {
    pub fn show_courses(self) {
        self.dialog.set(Some(Dialog::Courses));
        attempt("listCourses", Vec::new());
    }

    pub fn show_details(self) {
        self.dialog.set(Some(Dialog::Details));
        spawn_local(async move {
            self.space.set(call("space", &[]).await.ok().and_then(|space| browser::decode(&space)));
        });
    }

    /// `afresh` makes a new copy, whether or not the learner has one.
    pub fn open_lesson(self, link: &str, afresh: bool) {
        self.dialog.set(None);
        attempt("openLesson", vec![link.into(), afresh.into()]);
    }

    pub fn export_archive(self) {
        let export = async {
            let today = String::from(js_sys::Date::new_0().to_iso_string());
            let name = format!("{}-{today:.10}{ARCHIVE_MARK}.zip", t("workspace", "espace-de-travail"));
            if let Ok(archive) = call("exportArchive", &[]).await?.dyn_into::<Blob>() {
                browser::save(&archive, &name)?;
            }
            Ok(())
        };
        let label = t("Preparing the archive", "Préparation de l’archive");
        app().activity.attempt(async move { app().activity.track(label, export).await.result });
    }

    pub fn import_archive(self, name: String, archive: Blob) {
        self.dialog.set(None);
        let label = say!("Reading {name}", "Lecture de {name}");
        let import = async move { Ok(call("importArchive", &[&archive, &name.into()]).await.map(drop)?) };
        app().activity.attempt(async move { app().activity.track(label, import).await.result });
    }

    pub fn retry(self) {
        attempt("retry", Vec::new());
    }

    pub fn apply_update(self) {
        attempt("applyUpdate", Vec::new());
    }

    pub fn remove_damaged(self) {
        attempt("removeDamaged", Vec::new());
    }

    pub fn forget_table(self, name: &str) {
        attempt("forgetTable", vec![name.into()]);
    }

    pub fn dismiss(self, notice: &Notice) {
        self.notices.write().retain(|other| other != notice);
    }
}
