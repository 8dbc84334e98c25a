//! `lab.js`, with types.

mod recording;
mod rows;

pub use recording::{recording, unrecorded};
pub use rows::{Page, Rows};

use crate::browser::{decode, object};
use crate::failure::{Failure, Result};
use etincelle_plan::{Command, Plan, SaveMode, ViewScope};
use etincelle_protocol::{Question, Request};
use js_sys::Promise;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Blob;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type AbortController;
    #[wasm_bindgen(constructor)]
    pub fn new() -> AbortController;
    #[wasm_bindgen(method, getter)]
    fn signal(this: &AbortController) -> JsValue;
    #[wasm_bindgen(method)]
    pub fn abort(this: &AbortController);
}

thread_local! {
    static LAB: OnceCell<Promise> = const { OnceCell::new() };
    /// How many engines have ended. Their ids of frames and models mean other things to the next.
    static LIVES: Cell<u32> = const { Cell::new(0) };
}

pub fn connect(lab: Promise) {
    LAB.with(|cell| drop(cell.set(lab)));
}

pub fn forget_ids() {
    LIVES.set(LIVES.get() + 1);
}

/// Calls a method of the lab, once that has started.
async fn call(method: &str, arguments: &[&JsValue]) -> Result<JsValue> {
    let started = LAB.with(|lab| lab.get().cloned()).ok_or(JsValue::UNDEFINED)?;
    let lab = JsFuture::from(started).await?;
    let function: js_sys::Function = js_sys::Reflect::get(&lab, &method.into())?.dyn_into()?;
    let answer = function.apply(&lab, &arguments.iter().collect())?;
    Ok(JsFuture::from(Promise::resolve(&answer)).await?)
}

fn typed<T: DeserializeOwned>(answer: &JsValue) -> Result<T> {
    decode(answer).ok_or_else(|| Failure::from(JsValue::from("The engine's answer could not be read.")))
}

pub async fn on(event: &str, listener: fn(JsValue)) -> Result<()> {
    call("on", &[&event.into(), &Closure::<dyn Fn(JsValue)>::new(listener).into_js_value()]).await.map(drop)
}

async fn send(request: Request, stop: Option<&AbortController>) -> Result<String> {
    let signal = stop.map(AbortController::signal).unwrap_or_default();
    let options = object(&[("signal", &signal), ("onReport", &recording::listener())]);
    let answer = call("request", &[&serde_json::to_string(&request)?.into(), &options]).await?;
    Ok(answer.as_string().unwrap_or_default())
}

pub async fn ask<Q: Question>(question: Q) -> Result<Q::Reply> {
    Ok(serde_json::from_str(&send(question.into_request(), None).await?)?)
}

async fn ask_until<Q: Question>(question: Q, stop: &AbortController) -> Result<Q::Reply> {
    Ok(serde_json::from_str(&send(question.into_request(), Some(stop)).await?)?)
}

pub async fn command(command: Command) -> Result<()> {
    ask(etincelle_protocol::frames::ask::Command { command }).await.map(Rows::keep).map(drop)
}

pub async fn drop_view(name: &str) -> Result<()> {
    command(Command::DropTable { name: vec![name.to_owned()], view: true, if_exists: true }).await
}

pub async fn define_view(name: &str, query: Plan) -> Result<()> {
    let (name, scope, mode) = (vec![name.to_owned()], ViewScope::Temporary, SaveMode::Overwrite);
    command(Command::CreateView {
        name,
        scope,
        mode,
        columns: Vec::new(),
        query,
        details: Default::default(),
    })
    .await
}

pub async fn restart() -> Result<()> {
    call("restart", &[]).await.map(drop)
}

pub async fn write_file(path: &str, content: &Blob) -> Result<()> {
    call("writeFile", &[&path.into(), content]).await.map(drop)
}

pub async fn read_file(path: &str) -> Result<Blob> {
    Ok(call("readFile", &[&path.into()]).await?.unchecked_into())
}

pub async fn remove_file(path: &str) -> Result<()> {
    call("removeFile", &[&path.into()]).await.map(drop)
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Info {
    pub executors: usize,
    pub max_executors: usize,
    pub threaded: bool,
}

pub async fn info() -> Result<Info> {
    typed(&call("info", &[]).await?)
}

/// Ends when the running call does. It never restarts the engine.
pub async fn interrupt(only_if_aborted: bool) -> Result<()> {
    call("interrupt", &[&object(&[("onlyIfAborted", &only_if_aborted.into())])]).await.map(drop)
}

pub async fn enter_folder(path: &str) -> Result<()> {
    call("enterFolder", &[&path.into()]).await.map(drop)
}

pub async fn configure(executors: usize, task_delay_ms: u32) -> Result<()> {
    let options = object(&[("executors", &executors.into()), ("taskDelayMs", &task_delay_ms.into())]);
    call("configure", &[&options]).await.map(drop)
}

pub async fn kill(executor: usize) -> Result<()> {
    call("kill", &[&executor.into()]).await.map(drop)
}

/// How a cell ended, and the value of its last expression.
#[derive(Deserialize)]
pub struct CellEnd {
    pub error: Option<String>,
    pub frame: Option<u32>,
    pub text: Option<String>,
    /// In several forms, by MIME type, if it has more than `text`.
    pub value: Option<serde_json::Map<String, serde_json::Value>>,
}

/// What a running cell shows.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Display {
    /// None clears the cell's output.
    pub data: Option<serde_json::Map<String, serde_json::Value>>,
    pub id: Option<String>,
    pub is_update: bool,
}

/// `print` gets each piece of output, and the name of its stream. `ask` gets a prompt, and whether to hide the answer.
pub async fn python(
    source: &str,
    stop: &AbortController,
    print: impl Fn(String, String) + 'static,
    show: impl Fn(Display) + 'static,
    ask: impl Fn(String, bool) -> js_sys::Promise + 'static,
) -> Result<CellEnd> {
    let print = Closure::<dyn Fn(String, String)>::new(print);
    let show = Closure::<dyn Fn(JsValue)>::new(move |shown| typed(&shown).into_iter().for_each(&show));
    let ask = Closure::<dyn Fn(String, bool) -> js_sys::Promise>::new(ask);
    let options = object(&[
        ("onOutput", print.as_ref()),
        ("onDisplay", show.as_ref()),
        ("onInput", ask.as_ref()),
        ("signal", &stop.signal()),
        ("onReport", &recording::listener()),
    ]);
    typed(&call("python", &[&source.into(), &options]).await?)
}

pub async fn variables<T: DeserializeOwned>() -> Result<T> {
    typed(&call("variables", &[]).await?)
}

/// The parameters and docstring of a name in Python, or null.
pub async fn inspect(name: &str) -> Result<JsValue> {
    call("inspect", &[&name.into()]).await
}

/// Something that the engine keeps for as long as the page does.
pub struct Lease {
    release: Option<Request>,
    life: u32,
}

impl Lease {
    pub fn new(release: impl Question) -> Arc<Self> {
        Arc::new(Self { release: Some(release.into_request()), life: LIVES.get() })
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if let Some(release) = self.release.take().filter(|_| self.life == LIVES.get()) {
            spawn_local(async { drop(send(release, None).await) });
        }
    }
}
