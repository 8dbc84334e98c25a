//! The question about a dropped file whose name is in use.

use crate::state::app;
use crate::state::replacing::{Choice, Question, answer};
use crate::views::files::dialogs::{buttons, depending};
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, checkbox};
use crate::widgets::dialog::dialog;
use crate::widgets::result::failure_box;
use crate::widgets::{block, live, nothing, span, when};
use crate::words::t;
use leptos::prelude::*;

pub fn view(Question { file, import, dependents, has_others, failure }: Question) -> AnyView {
    let for_all = RwSignal::new(false);
    let option = |label: &'static str, about: String, choice: Choice| {
        let choose = button(label).on(move || {
            answer(Some((choice, for_all.get_untracked())));
            app().files.close_dialog();
        });
        vec![choose, span("hint", about)].into_any()
    };
    let replaced = match &import {
        Some(import) if !import.added.is_empty() && import.path == file => say!(
            "The table {} gets the new rows only. The rows that were added to it leave it too.",
            "La table {} ne garde que les nouvelles lignes. Celles qui y avaient été ajoutées en sortent aussi.",
            import.table
        ),
        Some(import) => say!(
            "The table {} gets the new rows in place of the old ones.",
            "La table {} reçoit les nouvelles lignes à la place des anciennes.",
            import.table
        ),
        None => say!("The old one is deleted from the lab.", "L’ancien est supprimé du labo."),
    };
    let add = import.map_or_else(nothing, |import| {
        let about = say!(
            "They come after those of {}. The columns must be the same.",
            "Elles viennent après celles de {}. Les colonnes doivent être les mêmes.",
            import.table
        );
        option(t("Add its rows", "Ajouter ses lignes"), about, Choice::AddRows)
    });
    let beside = say!("The new one gets another name.", "Le nouveau reçoit un autre nom.");
    let choices = vec![
        option(t("Replace", "Remplacer"), replaced, Choice::Replace),
        add,
        option(t("Keep both", "Garder les deux"), beside, Choice::KeepBoth),
    ];
    let same = when(has_others, || {
        live(move || {
            checkbox(
                t("Do the same for the other files", "Faire de même pour les autres fichiers"),
                Binding::of(for_all),
            )
        })
    });
    let failure = failure.as_ref().map_or_else(nothing, failure_box);
    let body =
        vec![failure, block("clash-choices", choices), depending(dependents), buttons(same, nothing())];
    let title = say!("There is already a {file}", "Il y a déjà un {file}");
    dialog("", title, || app().files.close_dialog(), vec![block("controls", body)])
}
