//! The menu that saves a result as a file.

use crate::engine::Rows;
use crate::state::files::download;
use crate::widgets::controls::button;
use crate::widgets::{all, icon};
use crate::words::t;
use etincelle_protocol::files::ExportFormat;
use leptos::prelude::*;

/// `name` is that of the file, without its extension.
pub fn menu(rows: &Rows, name: &str) -> AnyView {
    let (rows, name) = (rows.clone(), name.to_owned());
    let items = move || {
        let formats = [
            (ExportFormat::Csv, "CSV"),
            (ExportFormat::CsvFrench, t("CSV for French Excel (;)", "CSV pour Excel en français (;)")),
            (ExportFormat::Json, "JSON"),
            (ExportFormat::Parquet, "Parquet"),
            (ExportFormat::Arrow, "Arrow"),
        ];
        all(formats, |(format, label)| {
            let (rows, name) = (rows.clone(), name.clone());
            button(label).class("entry").on(move || download(rows.clone(), name.clone(), format))
        })
    };
    crate::widgets::menu::menu(button(t("Download", "Télécharger")).icon(icon::DOWNLOAD), items)
}
