//! The files of the workspace: listing, previewing, renaming, deleting and downloading them.

use super::intake::{Fetch, IMAGES};
use super::tables::Import;
use super::{app, chains};
use crate::browser;
use crate::engine::{self, Rows};
use crate::failure::Result;
use crate::words::t;
use etincelle_plan::Command;
use etincelle_protocol::files::{Dialect, ExportFormat, FileInfo, FileRequest, ImportFormat, Preview};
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
    Rename(FileInfo),
    Delete(FileInfo),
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
        engine::files(FileRequest::List { path: folder.into() }).await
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
        engine::files::<()>(FileRequest::Rename { from: from.into(), to: to.clone() }).await?;
        let mut readers = app().tables.readers(from);
        for import in readers.iter_mut().filter(|import| is_within(&import.path, from)) {
            import.path = format!("{to}{}", &import.path[from.len()..]);
        }
        app().activity.attempt(read_again(readers));
        Ok(())
    }

    /// Its tables go with it, and those of a folder above are read again.
    pub fn delete(self, file: FileInfo) {
        app().activity.attempt(async move {
            let path = relative(&file.path);
            let (gone, changed): (Vec<_>, _) =
                app().tables.readers(path).into_iter().partition(|import| is_within(&import.path, path));
            engine::remove_file(path).await?;
            for import in gone {
                engine::command(Command::DropTable { name: vec![import.table], view: true, if_exists: true })
                    .await?;
            }
            read_again(changed).await
        });
    }
}

async fn read_again(imports: Vec<Import>) -> Result<()> {
    let (tables, mut outcome) = (app().tables, Ok(()));
    for Import { table, path, overrides, .. } in imports {
        // If it cannot be read any more, the table keeps its rows and still knows its file.
        tables
            .imports
            .write()
            .iter_mut()
            .filter(|own| own.table == table)
            .for_each(|own| own.path.clone_from(&path));
        let label = say!("Reading {path}", "Lecture de {path}");
        outcome = outcome
            .and(app().activity.track(label, tables.register(table.clone(), path, overrides)).await.result);
        app().notebooks.table_changed(&table);
    }
    chains::refresh().await;
    outcome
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
    let preview: Preview =
        engine::files(FileRequest::Preview { path: file.path.clone(), overrides, rows: PREVIEW_ROWS })
            .await?;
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
        engine::files::<u64>(FileRequest::Export { plan: rows.plan(), format, path: path.clone() }).await?;
        browser::save(&engine::read_file(&path).await?, &name)?;
        engine::remove_file(&path).await
    };
    let label = t("Preparing the download", "Préparation du téléchargement");
    app().activity.attempt(async move { app().activity.track(label, export).await.result });
}
