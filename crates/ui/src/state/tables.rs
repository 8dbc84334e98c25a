//! Tables and files: bringing them in, listing them and taking results out.

use super::activity::Notice;
use super::{app, chains};
use crate::browser;
use crate::engine::{self, Rows};
use crate::failure::Result;
use crate::words::t;
use etincelle_plan::{Command, Field};
use etincelle_protocol::catalog::{CatalogRequest, TableInfo};
use etincelle_protocol::files::{Dialect, ExportFormat, FileInfo, FileRequest, Imported};
use etincelle_steps::{free_name, same_name, table_name};
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Blob;

#[derive(Clone, Copy, Default)]
pub struct Tables {
    pub catalog: RwSignal<Vec<TableInfo>>,
    pub files: RwSignal<Vec<FileInfo>>,
    pub imports: RwSignal<Vec<Import>>,
    pub samples: RwSignal<Vec<Sample>>,
    /// The table or chain of the Data tab. None for the welcome screen.
    pub selected: RwSignal<Option<String>>,
}

#[derive(Clone, PartialEq)]
pub struct Import {
    pub table: String,
    pub path: String,
    /// What the user corrected.
    pub overrides: Dialect,
    pub report: Imported,
}

/// An entry of `samples/index.json`. Pairs are English, then French.
#[derive(Clone, PartialEq, Deserialize)]
pub struct Sample {
    pub file: String,
    pub title: [String; 2],
    pub about: [String; 2],
    pub credit: String,
    pub licence: [String; 2],
    pub url: String,
}

impl Tables {
    /// Chains count even while a failing step keeps them out of the catalog.
    pub fn names(self) -> Vec<String> {
        let mut names: Vec<_> = self.catalog.read().iter().map(|table| table.name.clone()).collect();
        for chain in app().chains.active.read().in_order() {
            if !names.iter().any(|name| same_name(name, &chain.name)) {
                names.push(chain.name.clone());
            }
        }
        names.sort();
        names.dedup();
        names
    }

    pub fn exists(self, name: &str) -> bool {
        untrack(|| self.names()).iter().any(|other| same_name(other, name))
    }

    pub fn fields(self, name: &str) -> Vec<Field> {
        // A temporary view hides a table of its name, and is listed after it.
        let catalog = self.catalog.read();
        catalog
            .iter()
            .rfind(|table| same_name(&table.name, name))
            .map(|table| table.fields.clone())
            .unwrap_or_default()
    }

    pub fn select(self, name: Option<String>) {
        match name {
            Some(name) => app().notebooks.show_table(&name),
            None => app().panels.samples.set(true),
        }
    }

    pub(super) async fn list(self) -> Result<()> {
        let catalog: Vec<TableInfo> = engine::catalog(CatalogRequest::Tables { database: None }).await?;
        if *self.catalog.read_untracked() != catalog {
            self.imports.write().retain(|import| catalog.iter().any(|table| table.name == import.table));
            self.catalog.set(catalog);
        }
        self.files.set(engine::files(FileRequest::List { path: ".".into() }).await?);
        Ok(())
    }

    pub(super) async fn list_samples(self) {
        let Ok(index) = browser::fetch("samples/index.json").await else { return };
        let text = JsFuture::from(index.text()).await.ok().and_then(|text| text.as_string());
        self.samples.set(serde_json::from_str(&text.unwrap_or_default()).unwrap_or_default());
    }

    pub fn open_sample(self, file: String) {
        let opened = self.imports.read_untracked().iter().find(|import| import.path == file).cloned();
        if let Some(import) = opened {
            return self.select(Some(import.table));
        }
        app().activity.attempt(async move {
            let content = browser::fetch(&format!("samples/{file}")).await?;
            self.import(vec![(file, content)]);
            Ok(())
        });
    }

    pub fn import(self, files: Vec<(String, Blob)>) {
        spawn_local(async move {
            for (file, content) in files {
                if file.ends_with(".ipynb") || file.ends_with(".py") {
                    app().notebooks.open_file(file, content);
                    continue;
                }
                let label = say!("Reading {file}", "Lecture de {file}");
                let outcome = app().activity.track(label, self.import_one(&file, &content)).await;
                chains::refresh().await;
                app()
                    .activity
                    .notices
                    .write()
                    .retain(|old| !matches!(old, Notice::NotImported { file: same, .. } if *same == file));
                match outcome.result {
                    Ok(table) => self.select(Some(table)),
                    Err(failure) if failure.is_cancellation() => break,
                    Err(failure) => app().activity.tell(Notice::NotImported { file, failure }),
                }
            }
        });
    }

    /// Never replaces a table, or the file behind one. A file that is no table stays, for Python.
    async fn import_one(self, file: &str, content: &Blob) -> Result<String> {
        let whole = file.strip_suffix(".gz").unwrap_or(file);
        let stem = whole.rsplit_once('.').map_or(whole, |(stem, _)| stem);
        let ending = &file[stem.len()..];
        let in_use = |stem: &str| {
            self.imports.read_untracked().iter().any(|old| old.path == format!("{stem}{ending}"))
        };
        let path = free_name(stem, in_use) + ending;
        let table = free_name(&table_name(stem), |name| self.exists(name));
        engine::write_file(&path, content).await?;
        self.register(table.clone(), path, Dialect::default()).await?;
        Ok(table)
    }

    async fn register(self, table: String, path: String, overrides: Dialect) -> Result<()> {
        let request =
            FileRequest::Import { path: path.clone(), table: table.clone(), overrides: overrides.clone() };
        let report = engine::files(request).await?;
        self.imports.write().retain(|old| old.table != table);
        self.imports.write().push(Import { table, path, overrides, report });
        Ok(())
    }

    pub fn import_again(self, Import { table, path, overrides, .. }: Import) {
        app().activity.attempt(async move {
            let label = say!("Reading {path}", "Lecture de {path}");
            let outcome = app().activity.track(label, self.register(table, path, overrides)).await;
            // After a failure, this puts the controls back.
            self.imports.notify();
            chains::refresh().await;
            outcome.result
        });
    }

    pub fn remove(self, name: String) {
        let is_view =
            |table: &TableInfo| table.name == name && matches!(table.kind.as_str(), "TEMPORARY" | "VIEW");
        let view = self.catalog.read_untracked().iter().any(is_view);
        app().activity.attempt(async move {
            engine::command(Command::DropTable { name: vec![name], view, if_exists: true }).await?;
            chains::refresh().await;
            Ok(())
        });
    }

    pub fn remove_file(self, path: String) {
        app().activity.attempt(async move {
            engine::remove_file(&path).await?;
            self.list().await
        });
    }
}

pub fn download_file(file: FileInfo) {
    app()
        .activity
        .attempt(async move { Ok(browser::save(&engine::read_file(&file.path).await?, &file.name)?) });
}

pub fn download(rows: Rows, name: String, format: ExportFormat) {
    let export = async move {
        let name = format!("{name}.{}", format.extension());
        let path = format!("/tmp/download-{}", rows.frame.id);
        engine::files::<u64>(FileRequest::Export { plan: rows.plan(), format, path: path.clone() }).await?;
        browser::save(&engine::read_file(&path).await?, &name)?;
        engine::remove_file(&path).await
    };
    let label = t("Preparing the download", "Préparation du téléchargement");
    app().activity.attempt(async move { app().activity.track(label, export).await.result });
}
