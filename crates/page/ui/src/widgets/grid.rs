//! A grid that draws only the cells in sight, and fetches rows a page at a time.

use super::{all, fresh, live, nothing, preformatted, span};
use crate::engine::{Page, Rows};
use crate::state::activity::Notice;
use crate::state::app;
use crate::words::{t, whole};
use etincelle_plan::Field;
use leptos::ev::{KeyboardEvent, WheelEvent};
use leptos::prelude::*;
use std::collections::BTreeMap;
use std::ops::Range;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// Pixels. The style sheet has the first two as well.
const ROW: f64 = 28.0;
const HEADER: f64 = 46.0;
const CHARACTER: f64 = 8.3;
/// Browsers cap an element's height, Firefox at 17 million pixels. Beyond this one, a pixel of the
/// scroll bar stands for several pixels of rows.
const TALLEST: f64 = 8_000_000.0;
const PAGE_ROWS: usize = 100;
const KEPT_PAGES: usize = 40;
const CELL_CHARACTERS: usize = 500;

/// The width of the columns left out on the left, and those to draw.
type Columns = (f64, Range<usize>);

#[derive(Clone, Copy)]
struct Grid {
    rows: StoredValue<Rows>,
    count: usize,
    element: NodeRef<leptos::html::Div>,
    /// The width and height in sight.
    size: RwSignal<(f64, f64)>,
    /// Pixels of rows above the first in sight.
    top: RwSignal<f64>,
    left: RwSignal<f64>,
    /// Where the scroll bar was last seen or put.
    bar: StoredValue<i32>,
    widths: RwSignal<Vec<f64>>,
    pages: RwSignal<BTreeMap<usize, Page>>,
    fetching: StoredValue<bool>,
    /// The whole text of a cell that is too long for its column.
    opened: RwSignal<Option<String>>,
}

pub fn grid(rows: Rows) -> AnyView {
    fresh(move || {
        let grid = Grid {
            rows: StoredValue::new(rows.clone()),
            count: rows.count(),
            element: NodeRef::new(),
            size: RwSignal::new((1200.0, 400.0)),
            top: RwSignal::default(),
            left: RwSignal::default(),
            bar: StoredValue::default(),
            widths: RwSignal::new(widths(&rows.frame.fields, &Page::new())),
            pages: RwSignal::default(),
            fetching: StoredValue::default(),
            opened: RwSignal::default(),
        };
        grid.follow_size();
        Effect::new(move || grid.fetch());
        let space = move || {
            let width = grid.gutter() + grid.widths.read().iter().sum::<f64>();
            format!("width:{width}px;height:{}px;--gutter:{}px", grid.height().min(TALLEST), grid.gutter())
        };
        let window = move || format!("height:{}px", grid.size.get().1.min(grid.height()));
        view! {
            <div
                class="grid"
                role="table"
                tabindex="0"
                aria-label=t("Rows", "Lignes")
                aria-rowcount=grid.count + 1
                node_ref=grid.element
                on:scroll=move |_| grid.scrolled()
                on:click=move |event| grid.clicked(&event_target(&event))
                on:wheel=move |event| grid.wheel(&event)
                on:keydown=move |event| grid.key(&event)
            >
                <div class="grid-space" style=space>
                    <div class="grid-window" style=window>{grid.lines()}</div>
                </div>
            </div>
            {live(move || grid.opened_cell())}
        }
        .into_any()
    })
}

fn widths(fields: &[Field], page: &Page) -> Vec<f64> {
    let width = |(index, field): (usize, &Field)| {
        let cells =
            page.iter().filter_map(|row| row.get(index)?.as_ref()).map(|cell| cell.chars().take(60).count());
        let heading =
            (field.name.chars().count() * 9).div_ceil(8).max(field.data_type.to_string().len().min(20));
        (cells.max().unwrap_or(0).max(heading).clamp(7, 50) as f64 * CHARACTER + 26.0).round()
    };
    fields.iter().enumerate().map(width).collect()
}

impl Grid {
    fn height(self) -> f64 {
        HEADER + self.count as f64 * ROW
    }

    fn gutter(self) -> f64 {
        whole(self.count as u64).chars().count().max(2) as f64 * 7.0 + 22.0
    }

    /// How far the rows can move, and how far the scroll bar can.
    fn travel(self) -> (f64, f64) {
        let beyond = |height: f64| (height - self.size.get_untracked().1).max(0.0);
        (beyond(self.height()), beyond(self.height().min(TALLEST)).max(1.0))
    }

    fn follow_size(self) {
        let measure = Closure::<dyn Fn()>::new(move || {
            if let Some(Some(element)) = self.element.try_get_untracked() {
                self.size.set((element.client_width().into(), element.client_height().into()));
                self.top.update(|top| *top = top.min(self.travel().0));
            }
        });
        let Ok(observer) = web_sys::ResizeObserver::new(measure.as_ref().unchecked_ref()) else { return };
        let watch = StoredValue::new_local((observer.clone(), measure));
        self.element.on_load(move |element| observer.observe(&element));
        on_cleanup(move || _ = watch.try_with_value(|(observer, _)| observer.disconnect()));
    }

    fn scrolled(self) {
        let Some(Some(element)) = self.element.try_get_untracked() else { return };
        self.left.set(element.scroll_left().into());
        if element.scroll_top() != self.bar.get_value() {
            let (rows, bar) = self.travel();
            let at = f64::from(element.scroll_top());
            self.bar.set_value(element.scroll_top());
            // Zooming can leave the bar a fraction of a pixel short of its end.
            self.top.set(if at + 1.0 >= bar { rows } else { at / bar * rows });
        }
    }

    fn move_by(self, pixels: f64) {
        let Some(element) = self.element.get_untracked() else { return };
        let (rows, bar) = self.travel();
        let top = (self.top.get_untracked() + pixels).clamp(0.0, rows);
        element.set_scroll_top((top / rows.max(1.0) * bar).round() as i32);
        self.bar.set_value(element.scroll_top());
        self.top.set(top);
    }

    /// Left to itself, the wheel would skip rows once the scroll bar is scaled.
    fn wheel(self, event: &WheelEvent) {
        if self.height() > TALLEST
            && !event.ctrl_key()
            && !event.shift_key()
            && event.delta_y().abs() > event.delta_x().abs()
        {
            event.prevent_default();
            self.move_by(
                event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { ROW },
            );
        }
    }

    fn key(self, event: &KeyboardEvent) {
        let screen = self.size.get_untracked().1 - HEADER - ROW;
        self.move_by(match event.key().as_str() {
            "ArrowDown" => ROW,
            "ArrowUp" => -ROW,
            "PageDown" => screen,
            "PageUp" => -screen,
            "End" => self.height(),
            "Home" => -self.height(),
            _ => return,
        });
        event.prevent_default();
    }

    fn rows_in_sight(self) -> Range<usize> {
        let first = (self.top.get() / ROW) as usize;
        first.min(self.count)..(first + (self.size.get().1 / ROW) as usize + 1).min(self.count)
    }

    fn columns_in_sight(self) -> Columns {
        let (from, to) = (self.left.get() - 400.0, self.left.get() + self.size.get().0 + 400.0);
        let (mut edge, mut skipped, mut columns) = (0.0, 0.0, 0..0);
        for (index, width) in self.widths.read().iter().enumerate() {
            if edge < to {
                columns.end = index + 1;
            }
            edge += width;
            if edge < from {
                (skipped, columns.start) = (edge, index + 1);
            }
        }
        (skipped, columns)
    }

    /// One page at a time, so that dragging the scroll bar leaves no queue of pages already passed.
    fn fetch(self) {
        let sight = self.rows_in_sight();
        let near =
            [sight.start, sight.end, sight.end + PAGE_ROWS / 2, sight.start.saturating_sub(PAGE_ROWS / 2)];
        let pages = self.pages.read();
        let wanted = near.into_iter().map(|row| row / PAGE_ROWS).filter(|page| page * PAGE_ROWS < self.count);
        let Some(number) = wanted.into_iter().find(|page| !pages.contains_key(page)) else { return };
        if std::mem::replace(&mut *self.fetching.write_value(), true) {
            return;
        }
        let rows = self.rows.get_value();
        spawn_local(async move {
            let work = rows.page(number * PAGE_ROWS, PAGE_ROWS);
            let page = match rows.lacks((number + 1) * PAGE_ROWS) {
                true => {
                    app()
                        .activity
                        .track(t("Computing all rows", "Calcul de toutes les lignes"), work)
                        .await
                        .result
                }
                false => work.await,
            };
            if self.pages.is_disposed() {
                return;
            }
            self.fetching.set_value(false);
            let page = match page {
                Ok(page) => page,
                Err(failure) => return app().activity.tell(Notice::Failed(failure)),
            };
            let mut pages = self.pages.write();
            for (width, needed) in self.widths.write().iter_mut().zip(widths(&rows.frame.fields, &page)) {
                *width = width.max(needed);
            }
            pages.retain(|kept, _| kept.abs_diff(number) < KEPT_PAGES / 2);
            // Such as the plan that EXPLAIN gives.
            if let ([row], 1) = (&page[..], self.count)
                && let [Some(text)] = &row[..]
                && text.contains('\n')
            {
                self.opened.set(Some(text.clone()));
            }
            pages.insert(number, page);
        });
    }

    fn clicked(self, target: &web_sys::Element) {
        let index = |element: &web_sys::Element, name| {
            element.get_attribute(name)?.parse::<usize>().ok()?.checked_sub(2)
        };
        let text = || {
            let row = index(&target.parent_element()?, "aria-rowindex")?;
            let pages = self.pages.read_untracked();
            pages.get(&(row / PAGE_ROWS))?.get(row % PAGE_ROWS)?.get(index(target, "aria-colindex")?)?.clone()
        };
        self.opened
            .set(text().filter(|text| text.contains('\n') || target.scroll_width() > target.client_width()));
    }

    fn opened_cell(self) -> AnyView {
        self.opened.get().map_or_else(nothing, |text| preformatted("reading opened", text))
    }

    /// Rows are keyed, so that scrolling draws only those that come into sight.
    fn lines(self) -> AnyView {
        let rows = Memo::new(move |_| self.rows_in_sight());
        let columns = Memo::new(move |_| self.columns_in_sight());
        let row = move |index| live(move || self.row(index, columns.get()));
        let shift = move || format!("transform:translateY(-{}px)", (self.top.get() % ROW).round());
        view! {
            {live(move || self.header(columns.get()))}
            <div role="rowgroup" style=shift>
                <For each=move || rows.get() key=|index| *index children=row />
            </div>
        }
        .into_any()
    }

    fn line(
        self,
        index: usize,
        (skipped, columns): Columns,
        cell: &dyn Fn(usize, &Field, String) -> AnyView,
    ) -> AnyView {
        let number = if index == 0 { "#".into() } else { whole(index as u64) };
        let (rows, widths) = (self.rows.read_value(), self.widths.read());
        let cells = all(columns, |column| {
            cell(column, &rows.frame.fields[column], format!("width:{}px", widths[column]))
        });
        let (class, gap) =
            (if index == 0 { "grid-row grid-head" } else { "grid-row" }, format!("margin-right:{skipped}px"));
        view! {
            <div class=class role="row" aria-rowindex=index + 1>
                <div class="grid-number" role="rowheader" style=gap>{number}</div>{cells}
            </div>
        }
        .into_any()
    }

    fn header(self, columns: Columns) -> AnyView {
        self.line(0, columns, &|_, field, style| {
            let class = if field.data_type.is_numeric() { "number" } else { "" };
            let tip = format!("{}: {}", field.name, field.data_type);
            let content = vec![span("name", &field.name), span("type", field.data_type.to_string())];
            view! { <div role="columnheader" class=class style=style title=tip>{content}</div> }.into_any()
        })
    }

    fn row(self, index: usize, columns: Columns) -> AnyView {
        let pages = self.pages.read();

        let row = pages.get(&(index / PAGE_ROWS)).and_then(|page| page.get(index % PAGE_ROWS));
        self.line(index + 1, columns, &|column, field, style| {
            let align = if field.data_type.is_numeric() { "number" } else { "" };
            let (kind, text): (_, String) = match row.and_then(|row| row.get(column)) {
                None => ("pending", String::new()),
                Some(None) => ("null", "NULL".into()),
                Some(Some(text)) => (
                    "",
                    text.chars().take(CELL_CHARACTERS).map(|c| if c == '\n' { '↵' } else { c }).collect(),
                ),
            };
            let class = format!("{align} {kind}");
            view! { <div role="cell" aria-colindex=column + 2 class=class style=style>{text}</div> }
                .into_any()
        })
    }
}
