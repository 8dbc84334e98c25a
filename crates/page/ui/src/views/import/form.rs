//! The import dialog: what was detected, a preview that follows each change, and the same in PySpark.

use super::{offers, options, warnings};
use crate::state::app;
use crate::views::files::dialogs::{buttons, rows_table};
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, text_field};
use crate::widgets::dialog::dialog;
use crate::widgets::result::{failure_box, waiting};
use crate::widgets::{block, disclosure, hint, live, nothing, preformatted, span, when};
use crate::words::t;
use etincelle_protocol::files::{Change, Imported};
use leptos::prelude::*;

pub fn view() -> AnyView {
    let form = app().import_form;
    let name = live(move || {
        when(form.current.read().is_none(), || {
            text_field(t("Table name", "Nom de la table"), "", Binding::of(form.table))
        })
    });
    let controls = live(move || {
        let preview = form.preview.read();
        let is_known = preview.is_some() || form.failure.read().is_some();
        when(is_known, || options::controls(preview.as_ref().map(|own| &own.table)).into_any())
    });
    let failure = live(move || form.failure.read().as_ref().map_or_else(nothing, failure_box));
    let preview = live(move || match &*form.preview.read() {
        Some(preview) => {
            let table = rows_table(preview, options::column_type);
            let choose = move |change: Change| form.change(change.applied_to(form.overrides.get_untracked()));
            let offers = offers::view(&preview.table.offers, choose);
            vec![table, warnings(&preview.table), offers, program(&preview.table)].into_any()
        }
        None => when(form.is_busy.get(), || waiting(t("Reading the file", "Lecture du fichier"))),
    });
    let is_stale = move || form.is_busy.get() || form.failure.read().is_some();
    let preview = view! { <div class="import-preview" class:stale=is_stale aria-busy=move || form.is_busy.get().to_string()>{preview}</div> };
    let title = say!("Import {}", "Importer {}", form.path.get());
    let body = vec![block("import-options", vec![name, controls]), failure, preview.into_any(), live(footer)];
    dialog("import-dialog", title, || app().files.close_dialog(), body)
}

fn footer() -> AnyView {
    let form = app().import_form;
    if form.is_importing.get() {
        let progress = app().activity.progress.get();
        let (done, total) = (progress.map(|own| own.done), progress.map(|own| own.total));
        let bar = view! { <progress value=done max=total aria-label=t("Import", "Import") /> }.into_any();
        let stop = button(t("Stop", "Arrêter")).on(|| app().activity.cancel());
        return block(
            "dialog-buttons",
            vec![span("muted", t("Reading the whole file", "Lecture du fichier entier")), bar, stop],
        );
    }
    let undecided = form.overrides.read().undecided();
    let reset = when(*form.overrides.read() != undecided, || {
        button(t("Back to what was detected", "Revenir aux options détectées"))
            .class("link")
            .on(move || form.change(undecided.clone()))
    });
    let label = if form.current.read().is_some() { t("Apply", "Appliquer") } else { t("Import", "Importer") };
    buttons(reset, button(label).primary().on(move || form.apply()))
}

fn program(report: &Imported) -> AnyView {
    let title = t("The same in PySpark", "L’équivalent en PySpark").to_owned();
    if report.pyspark.starts_with("spark.table(") {
        let reason = t(
            "Spark’s own readers cannot read this file the same way. Here, spark.table gives the table by its name. To use it elsewhere, download it as Parquet.",
            "Les lecteurs de Spark ne savent pas lire ce fichier de la même façon. Ici, spark.table donne la table par son nom. Pour l’utiliser ailleurs, téléchargez-la au format Parquet.",
        );
        return disclosure("import-program", title, vec![hint(reason)]);
    }
    let (source, copied) = (format!("df = {}", report.pyspark), RwSignal::new(None));
    let code = preformatted("reading", source.clone());
    let copy = live(move || {
        let source = source.clone();
        let label =
            if copied.read().as_ref() == Some(&source) { t("Copied", "Copié") } else { t("Copy", "Copier") };
        button(label).on(move || {
            let (written, source) = (window().navigator().clipboard().write_text(&source), source.clone());
            app().activity.attempt(async move {
                wasm_bindgen_futures::JsFuture::from(written).await?;
                copied.try_set(Some(source));
                Ok(())
            });
        })
    });
    view! { <details class="import-program" open><summary>{title}</summary>{code}{copy}</details> }.into_any()
}
