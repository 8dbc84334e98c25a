//! How a file was read: what was unusual in it, and the guesses that can be corrected.

use crate::state::app;
use crate::state::tables::Import;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{select, select_name};
use crate::widgets::{all, block, disclosure, nothing, span, when};
use crate::words::{french, t};
use etincelle_protocol::files::Dialect;
use leptos::prelude::*;

pub fn view(table: &str) -> AnyView {
    let imports = app().tables.imports.read();
    let Some(import) = imports.iter().find(|import| import.table == table) else { return nothing() };
    let warnings = if french() { &import.report.warnings_fr } else { &import.report.warnings };
    let warnings = when(!warnings.is_empty(), || {
        let lines = all(warnings, |warning| span("detail", warning));
        let title = t("About this file", "À propos de ce fichier");
        view! { <details class="message warnings" open><summary>{title}</summary>{lines}</details> }
            .into_any()
    });
    let options = options(import);
    let title = say!("How {} is read", "Options de lecture de {}", import.path);
    let options = when(!options.is_empty(), || disclosure("options", title, vec![block("fields", options)]));
    vec![options, warnings].into_any()
}

/// None where the option does not apply to the file's format.
fn option<T: Clone + 'static>(
    import: &Import,
    reach: fn(&mut Dialect) -> &mut Option<T>,
) -> Option<Binding<T>> {
    let value = reach(&mut import.report.detected.clone()).take()?;
    let import = import.clone();
    Some(Binding::new(value, move |value| {
        let mut import = import.clone();
        *reach(&mut import.overrides) = Some(value);
        app().tables.import_again(import);
    }))
}

/// The usual choices, and the detected one if it is none of them.
fn among(label: &str, usual: &[(&str, &str)], choice: Binding<String>) -> AnyView {
    let mut options: Vec<_> =
        usual.iter().map(|(value, words)| (value.to_string(), words.to_string())).collect();
    if options.iter().all(|(value, _)| *value != choice.value) {
        options.push((choice.value.clone(), choice.value.clone()));
    }
    select(label, options, choice)
}

fn options(import: &Import) -> Vec<AnyView> {
    let separators = [
        (",", t("comma", "virgule")),
        (";", t("semicolon", "point-virgule")),
        ("\t", t("tab", "tabulation")),
        ("|", t("vertical bar", "barre verticale")),
        (" ", t("space", "espace")),
    ];
    let encodings = ["UTF-8", "windows-1252", "macintosh", "UTF-16LE"].map(|name| (name, name));
    let headers = [(true, t("column names", "noms des colonnes")), (false, t("data", "données"))];
    let dates = [(true, t("day/month", "jour/mois")), (false, t("month/day", "mois/jour"))];
    let parts = &import.report.parts;
    let controls = [
        option(import, |dialect| &mut dialect.part)
            .filter(|_| parts.len() > 1)
            .map(|part| select_name(t("Sheet or part", "Feuille ou partie"), parts.clone(), part)),
        option(import, |dialect| &mut dialect.separator)
            .map(|choice| among(t("Separator", "Séparateur"), &separators, choice)),
        option(import, |dialect| &mut dialect.header)
            .map(|choice| select(t("First line", "Première ligne"), headers, choice)),
        option(import, |dialect| &mut dialect.decimal_comma)
            .map(|choice| select(t("Decimals", "Décimales"), [(false, "1.5"), (true, "1,5")], choice)),
        option(import, |dialect| &mut dialect.day_first).map(|choice| select("Dates", dates, choice)),
        option(import, |dialect| &mut dialect.encoding)
            .map(|choice| among(t("Encoding", "Encodage"), &encodings, choice)),
    ];
    controls.into_iter().flatten().collect()
}
