//! `cache()` and `persist()`: which plans are kept, and where a query can use them.

use crate::Session;
use crate::live::{Listing, for_each_live};
use crate::reads::Lineage;
use etincelle_analyzer::Relation;
use etincelle_execution::{is_filled, uncache};
use etincelle_logical::{Cache, Node, NodeRef, PlanKey, compute_local_tables, optimize};
use etincelle_plan::Result;
use std::mem::discriminant;
use std::sync::Arc;

#[derive(Default)]
pub(crate) struct Caches {
    entries: Vec<Entry>,
    next_id: u32,
}

#[derive(Clone)]
struct Entry {
    /// Keeps the plan's sources alive, since the key may hold their addresses.
    plan: NodeRef,
    key: PlanKey,
    level: String,
    cache: Arc<Cache>,
    /// The tables and files that `cache` is of.
    seen: Lineage,
}

impl Caches {
    fn position(&self, node: &NodeRef) -> Option<usize> {
        let alike = |entry: &Entry| discriminant(&*entry.plan) == discriminant(&**node);
        let wanted = self.entries.iter().any(alike).then(|| PlanKey::of(node))?;
        self.entries.iter().position(|entry| entry.key == wanted)
    }

    pub fn level(&self, relation: &Relation) -> Option<&str> {
        Some(&self.entries[self.position(relation.node())?].level)
    }

    pub fn remove(&mut self, relation: &Relation) {
        if let Some(index) = self.position(relation.node()) {
            uncache(&self.entries.remove(index).cache);
        }
    }

    /// Those that read the table of this id.
    pub fn remove_readers_of(&mut self, id: &str) {
        let reads = |entry: &mut Entry| {
            let mut found = false;
            for_each_live(&entry.plan, &mut |live| found |= live.entry_id() == Some(id));
            found
        };
        self.entries.extract_if(.., reads).for_each(|entry| uncache(&entry.cache));
    }

    pub fn clear(&mut self) {
        self.entries.drain(..).for_each(|entry| uncache(&entry.cache));
    }
}

impl Session {
    /// The plan to run: from caches where there are some, and from the rows that its tables hold now.
    pub(crate) fn optimized(&self, plan: &NodeRef) -> Result<NodeRef> {
        let mut seen = Lineage::new();
        let plan =
            self.substitute(plan, &mut seen).and_then(|plan| self.current(&plan, Listing::Kept, &mut seen));
        self.note_inherited(&seen);
        optimize(&compute_local_tables(&plan?))
    }

    fn substitute(&self, node: &NodeRef, seen: &mut Lineage) -> Result<NodeRef> {
        if self.caches.borrow().entries.is_empty() {
            return Ok(node.clone());
        }
        let found = self.caches.borrow().position(node);
        let Some(index) = found else { return self.substitute_below(node, seen) };
        let Entry { cache, seen: own, .. } = self.up_to_date(index)?;
        seen.extend(own);
        let output = node.output();
        Ok(Arc::new(Node::Cached { cache, columns: (0..output.len()).collect(), output }))
    }

    fn substitute_below(&self, node: &NodeRef, seen: &mut Lineage) -> Result<NodeRef> {
        let mut node = (**node).clone();
        for child in node.children_mut() {
            *child = self.substitute(child, seen)?;
        }
        Ok(Arc::new(node))
    }

    /// Starts a cache afresh if what it was computed from has changed. A full one outlives its files, as in Spark.
    fn up_to_date(&self, index: usize) -> Result<Entry> {
        let entry = self.caches.borrow().entries[index].clone();
        let stands = |(subject, version)| match self.version(subject) {
            None if is_filled(&entry.cache) => true,
            now => &now == version,
        };
        if entry.seen.iter().all(stands) {
            return Ok(entry);
        }
        let renewed = self.start_cache(entry.plan, entry.level)?;
        uncache(&entry.cache);
        self.caches.borrow_mut().entries[index] = renewed.clone();
        Ok(renewed)
    }

    fn start_cache(&self, plan: NodeRef, level: String) -> Result<Entry> {
        let mut seen = Lineage::new();
        let substituted = self.substitute_below(&plan, &mut seen)?;
        let optimized =
            optimize(&compute_local_tables(&self.current(&substituted, Listing::Renewed, &mut seen)?))?;
        let mut caches = self.caches.borrow_mut();
        caches.next_id += 1;
        let cache = Arc::new(Cache { id: caches.next_id, plan: optimized, partitions: Default::default() });
        Ok(Entry { key: PlanKey::of(&plan), plan, level, cache, seen })
    }

    /// Nothing is computed until a job needs it. A plan that is cached already keeps its level.
    pub(crate) fn persist(&self, relation: &Relation, level: &str) -> Result<()> {
        if self.caches.borrow().level(relation).is_none() {
            let entry = self.start_cache(relation.node().clone(), level.to_owned())?;
            self.caches.borrow_mut().entries.push(entry);
        }
        Ok(())
    }
}
