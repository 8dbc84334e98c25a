//! The tables, and the files that some of them come from.

use super::files::is_within;
use super::{app, chains};
use crate::browser;
use crate::engine;
use crate::failure::Result;
use etincelle_plan::{Command, Field};
use etincelle_protocol::catalog::{CatalogRequest, TableInfo};
use etincelle_protocol::files::{Dialect, FileRequest, Imported};
use etincelle_steps::same_name;
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen_futures::JsFuture;

#[derive(Clone, Copy, Default)]
pub struct Tables {
    pub catalog: RwSignal<Vec<TableInfo>>,
    pub imports: RwSignal<Vec<Import>>,
    pub samples: RwSignal<Vec<Sample>>,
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

    pub(super) async fn list(self) -> Result<()> {
        let catalog: Vec<TableInfo> = engine::catalog(CatalogRequest::Tables { database: None }).await?;
        if *self.catalog.read_untracked() != catalog {
            self.imports.write().retain(|import| catalog.iter().any(|table| table.name == import.table));
            self.catalog.set(catalog);
        }
        app().files.list().await
    }

    pub(super) async fn list_samples(self) {
        let Ok(index) = browser::fetch("samples/index.json").await else { return };
        let text = JsFuture::from(index.text()).await.ok().and_then(|text| text.as_string());
        self.samples.set(serde_json::from_str(&text.unwrap_or_default()).unwrap_or_default());
    }

    pub fn open_sample(self, file: String) {
        let opened = self.imports.read_untracked().iter().find(|import| import.path == file).cloned();
        if let Some(import) = opened {
            return app().notebooks.show_table(&import.table);
        }
        app().activity.attempt(async move {
            let content = browser::fetch(&format!("samples/{file}")).await?;
            self.import(vec![(file, content)]);
            Ok(())
        });
    }

    pub fn import_of(self, table: &str) -> Option<Import> {
        self.imports.read().iter().find(|import| same_name(&import.table, table)).cloned()
    }

    /// The imports that read a file or a folder, something in it, or a folder above it.
    pub fn readers(self, path: &str) -> Vec<Import> {
        let reads = |import: &&Import| is_within(&import.path, path) || is_within(path, &import.path);
        self.imports.read_untracked().iter().filter(reads).cloned().collect()
    }

    /// Reads a file of the workspace as a table, in place of any of that name.
    pub async fn register(self, table: String, path: String, overrides: Dialect) -> Result<()> {
        let request =
            FileRequest::Import { path: path.clone(), table: table.clone(), overrides: overrides.clone() };
        let report = engine::files(request).await?;
        self.imports.write().retain(|old| !same_name(&old.table, &table));
        self.imports.write().push(Import { table, path, overrides, report });
        Ok(())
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
}
