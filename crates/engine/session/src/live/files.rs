//! What `spark.read` gives, when its files change afterwards.

use super::{Listing, Live, Origin};
use crate::Session;
use crate::reads::Lineage;
use etincelle_analyzer::Relation;
use etincelle_columnar::Source;
use etincelle_io::{Context, path_of_uri, watched_paths};
use etincelle_plan::{Error, Read, Result, Settings};
use etincelle_protocol::catalog::Subject;
use std::sync::{Arc, Mutex};

/// The option of a reader whose files are about to go, as when `pyspark` has written an RDD out to parse it.
const COPY: &str = "etincelle.copy";

pub(crate) struct FileRead {
    read: Read,
    settings: Settings,
    first: Arc<Opened>,
    latest: Mutex<Arc<Opened>>,
}

struct Opened {
    /// The paths that were asked for.
    seen: Lineage,
    /// The files that were found, with their digests.
    files: Vec<(String, Option<u64>)>,
    source: Arc<dyn Source>,
}

impl FileRead {
    pub fn first(&self) -> &dyn Source {
        &*self.first.source
    }

    pub fn subjects(&self) -> Vec<Subject> {
        self.first.seen.keys().cloned().collect()
    }

    pub fn paths(&self) -> String {
        given_paths(&self.read).cloned().collect::<Vec<_>>().join(", ")
    }

    pub fn identity(&self) -> String {
        let Read { format, paths: _, options, schema } = &self.read;
        let options: Vec<_> = options.iter().filter(|(key, _)| !key.eq_ignore_ascii_case("path")).collect();
        let order: Vec<_> = given_paths(&self.read).collect();
        format!("{:?}", (format, self.subjects(), order, options, schema, self.settings.meaning()))
    }
}

fn given_paths(read: &Read) -> impl Iterator<Item = &String> {
    let option = read.options.iter().find(|(key, _)| key.eq_ignore_ascii_case("path"));
    read.paths.iter().chain(option.map(|(_, path)| path))
}

impl Session {
    pub(crate) fn open_files(&self, read: &Read) -> Result<Relation> {
        if read.options.contains_key(COPY) {
            return Ok(Relation::scan(self.read_files(read, &self.io())?));
        }
        self.note_paths(given_paths(read));
        let first = Arc::new(self.open(read, &self.io())?);
        let fields = first.source.fields().to_vec();
        let latest = Mutex::new(first.clone());
        let files = FileRead { read: read.clone(), settings: self.settings(), first, latest };
        Ok(Relation::scan(Arc::new(Live::new(Origin::Files(Arc::new(files)), fields))))
    }

    pub(crate) fn note_paths<'a>(&self, given: impl IntoIterator<Item = &'a String>) {
        self.watched(given).into_iter().for_each(|subject| self.note_read(subject));
    }

    fn watched<'a>(&self, given: impl IntoIterator<Item = &'a String>) -> Vec<Subject> {
        let context = self.io();
        given.into_iter().flat_map(|path| watched_paths(path, &context)).map(Subject::File).collect()
    }

    pub(crate) fn read_files(&self, read: &Read, context: &Context) -> Result<Arc<dyn Source>> {
        self.noting(|notes| etincelle_io::read(read, context, notes))
    }

    fn open(&self, read: &Read, context: &Context) -> Result<Opened> {
        let source = self.read_files(read, context)?;
        let paths = source.files().into_iter().map(|uri| path_of_uri(&uri));
        let files = paths.map(|path| (path.clone(), self.files.digest(&path).ok())).collect();
        let seen = self.versions(self.watched(given_paths(read)));
        Ok(Opened {
            seen: seen.into_iter().map(|seen| (seen.subject, seen.version)).collect(),
            files,
            source,
        })
    }

    pub(super) fn files_now(
        &self,
        read: &FileRead,
        listing: Listing,
        seen: &mut Lineage,
    ) -> Result<Arc<dyn Source>> {
        let mut latest = read.latest.lock().map_err(Error::internal)?;
        let now: Lineage = latest.seen.keys().map(|own| (own.clone(), self.version(own))).collect();
        let gone = latest.files.iter().find(|(path, _)| self.files.stat(path).is_err());
        let is_rewritten =
            || latest.files.iter().any(|(path, digest)| self.files.digest(path).ok() != *digest);
        if let Some((path, _)) = gone.filter(|_| listing == Listing::Kept) {
            seen.extend(now);
            let message =
                format!("file:{path} was removed or replaced after this DataFrame was made. Read it again.");
            return Err(Error::runtime("FAILED_READ_FILE.FILE_NOT_EXIST", message)
                .with("path", format!("file:{path}")));
        }
        if now != latest.seen && (listing == Listing::Renewed || is_rewritten()) {
            let context = Context { settings: read.settings.clone(), ..self.io() };
            *latest = Arc::new(self.open(&read.read, &context).inspect_err(|_| seen.extend(now))?);
        }
        seen.extend(latest.seen.clone());
        Ok(latest.source.clone())
    }
}
