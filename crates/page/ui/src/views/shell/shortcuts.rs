//! The sheet of keyboard shortcuts.

use crate::state::app;
use crate::widgets::dialog::dialog;
use crate::widgets::{all, block, section, when};
use crate::words::t;
use leptos::prelude::*;

pub fn view() -> AnyView {
    let is_open = app().panels.shortcuts;
    when(is_open.get(), || {
        let title = t("Keyboard shortcuts", "Raccourcis clavier").into();
        dialog("wide", title, move || is_open.set(false), vec![block("shortcuts", groups())])
    })
}

fn groups() -> Vec<AnyView> {
    let anywhere = [
        ("Shift Enter", t("Run, and go to the next cell", "Exécuter et passer à la suivante")),
        ("Ctrl Enter", t("Run", "Exécuter")),
        ("Alt Enter", t("Run, and add a cell", "Exécuter et ajouter une cellule")),
    ];
    let editing = [
        ("Esc", t("Leave the editor", "Quitter l’éditeur")),
        ("Tab", t("Complete, or indent", "Compléter ou indenter")),
        ("Shift Tab", t("Explain a name, or unindent", "Expliquer un nom ou désindenter")),
        ("Ctrl Space", t("Complete", "Compléter")),
        ("Ctrl /", t("Comment out", "Mettre en commentaire")),
        ("Ctrl Z", t("Undo typing", "Annuler la saisie")),
        ("Ctrl Shift -", t("Split at the cursor", "Scinder au curseur")),
    ];
    let selected = [
        ("Enter", t("Edit", "Modifier")),
        ("↑ ↓", t("Previous, next (also K, J)", "Précédente, suivante (aussi K, J)")),
        ("A B", t("Add a cell above, below", "Ajouter au-dessus, au-dessous")),
        ("Y Q M", t("Turn into Python, SQL, text", "Changer en Python, SQL, texte")),
        ("Ctrl Shift ↑", t("Move up (↓ for down)", "Monter (↓ pour descendre)")),
        ("X C V", t("Cut, copy, paste", "Couper, copier, coller")),
        ("Shift M", t("Merge with the next", "Fusionner avec la suivante")),
        ("D D", t("Delete", "Supprimer")),
        ("Z", t("Undo (Shift Z to redo)", "Annuler (Maj Z pour rétablir)")),
        ("I I", t("Interrupt", "Interrompre")),
        ("0 0", t("Restart the engine", "Redémarrer le moteur")),
        ("H", t("Show this sheet", "Afficher cette aide")),
    ];
    let first = vec![
        group(t("In any cell", "Dans toute cellule"), &anywhere),
        group(t("While typing", "Pendant la saisie"), &editing),
    ];
    vec![block("stack", first), group(t("On a selected cell", "Sur la cellule sélectionnée"), &selected)]
}

fn group(title: &'static str, shortcuts: &[(&'static str, &'static str)]) -> AnyView {
    let key = |key| {
        let name = match key {
            "Shift" => t(key, "Maj"),
            "Enter" => t(key, "Entrée"),
            "Esc" => t(key, "Échap"),
            "Space" => t(key, "Espace"),
            _ => key,
        };
        view! { <kbd>{name}</kbd> }.into_any()
    };
    let lines = all(shortcuts.iter().copied(), |(keys, action)| {
        view! { <dt>{action}</dt><dd>{all(keys.split(' '), key)}</dd> }.into_any()
    });
    section("", title, vec![view! { <dl>{lines}</dl> }.into_any()])
}
