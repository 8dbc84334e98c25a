//! Telling whether what a path names has changed.

use super::glob::is_glob;
use super::{listing, locate};
use crate::{Context, digest};

/// `part-00000`, which a name of `df.write` continues with an id of that write.
const PART_NAME: usize = 10;

/// The absolute paths and patterns on which reading `given` depends, whether or not they exist.
pub fn watched_paths(given: &str, context: &Context) -> Vec<String> {
    let literal = locate::output_path(given, context, &mut Vec::new());
    if digest_of(&literal, context).is_some() {
        return vec![literal];
    }
    // What is read in its place would give way to it.
    locate::locate(given, context, &mut Vec::new()).unwrap_or_default().into_iter().chain([literal]).collect()
}

/// Of the data at an absolute path or pattern. None if there is nothing.
pub fn digest_of(path: &str, context: &Context) -> Option<u64> {
    let roots = Some(locate::expand(path, &*context.files).ok()?).filter(|roots| !roots.is_empty())?;
    let shared = if is_glob(path) && roots[0] != path { 0 } else { path.len() };
    let mut files = Vec::new();
    for root in roots {
        for file in listing::list(&root, context).ok()? {
            let name = &file.path[shared..];
            let own = name.rfind('/').map_or(0, |slash| slash + 1);
            let name =
                name.get(..own + PART_NAME).filter(|_| name[own..].starts_with("part-")).unwrap_or(name);
            // A file that can no longer be read has changed too.
            let content = context.files.digest(&file.path).unwrap_or_default();
            files.push([name.as_bytes(), &content.to_le_bytes()].concat());
        }
    }
    files.sort_unstable();
    Some(digest(files.iter().map(Vec::as_slice)))
}

/// The path behind an entry of [`Source::files`](etincelle_columnar::Source::files).
pub fn path_of_uri(uri: &str) -> String {
    uri.strip_prefix("file://").unwrap_or(uri).replace("%20", " ").replace("%25", "%")
}

/// The data files at or below an absolute path.
pub fn data_files(path: &str, context: &Context) -> Vec<String> {
    listing::list(path, context).unwrap_or_default().into_iter().map(|file| file.path).collect()
}
