//! Charts and figures in notebooks, which may come from anyone and from any version of the lab.

use crate::{Language, Look, vega_lite};
use etincelle_plan::Error;
use etincelle_protocol::charts::{Chart, Figure, Kind, Positions, VERSION};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json, json};

/// Of an output that holds a [`Figure`].
pub const MEDIA_TYPE: &str = "application/vnd.etincelle.chart+json";
/// What Jupyter draws.
const VEGA_LITE: &str = "application/vnd.vegalite.v5+json";

/// More would freeze the page.
pub(crate) const MOST_MARKS: usize = 60_000;
const MOST_POSITIONS: usize = 6000;

#[derive(Clone, Debug, PartialEq)]
pub enum Unreadable {
    Newer(u64),
    Malformed(String),
}

pub(crate) fn check_version(version: u32) -> etincelle_plan::Result<()> {
    match version > VERSION {
        true => Err(Error::unsupported(format!("version {version} of charts"))),
        false => Ok(()),
    }
}

fn read<T: DeserializeOwned>(json: &Json) -> Result<T, Unreadable> {
    match json["version"].as_u64() {
        Some(version) if version > VERSION.into() => Err(Unreadable::Newer(version)),
        // From text, as the page reads every reply: a second deserialiser would only add to its size.
        _ => {
            serde_json::from_str(&json.to_string()).map_err(|error| Unreadable::Malformed(error.to_string()))
        }
    }
}

pub fn read_chart(json: &Json) -> Result<Chart, Unreadable> {
    read(json)
}

pub fn read_figure(json: &Json) -> Result<Figure, Unreadable> {
    let mut figure: Figure = read(json)?;
    let positions =
        [&figure.x, &figure.y, &figure.color].into_iter().flatten().map(|axis| match &axis.positions {
            Positions::Values => 0,
            Positions::Categories(labels) => labels.len(),
            Positions::Bins { edges, .. } => edges.len(),
        });
    if figure.points.len() + figure.boxes.len() > MOST_MARKS || positions.max() > Some(MOST_POSITIONS) {
        return Err(Unreadable::Malformed("too many marks".into()));
    }
    if figure.kind != Kind::Box {
        figure.boxes.clear();
    }
    Ok(figure)
}

/// A notebook's output: for the lab, for Jupyter, and for whatever shows only text.
pub fn display(figure: &Figure, language: Language) -> Map<String, Json> {
    let look = Look { language, dark: false, width: 720.0, alone: true };
    let forms = [
        (MEDIA_TYPE, json!(figure)),
        (VEGA_LITE, vega_lite(figure, look)),
        ("text/plain", language.plain_text(figure).into()),
    ];
    forms.into_iter().map(|(media_type, form)| (media_type.to_owned(), form)).collect()
}
