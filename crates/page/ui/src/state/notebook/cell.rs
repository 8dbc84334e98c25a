//! A cell of a notebook: what the document holds of it, and what lasts only as long as the page.

use super::Book;
use crate::browser;
use crate::engine::{AbortController, Rows};
use crate::failure::Failure;
use crate::state::{app, lasting};
use etincelle_notebook::{Cell as Data, CellId, Edit, Kind, Printed, Run, Stale};
use leptos::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

type Key = (u32, CellId, TypeId);

thread_local! {
    static LOCALS: RefCell<HashMap<Key, Box<dyn Any>>> = RefCell::default();
}

#[derive(Clone, Copy, PartialEq)]
pub struct Cell {
    pub book: Book,
    pub id: CellId,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Status {
    #[default]
    Idle,
    Queued,
    Running,
}

/// The parts of the document that are about one cell.
#[derive(Clone, Copy)]
struct Parts {
    kind: Memo<Kind>,
    source: Memo<String>,
    spec: Memo<Value>,
    folded: Memo<bool>,
    run: Memo<Option<Arc<Run>>>,
    stale: Memo<Option<Stale>>,
}

/// What a cell has from running in this engine.
#[derive(Clone, Copy, Default)]
pub struct Life {
    pub status: RwSignal<Status>,
    pub(super) is_live: RwSignal<bool>,
    pub printed: RwSignal<Printed>,
    /// The running cell has ended, and its outputs are in the document.
    pub is_recorded: RwSignal<bool>,
    pub rows: RwSignal<Option<Rows>>,
    pub failure: RwSignal<Option<Failure>>,
    /// How long the last run took, and its jobs.
    pub cost: RwSignal<Option<(f64, Vec<u32>)>>,
    pub(super) stop: StoredValue<Option<AbortController>, LocalStorage>,
    /// Markdown shows its text.
    pub is_editing: RwSignal<bool>,
    /// The editor is to take the keyboard as soon as it exists.
    pub wants_focus: RwSignal<bool>,
}

impl Cell {
    /// State of the caller's own for this cell. It outlasts the cell's views.
    pub fn local<T: Default + Copy + 'static>(self) -> T {
        self.local_or(T::default)
    }

    fn local_or<T: Copy + 'static>(self, create: impl FnOnce() -> T) -> T {
        let key = (self.book.serial, self.id, TypeId::of::<T>());
        LOCALS.with_borrow(|locals| locals.get(&key)?.downcast_ref().copied()).unwrap_or_else(|| {
            let value = lasting(create);
            LOCALS.with_borrow_mut(|locals| locals.insert(key, Box::new(value)));
            value
        })
    }

    pub fn life(self) -> Life {
        self.local()
    }

    fn parts(self) -> Parts {
        fn part<T: Default + PartialEq + Send + Sync + 'static>(cell: Cell, read: fn(&Data) -> T) -> Memo<T> {
            Memo::new(move |_| cell.book.document.read().cell(cell.id).map(read).unwrap_or_default())
        }
        self.local_or(|| Parts {
            kind: part(self, |data| data.kind),
            source: part(self, |data| data.source.clone()),
            spec: part(self, |data| data.spec.clone()),
            folded: part(self, |data| data.folded),
            run: part(self, |data| data.run.clone()),
            stale: Memo::new(move |_| self.book.stale.read().get(&self.id).cloned()),
        })
    }

    /// Not reactive. A deleted cell gives the default.
    pub fn peek<T: Default>(self, read: impl FnOnce(&Data) -> T) -> T {
        self.book.document.read_untracked().cell(self.id).map(read).unwrap_or_default()
    }

    /// Changes what Undo leaves alone.
    pub fn write(self, change: impl FnOnce(&mut Data)) {
        self.book.change(|document| document.cell_mut(self.id).map(change));
    }

    pub fn kind(self) -> Kind {
        self.parts().kind.get()
    }

    pub fn source(self) -> String {
        self.parts().source.get()
    }

    pub fn is_folded(self) -> bool {
        self.parts().folded.get()
    }

    pub fn last_run(self) -> Option<Arc<Run>> {
        self.parts().run.get()
    }

    pub fn stale(self) -> Option<Stale> {
        self.parts().stale.get()
    }

    pub fn spec<T: DeserializeOwned>(self) -> Option<T> {
        T::deserialize(&self.parts().spec.get()).ok()
    }

    pub fn set_spec(self, spec: &impl Serialize, pyspark: String) {
        let spec = serde_json::to_value(spec).unwrap_or_default();
        self.book.edit(vec![Edit::Spec(self.id, spec, pyspark)]);
    }

    pub fn set_pyspark(self, pyspark: String) {
        if self.peek(|data| data.source != pyspark) {
            self.write(|data| data.source = pyspark);
        }
    }

    /// Whether it has run in this engine, so that the ids it was given still mean something.
    pub fn is_live(self) -> bool {
        self.life().is_live.get()
    }

    pub fn is_busy(self) -> bool {
        self.life().status.get() != Status::Idle
    }

    pub fn run(self) {
        app().runner.enqueue(self);
    }

    pub fn stop(self) {
        app().runner.stop(self);
    }

    /// Lets go of what the engine holds for it. Its saved outputs stay.
    pub fn forget(self) {
        let life = self.life();
        life.is_live.set(false);
        life.rows.set(None);
        life.cost.set(None);
        life.failure.set(None);
        crate::state::steps::forget(self);
        crate::state::model::forget(self);
    }

    pub(super) fn release(self) {
        self.stop();
        self.forget();
    }

    pub fn dom_id(self) -> String {
        format!("cell-{}-{}", self.book.serial, self.id.0)
    }

    pub fn choose(self) {
        if self.book.chosen.get_untracked() != Some(self.id) {
            self.book.chosen.set(Some(self.id));
        }
    }

    /// Selects the cell and gives it the keyboard, as in Jupyter's command mode.
    pub fn select(self) {
        self.choose();
        browser::go_to(self.dom_id(), false);
    }

    /// Selects it and brings it to the top, with room for what it is about to show.
    pub fn reveal(self) {
        self.choose();
        browser::go_to(self.dom_id(), true);
    }

    /// Jupyter's edit mode.
    pub fn enter(self) {
        self.choose();
        if self.peek(|data| data.kind.has_form()) {
            return browser::focus(format!("#{} .cell-body :is(select, input, button)", self.dom_id()));
        }
        if self.peek(|data| data.folded) {
            self.write(|data| data.folded = false);
        }
        self.life().is_editing.set(true);
        self.life().wants_focus.set(true);
    }
}
