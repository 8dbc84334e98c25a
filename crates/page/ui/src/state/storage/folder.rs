//! The folder from which a notebook names its files. A lesson has its own if its names were in use.

use super::{call, origin_of};
use crate::engine;
use crate::failure::Result;
use crate::state::notebook::Book;
use leptos::prelude::untrack;
use serde_json::{Map, Value};
use std::cell::Cell;

const HOME: &str = "/work";
/// The note of a duplicate, which is no copy of the lesson but still reads its data.
const DATA_OF: &str = "data_of";

thread_local! {
    static IS_AWAY: Cell<bool> = const { Cell::new(false) };
}

fn lesson_of(book: Book) -> Option<String> {
    let noted = || book.meta(DATA_OF)?.as_str().map(str::to_owned);
    untrack(|| origin_of(book).map(|origin| origin.path).or_else(noted))
}

pub fn notes_of_duplicate(book: Book) -> Map<String, Value> {
    lesson_of(book).map(|lesson| (DATA_OF.to_owned(), lesson.into())).into_iter().collect()
}

/// None for the working directory.
pub async fn of(book: Book) -> Result<Option<String>> {
    let Some(lesson) = lesson_of(book) else { return Ok(None) };
    Ok(call("folderOf", &[&lesson.into()]).await?.as_string().filter(|folder| folder != HOME))
}

/// Before a cell of `book` runs.
pub async fn enter(book: Book) -> Result<()> {
    let folder = of(book).await?;
    if folder.is_some() || IS_AWAY.get() {
        IS_AWAY.set(true);
        engine::enter_folder(folder.as_deref().unwrap_or(HOME)).await?;
        IS_AWAY.set(folder.is_some());
    }
    Ok(())
}

/// The file that a notebook means by `path`.
pub async fn resolve(book: Book, path: String) -> String {
    match of(book).await {
        Ok(Some(folder)) if !path.starts_with('/') => format!("{folder}/{path}"),
        _ => path,
    }
}
