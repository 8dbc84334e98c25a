//! English and French. Each text is written in both languages where it is used.

use etincelle_notebook::Kind;
use std::cell::Cell;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    English,
    French,
}

thread_local! {
    static LANGUAGE: Cell<Language> = const { Cell::new(Language::English) };
}

impl Language {
    pub fn from_tag(tag: &str) -> Self {
        if tag.starts_with("fr") { Self::French } else { Self::English }
    }

    pub fn tag(self) -> &'static str {
        ["en", "fr"][self as usize]
    }

    pub fn adopt(self) {
        LANGUAGE.set(self);
    }
}

pub fn french() -> bool {
    LANGUAGE.get() == Language::French
}

pub fn t(english: &'static str, in_french: &'static str) -> &'static str {
    if french() { in_french } else { english }
}

/// `format!` in the current language.
macro_rules! say {
    ($english:literal, $french:literal $(, $argument:expr)*) => {
        if $crate::words::french() { format!($french $(, $argument)*) } else { format!($english $(, $argument)*) }
    };
}

/// `1,234,567`, or `1 234 567`.
pub fn whole(number: impl Into<u64>) -> String {
    let digits = number.into().to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index) % 3 == 0 {
            text += t(",", "\u{202f}");
        }
        text.push(digit);
    }
    text
}

pub fn decimal(number: f64, places: usize) -> String {
    format!("{number:.places$}").replace('.', t(".", ","))
}

/// Four decimals, or scientific notation where those would say nothing.
pub fn figure(number: f64) -> String {
    if number != 0.0 && !(1e-3..1e9).contains(&number.abs()) {
        format!("{number:.3e}").replace('.', t(".", ","))
    } else {
        decimal(number, 4)
    }
}

/// For nouns whose plural takes an s in both languages. In French, zero is singular.
pub fn counted(count: usize, english: &'static str, in_french: &'static str) -> String {
    let plural = if french() { count > 1 } else { count != 1 };
    format!("{} {}{}", whole(count as u64), t(english, in_french), if plural { "s" } else { "" })
}

pub fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Markdown => t("Text", "Texte"),
        Kind::Python => "Python",
        Kind::Sql => "SQL",
        Kind::Steps => t("Steps", "Étapes"),
        Kind::Chart => t("Chart", "Graphique"),
        Kind::Model => t("Model", "Modèle"),
        Kind::Raw => t("Raw", "Brut"),
    }
}

pub fn cell_name(kind: Kind) -> String {
    say!("{} cell", "Cellule {}", kind_name(kind))
}

pub fn rows(count: usize) -> String {
    counted(count, "row", "ligne")
}

pub fn bytes(count: u64) -> String {
    let unit = t("B", "o");
    match count as f64 {
        size if size >= 1e9 => format!("{} G{unit}", decimal(size / 1e9, 1)),
        size if size >= 1e6 => format!("{} M{unit}", decimal(size / 1e6, 1)),
        size if size >= 1e3 => format!("{} k{unit}", decimal(size / 1e3, 1)),
        _ => format!("{count} {unit}"),
    }
}

pub fn duration(milliseconds: f64) -> String {
    if milliseconds < 1000.0 {
        format!("{milliseconds:.0} ms")
    } else {
        decimal(milliseconds / 1000.0, 1) + " s"
    }
}
