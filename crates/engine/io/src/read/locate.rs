//! Finds what a path means here, even if it was written for another machine.

use super::glob::{Glob, is_glob};
use crate::{Context, FileSystem, absolute, file_error};
use etincelle_plan::{Error, Result};
use std::collections::VecDeque;

/// How many folders are searched for a name. Natively the working directory can hold anything.
const SEARCHED_FOLDERS: usize = 2000;

/// A path without its scheme, host or drive, and whether it had one.
fn localize(given: &str) -> (String, bool) {
    let scheme = given.split_once(':').filter(|(scheme, rest)| {
        let plain = scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric());
        plain && rest.starts_with(['/', '\\'])
    });
    let Some((scheme, rest)) = scheme else { return (given.to_owned(), false) };
    let rest = rest.replace('\\', "/");
    match scheme {
        "file" => match localize(rest.trim_start_matches('/')) {
            on_drive @ (_, true) => on_drive,
            (path, false) => (format!("/{path}"), false),
        },
        drive if drive.len() == 1 && cfg!(windows) => (format!("/{drive}:{rest}"), false),
        _ => {
            let without_host =
                rest.strip_prefix("//").and_then(|rest| rest.split_once('/')).map(|(_, path)| path);
            (without_host.unwrap_or(&rest).trim_start_matches('/').to_owned(), true)
        }
    }
}

/// Where a writer puts `given`. A path on another machine goes under the working directory.
pub fn output_path(given: &str, context: &Context, notes: &mut Vec<String>) -> String {
    let (local, foreign) = localize(given);
    let path = absolute(&context.directory, &local);
    if foreign {
        notes.push(format!("{given} is outside the lab, so {path} is written instead."));
    }
    path
}

/// The existing files and folders that `given` names.
pub fn locate(given: &str, context: &Context, notes: &mut Vec<String>) -> Result<Vec<String>> {
    if given.is_empty() {
        return Err(Error::illegal_argument("A path cannot be empty."));
    }
    let (local, foreign) = localize(given);
    let path = absolute(&context.directory, &local);
    let mut found = expand(&path, &*context.files)?;
    if !found.is_empty() && !foreign {
        return Ok(found);
    }
    if found.is_empty() {
        found = search(given, &local.replace('\\', "/"), context)?;
    }
    match &found[..] {
        [] if foreign => {
            let message = format!(
                "{given} is outside the lab, and the workspace has no file of that name. Drop the file on the page first."
            );
            return Err(Error::analysis("PATH_NOT_FOUND", message).with("path", given));
        }
        [] => return Err(file_error(&path, &std::io::ErrorKind::NotFound.into())),
        [only] => notes.push(format!("{given} is not in the lab, so {only} is read instead.")),
        [first, rest @ ..] => {
            notes.push(format!(
                "{given} is not in the lab, so {first} and {} more are read instead.",
                rest.len()
            ));
        }
    }
    Ok(found)
}

pub(super) fn expand(path: &str, files: &dyn FileSystem) -> Result<Vec<String>> {
    if files.stat(path).is_ok() {
        return Ok(vec![path.to_owned()]);
    }
    let mut found = vec![String::from("/")];
    for name in path.split('/').filter(|name| !name.is_empty()) {
        if is_glob(name) {
            found = matching(&found, &Glob::new(name)?, files);
        } else {
            found.iter_mut().for_each(|folder| *folder = absolute(folder, name));
        }
    }
    found.retain(|path| files.stat(path).is_ok());
    Ok(found)
}

fn matching(folders: &[String], glob: &Glob, files: &dyn FileSystem) -> Vec<String> {
    let within = |folder: &String| {
        let entries = files.list(folder).unwrap_or_default().into_iter();
        let wanted =
            entries.filter(|entry| glob.matches(&entry.name) && !super::listing::is_hidden(&entry.name));
        wanted.map(|entry| absolute(folder, &entry.name)).collect::<Vec<_>>()
    };
    folders.iter().flat_map(within).collect()
}

/// Looks through the workspace for the end of a path, the longest end first.
fn search(given: &str, local: &str, context: &Context) -> Result<Vec<String>> {
    let (mut folders, mut waiting) = (Vec::new(), VecDeque::from([context.directory.clone()]));
    while let Some(folder) = waiting.pop_front().filter(|_| folders.len() < SEARCHED_FOLDERS) {
        let entries = context.files.list(&folder).unwrap_or_default();
        let inner = entries.iter().filter(|entry| entry.stat.is_folder && !entry.name.starts_with('.'));
        waiting.extend(inner.map(|entry| absolute(&folder, &entry.name)));
        folders.push(folder);
    }
    let names: Vec<_> = local.split('/').filter(|name| !matches!(*name, "" | "." | "..")).collect();
    // A pattern or a partition alone says too little about which data is meant.
    let vague = |name: &str| name.starts_with('*') || name.contains('=');
    for start in (0..names.len()).filter(|start| !vague(names[*start])) {
        let end = names[start..].join("/");
        let places = folders.iter().map(|folder| expand(&absolute(folder, &end), &*context.files));
        let mut places = places.collect::<Result<Vec<_>>>()?;
        places.retain(|found| !found.is_empty());
        if places.len() > 1 {
            let choices: Vec<_> = places.iter().take(5).map(|found| found[0].as_str()).collect();
            let message = format!("There is nothing at {given}, and it could mean {}.", choices.join(" or "));
            return Err(Error::analysis("PATH_NOT_FOUND", message).with("path", given));
        }
        if let Some(found) = places.pop() {
            return Ok(found);
        }
    }
    Ok(Vec::new())
}
