//! The frame of the page: the open notebook, and the panels around it.

mod header;
mod library;
mod shortcuts;
mod side;
mod status;
pub mod welcome;

use super::notebook;
use crate::state::app;
use crate::state::panels::Side;
use crate::widgets::dialog::dialog;
use crate::widgets::{block, fresh, live, span, when};
use crate::words::t;
use leptos::ev::{self, DragEvent};
use leptos::prelude::*;

pub fn page() -> AnyView {
    let dragging = accept_drops();
    // Work is saved as it changes, and the browser would offer to save the page instead.
    window_event_listener(ev::keydown, |event| {
        if (event.ctrl_key() || event.meta_key()) && event.key() == "s" {
            event.prevent_default();
        }
    });
    live(move || {
        app().language.track();
        fresh(move || frame(dragging))
    })
}

fn frame(dragging: RwSignal<u32>) -> AnyView {
    let panels = app().panels;
    let overlay = live(move || {
        when(dragging.get() > 0, || block("drop", vec![span("", t("Drop to open", "Déposez pour ouvrir"))]))
    });
    let open = live(|| {
        let book = app().notebooks.current();
        fresh(move || notebook::view(book))
    });
    let samples = live(move || {
        when(panels.samples.get(), || {
            dialog(
                "wide",
                t("Samples", "Exemples").into(),
                move || panels.samples.set(false),
                vec![welcome::samples()],
            )
        })
    });
    view! {
        <div class="app" class:wide-jobs=move || panels.side() == Some(Side::Jobs) && panels.wide_jobs.get()>
            {header::view()}
            {library::view()}
            <main>{super::storage::banners()}{status::notices()}{open}</main>
            {live(side::panel)}
            {status::bar()}
            {overlay}{super::import::dialog()}{samples}{live(shortcuts::view)}
            {super::storage::dialog()}
        </div>
    }
    .into_any()
}

/// Takes files dropped anywhere. Returns how many elements a drag is over.
fn accept_drops() -> RwSignal<u32> {
    let depth = RwSignal::new(0u32);
    let has_files = |event: &DragEvent| {
        event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
    };
    window_event_listener(ev::dragenter, move |event| *depth.write() += u32::from(has_files(&event)));
    window_event_listener(ev::dragleave, move |_| depth.update(|depth| *depth = depth.saturating_sub(1)));
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
        }
    });
    window_event_listener(ev::drop, move |event| {
        depth.set(0);
        if has_files(&event) {
            event.prevent_default();
            event.data_transfer().iter().for_each(|data| app().tables.take_drop(data));
        }
    });
    depth
}
