//! Notices above the notebook, and the engine's state below it.

use crate::state::activity::Notice;
use crate::state::app;
use crate::widgets::controls::{button, icon_button};
use crate::widgets::result::alert;
use crate::widgets::{all, block, icon, live, nothing, span, when};
use crate::words::{counted, t};
use etincelle_notebook::Unreadable;
use leptos::prelude::*;

pub fn notices() -> AnyView {
    live(|| {
        let mut notices = all(app().activity.notices.get(), |notice| {
            let own = notice.clone();
            let dismiss = move || app().activity.notices.write().retain(|other| *other != own);
            let message = word(&notice, dismiss.clone());
            let class = if matches!(notice, Notice::Changed { .. }) { "banner" } else { "notice" };
            block(class, vec![message, icon_button(icon::CLOSE, t("Dismiss", "Fermer")).on(dismiss)])
        });
        if let Some(Err(failure)) = app().engine.get() {
            let heading = t(
                "The engine could not start. Try reloading the page.",
                "Le moteur n’a pas pu démarrer. Essayez de recharger la page.",
            );
            notices.push(alert("message bad", heading.into(), failure.detail()));
        }
        vec![live(question), block("notices", notices)].into_any()
    })
}

/// Nothing restarts the engine but the answer to this.
fn question() -> AnyView {
    let is_stuck = app().activity.is_stuck;
    when(is_stuck.get(), || {
        let heading = say!(
            "The work has not stopped. Restart the engine?",
            "Le calcul ne s’arrête pas. Redémarrer le moteur ?"
        );
        let detail = say!(
            "Python’s variables, trained models and files still being written would be lost. Notebooks and finished files are kept.",
            "Les variables Python, les modèles entraînés et les fichiers en cours d’écriture seraient perdus. Les notebooks et les fichiers terminés sont conservés."
        );
        let restart = button(t("Restart now", "Redémarrer maintenant")).on(|| app().runner.restart(None));
        let wait = button(t("Keep waiting", "Continuer d’attendre")).on(move || is_stuck.set(false));
        block("banner", vec![alert("words", heading, detail), block("bar", vec![restart, wait])])
    })
}

fn word(notice: &Notice, dismiss: impl Fn() + 'static) -> AnyView {
    match notice {
        Notice::Changed { name, origin } => crate::views::notebook::freshness::offer(name, origin, dismiss),
        Notice::NotImported { file, failure } => {
            let cause = failure.heading();
            let heading = say!(
                "{file} could not be read as a table. {cause}",
                "Impossible de lire {file} comme une table. {cause}"
            );
            alert("message bad", heading, failure.detail())
        }
        Notice::NotOpened { file, reason } => {
            let detail = match reason {
                Unreadable::Newer(_) => say!(
                    "It was written by a newer release of Étincelle.",
                    "Il a été écrit par une version plus récente d’Étincelle."
                ),
                Unreadable::Malformed(detail) => detail.clone(),
            };
            let heading = say!(
                "{file} could not be opened as a notebook.",
                "Impossible d’ouvrir {file} comme un notebook."
            );
            alert("message bad", heading, detail)
        }
        Notice::ExportedAsParquet(tables) => {
            let files = tables.iter().map(|table| format!("{table}.parquet")).collect::<Vec<_>>().join(", ");
            let detail = say!(
                "Spark cannot read the original as the lab did. Keep {files} beside the exported notebook.",
                "Spark ne sait pas lire l’original comme le labo. Gardez {files} à côté du notebook exporté."
            );
            alert(
                "message",
                say!("Data was downloaded as Parquet.", "Des données ont été téléchargées en Parquet."),
                detail,
            )
        }
        Notice::Failed(failure) => crate::widgets::result::failure_box(failure),
        Notice::Crashed(failure) => alert("message bad", failure.heading(), failure.detail()),
        Notice::Restarted { lost } => {
            let heading = t("The engine has restarted.", "Le moteur a redémarré.");
            let kept = t(
                "Python’s variables and trained models are lost: run their cells again. Notebooks and finished files are kept.",
                "Les variables Python et les modèles entraînés sont perdus : relancez leurs cellules. Les notebooks et les fichiers terminés sont conservés.",
            );
            let detail = match lost.join(", ") {
                lost if lost.is_empty() => kept.into(),
                lost => say!("{kept} Not restored: {lost}.", "{kept} Non restauré : {lost}."),
            };
            alert("message", heading.into(), detail)
        }
        Notice::Unfinished(files) => {
            let files = files.join(", ");
            let heading = say!(
                "Python had not finished writing files: {files}",
                "Python n’avait pas fini d’écrire des fichiers : {files}"
            );
            let detail = say!(
                "What it wrote last is lost. Run the cell again before you rely on them.",
                "Ses dernières écritures sont perdues. Relancez la cellule avant de vous y fier."
            );
            alert("message bad", heading, detail)
        }
        Notice::Note(note) => alert("message", t("Note", "Remarque").into(), note.clone()),
    }
}

pub fn bar() -> AnyView {
    let is_busy = Memo::new(|_| !app().activity.labels.read().is_empty());
    let work = live(move || {
        if !is_busy.get() {
            return nothing();
        }
        let cancel = button(t("Cancel", "Interrompre")).icon(icon::STOP).on(|| {
            app().runner.interrupt();
            app().activity.cancel();
        });
        block("work", vec![live(progress), cancel])
    });
    view! { <footer><span role="status">{live(engine)}</span>{work}{crate::views::storage::status()}</footer> }.into_any()
}

fn engine() -> AnyView {
    match app().engine.get() {
        None => span("engine starting", t("Starting the engine…", "Démarrage du moteur…")),
        Some(Err(_)) => span("engine stopped", t("The engine is not running", "Le moteur est à l’arrêt")),
        Some(Ok(info)) if info.threaded => {
            let executors = counted(app().jobs.executors.get(), "executor", "exécuteur");
            span("engine", say!("Ready · {executors}", "Prêt · {executors}"))
        }
        Some(Ok(_)) => span(
            "engine limited",
            t(
                "Running on one thread, as this page is not cross-origin isolated: same results, more slowly",
                "Exécution sur un seul thread, car cette page n’est pas isolée (cross-origin) : mêmes résultats, plus lentement",
            ),
        ),
    }
}

fn progress() -> AnyView {
    let label = match app().activity.package.get() {
        Some(package) => package.label(),
        None if app().runner.loading_python.get() => t("Loading Python", "Chargement de Python").into(),
        None => app().activity.labels.read().first().cloned().unwrap_or_default(),
    };
    let progress = app().activity.progress.get();
    let tasks = progress.map(|stage| format!("{} / {}", stage.done, counted(stage.total, "task", "tâche")));
    let (done, total) =
        progress.filter(|stage| stage.total > 1).map(|stage| (stage.done, stage.total)).unzip();
    let text = span("", format!("{label}…"));
    view! { {text}<progress aria-label=label value=done max=total></progress><span class="muted">{tasks}</span> }.into_any()
}
