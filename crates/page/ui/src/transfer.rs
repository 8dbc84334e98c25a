//! Files as the browser hands them over: dropped, picked or fetched.

use crate::browser::object;
use js_sys::{Array, Function, Promise, Reflect, Uint8Array};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, DataTransfer, File, FileList, Response, Url};

/// A path, with slashes if the file came in a folder, and the content.
pub type Incoming = (String, Blob);

fn get(owner: &JsValue, name: &str) -> JsValue {
    Reflect::get(owner, &name.into()).unwrap_or_default()
}

fn invoke(owner: &JsValue, method: &str, arguments: &[&JsValue]) -> Result<JsValue, JsValue> {
    get(owner, method).dyn_into::<Function>()?.apply(owner, &arguments.iter().collect())
}

/// For the methods of folder entries, which take two callbacks.
async fn call_back(owner: &JsValue, method: &str) -> Result<JsValue, JsValue> {
    let mut start = |resolve: Function, reject: Function| {
        if let Err(error) = invoke(owner, method, &[&resolve, &reject]) {
            let _ = reject.call1(&JsValue::NULL, &error);
        }
    };
    JsFuture::from(Promise::new(&mut start)).await
}

pub fn picked(list: Option<FileList>) -> Vec<Incoming> {
    let path = |file: &File| get(file, "webkitRelativePath").as_string().filter(|path| !path.is_empty());
    let files = list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)));
    files.map(|file| (path(&file).unwrap_or_else(|| file.name()), file.into())).collect()
}

/// To be called during the event, after which a drop is empty.
pub fn dropped(data: &DataTransfer) -> impl Future<Output = Result<Vec<Incoming>, JsValue>> + use<> {
    let items = Array::from(&get(data, "items"));
    let entries = items.iter().filter_map(|item| invoke(&item, "webkitGetAsEntry", &[]).ok());
    let mut waiting: Vec<_> = entries.filter(|entry| get(entry, "isDirectory").is_truthy()).collect();
    let folders: Vec<_> = waiting.iter().filter_map(|entry| get(entry, "name").as_string()).collect();
    let mut files = picked(data.files());
    files.retain(|(name, _)| !folders.contains(name));
    async move {
        while let Some(entry) = waiting.pop() {
            if !get(&entry, "isDirectory").is_truthy() {
                let path = get(&entry, "fullPath").as_string().unwrap_or_default();
                files.push((
                    path.trim_start_matches('/').into(),
                    call_back(&entry, "file").await?.unchecked_into(),
                ));
                continue;
            }
            // A reader gives a hundred entries at a time.
            let reader = invoke(&entry, "createReader", &[])?;
            while let some = Array::from(&call_back(&reader, "readEntries").await?)
                && some.length() > 0
            {
                waiting.extend(some.iter());
            }
        }
        Ok(files)
    }
}

/// Why an address gave no file.
#[derive(Clone, Debug, PartialEq)]
pub enum Unfetched {
    NotAnAddress,
    Offline,
    /// A page on https cannot read from http.
    Insecure,
    /// The browser does not tell a site that forbids it from one that does not answer.
    Unreachable(String),
    Status(u16),
    WebPage,
    TooLarge,
    Interrupted,
}

/// The most that the workspace takes in one file.
const LARGEST_FILE: f64 = i32::MAX as f64;

/// Sends no cookie and no referrer. `report` gets the bytes received so far, and `stop` is an `AbortController`.
pub async fn fetch(address: &str, stop: &JsValue, report: impl Fn(f64)) -> Result<Incoming, Unfetched> {
    let url = Url::new(address.trim()).ok().filter(|url| matches!(&*url.protocol(), "http:" | "https:"));
    let url = url.ok_or(Unfetched::NotAnAddress)?;
    let options = [
        ("credentials", &"omit".into()),
        ("referrerPolicy", &"no-referrer".into()),
        ("signal", &get(stop, "signal")),
    ];
    let refused = |_| match () {
        () if !window().navigator().on_line() => Unfetched::Offline,
        () if url.protocol() == "http:"
            && window().location().protocol().is_ok_and(|own| own == "https:") =>
        {
            Unfetched::Insecure
        }
        () => Unfetched::Unreachable(url.host()),
    };
    let request = invoke(&window(), "fetch", &[&url.href().into(), &object(&options)]).map_err(refused)?;
    let response: Response =
        JsFuture::from(Promise::resolve(&request)).await.map_err(refused)?.unchecked_into();
    let header = |name: &str| invoke(&get(&response, "headers"), "get", &[&name.into()]).ok()?.as_string();
    if !response.ok() {
        return Err(Unfetched::Status(response.status()));
    }
    if header("content-length").and_then(|length| length.parse().ok()) > Some(LARGEST_FILE) {
        return Err(Unfetched::TooLarge);
    }
    let content =
        receive(&response, report).await.map_err(|_| Unfetched::Interrupted)?.ok_or(Unfetched::TooLarge)?;
    if is_web_page(&content).await {
        return Err(Unfetched::WebPage);
    }
    let given = header("content-disposition").and_then(|value| {
        Some(value.split_once("filename=")?.1.split(';').next()?.trim_matches(['"', ' ']).to_owned())
    });
    let path = given.unwrap_or_else(|| {
        js_sys::decode_uri_component(&url.pathname()).map_or(url.pathname(), String::from)
    });
    let name = path.rsplit(['/', '\\']).find(|part| !part.trim_matches('.').is_empty()).unwrap_or("data");
    Ok((name.to_owned(), content))
}

/// None once it is too large.
async fn receive(response: &Response, report: impl Fn(f64)) -> Result<Option<Blob>, JsValue> {
    let (pieces, mut size, body) = (Array::new(), 0.0, get(response, "body"));
    if !body.is_null() {
        let reader = invoke(&body, "getReader", &[])?;
        while let Ok(piece) =
            get(&JsFuture::from(Promise::resolve(&invoke(&reader, "read", &[])?)).await?, "value")
                .dyn_into::<Uint8Array>()
        {
            size += f64::from(piece.length());
            if size > LARGEST_FILE {
                return Ok(None);
            }
            pieces.push(&piece);
            report(size);
        }
    }
    Blob::new_with_u8_array_sequence(&pieces).map(Some)
}

async fn is_web_page(content: &Blob) -> bool {
    let Ok(start) = content.slice_with_i32_and_i32(0, 256) else { return false };
    let start = JsFuture::from(start.text()).await.ok().and_then(|text| text.as_string()).unwrap_or_default();
    ["<!doctype html", "<html"].iter().any(|tag| start.trim_start().to_lowercase().starts_with(tag))
}
