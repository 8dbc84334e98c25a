//! The SQL tab.

use super::activity::Outcome;
use super::{Tab, app, chains};
use crate::engine::{self, Rows};
use crate::words::t;
use etincelle_protocol::frames::FrameRequest;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy, Default)]
pub struct Query {
    pub text: RwSignal<String>,
    pub running: RwSignal<bool>,
    pub outcome: RwSignal<Option<Outcome<Rows>>>,
    /// The text that `outcome` is about.
    pub ran: RwSignal<String>,
}

impl Query {
    pub fn run(self) {
        let text = self.text.get_untracked();
        if text.trim().is_empty() || self.running.get_untracked() {
            return;
        }
        self.running.set(true);
        spawn_local(async move {
            let request = FrameRequest::Sql { text: text.clone(), parameters: Default::default() };
            let work = async { Rows::keep(engine::frames(request).await?).computed().await };
            let outcome = app().activity.track(t("Running the query", "Exécution de la requête"), work).await;
            chains::refresh().await;
            self.ran.set(text);
            self.outcome.set(Some(outcome));
            self.running.set(false);
        });
    }

    /// Asks before replacing text that was never run.
    pub fn open(self, text: String) {
        let old = self.text.get_untracked();
        let question = t("Replace the query in the SQL editor?", "Remplacer la requête de l’éditeur SQL ?");
        if old.trim().is_empty()
            || old == text
            || old == self.ran.get_untracked()
            || crate::browser::confirm(question)
        {
            self.text.set(text);
            app().tab.set(Tab::Sql);
            self.run();
        }
    }

    pub(super) fn forget_rows(self) {
        self.outcome.write().take_if(|outcome| outcome.result.is_ok());
    }
}
