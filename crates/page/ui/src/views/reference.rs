//! The panel in which functions, methods and models are looked up.

use crate::state::app;
use crate::state::reference::Found;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, select};
use crate::widgets::result::failure_box;
use crate::widgets::{all, block, fresh, hint, live, span, when};
use crate::words::{counted, t};
use leptos::prelude::*;

/// How many more topics are listed at a time.
const BATCH: usize = 50;

pub fn view() -> AnyView {
    let reference = app().reference;
    reference.search();
    let label = t("Search the reference", "Chercher dans la référence");
    let typed = move |event| {
        reference.query.set(event_target_value(&event));
        reference.search();
    };
    let example = t("A name or a few words: join, missing…", "Un nom ou quelques mots : join, moyenne…");
    let field = view! {
        <input
            id="reference-search"
            type="search"
            aria-label=label
            placeholder=example
            autocomplete="off"
            spellcheck="false"
            prop:value=reference.query.get_untracked()
            on:input=typed
        />
    };
    let part = Binding::new(reference.part.get_untracked(), move |part| {
        reference.part.set(part);
        reference.search();
    });
    let controls =
        block("reference-controls", vec![field.into_any(), select(t("In", "Dans"), parts(), part)]);
    let count = move || match &*reference.found.read() {
        Some(Ok(found)) => counted(found.len(), "result", "résultat") + t("", " · descriptions en anglais"),
        Some(Err(_)) => String::new(),
        None => t("Loading…", "Chargement…").into(),
    };
    view! { {controls}<div class="hint reference-count" role="status">{count}</div>{live(results)} }
        .into_any()
}

fn parts() -> [(&'static str, &'static str); 10] {
    [
        ("", t("Everything", "Tout")),
        ("dataframe", "DataFrame"),
        ("column", t("Column and Window", "Column et Window")),
        ("functions", t("Functions", "Fonctions")),
        ("files", t("Reading and writing", "Lecture et écriture")),
        ("session", t("Session and catalog", "Session et catalogue")),
        ("types", "Types"),
        ("rdd", "RDD"),
        ("ml", t("Machine learning", "Apprentissage")),
        ("mllib", t("Machine learning on RDDs", "Apprentissage sur RDD")),
    ]
}

fn results() -> AnyView {
    let reference = app().reference;
    let found = match reference.found.get() {
        None => Vec::new(),
        Some(Ok(found)) if found.is_empty() => {
            let advice = t(
                "Nothing has all these words. Try fewer, or look in everything.",
                "Rien ne contient tous ces mots. Essayez-en moins, en anglais, ou cherchez dans tout.",
            );
            return block("side-body", vec![hint(advice)]);
        }
        Some(Ok(found)) => found,
        Some(Err(failure)) => {
            let again = button(t("Try again", "Réessayer")).on(move || reference.search());
            return block("side-body", vec![failure_box(&failure), again]);
        }
    };
    fresh(move || block("side-body", vec![batch(found.clone())]))
}

/// The first topics, and a button that gives its place to the next ones.
fn batch(mut found: Vec<Found>) -> AnyView {
    let rest = found.split_off(found.len().min(BATCH));
    let is_wanted = RwSignal::new(false);
    let more = live(move || match rest.first() {
        Some(_) if is_wanted.get() => batch(rest.clone()),
        next => when(next.is_some(), || {
            let selector = format!("#topic-{} summary", rest[0].number);
            button(t("Show more", "Afficher la suite")).class("link").on(move || {
                is_wanted.set(true);
                crate::browser::focus(selector.clone());
            })
        }),
    });
    view! { {all(found, topic)}{more} }.into_any()
}

fn topic(Found { number, title, module, sentence }: Found) -> AnyView {
    let body = NodeRef::<leptos::html::Div>::new();
    let draw = move |_| {
        if let Some(body) = body.get_untracked().filter(|body| body.child_element_count() == 0) {
            app().reference.draw(body.into(), number, t("Add to the notebook", "Ajouter au notebook"));
        }
    };
    view! {
        <details class="help-topic" id=format!("topic-{number}") on:toggle=draw>
            <summary>
                {span("name", title)}{span("kind", module)}
                <span class="gist" lang="en">{sentence.replace('`', "")}</span>
            </summary>
            <div node_ref=body></div>
        </details>
    }
    .into_any()
}
