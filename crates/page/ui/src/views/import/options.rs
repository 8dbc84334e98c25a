//! The controls for what was detected in a file.

use crate::state::app;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{select, text_field};
use crate::words::t;
use etincelle_plan::{DataType, Field};
use etincelle_protocol::files::{Dialect, ImportFormat, Imported};
use leptos::prelude::*;

const ENCODINGS: [&str; 14] = [
    "UTF-8",
    "windows-1252",
    "ISO-8859-15",
    "macintosh",
    "IBM850",
    "UTF-16LE",
    "UTF-16BE",
    "windows-1250",
    "windows-1251",
    "windows-1256",
    "Shift_JIS",
    "GBK",
    "Big5",
    "EUC-KR",
];

fn formats() -> [(ImportFormat, &'static str); 7] {
    [
        (ImportFormat::Csv, "CSV"),
        (ImportFormat::FixedWidth, t("fixed width", "largeur fixe")),
        (ImportFormat::Json, "JSON"),
        (ImportFormat::Text, t("lines of text", "lignes de texte")),
        (ImportFormat::Excel, t("workbook", "classeur")),
        (ImportFormat::Parquet, "Parquet"),
        (ImportFormat::Arrow, "Arrow"),
    ]
}

fn separators() -> [(&'static str, &'static str); 6] {
    [
        (",", t("comma", "virgule")),
        (";", t("semicolon", "point-virgule")),
        ("\t", t("tab", "tabulation")),
        ("|", t("vertical bar", "barre verticale")),
        (" ", t("space", "espace")),
        ("", t("none", "aucun")),
    ]
}

/// Such as `CSV, semicolon, windows-1252`.
pub fn summary(dialect: &Dialect) -> String {
    let format = formats().into_iter().find(|(own, _)| Some(*own) == dialect.format).map(|(_, name)| name);
    let separator = dialect.separator.as_deref().filter(|own| !own.is_empty());
    let separator =
        separator.map(|own| separators().iter().find(|(usual, _)| *usual == own).map_or(own, |pair| pair.1));
    let parts = [format, dialect.part.as_deref(), separator, dialect.encoding.as_deref()];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn overrides() -> Binding<Dialect> {
    Binding::new(app().import_form.overrides.get(), |overrides| app().import_form.change(overrides))
}

/// What was chosen, or else detected. None where the option does not apply.
fn option<T: Clone + 'static>(
    detected: &Dialect,
    reach: fn(&mut Dialect) -> &mut Option<T>,
) -> Option<Binding<T>> {
    let chosen = overrides().part(reach);
    let value = chosen.value.clone().or_else(|| reach(&mut detected.clone()).take())?;
    Some(Binding::new(value, move |value| chosen.set(Some(value))))
}

/// The usual choices, and the present one if it is none of them.
fn among<'a>(
    label: &str,
    usual: impl IntoIterator<Item = (&'a str, &'a str)>,
    choice: Binding<String>,
) -> AnyView {
    let mut options: Vec<_> =
        usual.into_iter().map(|(value, words)| (value.to_owned(), words.to_owned())).collect();
    if options.iter().all(|(value, _)| *value != choice.value) {
        options.push((choice.value.clone(), choice.value.clone()));
    }
    select(label, options, choice)
}

fn other_separator(choice: Binding<String>) -> AnyView {
    let is_usual = separators().iter().any(|(usual, _)| *usual == choice.value);
    let shown = if is_usual { String::new() } else { choice.value.clone() };
    let chosen = overrides();
    let typed = Binding::new(shown, move |text: String| {
        chosen.update(|dialect| dialect.separator = Some(text).filter(|text| !text.is_empty()));
    });
    text_field(t("Other separator", "Autre séparateur"), "", typed)
}

/// Without a report the file could not be read, and only its format and encoding can be tried.
pub fn controls(report: Option<&Imported>) -> Vec<AnyView> {
    let (detected, parts) = report.map(|own| (own.detected.clone(), own.parts.clone())).unwrap_or_default();
    let chosen = overrides();
    let format = Binding::new(chosen.value.format.or(detected.format), move |format| {
        chosen.set(Dialect { format, encoding: chosen.value.encoding.clone(), ..chosen.value.undecided() });
    });
    let is_text = detected.encoding.is_some() || report.is_none();
    // A table of HTML is text, although it is read as a workbook.
    let formats = formats()
        .into_iter()
        .take(if detected.format == Some(ImportFormat::Excel) { 5 } else { 4 })
        .map(|(format, name)| (Some(format), name));
    let part = overrides().part(|dialect| &mut dialect.part);
    let part = Binding::new(part.value.clone().or(detected.part.clone()), move |chosen| part.set(chosen));
    let whole = detected.format != Some(ImportFormat::Excel) && parts.iter().any(|part| part.contains('.'));
    let whole = whole.then(|| (None, t("automatic", "automatique").to_owned()));
    let choices = whole.into_iter().chain(parts.iter().map(|part| (Some(part.clone()), part.clone())));
    let quotes = [("\"", "\""), ("'", "'"), ("", t("none", "aucun"))];
    let headers = [(true, t("column names", "noms des colonnes")), (false, t("data", "données"))];
    let dates = [(true, t("day/month", "jour/mois")), (false, t("month/day", "mois/jour"))];
    let notes = [(true, t("left out", "ignorées")), (false, t("kept as rows", "gardées"))];
    let lines = |label: &str, count: Binding<usize>| {
        let text = Binding::new(count.value.to_string(), move |text: String| {
            count.set(text.trim().parse().unwrap_or(count.value))
        });
        text_field(label, "0", text)
    };
    let encoding = Dialect {
        encoding: detected.encoding.clone().or(is_text.then(|| "UTF-8".into())),
        ..Dialect::default()
    };
    let controls = [
        is_text.then(|| select("Format", formats, format)),
        (parts.len() > 1).then(|| select(t("Sheet or part", "Feuille ou partie"), choices, part)),
        option(&encoding, |own| &mut own.encoding)
            .map(|choice| among(t("Encoding", "Encodage"), ENCODINGS.map(|name| (name, name)), choice)),
        option(&detected, |own| &mut own.separator)
            .map(|choice| among(t("Separator", "Séparateur"), separators(), choice)),
        option(&detected, |own| &mut own.separator).map(other_separator),
        option(&detected, |own| &mut own.quote)
            .map(|choice| among(t("Quotes", "Guillemets"), quotes, choice)),
        option(&detected, |own| &mut own.skip_lines)
            .map(|count| lines(t("Lines to skip", "Lignes à ignorer"), count)),
        option(&detected, |own| &mut own.header)
            .map(|choice| select(t("First line", "Première ligne"), headers, choice)),
        option(&detected, |own| &mut own.header_rows)
            .map(|count| lines(t("Lines of header", "Lignes d’en-tête"), count)),
        option(&detected, |own| &mut own.notes).map(|choice| select("Notes", notes, choice)),
        option(&detected, |own| &mut own.decimal_comma)
            .map(|choice| select(t("Decimals", "Décimales"), [(false, "1.5"), (true, "1,5")], choice)),
        option(&detected, |own| &mut own.day_first).map(|choice| select("Dates", dates, choice)),
    ];
    controls.into_iter().flatten().collect()
}

/// Labelled with the column's name.
pub fn column_type(field: &Field) -> AnyView {
    let mut types = vec![
        DataType::String,
        DataType::Integer,
        DataType::Long,
        DataType::Double,
        DataType::Decimal(18, 2),
        DataType::Boolean,
        DataType::Date,
        DataType::Timestamp,
    ];
    if !types.contains(&field.data_type) {
        types.insert(0, field.data_type.clone());
    }
    let (chosen, name) = (overrides().part(|dialect| &mut dialect.types), field.name.clone());
    let forced = chosen.value.get(&name).cloned();
    let automatic = forced.is_some().then(|| (None, t("automatic", "automatique").to_owned()));
    let options = types.into_iter().map(|own| (Some(own.clone()), own.to_string())).chain(automatic);
    let choose = move |data_type: Option<DataType>| {
        chosen.update(|types| {
            types.remove(&name);
            types.extend(data_type.map(|own| (name.clone(), own)));
        });
    };
    select(&field.name, options, Binding::new(forced.or(Some(field.data_type.clone())), choose))
}
