//! The workspace, as the workers see it. Every thread of the engine reaches the same one.

use crate::blobs::{self, Blob, BlobFile};
use crate::{ALLOCATOR, to_js};
use bytes::Bytes;
use etincelle_io::{Activity, Content, Entry, FileSystem, MemoryFs, Stat};
use js_sys::Uint8Array;
use parking_lot::Mutex;
use serde::Serialize;
use std::collections::BTreeSet;
use std::io::{self, ErrorKind};
use std::sync::{Arc, LazyLock};
use wasm_bindgen::prelude::*;

pub const WORKING_DIRECTORY: &str = "/work";

pub static WORKSPACE: LazyLock<Arc<Workspace>> = LazyLock::new(|| {
    let workspace = Workspace::default();
    for folder in [WORKING_DIRECTORY, "/tmp"] {
        workspace.files.make_dir(folder).expect("nothing is in the way in an empty workspace");
    }
    Arc::new(workspace)
});

/// Remembers the paths that change, so that the page can keep a copy that outlives a crash.
#[derive(Default)]
pub struct Workspace {
    files: MemoryFs,
    changed: Mutex<BTreeSet<String>>,
}

impl Workspace {
    fn changing(&self, paths: &[&str], outcome: io::Result<()>) -> io::Result<()> {
        outcome.inspect(|()| self.changed.lock().extend(paths.iter().map(|&path| path.to_owned())))
    }
}

impl FileSystem for Workspace {
    fn read(&self, path: &str) -> io::Result<Bytes> {
        self.files.read(path)
    }

    fn open(&self, path: &str) -> io::Result<Content> {
        self.files.open(path)
    }

    fn write(&self, path: &str, content: Bytes) -> io::Result<()> {
        self.changing(&[path], self.files.write(path, content))
    }

    fn stat(&self, path: &str) -> io::Result<Stat> {
        self.files.stat(path)
    }

    fn list(&self, path: &str) -> io::Result<Vec<Entry>> {
        self.files.list(path)
    }

    fn make_dir(&self, path: &str) -> io::Result<()> {
        match self.files.stat(path) {
            Ok(found) if found.is_folder => Ok(()),
            _ => self.changing(&[path], self.files.make_dir(path)),
        }
    }

    fn remove(&self, path: &str) -> io::Result<()> {
        self.changing(&[path], self.files.remove(path))
    }

    fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        self.changing(&[from, to], self.files.rename(from, to))
    }

    fn digest(&self, path: &str) -> io::Result<u64> {
        self.files.digest(path)
    }

    fn activity(&self) -> Option<&Activity> {
        self.files.activity()
    }
}

/// Thrown as an `Error` named `FileError`, whose message is the POSIX code.
pub struct FileError(ErrorKind);

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        Self(error.kind())
    }
}

impl From<FileError> for JsValue {
    fn from(FileError(kind): FileError) -> Self {
        let error = js_sys::Error::new(match kind {
            ErrorKind::NotFound => "ENOENT",
            ErrorKind::IsADirectory => "EISDIR",
            ErrorKind::NotADirectory => "ENOTDIR",
            ErrorKind::DirectoryNotEmpty => "ENOTEMPTY",
            ErrorKind::StorageFull | ErrorKind::OutOfMemory => "ENOSPC",
            ErrorKind::FileTooLarge => "EFBIG",
            ErrorKind::Other => "EIO",
            _ => "EINVAL",
        });
        error.set_name("FileError");
        error.into()
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Status {
    is_folder: bool,
    size: f64,
    modified: f64,
}

/// Paths are as `absolute` gives them.
#[wasm_bindgen]
pub struct Files;

#[wasm_bindgen]
impl Files {
    pub fn absolute(path: &str) -> String {
        etincelle_io::absolute(WORKING_DIRECTORY, path)
    }

    #[wasm_bindgen(unchecked_return_type = "{ isFolder: boolean, size: number, modified: number } | null")]
    pub fn stat(path: &str) -> JsValue {
        let found = WORKSPACE.stat(path).ok();
        to_js(&found.map(|Stat { is_folder, size, modified }| Status {
            is_folder,
            size: size as f64,
            modified: modified as f64,
        }))
    }

    pub fn list(path: &str) -> Result<Vec<String>, FileError> {
        Ok(WORKSPACE.list(path)?.into_iter().map(|entry| entry.name).collect())
    }

    /// At most `length` bytes.
    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn read(path: &str, offset: usize, length: usize) -> Result<Uint8Array, FileError> {
        let part = WORKSPACE.open(path)?.read(offset..offset.saturating_add(length))?;
        WORKSPACE.activity().into_iter().for_each(|activity| activity.note_read(path));
        Ok(Uint8Array::from(&part[..]))
    }

    /// On the driver: makes a file whose bytes stay in the Blob.
    pub fn link(path: &str, blob: Blob) -> Result<(), FileError> {
        let modified = blob.last_modified().map(|time| time as i64);
        let content = Content::external(BlobFile::new(blob).ok_or(FileError(ErrorKind::FileTooLarge))?);
        Ok(WORKSPACE.changing(&[path], WORKSPACE.files.put(path, content, modified))?)
    }

    /// On the driver: the Blob of a file that `link` made.
    pub fn linked(path: &str) -> Option<Blob> {
        WORKSPACE.open(path).ok()?.storage::<BlobFile>()?.blob()
    }

    pub fn write(path: &str, content: &Uint8Array) -> Result<(), FileError> {
        let mut upload = Upload::new(content.length().into())?;
        upload.append(content);
        upload.finish(path)
    }

    #[wasm_bindgen(js_name = makeFolder)]
    pub fn make_folder(path: &str) -> Result<(), FileError> {
        Ok(WORKSPACE.make_dir(path)?)
    }

    pub fn remove(path: &str) -> Result<(), FileError> {
        Ok(WORKSPACE.remove(path)?)
    }

    pub fn rename(from: &str, to: &str) -> Result<(), FileError> {
        Ok(WORKSPACE.rename(from, to)?)
    }

    /// What was written, removed or renamed since the last time; a folder comes before what it holds.
    #[wasm_bindgen(js_name = takeChanges)]
    pub fn take_changes() -> Vec<String> {
        blobs::release_unused();
        std::mem::take(&mut *WORKSPACE.changed.lock()).into_iter().collect()
    }
}

/// A file that arrives in pieces, each copied straight to its final place.
#[wasm_bindgen]
pub struct Upload(Vec<u8>);

#[wasm_bindgen]
impl Upload {
    #[wasm_bindgen(constructor)]
    pub fn new(size: f64) -> Result<Upload, FileError> {
        let mut content = Vec::new();
        if content.try_reserve_exact(size as usize).is_err() {
            // This refusal is dealt with, and must not be blamed for a later crash.
            ALLOCATOR.take_refusal();
            return Err(FileError(ErrorKind::StorageFull));
        }
        Ok(Self(content))
    }

    pub fn append(&mut self, piece: &Uint8Array) {
        let start = self.0.len();
        self.0.resize(start + piece.length() as usize, 0);
        piece.copy_to(&mut self.0[start..]);
    }

    pub fn finish(self, path: &str) -> Result<(), FileError> {
        Ok(WORKSPACE.write(path, self.0.into())?)
    }
}
