//! Notebooks: their cells, edits and stale results, and their `.ipynb` and `.py` forms.
//!
//! The stored form is itself an `.ipynb`: every cell holds PySpark that Jupyter can run, and what
//! only the lab understands is under `metadata.etincelle`. The crate knows neither the engine nor
//! the browser, nor what the `spec` of a chart or a model means.

mod cell;
mod dependencies;
mod document;
mod export;
mod footprint;
mod history;
mod ipynb;
mod merge;
mod names;
mod output;
pub mod python;
mod renaming;
mod script;
pub mod sql;
mod staleness;

pub use cell::*;
pub use dependencies::{Inputs, Place, dependents, error_of};
pub use document::{Document, Edit};
pub use export::{Source, sources_used, to_ipynb, to_script};
pub use footprint::{Footprint, Versions, name_of, outdated};
pub use history::{Earlier, History};
pub use ipynb::{Unreadable, VERSION, from_stored, to_shared, to_stored};
pub use merge::Conflict;
pub use output::{Output, Printed};
pub use staleness::{Stale, stale_cells};

/// Reads an `.ipynb` or a `.py` that comes from elsewhere. None of its cells may run by itself.
pub fn open(file_name: &str, text: &str) -> Result<Notebook, Unreadable> {
    let text = text.trim_start_matches('\u{feff}');
    let file_name = file_name.rsplit('/').next().unwrap_or(file_name);
    let (stem, extension) = file_name.rsplit_once('.').unwrap_or((file_name, ""));
    let mut notebook =
        if extension.eq_ignore_ascii_case("py") { script::read(text) } else { from_stored(text)? };
    if notebook.name.is_empty() {
        stem.clone_into(&mut notebook.name);
    }
    notebook.distrust();
    // Its results were computed from another workspace.
    let runs = notebook.cells.iter_mut().filter_map(|cell| cell.run.as_mut());
    runs.for_each(|run| std::sync::Arc::make_mut(run).footprint = None);
    Ok(notebook)
}
