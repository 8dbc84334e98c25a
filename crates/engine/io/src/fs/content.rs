//! The bytes of a file, in the engine's memory or outside it.

use bytes::Bytes;
use parking_lot::Mutex;
use std::any::Any;
use std::io;
use std::ops::Range;
use std::sync::{Arc, Weak};

/// Bytes that stay where they are, such as a large file that was dropped on the page.
pub trait Storage: Any + Send + Sync {
    fn size(&self) -> usize;

    /// `range` lies within the size.
    fn read(&self, range: Range<usize>) -> io::Result<Bytes>;
}

#[derive(Clone)]
pub enum Content {
    Held(Bytes),
    External(Arc<External>),
}

pub struct External {
    storage: Box<dyn Storage>,
    /// Those who need all the bytes share one copy, which goes with the last of them.
    whole: Mutex<Weak<Bytes>>,
}

struct Shared(Arc<Bytes>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Content {
    pub fn external(storage: impl Storage) -> Self {
        Self::External(Arc::new(External { storage: Box::new(storage), whole: Mutex::default() }))
    }

    pub fn storage<T: Storage>(&self) -> Option<&T> {
        let Self::External(external) = self else { return None };
        (&*external.storage as &dyn Any).downcast_ref()
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Held(bytes) => bytes.len(),
            Self::External(external) => external.storage.size(),
        }
    }

    /// As much of `range` as there is.
    pub fn read(&self, range: Range<usize>) -> io::Result<Bytes> {
        let end = range.end.min(self.size());
        let range = range.start.min(end)..end;
        match self {
            Self::Held(bytes) => Ok(bytes.slice(range)),
            Self::External(external) => external.storage.read(range),
        }
    }

    pub fn whole(&self) -> io::Result<Bytes> {
        let Self::External(external) = self else { return self.read(0..usize::MAX) };
        let mut whole = external.whole.lock();
        let shared = whole.upgrade().map_or_else(|| self.read(0..usize::MAX).map(Arc::new), Ok)?;
        *whole = Arc::downgrade(&shared);
        Ok(Bytes::from_owner(Shared(shared)))
    }
}
