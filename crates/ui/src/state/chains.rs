//! Editing chains, keeping a view for each, and previewing their steps.

use super::activity::{Notice, Outcome};
use super::{App, app};
use crate::engine::{self, Rows};
use crate::failure::{Failure, Result};
use crate::words::t;
use etincelle_plan::{Command, Field, Plan, SaveMode, ViewScope};
use etincelle_protocol::frames::FrameRequest;
use etincelle_steps::{Chain, Chains, History, Operation, Problem, Step, free_name, table_name};
use futures::lock::Mutex;
use leptos::prelude::*;
use std::collections::BTreeMap;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy, Default)]
pub struct ChainState {
    pub history: RwSignal<History<Chains>>,
    resolved: RwSignal<BTreeMap<String, Resolved>>,
    /// Grows whenever a table may have changed.
    version: RwSignal<u32>,
    /// How many steps the preview follows. None for all of them.
    pub depth: RwSignal<Option<usize>>,
    pub draft: RwSignal<Option<Draft>>,
    pub draft_failure: RwSignal<Option<Failure>>,
    pub applying: RwSignal<bool>,
    pub preview: RwSignal<Option<Preview>>,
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

/// A step in its form. The chain changes only once the step has run.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub index: usize,
    pub is_new: bool,
    pub step: Step,
}

#[derive(Clone, PartialEq)]
pub struct Preview {
    of: (Plan, u32),
    /// None while it is computed.
    pub outcome: Option<Outcome<Rows>>,
}

static REFRESHING: Mutex<()> = Mutex::new(());

/// Redefines the view of every chain, since a view holds on to the tables it was defined with,
/// and lists the tables again.
pub async fn refresh() {
    let _turn = REFRESHING.lock().await;
    let App { chains: state, tables, activity, .. } = app();
    let chains = state.history.read_untracked().present().clone();
    let removed: Vec<_> =
        state.resolved.read_untracked().keys().filter(|name| chains.get(name).is_none()).cloned().collect();
    for name in removed {
        let _ = engine::command(Command::DropTable { name: vec![name], view: true, if_exists: true }).await;
    }
    let mut all = BTreeMap::new();
    for chain in chains.in_order() {
        let resolved = resolve(chain.clone()).await;
        if let (None, Some((plan, _))) = (&resolved.failure, resolved.results.last()) {
            let (name, scope, mode) = (vec![chain.name.clone()], ViewScope::Temporary, SaveMode::Overwrite);
            let view = Command::CreateView { name, scope, mode, columns: Vec::new(), query: plan.clone() };
            if let Err(failure) = engine::command(view).await {
                activity.tell(Notice::Failed(failure));
            }
        }
        all.insert(chain.name.clone(), resolved);
    }
    if let Err(failure) = tables.list().await {
        activity.tell(Notice::Failed(failure));
    }
    let old = state.resolved.try_update(|resolved| std::mem::replace(resolved, all)).unwrap_or_default();
    if let Some(gone) = tables.selected.get_untracked().filter(|name| !tables.exists(name)) {
        let source =
            old.get(&gone).map(|old| old.chain.source.clone()).filter(|source| tables.exists(source));
        state.leave();
        tables.selected.set(source);
    }
    *state.version.write() += 1;
}

async fn resolve(chain: Chain) -> Resolved {
    let mut resolved = Resolved { chain, results: Vec::new(), operations: Vec::new(), failure: None };
    resolved.failure = follow(&mut resolved).await.err().map(Failure::without_position);
    resolved
}

async fn follow(Resolved { chain, results, operations, .. }: &mut Resolved) -> Result<()> {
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

impl ChainState {
    /// What the Data tab shows. A plain table is a chain with no step.
    pub fn current(self) -> Option<Resolved> {
        let name = app().tables.selected.get()?;
        self.resolved.read().get(&name).cloned().or_else(|| {
            let results = vec![(Plan::table(&name), app().tables.fields(&name))];
            let chain = Chain { name: name.clone(), source: name, steps: Vec::new() };
            Some(Resolved { chain, results, operations: Vec::new(), failure: None })
        })
    }

    pub fn is_chain(self, name: &str) -> bool {
        self.resolved.read().contains_key(name)
    }

    pub fn is_broken(self, name: &str) -> bool {
        self.resolved.read().get(name).is_some_and(|resolved| resolved.failure.is_some())
    }

    /// The place in `results` of what is previewed.
    pub fn shown(self, resolved: &Resolved) -> usize {
        self.depth.get().unwrap_or(usize::MAX).min(resolved.operations.len())
    }

    pub fn leave(self) {
        self.depth.set(None);
        self.open(None);
    }

    pub fn open(self, draft: Option<Draft>) {
        self.draft.set(draft);
        self.draft_failure.set(None);
    }

    /// Brings the preview up to date. As an effect, it follows what it reads.
    pub fn keep_preview(self) {
        let plan =
            self.current().and_then(|resolved| Some(resolved.results.get(self.shown(&resolved))?.0.clone()));
        let Some(of) = plan.map(|plan| (plan, self.version.get())) else { return self.preview.set(None) };
        let is_wanted = move |of: &(Plan, u32)| {
            self.preview.read_untracked().as_ref().is_some_and(|shown| shown.of == *of)
        };
        // Work that was cancelled, or that crashed the engine, must not start again by itself.
        let is_given_up = self.preview.read_untracked().as_ref().is_some_and(|shown| {
            let failure = shown.outcome.as_ref().and_then(|outcome| outcome.result.as_ref().err());
            shown.of.0 == of.0
                && failure
                    .is_some_and(|failure| failure.is_cancellation() || matches!(failure, Failure::Crash(_)))
        });
        if is_wanted(&of) || is_given_up {
            return;
        }
        self.preview.set(Some(Preview { of: of.clone(), outcome: None }));
        spawn_local(async move {
            let outcome = Some(compute(of.0.clone()).await);
            if is_wanted(&of) {
                self.preview.set(Some(Preview { of, outcome }));
            }
        });
    }

    pub fn retry_preview(self) {
        self.preview.set(None);
        *self.version.write() += 1;
    }

    pub(super) fn forget_rows(self) {
        self.preview.write().take_if(|shown| matches!(shown.outcome, Some(Outcome { result: Ok(_), .. })));
    }

    pub fn apply(self) {
        let (Some(draft), Some(current)) = (self.draft.get_untracked(), untrack(|| self.current())) else {
            return;
        };
        if self.applying.get_untracked() {
            return;
        }
        self.applying.set(true);
        spawn_local(async move {
            self.draft_failure.set(self.try_draft(current.chain, draft).await.err());
            self.applying.set(false);
        });
    }

    async fn try_draft(self, mut chain: Chain, Draft { index, is_new, step }: Draft) -> Result<()> {
        let shown = chain.name.clone();
        chain.steps.splice(index..index + usize::from(!is_new), [step]);
        let trial = resolve(Chain { steps: chain.steps[..=index].to_vec(), ..chain.clone() }).await;
        let plan = match (trial.failure, trial.results.last()) {
            (None, Some((plan, _))) => plan.clone(),
            (failure, _) => return Err(failure.unwrap_or(Problem::NoTableChosen.into())),
        };
        let outcome = compute(plan.clone()).await;
        outcome.result.clone().map_err(Failure::without_position)?;
        if chain.name == chain.source {
            chain.name =
                free_name(&table_name(&format!("{}_{}", chain.source, t("steps", "etapes"))), |name| {
                    app().tables.exists(name)
                });
        }
        self.history.write().edit(|chains| chains.put(chain.clone()));
        refresh().await;
        if app().tables.selected.get_untracked() == Some(shown) {
            self.leave();
            self.depth.set((index + 1 < chain.steps.len()).then_some(index + 1));
            app().tables.selected.set(Some(chain.name));
            self.preview
                .set(Some(Preview { of: (plan, self.version.get_untracked()), outcome: Some(outcome) }));
            crate::browser::focus("#add-step");
        }
        Ok(())
    }

    /// Then shows the chain that the change brought in, if any.
    fn change(self, change: impl FnOnce(&mut History<Chains>)) {
        let before = self.history.read_untracked().present().clone();
        self.history.update(change);
        let after = self.history.read_untracked().present().clone();
        let new = after
            .in_order()
            .into_iter()
            .map(|chain| chain.name.clone())
            .find(|name| before.get(name).is_none());
        self.open(None);
        spawn_local(async move {
            refresh().await;
            self.depth.set(None);
            if new.is_some() {
                app().tables.selected.set(new);
            }
        });
    }

    pub fn edit(self, name: &str, edit: impl FnOnce(&mut Chain)) {
        let Some(mut chain) = self.history.read_untracked().present().get(name).cloned() else { return };
        edit(&mut chain);
        self.change(|history| history.edit(|chains| chains.put(chain)));
    }

    pub fn remove(self, name: &str) {
        self.change(|history| history.edit(|chains| chains.remove(name)));
    }

    pub fn rename(self, from: &str, typed: &str) {
        let to = free_name(&table_name(typed), |name| name != from && app().tables.exists(name));
        self.change(|history| history.edit(|chains| chains.rename(from, &to)));
    }

    /// Starts a chain that keeps the rows which the split at `index` leaves out.
    pub fn open_other_part(self, mut chain: Chain, index: usize) {
        chain.steps.truncate(index + 1);
        let Some(Step::Split(split)) = chain.steps.last_mut() else { return };
        split.rest = !split.rest;
        chain.name =
            free_name(&format!("{}_{}", chain.name, t("rest", "reste")), |name| app().tables.exists(name));
        self.change(|history| history.edit(|chains| chains.put(chain)));
    }

    pub fn undo(self) {
        self.change(History::undo);
    }

    pub fn redo(self) {
        self.change(History::redo);
    }
}

async fn compute(plan: Plan) -> Outcome<Rows> {
    app().activity.track(t("Computing the preview", "Calcul de l’aperçu"), Rows::compute(plan)).await
}
