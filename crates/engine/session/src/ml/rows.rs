//! A plan as MLlib's stages see it, and their steps as part of a plan.

use crate::Session;
use arrow::array::{ArrayRef, RecordBatch};
use etincelle_analyzer::Relation;
use etincelle_cluster::Job;
use etincelle_functions::{Input, Scalar};
use etincelle_logical::{Expr, Function, Variant};
use etincelle_ml::{Frame, Rows, Step};
use etincelle_plan::{Field, Plan, Result, Settings};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(super) struct PlannedRows<'a> {
    session: &'a Session,
    relation: Relation,
    settings: Settings,
}

impl<'a> PlannedRows<'a> {
    pub fn new(session: &'a Session, plan: &Plan) -> Result<Self> {
        Ok(Self { session, relation: session.resolve(plan)?, settings: session.settings() })
    }

    pub fn frame(&self) -> Frame<'_> {
        Frame::new(self, self.relation.fields(), &self.settings)
    }

    /// The relation with the steps and the columns of a frame that came from [`Self::frame`].
    pub fn extended(&self, frame: &Frame) -> Relation {
        let (mut relation, original) = (self.relation.clone(), self.relation.fields());
        for (step, slot) in frame.steps().iter().zip(original.len()..) {
            let call = Expr::Call(
                function(step),
                step.inputs.iter().map(|&input| relation.column_at(input)).collect(),
            );
            relation = relation
                .with_columns(vec![(Field::new(format!("step{slot}"), step.data_type.clone(), true), call)]);
            if step.filters {
                relation = relation.filtered(relation.column_at(slot));
            }
        }
        // A column that is unchanged stays itself, so that `df["name"]` still finds it.
        let (mut added, mut kept) = (Vec::new(), Vec::new());
        for (field, slot) in frame.columns() {
            if original.get(*slot) == Some(field) {
                kept.push(*slot);
            } else {
                kept.push(original.len() + frame.steps().len() + added.len());
                added.push((field.clone(), relation.column_at(*slot)));
            }
        }
        relation.with_columns(added).keeping(&kept)
    }
}

fn function(step: &Step) -> Arc<Function> {
    static CALLS: AtomicU64 = AtomicU64::new(0);
    let kernel = step.kernel.clone();
    let run = move |inputs: &[Input], rows: usize| {
        kernel(&inputs.iter().map(|input| input.column(rows)).collect::<Result<Vec<_>>>()?)
    };
    Arc::new(Function {
        name: "UDF".into(),
        variant: Variant::Model(CALLS.fetch_add(1, Ordering::Relaxed)),
        data_type: step.data_type.clone(),
        implementation: Scalar::Pure(Arc::new(run)),
    })
}

impl Rows for PlannedRows<'_> {
    fn read(&self, columns: &[usize], job: &Job) -> Result<Vec<Vec<RecordBatch>>> {
        let plan = self.session.optimized(&self.relation.keeping(columns).plan())?;
        etincelle_execution::execute(&plan, job, &self.settings)
    }

    fn first(&self, column: usize) -> Result<Option<ArrayRef>> {
        let limit = |[input]: [Box<Plan>; 1]| Plan::Limit { input, count: etincelle_plan::Expr::int(1) };
        let first =
            self.session.run(&self.session.derive([self.relation.keeping(&[column])], limit)?, "first")?;
        Ok(first.iter().flatten().find(|batch| batch.num_rows() > 0).map(|batch| batch.column(0).clone()))
    }
}
