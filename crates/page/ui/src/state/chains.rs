//! The chains of the notebooks, checked step by step against the catalog.

use super::notebook::{Book, Cell};
use super::steps::Steps;
use super::{App, app, owners};
use crate::engine;
use crate::failure::{Failure, Result};
use etincelle_plan::{Field, Plan};
use etincelle_protocol::frames::ask::Schema;
use etincelle_steps::{Chain, Chains, Operation, free_name, same_name, table_name, to_pyspark_view};
use leptos::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct ChainState {
    /// Those of every notebook, but for any that waits to be run.
    pub active: RwSignal<Chains>,
}

/// A chain as far as it makes sense.
#[derive(Clone, PartialEq)]
pub struct Resolved {
    pub chain: Chain,
    /// The plan and columns of the source, then of each step that works.
    pub results: Vec<(Plan, Vec<Field>)>,
    pub operations: Vec<Operation>,
    /// Of the source if `results` is empty, else of the step after the last operation.
    pub failure: Option<Failure>,
}

pub(super) async fn declare_and_resolve() -> Result<()> {
    let App { chains: state, tables, notebooks, .. } = app();
    let chains = owners::settle();
    if owners::declare(&chains).await? {
        tables.list().await?;
    }
    if *state.active.read_untracked() != chains {
        state.active.set(chains);
    }
    for (cell, chain) in notebooks.list.get_untracked().into_iter().flat_map(chain_cells) {
        let lacks_pyspark = || cell.peek(|data| data.source.is_empty() && data.defined_chain().is_some());
        if cell.book == untrack(|| notebooks.current()) || lacks_pyspark() {
            adopt(cell, resolve(chain).await);
        }
    }
    Ok(())
}

pub(super) fn chain_cells(book: Book) -> Vec<(Cell, Chain)> {
    let with_chain = |cell: Cell| Some((cell, cell.peek(|data| data.chain().filter(|_| !data.waiting))?));
    untrack(|| book.cells()).into_iter().filter_map(with_chain).collect()
}

fn adopt(cell: Cell, resolved: Resolved) {
    let Resolved { chain, results, operations, failure } = &resolved;
    // Without its source, as after a reload, a chain keeps the PySpark that it had.
    if !results.is_empty() && cell.peek(|data| data.defined_chain()).as_ref() == Some(chain) {
        let pyspark = failure.is_none().then(|| to_pyspark_view(&chain.name, &chain.source, operations));
        cell.set_pyspark(pyspark.unwrap_or_default());
    }
    let known = cell.local::<Steps>().resolved;
    if known.read_untracked().as_ref() != Some(&resolved) {
        known.set(Some(resolved));
    }
}

pub async fn resolve(chain: Chain) -> Resolved {
    let mut resolved = Resolved::unknown(chain);
    resolved.failure = follow(&mut resolved).await.err().map(Failure::without_position);
    resolved
}

async fn follow(Resolved { chain, results, operations, .. }: &mut Resolved) -> Result<()> {
    if chain.source.is_empty() {
        return Err(etincelle_steps::Problem::NoTableChosen.into());
    }
    let schema = |plan: Plan| engine::ask(Schema { plan });
    let mut plan = Plan::table(&chain.source);
    let mut fields = schema(plan.clone()).await?;
    results.push((plan.clone(), fields.clone()));
    for step in &chain.steps {
        let other = match step.table() {
            Some(table) if !table.is_empty() => schema(Plan::table(table)).await?,
            _ => Vec::new(),
        };
        let operation = step.check(&fields, &other)?;
        plan = operation.plan(plan);
        fields = schema(plan.clone()).await?;
        results.push((plan.clone(), fields.clone()));
        operations.push(operation);
    }
    Ok(())
}

/// A name like `wanted` that no table has, and that no cell of any notebook would give one.
pub fn free_table_name(wanted: &str) -> String {
    let named =
        |cell: Cell| cell.peek(|data| data.view.clone().or(data.defined_chain().map(|chain| chain.name)));
    let taken: Vec<_> = app().notebooks.all_cells().into_iter().filter_map(named).collect();
    free_name(&table_name(wanted), |name| {
        app().tables.exists(name) || taken.iter().any(|other| same_name(other, name))
    })
}

impl Resolved {
    pub fn unknown(chain: Chain) -> Self {
        Self { chain, results: Vec::new(), operations: Vec::new(), failure: None }
    }

    /// Of the whole chain.
    pub fn plan(&self) -> Result<Plan> {
        match (&self.failure, self.results.last()) {
            (None, Some((plan, _))) => Ok(plan.clone()),
            (failure, _) => Err(failure.clone().unwrap_or(etincelle_steps::Problem::NoTableChosen.into())),
        }
    }
}
