//! A frame names its tables and files, and gets their rows only when it runs.

mod files;
mod source;

pub(crate) use source::Live;

use crate::Session;
use crate::catalog::{Body, Entry, Key};
use crate::reads::Lineage;
use etincelle_analyzer::Relation;
use etincelle_columnar::Source;
use etincelle_logical::{Expr, Node, NodeRef};
use etincelle_plan::{Error, Field, Result};
use etincelle_protocol::catalog::Subject;
use source::Origin;
use std::sync::Arc;

/// Whether files that were added to a folder after a frame was made are part of it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Listing {
    /// No, as in Spark.
    Kept,
    Renewed,
}

impl Session {
    /// Of an import or a table.
    pub(crate) fn live_relation(&self, key: &Key, entry: &Entry) -> Result<Relation> {
        let (opened, declared) = match &entry.body {
            Body::Import(import) => (Some(self.imported(&entry.name, import)?.0), None),
            _ => (None, entry.stored().map(|table| table.fields.clone())),
        };
        let fields = declared.or(opened.as_ref().map(|source| source.fields().to_vec())).unwrap_or_default();
        let version = opened.as_ref().and_then(|_| self.version(&Subject::Table(key.clone())));
        let origin = match opened {
            Some(source) => Origin::Import { id: entry.id.clone(), key: key.clone(), source, version },
            None => Origin::Table { id: entry.id.clone(), key: key.clone() },
        };
        Ok(Relation::scan(Arc::new(Live::new(origin, fields))))
    }

    /// The plan over the rows that its tables and files hold now. `seen` gets their versions.
    pub(crate) fn current(&self, plan: &NodeRef, listing: Listing, seen: &mut Lineage) -> Result<NodeRef> {
        let mut failure = None;
        let plan = map_scans(plan, &mut |live, columns| {
            let source = self.rows_now(live, listing, seen);
            source
                .and_then(|source| self.matched(live, source, columns))
                .map_err(|error| failure = Some(error))
                .ok()
        });
        failure.map_or(Ok(plan), Err)
    }

    /// Without reading them.
    pub(crate) fn note_sources(&self, plan: &NodeRef) {
        for_each_live(plan, &mut |live| {
            self.subjects_of(live).into_iter().for_each(|own| self.note_read(own))
        });
    }

    fn subjects_of(&self, live: &Live) -> Vec<Subject> {
        match &live.origin {
            Origin::Files(files) => files.subjects(),
            Origin::Import { key, .. } | Origin::Table { key, .. } => {
                vec![Subject::Table(self.entry_behind(live).map_or(key.clone(), |(key, _)| key))]
            }
        }
    }

    /// The entry that it was made from, wherever that now is, or else one that has replaced it.
    fn entry_behind(&self, live: &Live) -> Option<(Key, Entry)> {
        let (Origin::Import { id, key, .. } | Origin::Table { id, key }) = &live.origin else { return None };
        let catalog = self.catalog.borrow();
        let has_rows = |entry: &Entry| matches!(entry.body, Body::Import(_) | Body::Table(_));
        let successor = || catalog.all().find(|(own, entry)| *own == key && has_rows(entry));
        catalog.with_id(id).or_else(|| successor().map(|(key, entry)| (key.clone(), entry.clone())))
    }

    fn rows_now(&self, live: &Live, listing: Listing, seen: &mut Lineage) -> Result<Arc<dyn Source>> {
        if let Some((key, entry)) = self.entry_behind(live) {
            let source = match &entry.body {
                Body::Import(import) => self.imported(&entry.name, import).map(|(source, _)| source),
                Body::Table(files) => self.table_source(files),
                _ => Err(Error::internal("a view has no rows of its own")),
            };
            let subject = Subject::Table(key);
            seen.entry(subject.clone()).or_insert_with(|| self.version(&subject));
            return source;
        }
        match &live.origin {
            Origin::Files(files) => self.files_now(files, listing, seen),
            // Like any temporary view, it can be dropped while its DataFrames go on.
            Origin::Import { key, source, version, .. } => {
                seen.insert(Subject::Table(key.clone()), version.clone());
                Ok(source.clone())
            }
            Origin::Table { key, .. } => {
                seen.insert(Subject::Table(key.clone()), None);
                Err(self.catalog.borrow().not_found(&key.parts()))
            }
        }
    }

    /// Where the source has the columns that the frame was made with.
    fn matched(
        &self,
        live: &Live,
        source: Arc<dyn Source>,
        columns: &[usize],
    ) -> Result<(Arc<dyn Source>, Vec<usize>)> {
        let source = if live.has_metadata { source.with_metadata().unwrap_or(source) } else { source };
        let (settings, now) = (self.settings(), source.fields());
        let position = |&column: &usize| {
            let wanted = &live.fields()[column];
            let fits = |own: &Field| {
                settings.same_name(&own.name, &wanted.name)
                    && own.data_type.to_string() == wanted.data_type.to_string()
            };
            let found =
                now.get(column).is_some_and(fits).then_some(column).or_else(|| now.iter().position(fits));
            found.ok_or_else(|| {
                let message = format!(
                    "{} no longer has the column {} of type {}. Make the DataFrame again.",
                    live.origin,
                    etincelle_plan::quote(&wanted.name),
                    wanted.data_type
                );
                Error::analysis("INCOMPATIBLE_COLUMN_CHANGES_AFTER_ANALYSIS", message)
            })
        };
        let columns = columns.iter().map(position).collect::<Result<_>>()?;
        Ok((source, columns))
    }
}

pub(crate) fn for_each_live(plan: &NodeRef, visit: &mut dyn FnMut(&Live)) {
    map_scans(plan, &mut |live, _| {
        visit(live);
        None
    });
}

type Rescan<'a> = dyn FnMut(&Live, &[usize]) -> Option<(Arc<dyn Source>, Vec<usize>)> + 'a;

/// Subqueries included.
fn map_scans(plan: &NodeRef, change: &mut Rescan) -> NodeRef {
    if let Node::Scan { source, columns, output } = &**plan {
        let changed = Live::of(&**source).and_then(|live| change(live, columns));
        let scan = |(source, columns)| Arc::new(Node::Scan { source, columns, output: output.clone() });
        return changed.map_or_else(|| plan.clone(), scan);
    }
    let mut node = (**plan).clone();
    for child in node.children_mut() {
        *child = map_scans(child, change);
    }
    for expr in node.exprs_mut().into_iter().filter(|expr| expr.has_subquery()) {
        *expr = map_scans_in(expr, change);
    }
    Arc::new(node)
}

fn map_scans_in(expr: &Expr, change: &mut Rescan) -> Expr {
    match expr.map_children(|child| map_scans_in(child, change)) {
        Expr::Subquery(kind, plan) => Expr::Subquery(kind, map_scans(&plan, change)),
        other => other,
    }
}
