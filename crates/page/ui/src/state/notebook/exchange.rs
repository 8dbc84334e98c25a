//! Notebooks coming in as text or files, and going out as programs for real Spark.

use super::{Book, Cell, Notebooks};
use crate::browser;
use crate::engine::{self, Rows};
use crate::state::activity::Notice;
use crate::state::storage::folder;
use crate::state::tables::Import;
use crate::state::{app, catalog};
use etincelle_notebook::python::{comment, string};
use etincelle_notebook::{
    Notebook, Source, Unreadable, from_stored, sources_used, to_ipynb, to_script, to_shared,
};
use etincelle_plan::{Plan, quote_if_needed};
use etincelle_protocol::files::{ExportFormat, ask};
use leptos::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Blob;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Jupyter,
    Script,
}

impl Book {
    /// For an archive.
    pub fn shared_text(self) -> String {
        to_shared(&self.document.read_untracked().notebook)
    }

    /// Takes in what another tab has made of `base`, if that can be done. Other cells go on undisturbed.
    pub fn absorb(self, base: &str, theirs: &str) -> bool {
        let (Ok(base), Ok(theirs)) = (from_stored(base), from_stored(theirs)) else { return false };
        let mut merged = self.document.get_untracked();
        let before = merged.notebook.cells.clone();
        if merged.absorb(&base, &theirs).is_err() {
            return false;
        }
        for old in before {
            let cell = Cell { book: self, id: old.id };
            match merged.cell(old.id).filter(|new| new.kind == old.kind && new.spec == old.spec) {
                None => cell.release(),
                Some(new) if new.run != old.run && untrack(|| !cell.is_busy()) => cell.forget(),
                Some(_) => {}
            }
        }
        self.change(|document| *document = merged);
        spawn_local(catalog::refresh());
        true
    }
}

impl Cell {
    /// Runs a cell that an export added, if it says just what one of the lab's imports does. That table then
    /// stays an import, even of a file that Spark cannot read.
    pub(super) async fn import_again(self) -> crate::failure::Result<bool> {
        let Some(table) = self.peek(|data| data.provides.clone()) else { return Ok(false) };
        let Some(import) = untrack(|| app().tables.import_of(&table)) else { return Ok(false) };
        let is_same = self.peek(|data| data.source.trim() == source_of(&import).code);
        if !is_same || folder::of(self.book).await?.is_some() {
            return Ok(false);
        }
        app().tables.register(import.table, import.path, import.overrides).await?;
        Ok(true)
    }
}

impl Notebooks {
    /// From our own storage. It replaces the notebook of that id, if there is one.
    pub fn restore(self, id: impl AsRef<str>, text: impl AsRef<str>) -> Result<Book, Unreadable> {
        Ok(self.put(id.as_ref(), from_stored(text.as_ref())?))
    }

    /// As `restore`, from an archive that anyone may have written.
    pub fn adopt(self, id: impl AsRef<str>, text: impl AsRef<str>) -> Result<Book, Unreadable> {
        let mut notebook = from_stored(text.as_ref())?;
        notebook.distrust();
        // A chain is one of the workspace's tables, and declaring it computes nothing.
        let chains = notebook.cells.iter_mut().filter(|cell| cell.defined_chain().is_some());
        chains.for_each(|cell| cell.waiting = false);
        Ok(self.put(id.as_ref(), notebook))
    }

    fn put(self, id: &str, notebook: Notebook) -> Book {
        spawn_local(catalog::refresh());
        let Some(book) = self.list.get_untracked().into_iter().find(|book| book.id() == id) else {
            return self.add(Some(id.to_owned()), notebook);
        };
        untrack(|| book.cells()).into_iter().for_each(Cell::release);
        book.change(|document| document.reset(notebook));
        book
    }

    /// From a link or a file. It becomes the open notebook, and nothing in it runs.
    pub fn open_text(self, file: impl AsRef<str>, text: impl AsRef<str>) -> Result<Book, Unreadable> {
        let mut notebook = etincelle_notebook::open(file.as_ref(), text.as_ref())?;
        notebook.name = self.free_name(&notebook.name);
        let book = self.add(None, notebook);
        // Or it would not be saved until it changed.
        book.change(|_| ());
        self.switch(book);
        spawn_local(catalog::refresh());
        app().panels.make_way();
        Ok(book)
    }

    pub fn open_file(self, file: impl Into<String>, content: Blob) {
        let file = file.into();
        app().activity.attempt(async move {
            let text = JsFuture::from(content.text()).await?.as_string().unwrap_or_default();
            if let Err(reason) = self.open_text(&file, text) {
                app().activity.tell(Notice::NotOpened { file, reason });
            }
            Ok(())
        });
    }

    /// A table that Spark has no reader for is downloaded too, as Parquet.
    pub fn export(self, book: Book, format: Format) {
        let notebook = book.document.read_untracked().notebook.clone();
        let (sources, unreadable) = self.sources(book);
        let (text, extension) = match format {
            Format::Jupyter => (to_ipynb(&notebook, &sources), "ipynb"),
            Format::Script => (to_script(&notebook, &sources), "py"),
        };
        let mut tables = sources_used(&notebook, &sources);
        tables.retain(|table| unreadable.contains(table));
        app().activity.attempt(async move {
            let content = Blob::new_with_str_sequence(&js_sys::Array::of1(&text.into()))?;
            browser::save(&content, &format!("{}.{extension}", notebook.name))?;
            for table in &tables {
                let label = say!("Writing {table}.parquet", "Écriture de {table}.parquet");
                app().activity.track(label, save_as_parquet(table)).await.result?;
            }
            if !tables.is_empty() {
                app().activity.tell(Notice::ExportedAsParquet(tables));
            }
            Ok(())
        });
    }

    /// The imports and chains that `book` may read, and the imports that Spark cannot read.
    fn sources(self, book: Book) -> (Vec<Source>, Vec<String>) {
        let imports = app().tables.imports.get_untracked();
        let mut sources: Vec<_> = imports.iter().map(source_of).collect();
        let unreadable = imports.into_iter().filter(is_unreadable).map(|import| import.table).collect();
        for book in
            std::iter::once(book).chain(self.list.get_untracked().into_iter().filter(|other| *other != book))
        {
            let document = book.document.read_untracked();
            let cells =
                document.notebook.cells.iter().filter(|cell| !cell.waiting && !cell.source.is_empty());
            sources.extend(cells.filter_map(|cell| {
                Some(Source { table: cell.defined_chain()?.name, code: cell.source.clone() })
            }));
        }
        (sources, unreadable)
    }
}

fn is_unreadable(import: &Import) -> bool {
    import.report.pyspark.starts_with("spark.table(")
}

fn source_of(import: &Import) -> Source {
    let (table, mut read) = (import.table.clone(), import.report.pyspark.clone());
    if is_unreadable(import) {
        let why = comment(&format!("Spark cannot read {} as the lab did.", import.path));
        read = format!("{why}\nspark.read.parquet({})", string(&format!("{table}.parquet")));
    }
    let code = format!("{read}.createOrReplaceTempView({})", string(&quote_if_needed(&table)));
    Source { table, code }
}

async fn save_as_parquet(table: &str) -> crate::failure::Result<()> {
    let rows = Rows::resolve(Plan::table(table)).await?;
    let path = format!("/tmp/export-{}", rows.frame.id);
    engine::ask(ask::Export { plan: rows.plan(), format: ExportFormat::Parquet, path: path.clone() }).await?;
    browser::save(&engine::read_file(&path).await?, &format!("{table}.parquet"))?;
    engine::remove_file(&path).await
}
