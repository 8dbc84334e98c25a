//! The page's copy of the catalog, and the files that some of its tables come from.

use super::files::{is_within, relative};
use super::{app, catalog};
use crate::browser;
use crate::engine;
use crate::failure::Result;
use etincelle_plan::{Command, Field};
use etincelle_protocol::catalog::{Definition, LeftTable, Listed, Reading, Record, TableInfo, ask};
use etincelle_protocol::files::{self, Dialect, Imported};
use etincelle_steps::same_name;
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen_futures::JsFuture;

#[derive(Clone, Copy, Default)]
pub struct Tables {
    /// Of every database.
    pub inventory: RwSignal<Vec<Listed>>,
    /// Those that a name of one part reaches. A temporary view comes after a table that it hides.
    pub catalog: RwSignal<Vec<TableInfo>>,
    pub imports: RwSignal<Vec<Import>>,
    pub left: RwSignal<Vec<LeftTable>>,
    pub samples: RwSignal<Vec<Sample>>,
}

#[derive(Clone, PartialEq)]
pub struct Import {
    pub id: String,
    pub table: String,
    pub path: String,
    /// What the user corrected.
    pub overrides: Dialect,
    /// The files whose rows were added.
    pub added: Vec<Reading>,
    pub report: Imported,
}

impl Import {
    fn of(Listed { record, imported, .. }: &Listed) -> Option<Self> {
        let Definition::Import { files } = &record.definition else { return None };
        let (Reading { path, overrides }, added) =
            files.split_first().map(|(first, rest)| (first.clone(), rest.to_vec()))?;
        let report = imported.clone().unwrap_or_default();
        Some(Self { id: record.id.clone(), table: record.name.clone(), path, overrides, added, report })
    }

    pub fn files(&self) -> Vec<Reading> {
        [vec![Reading { path: self.path.clone(), overrides: self.overrides.clone() }], self.added.clone()]
            .concat()
    }

    /// The same table, made of these files.
    pub fn record(&self, files: Vec<Reading>) -> Box<Record> {
        let definition = Definition::Import { files };
        Box::new(Record { id: self.id.clone(), database: None, name: self.table.clone(), definition })
    }
}

/// Views are drawn again only when what they show has changed.
fn update<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if *signal.read_untracked() != value {
        signal.set(value);
    }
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
    pub fn names(self) -> Vec<String> {
        let mut names: Vec<_> = self.catalog.read().iter().map(|table| table.name.clone()).collect();
        names.sort();
        names.dedup();
        names
    }

    pub fn exists(self, name: &str) -> bool {
        untrack(|| self.names()).iter().any(|other| same_name(other, name))
    }

    pub fn fields(self, name: &str) -> Vec<Field> {
        let catalog = self.catalog.read();
        catalog
            .iter()
            .rfind(|table| same_name(&table.name, name))
            .map(|table| table.fields.clone())
            .unwrap_or_default()
    }

    pub(super) async fn list(self) -> Result<()> {
        let (inventory, current) =
            (engine::ask(ask::Inventory {}).await?, engine::ask(ask::CurrentDatabase {}).await?);
        let of = |database| {
            inventory.iter().filter(move |own| !own.hidden && own.info.database.as_ref() == database)
        };
        update(self.catalog, of(Some(&current)).chain(of(None)).map(|own| own.info.clone()).collect());
        update(self.imports, inventory.iter().filter_map(Import::of).collect());
        update(self.inventory, inventory);
        update(self.left, engine::ask(ask::LeftTables {}).await?);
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
        let overlaps =
            |own: &Reading| is_within(relative(&own.path), path) || is_within(path, relative(&own.path));
        self.imports
            .read_untracked()
            .iter()
            .filter(|import| import.files().iter().any(overlaps))
            .cloned()
            .collect()
    }

    /// Reads a file of the workspace as a table, in place of any of that name. One that comes from that file
    /// keeps the rows that were added to it.
    pub async fn register(self, table: String, path: String, overrides: Dialect) -> Result<()> {
        match untrack(|| self.import_of(&table)).filter(|own| own.path == path && !own.added.is_empty()) {
            Some(import) => {
                engine::ask(ask::Put {
                    record: import.record(Import { overrides, ..import.clone() }.files()),
                })
                .await?;
                self.uncover(&table).await
            }
            None => engine::ask(files::ask::Import { path, table, overrides }).await.map(drop),
        }
    }

    /// Drops a temporary view that has taken the name of an import or a chain.
    pub async fn uncover(self, name: &str) -> Result<()> {
        let is_hidden =
            self.inventory.read_untracked().iter().any(|own| own.hidden && same_name(&own.record.name, name));
        if is_hidden { engine::drop_view(name).await } else { Ok(()) }
    }

    pub fn remove(self, record: Record) {
        app().activity.attempt(async move {
            match record.definition {
                Definition::Table(_) => {
                    engine::command(Command::DropTable {
                        name: record.key().parts(),
                        view: false,
                        if_exists: true,
                    })
                    .await?;
                }
                _ => engine::ask(ask::Forget { record: Box::new(record) }).await?,
            }
            catalog::refresh().await;
            Ok(())
        });
    }

    pub fn take_up(self, table: LeftTable) {
        app().activity.attempt(async move {
            engine::ask(ask::TakeUp { table }).await?;
            catalog::refresh().await;
            Ok(())
        });
    }
}
