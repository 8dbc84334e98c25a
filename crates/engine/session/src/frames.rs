//! The DataFrames that Python and the page hold by number, and the actions on them.

use crate::Session;
use crate::live::Listing;
use crate::query::rows_of;
use crate::reads::Lineage;
use crate::requests::reply;
use crate::show::{Layout, show};
use arrow::array::RecordBatch;
use etincelle_analyzer::{Catalog, Relation};
use etincelle_columnar::{MemorySource, display};
use etincelle_logical::{Node, NodeRef, PlanKey};
use etincelle_plan::{Error, Field, FrameId, Plan, Result, Value};
use etincelle_protocol::frames::{Frame, FrameRequest, ask};
use serde_json::Value as Json;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

/// Plans are walked recursively, and a worker's stack is finite.
const MAX_DEPTH: usize = 1000;

#[derive(Default)]
pub(crate) struct Frames {
    kept: HashMap<FrameId, Kept>,
    last_id: FrameId,
}

pub(crate) struct Kept {
    pub relation: Relation,
    pub lineage: Lineage,
    /// Once materialised.
    batches: Option<Vec<RecordBatch>>,
}

impl Frames {
    pub fn get(&self, id: FrameId) -> Result<&Kept> {
        self.kept
            .get(&id)
            .ok_or_else(|| Error::illegal_argument(format!("DataFrame {id} is no longer in the engine.")))
    }

    fn keep(&mut self, relation: Relation, lineage: Lineage, batches: Option<Vec<RecordBatch>>) -> Frame {
        self.last_id += 1;
        let rows = batches.as_ref().map(|batches| batches.iter().map(RecordBatch::num_rows).sum());
        let frame = Frame { id: self.last_id, fields: relation.fields(), rows };
        self.kept.insert(frame.id, Kept { relation, lineage, batches });
        frame
    }
}

/// A relation over rows that have been computed.
pub(crate) fn in_memory(
    fields: Vec<Field>,
    partitions: Vec<Vec<RecordBatch>>,
    description: &str,
) -> Relation {
    let bytes = partitions.iter().flatten().map(|batch| batch.get_array_memory_size() as u64).sum();
    Relation::scan(Arc::new(MemorySource {
        fields,
        partitions,
        planned_bytes: Some(bytes),
        description: description.into(),
    }))
}

impl Session {
    pub(crate) fn keep(&self, relation: Relation) -> Frame {
        self.frames.borrow_mut().keep(relation, self.lineage(), None)
    }

    /// Resolves a plan that is built on top of relations.
    pub(crate) fn derive<const N: usize>(
        &self,
        inputs: [Relation; N],
        build: impl FnOnce([Box<Plan>; N]) -> Plan,
    ) -> Result<Relation> {
        let ids = inputs.map(|input| self.frames.borrow_mut().keep(input, Lineage::new(), None).id);
        let derived = self.resolve(&build(ids.map(|id| Box::new(Plan::Frame(id)))));
        self.release(&ids);
        derived
    }

    pub(crate) fn release(&self, ids: &[FrameId]) {
        let kept = &mut self.frames.borrow_mut().kept;
        for id in ids {
            kept.remove(id);
        }
    }

    pub(crate) fn handle_frame(&self, request: FrameRequest) -> Result<Json> {
        match request {
            FrameRequest::Resolve { plan } => {
                reply::<ask::Resolve>(self.keep(within_depth(self.resolve(&plan)?)?))
            }
            FrameRequest::Schema { plan } => reply::<ask::Schema>(self.resolve(&plan)?.fields()),
            FrameRequest::Sql { text, parameters } => {
                reply::<ask::Sql>(self.keep(self.sql(&text, parameters)?))
            }
            FrameRequest::Command { command } => {
                reply::<ask::Command>(self.keep(self.command(command, BTreeMap::new())?))
            }
            FrameRequest::Materialize { plan } => {
                reply::<ask::Materialize>(self.materialize(&self.resolve(&plan)?)?)
            }
            FrameRequest::Page { frame, offset, limit } => {
                reply::<ask::Page>(self.page(frame, offset, limit)?)
            }
            FrameRequest::Release { frames } => {
                self.release(&frames);
                reply::<ask::Release>(())
            }
            FrameRequest::Collect { plan } => {
                let table = self.table_of(&self.resolve(&plan)?, "collect")?;
                Ok(table.rows().map(|row| row.iter().map(Value::to_json).collect::<Json>()).collect())
            }
            FrameRequest::Count { plan } => reply::<ask::Count>(self.count(&self.resolve(&plan)?)?),
            FrameRequest::Show { plan, rows, truncate, vertical } => {
                let table = self.table_of(&self.resolve(&plan)?.head(rows.saturating_add(1)), "show")?;
                reply::<ask::Show>(show(&table, Layout { rows, truncate, vertical }))
            }
            FrameRequest::Explain { plan, mode } => {
                reply::<ask::Explain>(self.explain(&self.resolve(&plan)?, mode)?)
            }
            FrameRequest::Partitions { plan } => {
                let plan = self.optimized(&self.resolve(&plan)?.plan())?;
                reply::<ask::Partitions>(self.cluster.job("getNumPartitions", |job| {
                    etincelle_execution::count_partitions(&plan, job, &self.settings())
                })?)
            }
            FrameRequest::InputFiles { plan } => reply::<ask::InputFiles>(input_files(&self.current(
                self.resolve(&plan)?.node(),
                Listing::Kept,
                &mut Lineage::new(),
            )?)),
            FrameRequest::SemanticHash { plan } => {
                let key = PlanKey::of(&*etincelle_logical::optimize(&self.resolve(&plan)?.plan())?);
                reply::<ask::SemanticHash>(BuildHasherDefault::<DefaultHasher>::new().hash_one(key) as i32)
            }
            FrameRequest::Persist { frame, level } => {
                reply::<ask::Persist>(self.persist(&self.frame(frame)?, &level)?)
            }
            FrameRequest::Unpersist { frame } => {
                let relation = self.frame(frame)?;
                self.caches.borrow_mut().remove(&relation);
                reply::<ask::Unpersist>(())
            }
            FrameRequest::StorageLevel { frame } => {
                reply::<ask::StorageLevel>(self.caches.borrow().level(&self.frame(frame)?).map(str::to_owned))
            }
            FrameRequest::ParseType { text } => reply::<ask::ParseType>(etincelle_sql::parse_type(&text)?),
        }
    }

    fn materialize(&self, relation: &Relation) -> Result<Frame> {
        let partitions = self.run(relation, "collect")?;
        let batches = partitions.concat();
        Ok(self.frames.borrow_mut().keep(
            in_memory(relation.fields(), partitions, "Scan ExistingRDD"),
            self.lineage(),
            Some(batches),
        ))
    }

    fn page(&self, id: FrameId, mut offset: usize, limit: usize) -> Result<Vec<Vec<Option<String>>>> {
        let (frames, zone) = (self.frames.borrow(), self.zone()?);
        let Kept { relation, batches: Some(batches), .. } = frames.get(id)? else {
            return Err(Error::illegal_argument("Only a materialised frame has pages."));
        };
        let fields = relation.fields();
        let cell = |(value, field): (Value, &Field)| {
            (!value.is_null()).then(|| display(&value, &field.data_type, &zone))
        };
        let mut page = Vec::new();
        for batch in batches {
            let start = offset.min(batch.num_rows());
            offset -= start;
            let part = batch.slice(start, (batch.num_rows() - start).min(limit - page.len()));
            page.extend(rows_of(&part).map(|row| row.into_iter().zip(&fields).map(cell).collect()));
            if page.len() == limit {
                break;
            }
        }
        Ok(page)
    }
}

fn within_depth(relation: Relation) -> Result<Relation> {
    if relation.node().depth() <= MAX_DEPTH {
        return Ok(relation);
    }
    let message = format!(
        "This DataFrame is over {MAX_DEPTH} transformations deep. Add many columns in one select or \
         withColumns, or start afresh with df = df.checkpoint()."
    );
    Err(Error::analysis("FAILED_TO_PARSE_TOO_COMPLEX", message))
}

fn input_files(node: &NodeRef) -> BTreeSet<String> {
    match &**node {
        Node::Scan { source, .. } => source.files().into_iter().collect(),
        _ => node.children().into_iter().flat_map(input_files).collect(),
    }
}
