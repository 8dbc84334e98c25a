//! A cell's outputs, as nbformat has them.

use super::{joined, lines};
use crate::Output;
use serde_json::{Value, json};

pub fn read(output: &Value) -> Option<Output> {
    Some(match output["output_type"].as_str()? {
        "stream" => Output::Stream {
            is_error: output["name"] == "stderr" || output["stream"] == "stderr",
            text: without_colours(&joined(&output["text"])),
        },
        "error" | "pyerr" => {
            let traceback = output["traceback"].as_array().into_iter().flatten().map(joined);
            Output::Error(match traceback.collect::<Vec<_>>().join("\n") {
                text if text.is_empty() => {
                    format!("{}: {}", joined(&output["ename"]), joined(&output["evalue"]))
                }
                text => without_colours(&text),
            })
        }
        _ => match output["data"].as_object() {
            Some(forms) => {
                let form = |(mime, value): (&String, &Value)| {
                    (mime.clone(), if mime.ends_with("json") { value.clone() } else { joined(value).into() })
                };
                Output::Data(forms.iter().map(form).collect())
            }
            None => Output::text(joined(output.get("text")?)),
        },
    })
}

pub fn write(output: &Output) -> Value {
    match output {
        Output::Stream { is_error, text } => {
            json!({ "output_type": "stream", "name": if *is_error { "stderr" } else { "stdout" }, "text": lines(text) })
        }
        Output::Error(text) => {
            let last = text.lines().next_back().unwrap_or_default();
            let (name, value) = last.split_once(": ").unwrap_or(("Error", last));
            let traceback: Value = text.split('\n').collect();
            json!({ "output_type": "error", "ename": name, "evalue": value, "traceback": traceback })
        }
        Output::Data(forms) => json!({ "output_type": "display_data", "data": forms, "metadata": {} }),
    }
}

/// IPython colours its tracebacks with a terminal's escape sequences.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\u{1b}[");
    let first = parts.next();
    let others =
        parts.map(|part| part.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest));
    first.into_iter().chain(others).collect()
}
