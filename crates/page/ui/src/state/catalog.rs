//! Keeps the page in step with the engine's catalog.

use super::activity::Notice;
use super::{App, app, chains};
use crate::engine;
use crate::failure::Result;
use futures::FutureExt;
use futures::channel::oneshot::{Receiver, Sender, channel};
use futures::future::Shared;
use futures::lock::Mutex;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Catalog {
    /// There until the saved workspace is back. Before that, every table would seem to be gone.
    loading: StoredValue<Option<Sender<()>>>,
    loaded: StoredValue<Shared<Receiver<()>>>,
}

impl Default for Catalog {
    fn default() -> Self {
        let (loading, loaded) = channel();
        Self { loading: StoredValue::new(Some(loading)), loaded: StoredValue::new(loaded.shared()) }
    }
}

static REFRESHING: Mutex<()> = Mutex::new(());

/// The saved workspace is back.
pub async fn start() {
    let loading = app().catalog.loading.write_value().take();
    refresh().await;
    drop(loading);
}

/// Waits for every saved table and chain to be in the catalog.
pub async fn started() {
    let _ = app().catalog.loaded.get_value().await;
}

/// After anything that may have changed a table, a file or a chain.
pub async fn refresh() {
    // An engine that could not start has been reported.
    if app().catalog.loading.read_value().is_some() || engine::info().await.is_err() {
        return;
    }
    let _turn = REFRESHING.lock().await;
    if let Err(failure) = engine::unrecorded(catch_up()).await
        && !failure.is_cancellation()
    {
        app().activity.tell(Notice::Failed(failure));
    }
}

async fn catch_up() -> Result<()> {
    let App { tables, files, freshness, .. } = app();
    tables.list().await?;
    chains::declare_and_resolve().await?;
    files.list().await?;
    freshness.update().await
}
