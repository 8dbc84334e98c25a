//! A cell of steps: editing its chain, and previewing each step.

use super::activity::Outcome;
use super::chains::{self, Resolved};
use super::notebook::Cell;
use super::{app, catalog};
use crate::engine::{self, AbortController, Rows};
use crate::failure::{Failure, Result};
use crate::words::t;
use etincelle_notebook::{Cell as Data, Edit, Kind};
use etincelle_plan::{Expr, Grouping, Plan};
use etincelle_protocol::catalog::Seen;
use etincelle_protocol::frames::ask::Collect;
use etincelle_steps::{Cast, Chain, Chains, Derive, Step, table_name};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy, Default)]
pub struct Steps {
    pub(super) resolved: RwSignal<Option<Resolved>>,
    /// How many steps the preview follows. None for all of them, which is the cell's result.
    pub depth: RwSignal<Option<usize>>,
    /// The rows at `depth`. None while they are computed.
    pub preview: RwSignal<Option<Outcome<Rows>>>,
    pub(super) preview_reads: StoredValue<Vec<Seen>>,
    pub draft: RwSignal<Option<Draft>>,
    pub draft_failure: RwSignal<Option<Failure>>,
    pub applying: RwSignal<bool>,
}

/// A step in its form. The chain changes only once the step has run.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub index: usize,
    pub is_new: bool,
    pub step: Step,
}

/// A plain table is a chain with no step, named as its source.
pub fn chain_of(cell: Cell) -> Chain {
    cell.spec().unwrap_or(Chain { name: String::new(), source: String::new(), steps: Vec::new() })
}

pub fn resolved(cell: Cell) -> Resolved {
    let chain = chain_of(cell);
    cell.local::<Steps>()
        .resolved
        .get()
        .filter(|known| known.chain == chain)
        .unwrap_or(Resolved::unknown(chain))
}

pub async fn run(cell: Cell, stop: &AbortController) -> Result<Rows> {
    let chain = untrack(|| chain_of(cell));
    if chain.name != chain.source {
        engine::unrecorded(app().tables.uncover(&chain.name)).await?;
    }
    rows_of(chains::resolve(chain).await.plan()?, stop).await
}

async fn rows_of(plan: Plan, stop: &AbortController) -> Result<Rows> {
    Rows::preview(plan, stop).await?.counted(stop).await.map_err(Failure::without_position)
}

pub fn forget(cell: Cell) {
    if cell.peek(|data| data.kind == Kind::Steps) {
        show_step(cell, None);
    }
}

/// Brings the result up to date, unless the cell waits for the user.
pub fn changed(cell: Cell) {
    open(cell, None);
    show_step(cell, None);
    if cell.peek(|data| !data.waiting) && untrack(|| cell.stale().is_some() || !cell.is_live()) {
        cell.run();
    }
}

pub fn open(cell: Cell, draft: Option<Draft>) {
    let steps = cell.local::<Steps>();
    steps.draft.set(draft);
    steps.draft_failure.set(None);
}

pub fn show_step(cell: Cell, depth: Option<usize>) {
    let steps = cell.local::<Steps>();
    steps.depth.set(depth);
    steps.preview.set(None);
    steps.preview_reads.set_value(Vec::new());
    let plan = move || Some(untrack(|| resolved(cell)).results.get(steps.depth.get_untracked()?)?.0.clone());
    let Some(wanted) = plan() else { return };
    spawn_local(async move {
        let stop = AbortController::new();
        let (outcome, report) =
            engine::recording(app().activity.track(previewing(), rows_of(wanted.clone(), &stop))).await;
        if plan() == Some(wanted) {
            steps.preview.set(Some(outcome));
            steps.preview_reads.set_value(report.reads);
        }
    });
}

/// The preview of a step has no mark, so it is computed again when it would need one.
pub(super) fn renew_preview(cell: Cell) {
    let steps = cell.local::<Steps>();
    if untrack(|| app().freshness.stale(&steps.preview_reads.read_value())).is_some() {
        let is_in_sight = untrack(|| app().notebooks.current()) == cell.book;
        let works = |depth: &usize| is_in_sight && *depth < untrack(|| resolved(cell)).results.len();
        show_step(cell, steps.depth.get_untracked().filter(works));
    }
}

fn previewing() -> &'static str {
    t("Computing the preview", "Calcul de l’aperçu")
}

pub fn apply(cell: Cell) {
    let steps = cell.local::<Steps>();
    let Some(draft) = steps.draft.get_untracked().filter(|_| !steps.applying.get_untracked()) else { return };
    steps.applying.set(true);
    spawn_local(async move {
        steps.draft_failure.set(try_draft(cell, draft).await.err());
        steps.applying.set(false);
    });
}

async fn try_draft(cell: Cell, Draft { index, is_new, step }: Draft) -> Result<()> {
    let mut chain = untrack(|| chain_of(cell));
    let end = index + usize::from(!is_new);
    if end > chain.steps.len() {
        return Ok(());
    }
    chain.steps.splice(index..end, [step.clone()]);
    let plan =
        chains::resolve(Chain { steps: chain.steps[..=index].to_vec(), ..chain.clone() }).await.plan()?;
    let (outcome, report) = engine::recording(app().activity.track(previewing(), trial(plan, &step))).await;
    let rows = outcome.result.clone().map_err(Failure::without_position)?;
    if chain.name == chain.source {
        chain.name = chains::free_table_name(&format!("{}_{}", chain.source, t("steps", "etapes")));
    }
    cell.set_spec(&chain, String::new());
    cell.write(|data| data.waiting = false);
    catalog::refresh().await;
    if index + 1 == chain.steps.len() {
        show_step(cell, None);
        app().runner.accept(cell, rows, outcome.milliseconds, outcome.jobs, report).await;
    } else {
        cell.local::<Steps>().depth.set(Some(index + 1));
        cell.local::<Steps>().preview.set(Some(outcome));
        cell.local::<Steps>().preview_reads.set_value(report.reads);
        cell.run();
    }
    open(cell, None);
    crate::browser::focus(format!("#{} .add-step", cell.dom_id()));
    Ok(())
}

/// A preview has only the first rows, and a new column may fail on any of the others.
async fn trial(plan: Plan, step: &Step) -> Result<Rows> {
    let rows = rows_of(plan, &AbortController::new()).await?;
    if let Step::Cast(Cast { column, .. }) | Step::Derive(Derive { name: column, .. }) = step
        && rows.is_partial()
    {
        let aggregates = vec![Expr::call(
            "max",
            vec![Expr::call(
                "length",
                vec![Expr::column(column.trim()).cast(etincelle_plan::DataType::String)],
            )],
        )];
        let plan = Plan::Aggregate {
            input: Box::new(rows.plan()),
            grouping: Grouping::Keys(Vec::new()),
            aggregates,
        };
        engine::ask(Collect { plan }).await?;
    }
    Ok(rows)
}

pub fn edit(cell: Cell, edit: impl FnOnce(&mut Chain)) {
    let mut chain = untrack(|| chain_of(cell));
    edit(&mut chain);
    cell.set_spec(&chain, String::new());
    changed(cell);
}

pub fn set_source(cell: Cell, table: String) {
    edit(cell, |chain| {
        if chain.name == chain.source {
            chain.name.clone_from(&table);
        }
        chain.source = table;
    });
}

/// The chains that read this one follow it.
pub fn rename(cell: Cell, typed: &str) {
    let from = untrack(|| chain_of(cell)).name;
    if table_name(typed) == from {
        return;
    }
    let to = chains::free_table_name(typed);
    let renamed = |cell: Cell| {
        let (old, mut one) = (cell.peek(Data::chain)?, Chains::default());
        one.put(old.clone());
        one.rename(&from, &to);
        let new = one.in_order().pop().filter(|new| **new != old)?;
        Some((cell, Edit::Spec(cell.id, serde_json::to_value(new).ok()?, String::new())))
    };
    let (cells, edits): (Vec<_>, Vec<_>) =
        untrack(|| cell.book.cells()).into_iter().filter_map(renamed).unzip();
    cell.book.edit(edits);
    cells.into_iter().for_each(changed);
}

/// Starts a chain that keeps the rows which the split at `index` leaves out.
pub fn open_other_part(cell: Cell, index: usize) {
    let mut chain = untrack(|| chain_of(cell));
    chain.steps.truncate(index + 1);
    let Some(Step::Split(split)) = chain.steps.last_mut() else { return };
    split.rest = !split.rest;
    chain.name = chains::free_table_name(&format!("{}_{}", chain.name, t("rest", "reste")));
    let other = cell.book.insert(cell.below(), Data::with_form(Kind::Steps, &chain, String::new()));
    other.run();
    other.reveal();
}
