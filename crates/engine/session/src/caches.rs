//! `cache()` and `persist()`: which plans are kept, and where a query can use them.

use crate::Session;
use etincelle_analyzer::Relation;
use etincelle_logical::{Cache, Node, NodeRef, fingerprint};
use etincelle_plan::Result;
use std::sync::Arc;

#[derive(Default)]
pub(crate) struct Caches {
    entries: Vec<Entry>,
    next_id: u32,
}

struct Entry {
    /// Keeps the plan's sources alive, since the fingerprint holds their addresses.
    plan: NodeRef,
    fingerprint: u64,
    level: String,
    cache: Arc<Cache>,
}

impl Caches {
    fn position(&self, node: &NodeRef) -> Option<usize> {
        let alike = |entry: &Entry| std::mem::discriminant(&*entry.plan) == std::mem::discriminant(&**node);
        let wanted = self.entries.iter().any(alike).then(|| fingerprint(node))?;
        self.entries.iter().position(|entry| entry.fingerprint == wanted)
    }

    /// Reads from a cache wherever part of the plan has one.
    pub fn substitute(&self, node: &NodeRef) -> NodeRef {
        if self.entries.is_empty() {
            return node.clone();
        }
        let Some(index) = self.position(node) else {
            return node.map_children(|child| self.substitute(child));
        };
        let output = node.output();
        Arc::new(Node::Cached {
            cache: self.entries[index].cache.clone(),
            columns: (0..output.len()).collect(),
            output,
        })
    }

    pub fn level(&self, relation: &Relation) -> Option<&str> {
        Some(&self.entries[self.position(relation.node())?].level)
    }

    pub fn remove(&mut self, relation: &Relation) {
        if let Some(index) = self.position(relation.node()) {
            etincelle_execution::uncache(&self.entries.remove(index).cache);
        }
    }

    pub fn clear(&mut self) {
        self.entries.drain(..).for_each(|entry| etincelle_execution::uncache(&entry.cache));
    }
}

impl Session {
    /// Nothing is computed until a job needs it. A plan that is cached already keeps its level.
    pub(crate) fn persist(&self, relation: &Relation, level: &str) -> Result<()> {
        if self.caches.borrow().level(relation).is_some() {
            return Ok(());
        }
        let plan = relation.node().clone();
        let optimized = self.optimized(&plan)?;
        let mut caches = self.caches.borrow_mut();
        caches.next_id += 1;
        let cache = Arc::new(Cache { id: caches.next_id, plan: optimized, partitions: Default::default() });
        caches.entries.push(Entry { fingerprint: fingerprint(&plan), plan, level: level.to_owned(), cache });
        Ok(())
    }
}
