//! A button that opens a list of buttons.

use super::controls::Button;
use super::{fresh, live, when};
use leptos::ev::{FocusEvent, KeyboardEvent};
use leptos::html::Div;
use leptos::prelude::*;
use std::sync::{Arc, Mutex};
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement};

/// Pixels between a list and its button, or the edge of the window.
const GAP: f64 = 6.0;

pub fn menu(trigger: Button, items: impl Fn() -> Vec<AnyView> + Send + 'static) -> AnyView {
    let items = Arc::new(Mutex::new(items));
    fresh(move || {
        let (is_open, whole, list) = (RwSignal::new(false), NodeRef::<Div>::new(), NodeRef::<Div>::new());
        let close = move || _ = is_open.try_set(false);
        let button =
            move || whole.try_get_untracked()??.first_element_child()?.dyn_into::<HtmlElement>().ok();
        Effect::new(move || {
            if let (Some(list), Some(button)) = (list.get(), button()) {
                place(&list, &button);
            }
        });
        let (trigger, items) = (trigger.clone(), items.clone());
        let trigger = live(move || {
            trigger.clone().expanded(is_open.get()).on(move || is_open.update(|open| *open = !*open))
        });
        // The button takes the focus first, so that an item can send it elsewhere, or remove the menu.
        let chosen = move |_| {
            button().map(|button| button.focus());
            close();
        };
        let content = live(move || {
            when(is_open.get(), || {
                let items = items.lock().map(|items| items()).unwrap_or_default();
                view! { <div class="menu-list" popover="manual" tabindex="-1" node_ref=list on:click=chosen>{items}</div> }.into_any()
            })
        });
        let left = move |event: FocusEvent| {
            let next = event.related_target().and_then(|target| target.dyn_into::<web_sys::Node>().ok());
            if !whole.try_get_untracked().flatten().is_some_and(|whole| whole.contains(next.as_ref())) {
                close();
            }
        };
        let key = move |event: KeyboardEvent| {
            let Some(list) = list.get_untracked().filter(|_| is_open.get_untracked()) else { return };
            match event.key().as_str() {
                "Escape" => {
                    button().map(|button| button.focus());
                    close();
                }
                "ArrowDown" => step(&list, 1),
                "ArrowUp" => step(&list, -1),
                _ => return,
            }
            event.prevent_default();
            event.stop_propagation();
        };
        view! { <div class="menu" node_ref=whole on:focusout=left on:keydown=key>{trigger}{content}</div> }
            .into_any()
    })
}

/// As a popover, the list is above everything and no scrolling panel cuts it.
fn place(list: &HtmlElement, button: &Element) {
    let _ = list.show_popover();
    let (own, anchor) = (list.get_bounding_client_rect(), button.get_bounding_client_rect());
    let room = |size: Result<JsValue, _>| size.ok().and_then(|size| size.as_f64()).unwrap_or(0.0) - GAP;
    let (width, height) = (room(window().inner_width()), room(window().inner_height()));
    let left = if anchor.left() + own.width() > width { anchor.right() - own.width() } else { anchor.left() };
    let top = if anchor.bottom() + GAP + own.height() > height {
        anchor.top() - GAP - own.height()
    } else {
        anchor.bottom() + GAP
    };
    let _ = list.set_attribute("style", &format!("left:{}px;top:{}px", left.max(GAP), top.max(GAP)));
    let _ = list.focus();
}

#[wasm_bindgen]
extern "C" {
    type Parent;
    #[wasm_bindgen(method, js_name = querySelectorAll)]
    fn all(this: &Parent, selector: &str) -> JsValue;
}

fn step(list: &Element, distance: i32) {
    let buttons = js_sys::Array::from(&list.unchecked_ref::<Parent>().all("button"));
    let next = match buttons.index_of(&document().active_element().into(), 0) {
        -1 => distance.min(0),
        at => (at + distance) % buttons.length() as i32,
    };
    if let Ok(button) = buttons.at(next).dyn_into::<HtmlElement>() {
        let _ = button.focus();
    }
}
