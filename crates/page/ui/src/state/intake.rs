//! What becomes of the files and folders that the user brings.

use super::activity::Notice;
use super::files::{Dialog, extension, split_name};
use super::replacing::{Batch, free_path, write_all};
use super::tables::Tables;
use super::{app, catalog};
use crate::browser;
use crate::engine::{self, AbortController};
use crate::failure::Result;
use crate::transfer::{self, Incoming, Unfetched};
use etincelle_protocol::files::Dialect;
use etincelle_steps::{free_name, table_name};
use leptos::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, DataTransfer};

pub const IMAGES: [&str; 6] = ["png", "jpg", "jpeg", "gif", "bmp", "webp"];
/// With images, what is kept for Python without being tried as a table.
const NOT_TABLES: [&str; 8] = ["py", "ipynb", "pdf", "md", "docx", "pkl", "npy", "npz"];
/// What systems leave in folders.
const CLUTTER: [&str; 4] = [".DS_Store", "Thumbs.db", "desktop.ini", ".git"];

/// The download from an address.
#[derive(Clone, Default, PartialEq)]
pub enum Fetch {
    #[default]
    Idle,
    /// With the bytes received.
    Running(u64),
    Failed(Unfetched),
}

enum Added {
    Table(String),
    /// With the path that it was given.
    Files(String),
    /// It went into a file or a table that was there, or was left out.
    Nothing,
}

thread_local! {
    static FETCH: std::cell::RefCell<Option<AbortController>> = const { std::cell::RefCell::new(None) };
}

pub fn could_be_table(path: &str) -> bool {
    !IMAGES.iter().chain(&NOT_TABLES).any(|own| *own == extension(path))
}

/// Each file, and each folder with its files.
fn by_root(files: Vec<Incoming>) -> Vec<(String, Vec<Incoming>)> {
    let mut roots: Vec<(String, Vec<Incoming>)> = Vec::new();
    for (path, content) in
        files.into_iter().filter(|(path, _)| !path.split('/').any(|name| CLUTTER.contains(&name)))
    {
        let (root, rest) = path.split_at(path.find('/').unwrap_or(path.len()));
        match roots.iter_mut().find(|(own, _)| own == root && !rest.is_empty()) {
            Some((_, members)) => members.push((rest.into(), content)),
            None => roots.push((root.into(), vec![(rest.into(), content)])),
        }
    }
    roots
}

impl Tables {
    pub fn take_drop(self, data: &DataTransfer) {
        let files = transfer::dropped(data);
        app().activity.attempt(async move {
            match files.await? {
                none if none.is_empty() => {
                    app().activity.tell(Notice::Note(say!("The folder is empty.", "Le dossier est vide.")))
                }
                files => self.import(files),
            }
            Ok(())
        });
    }

    pub fn import(self, files: Vec<Incoming>) {
        spawn_local(async move {
            catalog::started().await;
            let (mut kept, roots) = (Vec::new(), by_root(files));
            let mut batch = Batch { has_others: roots.len() > 1, for_all: None };
            for (file, members) in roots {
                if let [(_, archive)] = &members[..]
                    && super::storage::is_archive(&file)
                {
                    app().storage.import_archive(file, archive.clone());
                    continue;
                }
                if let [(inner, content)] = &members[..]
                    && inner.is_empty()
                    && ["ipynb", "py"].contains(&&*extension(&file))
                {
                    app().notebooks.open_file(file.clone(), content.clone());
                    if extension(&file) == "ipynb" {
                        continue;
                    }
                }
                let outcome = self.place(&file, &members, &mut batch).await;
                catalog::refresh().await;
                app().activity.notices.write().retain(|old| !is_refusal_of(old, &file));
                match outcome {
                    Ok(Added::Nothing) => {}
                    Ok(Added::Table(name)) => app().notebooks.show_table(&name),
                    Ok(Added::Files(path)) => kept.extend(Some(path).filter(|path| !path.ends_with(".py"))),
                    Err(failure) if failure.is_cancellation() => break,
                    Err(failure) => app().activity.tell(Notice::NotImported { file, failure }),
                }
            }
            if !kept.is_empty() {
                let names = kept[..kept.len().min(5)].join(", ") + if kept.len() > 5 { "…" } else { "" };
                app().activity.tell(Notice::Note(say!(
                    "Added to the files, for Python to read: {names}",
                    "Ajouté aux fichiers, pour être lu en Python\u{a0}: {names}"
                )));
            }
        });
    }

    /// Nothing is replaced unasked, other than a file that has just been refused.
    async fn place(self, file: &str, members: &[Incoming], batch: &mut Batch) -> Result<Added> {
        let (mut path, is_module) = (free_path(file, members).await?, extension(file) == "py");
        if path != file {
            let is_plain = members[0].0.is_empty() && self.readers(file).is_empty();
            let was_refused =
                app().activity.notices.read_untracked().iter().any(|old| is_refusal_of(old, file));
            if is_plain && (was_refused || is_module && may_replace_module(file, &members[0].1).await) {
                file.clone_into(&mut path);
            } else if !is_module && !batch.settle(file, members).await {
                return Ok(Added::Nothing);
            }
        }
        let label = say!("Reading {file}", "Lecture de {file}");
        app().activity.track(label, self.import_one(file, path, members)).await.result
    }

    async fn import_one(self, file: &str, path: String, members: &[Incoming]) -> Result<Added> {
        let stem = if members[0].0.is_empty() { split_name(file).0 } else { file };
        write_all(&path, members).await?;
        if path != file {
            app().activity.tell(Notice::Note(say!(
                "There is already a file named {file}, so the new one is {path}.",
                "Un fichier s’appelle déjà {file}\u{202f}; le nouveau devient {path}."
            )));
        }
        let tables = members.iter().filter(|(inner, _)| could_be_table(&format!("{path}{inner}"))).count();
        if tables == 0 || members.len() > 10 && tables * 2 < members.len() {
            return Ok(Added::Files(path));
        }
        let table = self.free_table_name(stem);
        self.register(table.clone(), path, Dialect::default()).await?;
        Ok(Added::Table(table))
    }

    pub fn free_table_name(self, stem: &str) -> String {
        free_name(&table_name(stem), |name| self.exists(name))
    }

    pub fn fetch(self, address: String) {
        let (state, stop) = (app().files.fetch, AbortController::new());
        stop_fetching();
        FETCH.set(Some(stop.clone()));
        state.set(Fetch::Running(0));
        spawn_local(async move {
            let outcome =
                transfer::fetch(&address, &stop, |size| state.set(Fetch::Running(size as u64))).await;
            if FETCH.with_borrow(|running| running.as_deref() != Some(&*stop)) {
                return;
            }
            stop_fetching();
            match outcome {
                Ok(file) => {
                    app().files.dialog.set(Dialog::None);
                    self.import(vec![file]);
                }
                Err(reason) => state.set(Fetch::Failed(reason)),
            }
        });
    }
}

/// Asks, if a module of that name says something else.
async fn may_replace_module(file: &str, new: &Blob) -> bool {
    let Ok(old) = engine::read_file(file).await else { return true };
    JsFuture::from(old.text()).await.ok() == JsFuture::from(new.text()).await.ok()
        || browser::confirm(&say!(
            "You already have a different {file}. Replace it? If you cancel, both are kept.",
            "Vous avez déjà un autre {file}. Le remplacer\u{202f}? Si vous annulez, les deux sont conservés."
        ))
}

pub fn stop_fetching() {
    FETCH.take().iter().for_each(AbortController::abort);
    app().files.fetch.set(Fetch::Idle);
}

fn is_refusal_of(notice: &Notice, name: &str) -> bool {
    matches!(notice, Notice::NotImported { file, .. } if file == name)
}
