//! A tree of files in memory: the workspace in the browser.

use super::{Activity, Content, Entry, FileSystem, Stat, digest};
use bytes::Bytes;
use parking_lot::RwLock;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::sync::{Arc, OnceLock};
use web_time::{SystemTime, UNIX_EPOCH};

#[derive(Default)]
pub struct MemoryFs {
    root: RwLock<Node>,
    activity: Activity,
}

struct Node {
    kind: Kind,
    modified: i64,
    digest: Arc<OnceLock<u64>>,
}

enum Kind {
    File(Content),
    Folder(BTreeMap<String, Node>),
}

impl Default for Node {
    fn default() -> Self {
        Self::new(Kind::Folder(BTreeMap::new()))
    }
}

impl Node {
    fn new(kind: Kind) -> Self {
        let modified = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis() as i64);
        Self { kind, modified, digest: Arc::default() }
    }

    fn stat(&self) -> Stat {
        let (is_folder, size) = match &self.kind {
            Kind::File(content) => (false, content.size() as u64),
            Kind::Folder(_) => (true, 0),
        };
        Stat { is_folder, size, modified: self.modified }
    }

    fn children(&self) -> io::Result<&BTreeMap<String, Node>> {
        match &self.kind {
            Kind::Folder(children) => Ok(children),
            Kind::File(_) => Err(ErrorKind::NotADirectory.into()),
        }
    }

    fn children_mut(&mut self) -> io::Result<&mut BTreeMap<String, Node>> {
        match &mut self.kind {
            Kind::Folder(children) => Ok(children),
            Kind::File(_) => Err(ErrorKind::NotADirectory.into()),
        }
    }

    fn find(&self, path: &str) -> io::Result<&Node> {
        names(path).try_fold(self, |node, name| node.children()?.get(name).ok_or(ErrorKind::NotFound.into()))
    }

    /// The outermost folder that making this one would create.
    fn first_missing<'a>(&self, path: &'a str) -> Option<&'a str> {
        let ends = path.match_indices('/').map(|(end, _)| end).chain([path.len()]);
        ends.map(|end| &path[..end]).find(|folder| self.find(folder).is_err())
    }

    fn folder(&mut self, path: &str) -> io::Result<&mut BTreeMap<String, Node>> {
        names(path).try_fold(self.children_mut()?, |children, name| {
            children.get_mut(name).ok_or(ErrorKind::NotFound)?.children_mut()
        })
    }

    fn make_folder(&mut self, path: &str) -> io::Result<&mut BTreeMap<String, Node>> {
        names(path).try_fold(self.children_mut()?, |children, name| {
            children.entry(name.to_owned()).or_default().children_mut()
        })
    }
}

fn names(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|name| !name.is_empty())
}

fn parent_and_name(path: &str) -> io::Result<(&str, &str)> {
    path.trim_end_matches('/').rsplit_once('/').ok_or(ErrorKind::InvalidInput.into())
}

impl MemoryFs {
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`FileSystem::write`], for bytes that may be elsewhere and may have a date of their own.
    pub fn put(&self, path: &str, content: Content, modified: Option<i64>) -> io::Result<()> {
        let (parent, name) = parent_and_name(path)?;
        let mut root = self.root.write();
        let made = root.first_missing(parent).unwrap_or(path);
        let folder = root.make_folder(parent)?;
        if folder.get(name).is_some_and(|node| node.stat().is_folder) {
            return Err(ErrorKind::IsADirectory.into());
        }
        let node = Node::new(Kind::File(content));
        folder.insert(name.to_owned(), Node { modified: modified.unwrap_or(node.modified), ..node });
        self.activity.note_made(made);
        Ok(())
    }
}

impl FileSystem for MemoryFs {
    fn read(&self, path: &str) -> io::Result<Bytes> {
        self.open(path)?.whole()
    }

    fn open(&self, path: &str) -> io::Result<Content> {
        match &self.root.read().find(path)?.kind {
            Kind::File(content) => Ok(content.clone()),
            Kind::Folder(_) => Err(ErrorKind::IsADirectory.into()),
        }
    }

    fn write(&self, path: &str, content: Bytes) -> io::Result<()> {
        self.put(path, Content::Held(content), None)
    }

    fn stat(&self, path: &str) -> io::Result<Stat> {
        Ok(self.root.read().find(path)?.stat())
    }

    fn list(&self, path: &str) -> io::Result<Vec<Entry>> {
        let root = self.root.read();
        let children = root.find(path)?.children()?;
        Ok(children.iter().map(|(name, node)| Entry { name: name.clone(), stat: node.stat() }).collect())
    }

    fn make_dir(&self, path: &str) -> io::Result<()> {
        let mut root = self.root.write();
        let made = root.first_missing(path);
        root.make_folder(path)?;
        made.into_iter().for_each(|folder| self.activity.note_made(folder));
        Ok(())
    }

    fn remove(&self, path: &str) -> io::Result<()> {
        let (parent, name) = parent_and_name(path)?;
        self.root.write().folder(parent)?.remove(name).map(drop).ok_or(ErrorKind::NotFound.into())
    }

    fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        let (from_parent, from_name) = parent_and_name(from)?;
        let (to_parent, to_name) = parent_and_name(to)?;
        let mut root = self.root.write();
        let moves_folder = root.find(from)?.stat().is_folder;
        if from == to {
            return Ok(());
        }
        if to.strip_prefix(from).is_some_and(|rest| rest.starts_with('/')) {
            return Err(ErrorKind::InvalidInput.into());
        }
        match (moves_folder, root.folder(to_parent)?.get(to_name).map(|node| &node.kind)) {
            (true, Some(Kind::File(_))) => return Err(ErrorKind::NotADirectory.into()),
            (false, Some(Kind::Folder(_))) => return Err(ErrorKind::IsADirectory.into()),
            (true, Some(Kind::Folder(held))) if !held.is_empty() => {
                return Err(ErrorKind::DirectoryNotEmpty.into());
            }
            _ => {}
        }
        let node = root.folder(from_parent)?.remove(from_name).ok_or(ErrorKind::NotFound)?;
        root.folder(to_parent)?.insert(to_name.to_owned(), node);
        self.activity.note_move(from, to);
        Ok(())
    }

    fn digest(&self, path: &str) -> io::Result<u64> {
        let (known, modified) =
            self.root.read().find(path).map(|node| (node.digest.clone(), node.modified))?;
        if let Some(known) = known.get() {
            return Ok(*known);
        }
        let found = digest::of_content(&self.open(path)?, modified)?;
        Ok(*known.get_or_init(|| found))
    }

    fn activity(&self) -> Option<&Activity> {
        Some(&self.activity)
    }
}
