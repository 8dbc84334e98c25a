//! The data files in what was dropped: a file, a folder, a zip archive, any of them gzipped.

use super::Findings;
use crate::limits::{MAX_BYTES, too_large};
use crate::read::discovery::is_partition;
use crate::read::listing::{Listed, is_hidden, list};
use crate::text::compression::{Codec, inflate};
use crate::text::lines::count_breaks;
use crate::{Content, Context, file_error};
use bytes::Bytes;
use etincelle_plan::{Error, Result};
use etincelle_protocol::files::Dialect;
use etincelle_protocol::warnings::Warning;
use std::io::Cursor;
use zip::ZipArchive;

/// How much is examined of a file that is outside the engine's memory.
const START_BYTES: usize = 4 << 20;
/// Enough lines to find the titles, the header and the types.
const START_LINES: usize = 200;

pub struct Member {
    /// Its path within what was dropped.
    pub name: String,
    /// All of it, or its first lines if the rest is `external`.
    pub bytes: Bytes,
    pub external: Option<Content>,
    pub was_packed: bool,
}

impl Member {
    /// Leaves outside memory a file of text that can be read a few lines at a time.
    fn open(name: String, file: &Listed, context: &Context, findings: &Findings) -> Result<Self> {
        if file.stat.size > MAX_BYTES as u64 {
            return Err(too_large(&file.path));
        }
        let failed = |cause| file_error(&file.path, &cause);
        let content = context.files.open(&file.path).map_err(failed)?;
        if matches!(content, Content::External(_)) {
            let start = content.read(0..START_BYTES.min(content.size() / 4)).map_err(failed)?;
            let bytes = start.slice(..memchr::memrchr2(b'\n', b'\r', &start).map_or(0, |last| last + 1));
            let is_text = !bytes.starts_with(b"PAR1") && !bytes.iter().take(4096).any(|byte| *byte == 0);
            let needed = START_LINES.saturating_add(findings.asked.skip_lines.unwrap_or(0));
            if is_text && !bytes.starts_with(&[0x1F, 0x8B]) && count_breaks(&bytes) >= needed {
                return Ok(Self { name, bytes, external: Some(content), was_packed: false });
            }
        }
        Ok(Self { name, bytes: content.whole().map_err(failed)?, external: None, was_packed: false })
    }

    pub fn size(&self) -> usize {
        self.external.as_ref().map_or(self.bytes.len(), Content::size)
    }

    /// Spark opens no archive, and no folder but those of partitions.
    pub fn is_within_reach_of_spark(&self) -> bool {
        (!self.was_packed || self.name.ends_with(".gz"))
            && folders(&self.name).iter().all(|name| is_partition(name))
    }

    /// In lower case, and looking through `.gz`.
    pub fn extension(&self) -> String {
        extension(&self.name)
    }
}

pub fn folders(name: &str) -> Vec<String> {
    name.rsplit_once('/').map_or(Vec::new(), |(folders, _)| folders.split('/').map(Into::into).collect())
}

fn extension(name: &str) -> String {
    let name = name.rsplit('/').next().unwrap_or_default().to_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

pub fn unreadable(name: &str, reason: impl std::fmt::Display) -> Error {
    Error::runtime("FAILED_READ_FILE.NO_HINT", format!("Cannot import {name}: {reason}.")).with("path", name)
}

pub fn no_such_part(part: &str, parts: &[String]) -> Error {
    Error::illegal_argument(format!("There is no part named \"{part}\". There are: {}.", parts.join(", ")))
}

/// Files of one kind, which are read as one table.
pub fn members(path: &str, context: &Context, findings: &mut Findings) -> Result<Vec<Member>> {
    let mut listed = list(path, context)?;
    let mut members = Vec::new();
    if listed.first().is_none_or(|file| file.path != path) {
        let name = |full: &str| full[path.len()..].trim_start_matches('/').to_owned();
        let sizes: Vec<_> = listed.iter().map(|file| (name(&file.path), file.stat.size)).collect();
        let chosen = choose(path, &sizes, findings)?;
        for (_, file) in listed.into_iter().enumerate().filter(|(at, _)| chosen.contains(at)) {
            members.push(Member::open(name(&file.path), &file, context, findings)?);
        }
    } else if let Some(file) = listed.pop() {
        let member = Member::open(file.name().to_owned(), &file, context, findings)?;
        members =
            if is_archive(&member.bytes, &findings.asked) { unzip(&member, findings)? } else { vec![member] };
    }
    let mut room = MAX_BYTES;
    for member in members.iter_mut().filter(|member| member.bytes.starts_with(&[0x1F, 0x8B])) {
        member.bytes = Codec::Gzip.unpack(&member.name, &member.bytes)?;
        member.was_packed = true;
        room = room.checked_sub(member.bytes.len()).ok_or_else(|| too_large(path))?;
    }
    Ok(members)
}

/// Workbooks are zip files too.
pub fn is_workbook(bytes: &Bytes, asked: &Dialect) -> bool {
    let marks = ["xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"];
    let has_mark = |mut zip: ZipArchive<_>| {
        marks.iter().any(|mark| zip.index_for_name(mark).is_some())
            || !asked.is_first_edition() && declares_workbook(&mut zip).unwrap_or(false)
    };
    bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0])
        || bytes.starts_with(b"PK") && ZipArchive::new(Cursor::new(&bytes[..])).is_ok_and(has_mark)
}

/// The parts of a workbook may be anywhere, but their types are listed.
fn declares_workbook(zip: &mut ZipArchive<Cursor<&[u8]>>) -> Option<bool> {
    let name = "[Content_Types].xml";
    let types = inflate(name, zip.by_name(name).ok()?, START_BYTES).ok()?;
    let types = String::from_utf8_lossy(&types);
    Some(
        ["spreadsheetml.sheet.main", "spreadsheetml.template.main", "ms-excel.sheet.macroEnabled.main"]
            .iter()
            .any(|own| types.contains(own)),
    )
}

fn is_archive(bytes: &Bytes, asked: &Dialect) -> bool {
    (bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")) && !is_workbook(bytes, asked)
}

fn unzip(archive: &Member, findings: &mut Findings) -> Result<Vec<Member>> {
    let failed = |cause| unreadable(&archive.name, format!("the archive is damaged or protected ({cause})"));
    let mut zip = ZipArchive::new(Cursor::new(&archive.bytes[..])).map_err(failed)?;
    let mut entries = Vec::new();
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(failed)?;
        let name = entry.name().map_err(failed)?.replace('\\', "/");
        if !entry.is_dir() && !name.split('/').any(|part| part != "." && is_hidden(part)) {
            entries.push(((name, entry.size()), index));
        }
    }
    entries.sort();
    let (sizes, indices): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
    let chosen = choose(&archive.name, &sizes, findings)?;
    if chosen.iter().fold(0u64, |total, at| total.saturating_add(sizes[*at].1)) > MAX_BYTES as u64 {
        return Err(too_large(&archive.name));
    }
    let mut room = MAX_BYTES;
    let member = |at: usize| {
        let bytes = inflate(&archive.name, zip.by_index(indices[at]).map_err(failed)?, room)?;
        room -= bytes.len();
        Ok(Member { name: sizes[at].0.clone(), bytes, external: None, was_packed: true })
    };
    chosen.into_iter().map(member).collect()
}

/// The file that was asked for, or else all those of the kind that takes the most room.
fn choose(container: &str, files: &[(String, u64)], findings: &mut Findings) -> Result<Vec<usize>> {
    let names: Vec<_> = files.iter().map(|(name, _)| name.clone()).collect();
    if names.len() > 1 {
        findings.parts.clone_from(&names);
    }
    if let Some(part) = findings.asked.part.take_if(|_| names.len() > 1) {
        let at = names.iter().position(|name| *name == part).ok_or_else(|| no_such_part(&part, &names))?;
        findings.spark_path = findings
            .spark_path
            .take()
            .map(|folder| format!("{folder}/{part}"))
            .filter(|_| !part.contains('='));
        findings.detected.part = Some(part);
        return Ok(vec![at]);
    }
    let holds_data = |name: &str| {
        ["csv", "tsv", "json", "jsonl", "ndjson", "parquet", "xlsx", "xls", "arrow", "data"]
            .contains(&&*extension(name))
    };
    let main =
        files.iter().filter(|(_, size)| *size > 0).max_by_key(|(name, size)| (holds_data(name), *size));
    let (main, _) = main.ok_or_else(|| unreadable(container, "it holds no data file"))?;
    let (chosen, others): (Vec<_>, Vec<_>) = (0..files.len())
        .filter(|at| files[*at].1 > 0)
        .partition(|at| extension(&names[*at]) == extension(main));
    if !others.is_empty() {
        let only = findings.spark_path.take().filter(|_| chosen.len() == 1 && !main.contains('='));
        findings.spark_path = only.map(|folder| format!("{folder}/{main}"));
        let read = if chosen.len() > 1 { format!("*.{}", extension(main)) } else { main.clone() };
        findings.warn(Warning::LeftOut {
            read,
            others: others.into_iter().map(|at| names[at].clone()).collect(),
        });
    }
    Ok(chosen)
}
