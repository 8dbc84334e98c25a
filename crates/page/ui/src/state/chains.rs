//! Keeps a view for each chain of the open notebook.

use super::activity::Notice;
use super::notebook::{Book, Cell};
use super::steps::Steps;
use super::{App, app};
use crate::engine;
use crate::failure::{Failure, Result};
use etincelle_plan::{Command, Field, Plan};
use etincelle_protocol::frames::FrameRequest;
use etincelle_steps::{Chain, Chains, Operation, free_name, same_name, table_name, to_pyspark_view};
use futures::lock::Mutex;
use leptos::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct ChainState {
    /// Those of the open notebook, but for any that waits to be run.
    pub active: RwSignal<Chains>,
    broken: RwSignal<Vec<String>>,
    /// The views that were made for chains, and for whose.
    defined: StoredValue<Vec<(String, Book)>>,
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

static REFRESHING: Mutex<()> = Mutex::new(());

/// Redefines the view of every chain, since a view holds on to the tables it was defined with,
/// and lists the tables again.
pub async fn refresh() {
    let _turn = REFRESHING.lock().await;
    let App { chains: state, tables, activity, notebooks, .. } = app();
    let book = untrack(|| notebooks.current());
    let cells = chain_cells(book);
    let mut chains = Chains::default();
    cells
        .iter()
        .filter_map(|(cell, _)| cell.peek(|data| data.defined_chain()))
        .for_each(|chain| chains.put(chain));
    state.drop_abandoned(book, &chains).await;
    let mut all = Vec::new();
    for chain in chains.in_order() {
        let resolved = resolve(chain.clone()).await;
        if let Ok(plan) = resolved.plan()
            && let Err(failure) = engine::define_view(&chain.name, plan).await
        {
            activity.tell(Notice::Failed(failure));
        }
        all.push(resolved);
    }
    for (cell, chain) in cells {
        let resolved = match all.iter().find(|resolved| resolved.chain == chain) {
            Some(resolved) => resolved.clone(),
            None => resolve(chain).await,
        };
        adopt(cell, resolved);
    }
    state.broken.set(all.into_iter().filter_map(|one| one.failure.map(|_| one.chain.name)).collect());
    if *state.active.read_untracked() != chains {
        state.active.set(chains);
    }
    if let Err(failure) = tables.list().await {
        activity.tell(Notice::Failed(failure));
    }
}

fn chain_cells(book: Book) -> Vec<(Cell, Chain)> {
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
    let schema = |plan: Plan| engine::frames::<Vec<Field>>(FrameRequest::Schema { plan });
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

/// A name like `wanted` that no table has, and that no cell of the open notebook would give one.
pub fn free_table_name(wanted: &str) -> String {
    let named =
        |cell: Cell| cell.peek(|data| data.view.clone().or(data.defined_chain().map(|chain| chain.name)));
    let taken: Vec<_> = untrack(|| app().notebooks.current().cells()).into_iter().filter_map(named).collect();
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

impl ChainState {
    pub fn is_chain(self, name: &str) -> bool {
        self.active.read().get(name).is_some()
    }

    pub fn is_broken(self, name: &str) -> bool {
        self.broken.read().iter().any(|broken| broken == name)
    }

    /// The views of other notebooks stay, for as long as those notebooks do.
    async fn drop_abandoned(self, book: Book, chains: &Chains) {
        let books = app().notebooks.list.get_untracked();
        let mut defined: Vec<_> = chains.in_order().iter().map(|chain| (chain.name.clone(), book)).collect();
        for (name, owner) in
            self.defined.get_value().into_iter().filter(|(name, _)| chains.get(name).is_none())
        {
            if owner != book && books.contains(&owner) {
                defined.push((name, owner));
            } else {
                let _ = engine::command(Command::DropTable { name: vec![name], view: true, if_exists: true })
                    .await;
            }
        }
        self.defined.set_value(defined);
    }
}
