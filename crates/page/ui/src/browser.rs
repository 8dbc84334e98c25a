//! What the page asks of the browser itself.

use leptos::prelude::{document, request_animation_frame, set_timeout, window};
use std::cell::OnceCell;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, HtmlAnchorElement, HtmlElement, Response, Url};

thread_local! {
    static IMPORT: OnceCell<js_sys::Function> = const { OnceCell::new() };
}

pub fn set_importer(import: js_sys::Function) {
    IMPORT.with(|cell| drop(cell.set(import)));
}

/// The module `page/NAME.js`, which is fetched on first use.
pub async fn module(name: &str) -> Result<JsValue, JsValue> {
    let import = IMPORT.with(|cell| cell.get().cloned()).ok_or(JsValue::UNDEFINED)?;
    JsFuture::from(js_sys::Promise::resolve(&import.call1(&JsValue::NULL, &name.into())?)).await
}

/// Storage may be refused; a preference then lasts as long as the page.
pub fn remember(key: &str, value: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        let _ = storage.set_item(&format!("etincelle.{key}"), value);
    }
}

pub fn remembered(key: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(&format!("etincelle.{key}")).ok()?
}

/// `lang` and `data-theme`, which the boot script sets first.
pub fn root_attribute(name: &str) -> String {
    document().document_element().and_then(|root| root.get_attribute(name)).unwrap_or_default()
}

pub fn set_root_attribute(name: &str, value: &str) {
    if let Some(root) = document().document_element() {
        let _ = root.set_attribute(name, value);
    }
}

/// Once the views have caught up with the state.
pub fn focus(selector: impl Into<String>) {
    let selector = selector.into();
    request_animation_frame(move || {
        if let Ok(Some(element)) = document().query_selector(&selector) {
            let _ = element.unchecked_into::<HtmlElement>().focus();
        }
    });
}

#[wasm_bindgen]
extern "C" {
    /// An element, with the options that web-sys has behind features of their own.
    type Target;
    #[wasm_bindgen(method)]
    fn focus(this: &Target, options: &JsValue);
    #[wasm_bindgen(method, js_name = scrollIntoView)]
    fn scroll_into_view(this: &Target, options: &JsValue);
}

/// Gives an element the keyboard before the next key, and brings it into sight.
pub fn go_to(id: String, to_top: bool) {
    let go = move || {
        let Some(element) = document().get_element_by_id(&id) else { return };
        let element: Target = element.unchecked_into();
        element.focus(&object(&[("preventScroll", &true.into())]));
        element.scroll_into_view(&object(&[("block", &if to_top { "start" } else { "nearest" }.into())]));
    };
    // Views catch up with the state in tasks that were spawned before this one.
    wasm_bindgen_futures::spawn_local(async move {
        leptos::task::tick().await;
        go();
    });
}

/// Once editors and text have taken their place. The keyboard stays where it is.
pub fn bring_into_sight(id: String) {
    let scroll = move || {
        if let Some(element) = document().get_element_by_id(&id) {
            element.unchecked_into::<Target>().scroll_into_view(&object(&[("block", &"start".into())]));
        }
    };
    request_animation_frame(scroll);
}

pub fn confirm(question: &str) -> bool {
    window().confirm_with_message(question).unwrap_or(false)
}

pub fn save(blob: &Blob, name: &str) -> Result<(), JsValue> {
    let url = Url::create_object_url_with_blob(blob)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
    Ok(())
}

pub async fn fetch(url: &str) -> Result<Blob, JsValue> {
    let response: Response = JsFuture::from(window().fetch_with_str(url)).await?.unchecked_into();
    if !response.ok() {
        return Err(format!("{url}: HTTP {}", response.status()).into());
    }
    Ok(JsFuture::from(response.blob()?).await?.unchecked_into())
}

/// A JavaScript object with these properties.
pub fn object(properties: &[(&str, &JsValue)]) -> JsValue {
    let object = js_sys::Object::new();
    for (key, value) in properties {
        let _ = js_sys::Reflect::set(&object, &(*key).into(), value);
    }
    object.into()
}

/// A plain JavaScript value as a Rust one.
pub fn decode<T: serde::de::DeserializeOwned>(value: &JsValue) -> Option<T> {
    serde_json::from_str(&js_sys::JSON::stringify(value).ok()?.as_string()?).ok()
}
