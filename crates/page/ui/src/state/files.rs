//! The files of the workspace: listing, previewing, renaming, deleting and downloading them.

use super::dependents::Origin;
use super::intake::{Fetch, IMAGES};
use super::replacing::{self, Question};
use super::{app, catalog};
use crate::browser;
use crate::engine::{self, Rows};
use crate::failure::Result;
use crate::words::t;
use etincelle_protocol::catalog::ask::{Forget, Put};
use etincelle_protocol::catalog::{Definition, Key, Listed};
use etincelle_protocol::files::{Dialect, ExportFormat, FileInfo, ImportFormat, Preview, ask};
use leptos::prelude::*;
use std::collections::BTreeMap;
use wasm_bindgen_futures::spawn_local;
use web_sys::Url;

const WORKING_DIRECTORY: &str = "/work/";
const PREVIEW_ROWS: usize = 100;
/// Formats whose bytes would say nothing.
const TABLES: [&str; 11] =
    ["parquet", "parq", "xlsx", "xlsm", "xlsb", "xls", "ods", "arrow", "arrows", "feather", "ipc"];

#[derive(Clone, Copy, Default)]
pub struct Files {
    /// The entries of the working directory, under `.`, and of the folders that are open.
    pub listed: RwSignal<BTreeMap<String, Vec<FileInfo>>>,
    pub dialog: RwSignal<Dialog>,
    /// For [`Dialog::Preview`]. None while it loads.
    pub glimpse: RwSignal<Option<Result<Glimpse>>>,
    pub fetch: RwSignal<Fetch>,
}

#[derive(Clone, Default, PartialEq)]
pub enum Dialog {
    #[default]
    None,
    Import,
    Address,
    Preview(FileInfo),
    /// A new file, if None.
    Edit(Option<FileInfo>),
    Rename(FileInfo),
    Delete(FileInfo),
    Clash(Box<Question>),
}

#[derive(Clone, PartialEq)]
pub enum Glimpse {
    /// With its object URL.
    Image(String),
    Lines(Vec<String>),
    Table(Box<Preview>),
    /// It is empty, or not text.
    Nothing,
}

/// As Python and the imports name it.
pub fn relative(path: &str) -> &str {
    path.strip_prefix(WORKING_DIRECTORY).unwrap_or(path)
}

pub fn absolute(path: &str) -> String {
    if path.starts_with('/') { path.to_owned() } else { format!("{WORKING_DIRECTORY}{path}") }
}

/// `sales.csv.gz` is `sales` and `.csv.gz`.
pub fn split_name(name: &str) -> (&str, &str) {
    let whole = name.strip_suffix(".gz").unwrap_or(name);
    name.split_at(whole.rfind('.').filter(|at| *at > 0).unwrap_or(whole.len()))
}

pub fn extension(path: &str) -> String {
    path.rsplit_once('.').map_or("", |(_, extension)| extension).to_lowercase()
}

pub fn is_within(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

impl Files {
    pub async fn entries(self, folder: &str) -> Result<Vec<FileInfo>> {
        engine::ask(ask::List { path: folder.into() }).await
    }

    /// A folder that is gone is closed.
    pub async fn list(self) -> Result<()> {
        let open: Vec<_> = self.listed.read_untracked().keys().filter(|path| *path != ".").cloned().collect();
        let mut listed = BTreeMap::from([(".".to_owned(), self.entries(".").await?)]);
        for folder in open {
            listed.extend(self.entries(&folder).await.map(|entries| (folder, entries)));
        }
        if *self.listed.read_untracked() != listed {
            self.listed.set(listed);
        }
        Ok(())
    }

    pub fn toggle(self, folder: String) {
        if self.listed.write().remove(&folder).is_none() {
            app().activity.attempt(async move {
                let entries = self.entries(&folder).await?;
                self.listed.write().insert(folder, entries);
                Ok(())
            });
        }
    }

    pub fn close_dialog(self) {
        if let Some(Ok(Glimpse::Image(url))) = self.glimpse.get_untracked() {
            let _ = Url::revoke_object_url(&url);
        }
        super::intake::stop_fetching();
        replacing::answer(None);
        self.dialog.set(Dialog::None);
    }

    pub fn preview(self, file: FileInfo) {
        self.glimpse.set(None);
        self.dialog.set(Dialog::Preview(file.clone()));
        spawn_local(async move {
            let found = glimpse(&file).await;
            if self.dialog.get_untracked() == Dialog::Preview(file) {
                self.glimpse.set(Some(found));
            }
        });
    }

    /// Tables follow their files.
    pub async fn rename(self, file: &FileInfo, name: &str) -> Result<()> {
        let from = relative(&file.path);
        let to = format!("{}{name}", &from[..from.len() - file.name.len()]);
        engine::ask(ask::Rename { from: from.into(), to }).await?;
        spawn_local(catalog::refresh());
        Ok(())
    }

    /// The tables of `saveAsTable` and CREATE TABLE that have files there, and whether they would go with them.
    pub fn tables_at(self, path: &str) -> Vec<(Key, bool)> {
        let path = absolute(path);
        let at = |Listed { record, .. }: &Listed| {
            let Definition::Table(table) = &record.definition else { return None };
            let is_inside = is_within(&table.location, &path);
            (is_inside || is_within(&path, &table.location))
                .then(|| (record.key(), is_inside && !table.external))
        };
        app().tables.inventory.read_untracked().iter().filter_map(at).collect()
    }

    /// Its tables go with it, unless they have other files.
    pub fn delete(self, file: FileInfo) {
        app().activity.attempt(async move {
            let path = relative(&file.path);
            let (origin, imports) = (Origin::file(path), app().tables.readers(path));
            engine::remove_file(path).await?;
            let mut outcome = Ok(());
            for import in &imports {
                let mut files = import.files();
                files.retain(|own| !is_within(relative(&own.path), path));
                outcome = outcome.and(match files.is_empty() {
                    true => engine::ask(Forget { record: import.record(files) }).await,
                    false => engine::ask(Put { record: import.record(files) }).await,
                });
            }
            catalog::refresh().await;
            if let Some(import) = imports.iter().find(|import| app().tables.exists(&import.table)) {
                app().notebooks.table_changed(&import.table, origin);
            }
            outcome
        });
    }
}

async fn glimpse(file: &FileInfo) -> Result<Glimpse> {
    let extension = extension(&file.name);
    if file.size == 0 {
        return Ok(Glimpse::Nothing);
    }
    if IMAGES.contains(&&*extension) {
        return Ok(Glimpse::Image(Url::create_object_url_with_blob(&engine::read_file(&file.path).await?)?));
    }
    let is_table = TABLES.contains(&&*extension) || extension == "zip";
    let overrides = Dialect { format: (!is_table).then_some(ImportFormat::Text), ..Dialect::default() };
    let preview =
        engine::ask(ask::Preview { path: file.path.clone(), overrides, rows: PREVIEW_ROWS }).await?;
    if is_table {
        return Ok(Glimpse::Table(Box::new(preview)));
    }
    let lines: Vec<_> =
        preview.cells.into_iter().map(|mut row| row.swap_remove(0).unwrap_or_default()).collect();
    Ok(if lines.iter().any(|line| line.contains('\0')) { Glimpse::Nothing } else { Glimpse::Lines(lines) })
}

pub fn download_file(file: FileInfo) {
    app()
        .activity
        .attempt(async move { Ok(browser::save(&engine::read_file(&file.path).await?, &file.name)?) });
}

pub fn download(rows: Rows, name: String, format: ExportFormat) {
    let export = async move {
        let name = format!("{name}.{}", format.extension());
        let path = format!("/tmp/download-{}-{format:?}", rows.frame.id);
        let guarded =
            engine::ask(ask::Download { plan: rows.plan(), format, path: path.clone() }).await?.guarded;
        browser::save(&engine::read_file(&path).await?, &name)?;
        if guarded > 0 {
            let cells = crate::words::counted(guarded, "cell", "cellule");
            app().activity.tell(super::activity::Notice::Note(say!(
                "In {name}, an apostrophe stands before text that a spreadsheet would run as a formula ({cells}). The lab takes it off when it opens the file.",
                "Dans {name}, une apostrophe précède le texte qu’un tableur exécuterait comme une formule ({cells}). Le labo la retire quand il ouvre le fichier."
            )));
        }
        engine::remove_file(&path).await
    };
    let label = t("Preparing the download", "Préparation du téléchargement");
    app().activity.attempt(async move { app().activity.track(label, export).await.result });
}
