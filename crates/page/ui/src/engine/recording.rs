//! Gathers what the calls of one piece of work read and changed, while others' calls come in between.

use crate::browser::decode;
use etincelle_protocol::catalog::Report;
use js_sys::{Array, Function, Reflect};
use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::pin;
use wasm_bindgen::JsValue;

thread_local! {
    /// Of the work that is being polled.
    static REPORTS: RefCell<Option<Array>> = const { RefCell::new(None) };
}

async fn reporting_to<T>(reports: Option<Array>, work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    poll_fn(|context| {
        let outer = REPORTS.replace(reports.clone());
        let outcome = work.as_mut().poll(context);
        REPORTS.set(outer);
        outcome
    })
    .await
}

pub async fn recording<T>(work: impl Future<Output = T>) -> (T, Report) {
    let reports = Array::new();
    let (result, mut all) = (reporting_to(Some(reports.clone()), work).await, Report::default());
    reports.iter().filter_map(|report| decode(&report)).for_each(|report| all.absorb(report));
    (result, all)
}

/// For work that is no part of the result that is being computed.
pub async fn unrecorded<T>(work: impl Future<Output = T>) -> T {
    reporting_to(None, work).await
}

/// The `onReport` of a call.
pub(super) fn listener() -> JsValue {
    let push = |reports: &Array| {
        Some(Function::from(Reflect::get(reports, &"push".into()).ok()?).bind0(reports).into())
    };
    REPORTS.with_borrow(|reports| push(reports.as_ref()?)).unwrap_or_default()
}
