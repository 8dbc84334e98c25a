//! The drawings of `www/page/charts.js`, which is fetched on first use.

use crate::browser::{self, object};
use crate::failure::{Failure, Result};
use crate::state::app;
use crate::state::chart::language;
use crate::widgets::result::failure_box;
use crate::widgets::{fresh, live, nothing};
use etincelle_charts::{Look, vega_lite};
use etincelle_protocol::charts::Figure;
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

/// Of a downloaded image, in pixels.
const IMAGE_WIDTH: f64 = 840.0;

#[wasm_bindgen]
extern "C" {
    type Charts;
    #[wasm_bindgen(method, js_name = createDrawing)]
    fn create(this: &Charts, parent: &web_sys::Element, subject: &JsValue) -> Drawing;
    #[wasm_bindgen(method, js_name = toImage)]
    fn to_image(this: &Charts, spec: &str, format: &str) -> js_sys::Promise;

    type Drawing;
    #[wasm_bindgen(method)]
    fn redraw(this: &Drawing);
    #[wasm_bindgen(method)]
    fn destroy(this: &Drawing);
}

async fn load() -> Result<Charts> {
    Ok(browser::module("charts").await?.unchecked_into())
}

fn spec(figure: &Figure, width: f64, alone: bool) -> String {
    vega_lite(figure, Look { language: language(), dark: app().dark.get_untracked(), width, alone })
        .to_string()
}

pub fn view(figure: Arc<Figure>) -> AnyView {
    fresh(move || {
        let parent = NodeRef::<leptos::html::Div>::new();
        let drawing = RwSignal::new_local(None::<Drawing>);
        let failure = RwSignal::new(None::<Failure>);
        let (figure, summary) = (figure.clone(), language().summary(&figure));
        parent.on_load(move |parent| {
            spawn_local(async move {
                match load().await {
                    Ok(_) if drawing.is_disposed() => {}
                    Ok(charts) => drawing.set(Some(charts.create(&parent, &subject(figure, failure)))),
                    Err(error) => drop(failure.try_set(Some(error))),
                }
            });
        });
        Effect::new(move || {
            app().dark.track();
            drawing.with_untracked(|drawing| drawing.iter().for_each(Drawing::redraw));
        });
        on_cleanup(move || _ = drawing.try_with_untracked(|drawing| drawing.as_ref().map(Drawing::destroy)));
        let failure = live(move || failure.get().map_or_else(nothing, |failure| failure_box(&failure)));
        view! { <div class="chart-drawing" role="img" aria-label=summary node_ref=parent></div>{failure} }
            .into_any()
    })
}

fn subject(figure: Arc<Figure>, failure: RwSignal<Option<Failure>>) -> JsValue {
    let described = figure.clone();
    let mark = move |index| serde_json::to_string(&language().mark(&described, index)).unwrap_or_default();
    let spec = move |width| spec(&figure, width, false);
    let fail = move |error: JsValue| drop(failure.try_set(Some(error.into())));
    object(&[
        ("spec", &Closure::<dyn Fn(f64) -> String>::new(spec).into_js_value()),
        ("mark", &Closure::<dyn Fn(usize) -> String>::new(mark).into_js_value()),
        ("onError", &Closure::<dyn Fn(JsValue)>::new(fail).into_js_value()),
    ])
}

/// `format` is `svg` or `png`.
pub async fn download(figure: Arc<Figure>, format: &str) -> Result<()> {
    let image = JsFuture::from(load().await?.to_image(&spec(&figure, IMAGE_WIDTH, true), format)).await?;
    let title = figure.layout.title.as_deref().unwrap_or(language().kind(figure.kind));
    let words: Vec<_> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(10).collect();
    let name = if words.is_empty() { "chart".to_owned() } else { words.join("-").to_lowercase() };
    Ok(browser::save(&image.dyn_into()?, &format!("{name}.{format}"))?)
}
