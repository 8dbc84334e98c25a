//! The data files under some paths.

use super::glob::Glob;
use crate::limits::{MAX_BYTES, too_large};
use crate::options::{Options, invalid};
use crate::{Context, Stat, absolute, file_error};
use bytes::Bytes;
use etincelle_columnar::{Zone, parse_timestamp};
use etincelle_plan::{Result, Value};

/// Its content is taken when the source is made, which in memory copies nothing.
pub struct DataFile {
    pub path: String,
    pub bytes: Bytes,
    /// Milliseconds since 1970.
    pub modified: i64,
    /// One for each partition column.
    pub partition_values: Vec<Value>,
}

impl DataFile {
    /// As Spark reports it.
    pub fn uri(&self) -> String {
        format!("file://{}", self.path.replace('%', "%25").replace(' ', "%20"))
    }
}

pub struct Listed {
    pub path: String,
    pub stat: Stat,
    /// The folders between the path that was asked for and the file.
    pub folders: Vec<String>,
}

impl Listed {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    pub fn load(self, partition_values: Vec<Value>, context: &Context) -> Result<DataFile> {
        if self.stat.size > MAX_BYTES as u64 {
            return Err(too_large(&self.path));
        }
        let bytes = context.files.read(&self.path).map_err(|cause| file_error(&self.path, &cause))?;
        Ok(DataFile { path: self.path, bytes, modified: self.stat.modified, partition_values })
    }
}

/// Markers such as `_SUCCESS`, and checksums.
pub fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.starts_with('_') && !name.contains('=')
}

/// Every file at or below `root`.
pub fn list(root: &str, context: &Context) -> Result<Vec<Listed>> {
    let stat = context.files.stat(root).map_err(|cause| file_error(root, &cause))?;
    let (mut found, mut waiting) =
        (Vec::new(), vec![Listed { path: root.to_owned(), stat, folders: Vec::new() }]);
    while let Some(next) = waiting.pop() {
        if !next.stat.is_folder {
            found.push(next);
            continue;
        }
        let entries = context.files.list(&next.path).map_err(|cause| file_error(&next.path, &cause))?;
        for entry in entries.into_iter().rev().filter(|entry| !is_hidden(&entry.name)) {
            let path = absolute(&next.path, &entry.name);
            let folders = next.folders.iter().cloned().chain(entry.stat.is_folder.then_some(entry.name));
            waiting.push(Listed { path, stat: entry.stat, folders: folders.collect() });
        }
    }
    Ok(found)
}

/// Applies the options that choose files by name and age.
pub fn filter(files: &mut Vec<Listed>, options: &Options, zone: &Zone) -> Result<()> {
    let glob = options.get("pathGlobFilter").map(Glob::new).transpose()?;
    let time = |name| {
        let parse = |text| {
            parse_timestamp(text, zone)
                .ok_or_else(|| invalid(name, text, "a time such as 2024-01-31T13:00:00"))
        };
        options.get(name).map(parse).transpose()
    };
    let (before, after) = (time("modifiedBefore")?, time("modifiedAfter")?);
    files.retain(|file| {
        let modified = file.stat.modified * 1000;
        glob.as_ref().is_none_or(|glob| glob.matches(file.name()))
            && before.is_none_or(|before| modified < before)
            && after.is_none_or(|after| modified > after)
    });
    Ok(())
}
