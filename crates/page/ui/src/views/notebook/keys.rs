//! Jupyter's shortcuts. A cell that has the focus itself is in command mode.

use super::toolbar;
use crate::state::app;
use crate::state::notebook::Cell;
use etincelle_notebook::{Cell as Data, Kind};
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use std::cell::RefCell;

/// The two keys of `D D` come within this many milliseconds.
const PAIR_MS: f64 = 1000.0;

thread_local! {
    static LAST: RefCell<(String, f64)> = RefCell::default();
}

pub fn pressed(cell: Cell, event: &KeyboardEvent) {
    let target: web_sys::HtmlElement = event_target(event);
    let (key, control) = (event.key(), event.ctrl_key() || event.meta_key());
    if key == "Enter" && (control || event.shift_key() || event.alt_key()) {
        // A field reports its text on losing the focus.
        if target.tag_name() == "INPUT" {
            let _ = target.blur();
        }
        run(cell, event.shift_key(), event.alt_key());
    } else if target.id() != cell.dom_id() {
        // The editor takes Escape for itself while it shows completions.
        if key == "Escape" && !event.default_prevented() {
            cell.select();
        }
        return;
    } else if event.alt_key() || !command(cell, &key.to_lowercase(), control, event) {
        return;
    }
    event.prevent_default();
}

fn run(cell: Cell, advances: bool, inserts: bool) {
    let kind = cell.peek(|data| data.kind);
    cell.run();
    match cell.neighbour(1) {
        _ if !advances && !inserts => {
            if !matches!(kind, Kind::Python | Kind::Sql) {
                cell.select();
            }
        }
        Some(next) if !inserts => next.select(),
        _ => cell.book.insert(cell.below(), like(cell)).enter(),
    }
}

fn like(cell: Cell) -> Data {
    Data::new(if cell.peek(|data| data.kind == Kind::Sql) { Kind::Sql } else { Kind::Python }, "")
}

/// Tells whether the key meant anything.
fn command(cell: Cell, key: &str, control: bool, event: &KeyboardEvent) -> bool {
    let (last, at) = LAST.replace((key.to_owned(), event.time_stamp()));
    let is_second = last == key && event.time_stamp() - at < PAIR_MS && !event.repeat();
    if is_second {
        LAST.take();
    }
    let go = |distance| cell.neighbour(distance).into_iter().for_each(Cell::select);
    match (key, control, event.shift_key()) {
        ("enter", false, _) => cell.enter(),
        ("arrowup", true, true) => cell.shift(-1),
        ("arrowdown", true, true) => cell.shift(1),
        ("z", _, false) => cell.book.undo(),
        ("z", _, true) | ("y", true, _) => cell.book.redo(),
        (_, true, _) => return false,
        ("arrowup" | "k", ..) => go(-1),
        ("arrowdown" | "j", ..) => go(1),
        ("a", ..) => cell.book.insert(cell.index().unwrap_or(0), like(cell)).select(),
        ("b", ..) => cell.book.insert(cell.below(), like(cell)).select(),
        ("m", _, true) => cell.merge(),
        ("m", ..) => cell.convert(Kind::Markdown),
        ("y", ..) => cell.convert(Kind::Python),
        ("q", ..) => cell.convert(Kind::Sql),
        ("r", ..) => cell.convert(Kind::Raw),
        ("c", ..) => cell.copy(),
        ("v", ..) => cell.paste(),
        ("x", ..) => {
            cell.copy();
            cell.remove();
        }
        ("d", ..) if is_second => cell.remove(),
        ("i", ..) if is_second => app().runner.interrupt(),
        ("0", ..) if is_second => toolbar::restart(None),
        ("h" | "?", ..) => app().panels.shortcuts.set(true),
        _ => return false,
    }
    true
}
