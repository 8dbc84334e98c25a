//! The other plausible readings of a file, each one press away.

use crate::widgets::controls::button;
use crate::widgets::{all, block, when};
use crate::words::t;
use etincelle_plan::DataType;
use etincelle_protocol::files::Change;
use leptos::prelude::*;

fn label(change: &Change) -> String {
    let fixed = match change {
        Change::Separator(separator) => {
            return say!("Split at \"{separator}\"", "Séparer à «\u{a0}{separator}\u{a0}»");
        }
        Change::Part(part) if !part.is_empty() => {
            return say!("Read \"{part}\" instead", "Lire plutôt «\u{a0}{part}\u{a0}»");
        }
        Change::Types(types) => {
            let names = types.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
            return match types.values().all(|own| *own == DataType::String) {
                true => say!("Read \"{names}\" as text", "Lire «\u{a0}{names}\u{a0}» comme du texte"),
                false => say!("Read \"{names}\" as numbers", "Lire «\u{a0}{names}\u{a0}» comme des nombres"),
            };
        }
        Change::Part(_) => t("Read the file as one row", "Lire le fichier comme une seule ligne"),
        Change::Header(true) => t("Use the first row as names", "Prendre la première ligne pour les noms"),
        Change::Header(false) => t("Read the first row as data", "Lire la première ligne comme des données"),
        Change::SkipLines(_) => t("Keep the lines above", "Garder les lignes du haut"),
        Change::DecimalComma(true) => t("Read with a decimal comma", "Lire avec une virgule décimale"),
        Change::DecimalComma(false) => t("Read with a decimal point", "Lire avec un point décimal"),
        Change::DayFirst(true) => t("Read the day first", "Lire le jour en premier"),
        Change::DayFirst(false) => t("Read the month first", "Lire le mois en premier"),
        Change::HeaderRows(_) => t("Use one line of names", "Ne prendre qu’une ligne de noms"),
        Change::RowNames(true) => t("Name the last columns", "Nommer les dernières colonnes"),
        Change::RowNames(false) => t("Name the first columns", "Nommer les premières colonnes"),
        Change::Notes(true) => t("Leave out the total", "Ignorer le total"),
        Change::Notes(false) => t("Keep the notes as rows", "Garder les notes comme des lignes"),
        Change::ByColumn(true) => t("Read the keys as columns", "Lire les clés comme des colonnes"),
        Change::ByColumn(false) => t("Read the keys as rows", "Lire les clés comme des lignes"),
        Change::Detection(_) => t("Use the new reading", "Utiliser la nouvelle lecture"),
    };
    fixed.into()
}

pub fn view(offers: &[Change], choose: impl Fn(Change) + Clone + 'static) -> AnyView {
    when(!offers.is_empty(), || {
        let offer = |change: &Change| {
            let (choose, change) = (choose.clone(), change.clone());
            button(label(&change)).on(move || choose(change.clone()))
        };
        block("offers", all(offers, offer))
    })
}
