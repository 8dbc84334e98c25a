//! Notebooks coming in as text or files, and going out as programs for real Spark.

use super::{Book, Cell, Notebooks};
use crate::browser;
use crate::engine::{self, Rows};
use crate::state::activity::Notice;
use crate::state::{app, chains};
use etincelle_notebook::python::{comment, string};
use etincelle_notebook::{Notebook, Source, Unreadable, from_stored, sources_used, to_ipynb, to_script};
use etincelle_plan::{Plan, quote_if_needed};
use etincelle_protocol::files::{ExportFormat, FileRequest};
use leptos::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Blob;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Jupyter,
    Script,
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
        Ok(self.put(id.as_ref(), notebook))
    }

    fn put(self, id: &str, notebook: Notebook) -> Book {
        let Some(book) = self.list.get_untracked().into_iter().find(|book| book.id() == id) else {
            return self.add(Some(id.to_owned()), notebook);
        };
        untrack(|| book.cells()).into_iter().for_each(Cell::release);
        book.change(|document| document.reset(notebook));
        spawn_local(chains::refresh());
        book
    }

    /// From a link or a file. It becomes the open notebook, and nothing in it runs.
    pub fn open_text(self, file: impl AsRef<str>, text: impl AsRef<str>) -> Result<Book, Unreadable> {
        let mut notebook = etincelle_notebook::open(file.as_ref(), text.as_ref())?;
        notebook.cells.retain(|cell| !cell.provides.as_ref().is_some_and(|table| app().tables.exists(table)));
        notebook.name = self.free_name(&notebook.name);
        let book = self.add(None, notebook);
        // Or it would not be saved until it changed.
        book.change(|_| ());
        self.switch(book);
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
        let (mut sources, mut unreadable) = (Vec::new(), Vec::new());
        for import in app().tables.imports.read_untracked().iter() {
            let (table, mut read) = (import.table.clone(), import.report.pyspark.clone());
            if read.starts_with("spark.table(") {
                let why = comment(&format!("Spark cannot read {} as the lab did.", import.path));
                read = format!("{why}\nspark.read.parquet({})", string(&format!("{table}.parquet")));
                unreadable.push(table.clone());
            }
            let code = format!("{read}.createOrReplaceTempView({})", string(&quote_if_needed(&table)));
            sources.push(Source { table, code });
        }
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

async fn save_as_parquet(table: &str) -> crate::failure::Result<()> {
    let rows = Rows::resolve(Plan::table(table)).await?;
    let path = format!("/tmp/export-{}", rows.frame.id);
    engine::files::<u64>(FileRequest::Export {
        plan: rows.plan(),
        format: ExportFormat::Parquet,
        path: path.clone(),
    })
    .await?;
    browser::save(&engine::read_file(&path).await?, &format!("{table}.parquet"))?;
    engine::remove_file(&path).await
}
