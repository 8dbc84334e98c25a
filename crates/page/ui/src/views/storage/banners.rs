//! What the user must know about their saved work, with the way out of each trouble.

use super::{details, wording};
use crate::state::app;
use crate::state::storage::reports::{Notice, NoticeKind};
use crate::widgets::controls::{button, icon_button};
use crate::widgets::result::alert;
use crate::widgets::{all, block, icon, live, nothing, when};
use crate::words::t;
use leptos::prelude::*;

pub fn banners() -> AnyView {
    let notices = live(|| all(app().storage.notices.get(), notice).into_any());
    // A screen reader would otherwise hear it again at each keystroke.
    let problem = Memo::new(|_| app().storage.saving.read().problem.clone());
    let problem = live(move || {
        let Some(problem) = problem.get() else { return nothing() };
        let (heading, detail) = wording::problem(&problem);
        let retry = button(t("Try again", "Réessayer")).on(|| app().storage.retry());
        banner(true, heading.into(), detail, vec![details::export(), retry])
    });
    block("banners", vec![problem, live(lab_update), live(lesson_update), notices])
}

fn banner(is_failure: bool, heading: String, detail: String, actions: Vec<AnyView>) -> AnyView {
    let message = alert("words", heading, detail);
    block(if is_failure { "banner bad" } else { "banner" }, vec![message, block("bar", actions)])
}

fn dismiss(close: impl Fn() + 'static) -> AnyView {
    icon_button(icon::CLOSE, t("Dismiss", "Fermer")).on(close)
}

fn lab_update() -> AnyView {
    let storage = app().storage;
    when(storage.offline.read().update_waits && !storage.update_postponed.get(), || {
        let heading =
            say!("A new version of Étincelle is ready.", "Une nouvelle version d’Étincelle est prête.");
        let detail = say!(
            "Updating reloads the page. Notebooks and files stay; cells will have to be run again.",
            "La mise à jour recharge la page. Les notebooks et les fichiers restent ; il faudra relancer les cellules."
        );
        let update = button(t("Update now", "Mettre à jour")).on(move || storage.apply_update());
        banner(false, heading, detail, vec![update, dismiss(move || storage.update_postponed.set(true))])
    })
}

fn lesson_update() -> AnyView {
    let storage = app().storage;
    let Some(path) = storage.updated_lesson.get() else { return nothing() };
    let heading = say!(
        "This lesson has been updated since you began it.",
        "Cette leçon a été mise à jour depuis que vous l’avez commencée."
    );
    let detail = say!(
        "This is your edited copy. The new version opens beside it.",
        "Ceci est votre copie modifiée. La nouvelle version s’ouvre à côté d’elle."
    );
    let open = button(t("Open the new version", "Ouvrir la nouvelle version"));
    let open = open.on(move || storage.open_lesson(&path, true));
    banner(false, heading, detail, vec![open, dismiss(move || storage.updated_lesson.set(None))])
}

fn notice(notice: Notice) -> AnyView {
    let storage = app().storage;
    let (is_failure, heading, detail) = wording::notice(&notice);
    let subject = notice.clone();
    let remedy = match notice.kind {
        NoticeKind::Damaged => button(t("Delete them", "Les supprimer")).on(move || {
            storage.remove_damaged();
            storage.dismiss(&subject);
        }),
        NoticeKind::TableNotRestored => button(t("Forget this table", "Oublier cette table")).on(move || {
            subject.names.iter().for_each(|name| storage.forget_table(name));
            storage.dismiss(&subject);
        }),
        _ => nothing(),
    };
    banner(is_failure, heading, detail, vec![remedy, dismiss(move || storage.dismiss(&notice))])
}
