//! A modal dialog, which is open for as long as it is drawn.

use super::controls::icon_button;
use super::{block, heading, icon};
use crate::words::t;
use leptos::prelude::*;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

/// `close` is to stop drawing it. The keyboard then goes back to where it was.
pub fn dialog(
    class: &'static str,
    title: String,
    close: impl Fn() + 'static,
    children: Vec<AnyView>,
) -> AnyView {
    let element = NodeRef::<leptos::html::Dialog>::new();
    let opener = StoredValue::new_local(None::<HtmlElement>);
    Effect::new(move || {
        if let Some(dialog) = element.get().filter(|dialog| !dialog.open()) {
            opener.set_value(document().active_element().map(JsCast::unchecked_into));
            let _ = dialog.show_modal();
        }
    });
    on_cleanup(move || {
        if let Some(Some(opener)) = opener.try_get_value() {
            request_animation_frame(move || drop(opener.focus()));
        }
    });
    let close = Rc::new(close);
    let escape = close.clone();
    let dismiss =
        icon_button(icon::CLOSE, t("Close this window", "Fermer cette fenêtre")).on(move || close());
    let top = block("dialog-title", vec![heading(&title), dismiss]);
    view! {
        <dialog
            class=format!("dialog {class}")
            aria-label=title
            node_ref=element
            on:close=move |_| escape()
            on:keydown=|event| event.stop_propagation()
        >
            {top}{block("dialog-body", children)}
        </dialog>
    }
    .into_any()
}
