//! Large files stay in the `Blob` that brought them, and take none of the engine's memory.

use crate::ALLOCATOR;
use bytes::Bytes;
use etincelle_cluster::on_driver;
use etincelle_io::Storage;
use js_sys::{ArrayBuffer, Uint8Array};
use parking_lot::Mutex;
use std::cell::RefCell;
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::{Arc, Weak};
use wasm_bindgen::prelude::*;

/// The most that is in JavaScript's memory at a time.
const PIECE_BYTES: usize = 16 << 20;
/// Python reads a few kilobytes at a time, and each visit to a Blob is slow.
const READ_AHEAD_BYTES: usize = 256 << 10;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Blob")]
    pub type Blob;
    #[wasm_bindgen(method, getter)]
    fn size(this: &Blob) -> f64;
    /// Only a `File` has one.
    #[wasm_bindgen(method, getter, js_name = lastModified)]
    pub fn last_modified(this: &Blob) -> Option<f64>;
    #[wasm_bindgen(method)]
    fn slice(this: &Blob, start: f64, end: f64) -> Blob;

    type FileReaderSync;
    #[wasm_bindgen(constructor)]
    fn new() -> FileReaderSync;
    #[wasm_bindgen(method, catch, js_name = readAsArrayBuffer)]
    fn read(this: &FileReaderSync, blob: &Blob) -> Result<ArrayBuffer, JsValue>;
}

thread_local! {
    /// A JavaScript object belongs to one thread: these are the driver's.
    static BLOBS: RefCell<Vec<(Weak<()>, Blob)>> = const { RefCell::new(Vec::new()) };
}

pub struct BlobFile {
    /// Its entry in `BLOBS` lasts as long as this.
    key: Arc<()>,
    size: usize,
    /// Bytes that were read ahead, and where they start.
    ahead: Mutex<(usize, Bytes)>,
}

impl BlobFile {
    /// On the driver. None if the Blob is too large to address.
    pub fn new(blob: Blob) -> Option<Self> {
        let (key, size) = (Arc::new(()), i32::try_from(blob.size() as i64).ok()? as usize);
        BLOBS.with_borrow_mut(|blobs| blobs.push((Arc::downgrade(&key), blob)));
        Some(Self { key, size, ahead: Mutex::default() })
    }

    /// On the driver.
    pub fn blob(&self) -> Option<Blob> {
        find(&self.key)
    }

    fn fetch(&self, range: Range<usize>) -> io::Result<Bytes> {
        let (key, mut bytes) = (self.key.clone(), Vec::new());
        if bytes.try_reserve_exact(range.len()).is_err() {
            // This refusal is dealt with, and must not be blamed for a later crash.
            ALLOCATOR.take_refusal();
            return Err(ErrorKind::OutOfMemory.into());
        }
        bytes.resize(range.len(), 0);
        let copied = on_driver(move || copy(&find(&key)?, range.start, &mut bytes).map(|()| bytes));
        copied.flatten().map(Bytes::from).ok_or_else(|| {
            io::Error::other("the file was changed, moved or removed since it was added. Add it again")
        })
    }
}

impl Storage for BlobFile {
    fn size(&self) -> usize {
        self.size
    }

    fn read(&self, range: Range<usize>) -> io::Result<Bytes> {
        if range.len() >= READ_AHEAD_BYTES {
            return self.fetch(range);
        }
        let (mut start, mut bytes) = self.ahead.lock().clone();
        if range.start < start || range.end > start + bytes.len() {
            start = range.start;
            bytes = self.fetch(start..self.size.min(start + READ_AHEAD_BYTES))?;
            *self.ahead.lock() = (start, bytes.clone());
        }
        Ok(bytes.slice(range.start - start..range.end - start))
    }
}

/// Lets go of the Blobs that no file or table needs any more.
pub fn release_unused() {
    BLOBS.with_borrow_mut(|blobs| blobs.retain(|(key, _)| key.strong_count() > 0));
}

fn find(key: &Arc<()>) -> Option<Blob> {
    let is_wanted = |(own, _): &&(Weak<()>, Blob)| own.as_ptr() == Arc::as_ptr(key);
    BLOBS.with_borrow(|blobs| blobs.iter().find(is_wanted).map(|(_, blob)| blob.clone()))
}

fn copy(blob: &Blob, mut start: usize, into: &mut [u8]) -> Option<()> {
    let reader = FileReaderSync::new();
    for piece in into.chunks_mut(PIECE_BYTES) {
        let end = start + piece.len();
        let buffer = reader.read(&blob.slice(start as f64, end as f64)).ok()?;
        let read = Uint8Array::new(&buffer);
        (read.length() as usize == piece.len()).then(|| read.copy_to(piece))?;
        start = end;
    }
    Some(())
}
