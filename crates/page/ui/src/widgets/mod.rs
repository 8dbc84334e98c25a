//! The parts that views are made of.

pub mod binding;
pub mod chart;
pub mod controls;
pub mod dialog;
pub mod editor;
pub mod grid;
pub mod icon;
pub mod markdown;
pub mod menu;
pub mod result;

use leptos::prelude::*;

/// A part that is drawn again, in place, when a signal that it reads changes.
pub fn live(draw: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    let draw: Box<dyn Fn() -> AnyView + Send> = Box::new(draw);
    draw.into_any()
}

/// A part with state in its elements, such as a scroll position, which must not take over those of
/// the part drawn there before it.
pub fn fresh(draw: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    live(move || untrack(&draw))
}

pub fn nothing() -> AnyView {
    ().into_any()
}

pub fn when(condition: bool, draw: impl FnOnce() -> AnyView) -> AnyView {
    if condition { draw() } else { nothing() }
}

pub fn block(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn span(class: &'static str, text: impl Into<String>) -> AnyView {
    fn draw(class: &'static str, text: String) -> AnyView {
        view! { <span class=class>{text}</span> }.into_any()
    }
    draw(class, text.into())
}

pub fn hint(text: impl Into<String>) -> AnyView {
    block("hint", vec![span("", text)])
}

pub fn heading(text: impl Into<String>) -> AnyView {
    view! { <h2>{text.into()}</h2> }.into_any()
}

pub fn section(class: &'static str, title: impl Into<String>, children: Vec<AnyView>) -> AnyView {
    fn draw(class: &'static str, title: String, children: Vec<AnyView>) -> AnyView {
        let label = title.clone();
        view! { <section class=class aria-label=label><h3>{title}</h3>{children}</section> }.into_any()
    }
    draw(class, title.into(), children)
}

/// Closed until its summary is pressed.
pub fn disclosure(class: &'static str, summary: String, children: Vec<AnyView>) -> AnyView {
    view! { <details class=class><summary>{summary}</summary>{children}</details> }.into_any()
}

pub fn preformatted(class: &'static str, text: String) -> AnyView {
    view! { <pre class=class tabindex="0">{text}</pre> }.into_any()
}

/// The first cell of a row is its heading.
pub fn table(headings: Vec<String>, rows: Vec<Vec<AnyView>>) -> AnyView {
    let cell = |(index, content): (usize, AnyView)| match index {
        0 => view! { <th scope="row">{content}</th> }.into_any(),
        _ => view! { <td>{content}</td> }.into_any(),
    };
    let row = |cells: Vec<AnyView>| view! { <tr>{all(cells.into_iter().enumerate(), cell)}</tr> }.into_any();
    let headings = all(headings, |text| view! { <th scope="col">{text}</th> }.into_any());
    let rows = all(rows, row);
    view! { <div class="table" tabindex="0"><table><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table></div> }
        .into_any()
}

pub fn all<T>(items: impl IntoIterator<Item = T>, draw: impl FnMut(T) -> AnyView) -> Vec<AnyView> {
    items.into_iter().map(draw).collect()
}
