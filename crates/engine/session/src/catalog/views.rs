//! Views of a DataFrame, and views made in SQL.

use super::{random_id, version_of};
use crate::Session;
use crate::query::rows_of;
use crate::reads::Lineage;
use etincelle_analyzer::Relation;
use etincelle_columnar::Source;
use etincelle_io::digest;
use etincelle_logical::PlanKey;
use etincelle_plan::{Error, Expr, Plan, Result, Settings};
use etincelle_protocol::catalog::{Seen, StoredView, Version, View};
use serde::Deserialize;
use serde_json::Value as Json;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

/// Rows in memory are compared by value up to this many values. More are taken to be new each time.
const COMPARED_VALUES: u64 = 100_000;

pub(crate) struct FrameView {
    pub relation: Relation,
    lineage: Lineage,
    version: OnceCell<Version>,
}

pub(crate) struct QueryView {
    pub view: View,
    pub version: Version,
    plan: Plan,
    parameters: BTreeMap<String, Expr>,
    /// How it last resolved, and from what. A cache may know it in that form alone.
    last: RefCell<Option<(Relation, Vec<Seen>)>>,
}

impl FrameView {
    pub fn new(relation: Relation, lineage: Lineage) -> Self {
        Self { relation, lineage, version: OnceCell::new() }
    }

    /// The same again when its cell is run again, as far as that can be told.
    pub fn version(&self) -> Version {
        let compute = || match content_key(&self.relation).portable() {
            Some(key) => version_of(&(digest([key]), self.relation.fields())),
            None => Version(random_id()),
        };
        self.version.get_or_init(compute).clone()
    }
}

impl QueryView {
    /// None if the plan names a DataFrame, which no other engine would know.
    pub fn of(
        plan: &Plan,
        parameters: &BTreeMap<String, Expr>,
        settings: &Settings,
        stored: Option<Box<StoredView>>,
    ) -> Result<Option<Self>> {
        let query = serde_json::to_value((plan, parameters)).map_err(Error::internal)?;
        if names_a_frame(&query) {
            return Ok(None);
        }
        let view = View {
            query: query.to_string(),
            database: settings.database.clone(),
            settings: settings.meaning(),
            stored,
        };
        Ok(Some(Self::new(view, query, plan.clone(), parameters.clone())))
    }

    pub fn restore(view: View) -> Result<Self> {
        let damaged =
            |error| Error::illegal_argument(format!("The query of this view cannot be read: {error}."));
        let query: Json = crate::requests::parse(&view.query)?;
        let (plan, parameters) = Deserialize::deserialize(&query).map_err(damaged)?;
        Ok(Self::new(view, query, plan, parameters))
    }

    fn new(view: View, mut query: Json, plan: Plan, parameters: BTreeMap<String, Expr>) -> Self {
        forget_positions(&mut query);
        let columns = view.stored.as_ref().map(|own| (&own.fields, &own.sources, own.details.schema));
        let version = version_of(&(query, &view.database, &view.settings, columns));
        Self { view, version, plan, parameters, last: RefCell::default() }
    }

    pub fn last(&self) -> Option<Relation> {
        self.last.borrow().as_ref().map(|(relation, _)| relation.clone())
    }
}

impl Session {
    pub(super) fn frame_view(&self, view: &FrameView) -> Relation {
        self.note_inherited(&view.lineage);
        view.relation.clone()
    }

    /// Resolved at each use, since `current_timestamp()` and `rand()` are new each time.
    pub(super) fn query_view(&self, query: &QueryView) -> Result<Relation> {
        let resolve = || {
            let mut analyzer = self.analyzer(query.parameters.clone());
            let rows = analyzer.resolve(&query.plan)?;
            match &query.view.stored {
                Some(own) => analyzer.as_view(&rows, &own.sources, &own.fields, own.details.schema),
                None => Ok(rows),
            }
        };
        let (resolved, reads) = self.observing(|| self.as_when_made(&query.view, resolve));
        let mut last = query.last.borrow_mut();
        // Once the view exists, a position in its text would be taken for one in the query.
        let resolved =
            resolved.map_err(|error| if last.is_some() { error.without_position() } else { error })?;
        let seen = self.versions(reads);
        let stands = |(relation, before): &(Relation, Vec<Seen>)| {
            *before == seen && self.caches.borrow().level(relation).is_some()
                || relation.fields() == resolved.fields() && content_key(relation) == content_key(&resolved)
        };
        let relation = last.take().filter(stands).map_or(resolved, |(relation, _)| relation);
        *last = Some((relation.clone(), seen));
        Ok(relation)
    }

    /// With the current database and the settings that a view was made under.
    fn as_when_made<T>(&self, view: &View, work: impl FnOnce() -> T) -> T {
        let mut values = self.conf.borrow().values.clone();
        values.retain(|key, _| !Settings::can_change_results(key));
        values.extend(view.settings.clone());
        let values = std::mem::replace(&mut self.conf.borrow_mut().values, values);
        let current = std::mem::replace(&mut self.catalog.borrow_mut().current, view.database.clone());
        let result = work();
        self.conf.borrow_mut().values = values;
        self.catalog.borrow_mut().current = current;
        result
    }
}

/// Takes two small tables in memory for the same one if they hold the same values.
fn content_key(relation: &Relation) -> PlanKey {
    let by_value = |source: &dyn Source| {
        let is_small = source.rows().saturating_mul(source.fields().len() as u64) <= COMPARED_VALUES;
        let rows = |batches: &Vec<_>| batches.iter().flat_map(rows_of).collect::<Vec<_>>();
        let partitions: Vec<_> =
            source.in_memory().filter(|_| is_small)?.partitions.iter().map(rows).collect();
        Some(format!("{partitions:?}"))
    };
    PlanKey::identifying(&relation.plan(), &|source| source.identity().or_else(|| by_value(source)))
}

fn names_a_frame(plan: &Json) -> bool {
    match plan {
        Json::Object(parts) => {
            parts.get("frame").is_some_and(Json::is_number) || parts.values().any(names_a_frame)
        }
        Json::Array(parts) => parts.iter().any(names_a_frame),
        _ => false,
    }
}

/// So that laying a query out anew does not change its version.
fn forget_positions(plan: &mut Json) {
    match plan {
        Json::Object(parts) => {
            parts.retain(|key, value| key != "position" || value.get("line").is_none());
            parts.values_mut().for_each(forget_positions);
        }
        Json::Array(parts) => parts.iter_mut().for_each(forget_positions),
        _ => {}
    }
}
