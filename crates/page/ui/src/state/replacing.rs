//! A file is dropped, and its name is in use.

use super::dependents::{self, Dependents, Origin};
use super::files::{Dialog, relative, split_name};
use super::tables::Import;
use super::{app, catalog};
use crate::engine;
use crate::failure::{Failure, Result};
use crate::transfer::Incoming;
use etincelle_protocol::catalog::Key;
use etincelle_protocol::files::ask;
use etincelle_steps::free_name;
use futures::channel::oneshot::{Sender, channel};
use futures::lock::Mutex;
use leptos::prelude::*;
use std::cell::RefCell;

/// Where a file is tried before it replaces another.
const TRIAL: &str = "/tmp/replacement";

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Replace,
    AddRows,
    KeepBoth,
}

#[derive(Clone, PartialEq)]
pub struct Question {
    pub file: String,
    /// The one that comes from the present file.
    pub import: Option<Import>,
    pub dependents: Option<String>,
    /// Whether other files came with it.
    pub has_others: bool,
    /// Of the last answer.
    pub failure: Option<Failure>,
}

thread_local! {
    /// Gets the choice, and whether it holds for the other files.
    static ANSWER: RefCell<Option<Sender<(Choice, bool)>>> = const { RefCell::new(None) };
}

static ASKING: Mutex<()> = Mutex::new(());

/// None leaves the file out.
pub fn answer(choice: Option<(Choice, bool)>) {
    if let (Some(asker), Some(choice)) = (ANSWER.take(), choice) {
        let _ = asker.send(choice);
    }
}

/// The files of one drop.
pub struct Batch {
    pub has_others: bool,
    pub for_all: Option<Choice>,
}

impl Batch {
    /// Does as the user chooses. Tells whether the file is still to be added, beside the other.
    pub async fn settle(&mut self, file: &str, members: &[Incoming]) -> bool {
        let _turn = ASKING.lock().await;
        let is_its = |import: &Import| import.files().iter().any(|own| relative(&own.path) == file);
        let import = app().tables.readers(file).into_iter().find(is_its);
        let dependents = Dependents::of(&Origin::file(file)).named();
        let mut question =
            Question { file: file.into(), import, dependents, has_others: self.has_others, failure: None };
        loop {
            let Some(choice) = self.choose(&question).await else { return false };
            let change = async {
                match (choice, &question.import) {
                    (Choice::AddRows, Some(import)) => add_rows(import, file, members).await,
                    _ => replace(file, members).await,
                }
            };
            if choice == Choice::KeepBoth {
                return true;
            }
            match app().activity.track(say!("Reading {file}", "Lecture de {file}"), change).await.result {
                Ok(origin) => {
                    catalog::refresh().await;
                    question.import.iter().for_each(|import| app().notebooks.show_table(&import.table));
                    dependents::offer_rerun(
                        question.import.as_ref().map_or(file, |import| &import.table),
                        origin,
                    );
                    return false;
                }
                Err(failure) => question.failure = Some(failure),
            }
        }
    }

    async fn choose(&mut self, question: &Question) -> Option<Choice> {
        let applies = |choice: &Choice| {
            question.failure.is_none() && (*choice != Choice::AddRows || question.import.is_some())
        };
        if let Some(choice) = self.for_all.filter(applies) {
            return Some(choice);
        }
        let (asker, answered) = channel();
        ANSWER.set(Some(asker));
        app().files.dialog.set(Dialog::Clash(Box::new(question.clone())));
        let (choice, is_for_all) = answered.await.ok()?;
        self.for_all = is_for_all.then_some(choice);
        Some(choice)
    }
}

pub async fn write_all(path: &str, members: &[Incoming]) -> Result<()> {
    for (inner, content) in members {
        engine::write_file(&format!("{path}{inner}"), content).await?;
    }
    Ok(())
}

async fn replace(file: &str, members: &[Incoming]) -> Result<Origin> {
    let (origin, imports) = (Origin::file(file), app().tables.readers(file));
    for reading in imports.iter().flat_map(Import::files).filter(|own| relative(&own.path) == file) {
        let path = format!("{TRIAL}/{file}");
        write_all(&path, members).await?;
        let tried = engine::ask(ask::Preview { path, overrides: reading.overrides, rows: 1 }).await;
        engine::remove_file(TRIAL).await?;
        tried?;
    }
    let is_folder =
        app().files.entries(".").await?.iter().find(|old| old.name == file).map(|old| old.is_folder);
    if is_folder.is_some_and(|is_folder| is_folder || members.iter().any(|(inner, _)| !inner.is_empty())) {
        engine::remove_file(file).await?;
    }
    write_all(file, members).await?;
    // Unlike `register`, this leaves out the rows that were added.
    for Import { table, path, overrides, .. } in imports.into_iter().filter(|own| relative(&own.path) == file)
    {
        engine::ask(ask::Import { path, table, overrides }).await?;
    }
    Ok(origin)
}

/// What the user has typed is saved even if its table can no longer read it.
pub async fn save_edited(file: String, content: &web_sys::Blob) -> Result<()> {
    let (origin, imports) = (Origin::file(&file), app().tables.readers(&file));
    engine::write_file(&file, content).await?;
    app().activity.attempt(async move {
        let mut imported = Ok(());
        for own in imports.into_iter().filter(|own| relative(&own.path) == file) {
            imported = imported.and(app().tables.register(own.table, own.path, own.overrides).await);
        }
        catalog::refresh().await;
        imported.map(|()| dependents::offer_rerun(&file, origin))
    });
    Ok(())
}

async fn add_rows(import: &Import, file: &str, members: &[Incoming]) -> Result<Origin> {
    let path = free_path(file, members).await?;
    write_all(&path, members).await?;
    if let Err(failure) = engine::ask(ask::AddRows { path: path.clone(), table: import.table.clone() }).await
    {
        engine::remove_file(&path).await?;
        return Err(failure);
    }
    Ok(Origin::table(Key::temporary(&import.table)))
}

/// `orders.csv`, or the first of `orders_2.csv`, `orders_3.csv`… that neither a file nor a table has.
pub async fn free_path(file: &str, members: &[Incoming]) -> Result<String> {
    let is_folder = members.iter().any(|(inner, _)| !inner.is_empty());
    let (stem, ending) = if is_folder { (file, "") } else { split_name(file) };
    let present = app().files.entries(".").await?;
    let is_taken =
        |name: String| present.iter().any(|old| old.name == name) || !app().tables.readers(&name).is_empty();
    Ok(free_name(stem, |stem| is_taken(format!("{stem}{ending}"))) + ending)
}
