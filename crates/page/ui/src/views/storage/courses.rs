//! The courses that are beside the site, and where the learner stands in each lesson.

use super::close_dialog;
use crate::state::app;
use crate::state::storage::origin_of;
use crate::state::storage::reports::{Course, Entry};
use crate::widgets::controls::{button, icon_button};
use crate::widgets::{all, block, hint, icon, live, nothing, section, span, when};
use crate::words::t;
use leptos::prelude::*;

pub fn opener() -> AnyView {
    button(t("Lessons", "Leçons"))
        .class("entry lessons-opener")
        .icon(icon::CAP)
        .on(|| app().storage.show_courses())
}

pub fn list() -> AnyView {
    live(|| block("courses", all(app().storage.courses.get().unwrap_or_default(), course)))
}

pub(super) fn dialog() -> AnyView {
    let instead = live(|| match app().storage.courses.read().as_deref() {
        None => hint(t("Looking for lessons…", "Recherche des leçons…")),
        Some([]) => hint(t(
            "No lesson was found. A course is a folder of notebooks under courses/, beside this page.",
            "Aucune leçon n’a été trouvée. Un cours est un dossier de notebooks placé dans courses/, à côté de cette page.",
        )),
        Some(_) => nothing(),
    });
    let title = t("Lessons", "Leçons").into();
    crate::widgets::dialog::dialog("wide", title, close_dialog, vec![instead, list()])
}

fn course(course: Course) -> AnyView {
    let Entry { title, summary, .. } = course.about.current().clone();
    let title = if title.is_empty() { t("Other lessons", "Autres leçons").into() } else { title };
    let lessons = all(&course.lessons, |entry| lesson(entry.current().clone()));
    section("course", title, vec![when(!summary.is_empty(), || hint(summary)), block("lessons", lessons)])
}

fn lesson(Entry { title, summary, path, edition }: Entry) -> AnyView {
    // Not tracked: the list is drawn anew whenever it comes back in sight.
    let origins =
        untrack(|| app().notebooks.list.get().into_iter().filter_map(origin_of).collect::<Vec<_>>());
    let editions: Vec<_> =
        origins.into_iter().filter(|copy| copy.path == path).map(|copy| copy.edition).collect();
    let is_started = !editions.is_empty();
    let badge = when(is_started, || match edition.is_empty() || editions.contains(&edition) {
        true => span("badge started", t("Started", "Commencée")),
        false => span("badge", t("Updated", "Mise à jour")),
    });
    let again = when(is_started, || {
        let label = say!("Start a new copy of {title}", "Commencer une nouvelle copie de {title}");
        let path = path.clone();
        icon_button(icon::ADD, label).on(move || app().storage.open_lesson(&path, true))
    });
    let open = button(title).class("show");
    let open =
        open.holding(vec![span("hint", summary), badge], move || app().storage.open_lesson(&path, false));
    block("lesson", vec![open, again])
}
