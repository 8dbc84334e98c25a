//! The machine's own files, for the native engine.

use super::{Entry, FileSystem, Stat, digest};
use bytes::Bytes;
use std::path::Path;
use std::time::UNIX_EPOCH;
use std::{fs, io};

/// Such a file can be written twice within one tick of the clock that dates it.
const QUICKLY_WRITTEN_BYTES: u64 = 64 << 10;

#[derive(Clone, Copy, Default)]
pub struct OsFs;

/// On Windows, `/C:/Users` stands for `C:/Users`.
fn native(path: &str) -> &Path {
    let has_drive = cfg!(windows) && path.starts_with('/') && path.get(2..3) == Some(":");
    Path::new(if has_drive { &path[1..] } else { path })
}

fn stat(path: &Path) -> io::Result<Stat> {
    let found = fs::metadata(path)?;
    let modified = found.modified()?.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis() as i64);
    Ok(Stat { is_folder: found.is_dir(), size: if found.is_dir() { 0 } else { found.len() }, modified })
}

impl FileSystem for OsFs {
    fn read(&self, path: &str) -> io::Result<Bytes> {
        fs::read(native(path)).map(Bytes::from)
    }

    fn write(&self, path: &str, content: Bytes) -> io::Result<()> {
        native(path).parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(native(path), content)
    }

    fn stat(&self, path: &str) -> io::Result<Stat> {
        stat(native(path))
    }

    fn list(&self, path: &str) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(native(path))? {
            let entry = entry?;
            match stat(&entry.path()) {
                Ok(stat) => entries.push(Entry { name: entry.file_name().to_string_lossy().into(), stat }),
                // A dangling link, or a file removed meanwhile.
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(error),
            }
        }
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(entries)
    }

    fn make_dir(&self, path: &str) -> io::Result<()> {
        fs::create_dir_all(native(path))
    }

    fn remove(&self, path: &str) -> io::Result<()> {
        let path = native(path);
        if fs::symlink_metadata(path)?.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }
    }

    fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        fs::rename(native(from), native(to))
    }

    fn digest(&self, path: &str) -> io::Result<u64> {
        let Stat { size, modified, .. } = self.stat(path)?;
        Ok(match size {
            ..=QUICKLY_WRITTEN_BYTES => digest([&*self.read(path)?]),
            _ => digest([&size.to_le_bytes()[..], &modified.to_le_bytes()]),
        })
    }
}
