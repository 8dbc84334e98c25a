//! The stages that turn numbers, categories and texts into one vector.

use super::input_name;
use super::inputs::Inputs;
use crate::{Answer, Frame, Stage};
use etincelle_cluster::Job;
use etincelle_plan::{Error, Result, Value};
use etincelle_protocol::ml::{FeatureKind, ParamValues};
use serde_json::{Value as Json, json};

/// Words are runs of letters and digits, in any alphabet.
const BETWEEN_WORDS: &str = r"[^\p{L}\p{N}]+";

#[derive(Default)]
pub struct Encoding {
    /// Each with the parameters that were set on it.
    pub stages: Vec<(Stage, ParamValues)>,
    /// Of the entries of the vector.
    pub names: Vec<String>,
}

impl Encoding {
    /// Also gives the rows' `features` and `label`, in memory.
    pub fn fit<'a>(
        inputs: &Inputs,
        reference_level: bool,
        mut rows: Frame<'a>,
        job: &Job,
    ) -> Result<(Self, Frame<'a>)> {
        let (mut encoding, mut assembled) = (Self::default(), Vec::new());
        for (index, feature) in inputs.features.iter().enumerate() {
            let (mut column, name) = (input_name(index, feature.kind), &feature.column);
            let mut then = |class: &str, suffix: &str, mut params: Json| {
                let output = format!("{}_{suffix}", input_name(index, feature.kind));
                params["inputCol"] = std::mem::replace(&mut column, output.clone()).into();
                params["outputCol"] = output.into();
                encoding.push(class, params, &mut rows, job)
            };
            let names: Vec<String> = match feature.kind {
                FeatureKind::Numeric { .. } => vec![name.clone()],
                FeatureKind::Categorical => {
                    let values = texts(
                        then("StringIndexer", "index", json!({ "handleInvalid": "keep" }))?
                            .ask("labels", &[])?,
                    );
                    then("OneHotEncoder", "flags", json!({}))?;
                    if reference_level && values.len() > 1 {
                        then(
                            "VectorSlicer",
                            "contrasts",
                            json!({ "indices": Vec::from_iter(1..values.len()) }),
                        )?;
                    }
                    values
                        .iter()
                        .skip(reference_level.into())
                        .map(|value| format!("{name}={value}"))
                        .collect()
                }
                FeatureKind::Text => {
                    then("RegexTokenizer", "words", json!({ "pattern": BETWEEN_WORDS }))?;
                    let words = texts(then("CountVectorizer", "counts", json!({}))?.ask("vocabulary", &[])?);
                    words.iter().map(|word| format!("{name}:{word}")).collect()
                }
            };
            assembled.extend((!names.is_empty()).then_some(column));
            encoding.names.extend(names);
        }
        if assembled.is_empty() {
            return Err(Error::illegal_argument("The chosen features are the same in every training row."));
        }
        encoding.push(
            "VectorAssembler",
            json!({ "inputCols": assembled, "outputCol": "features" }),
            &mut rows,
            job,
        )?;
        let kept = ["features", "label"].into_iter().filter_map(|name| rows.column(name).ok());
        Ok((encoding, rows.materialize(job, kept.collect())?))
    }

    fn push(&mut self, class: &str, params: Json, rows: &mut Frame, job: &Job) -> Result<Stage> {
        let params: ParamValues = serde_json::from_value(params).map_err(Error::internal)?;
        let stage = Stage::new(class, &params, None)?.fit(rows, job)?;
        stage.transform(rows)?;
        self.stages.push((stage.clone(), params));
        Ok(stage)
    }

    /// Names the feature that an error only gives the number of.
    pub fn blame(&self, error: Error) -> Error {
        let named = error
            .parameters
            .get("feature")
            .and_then(|number| Some((number, self.names.get(number.parse::<usize>().ok()?)?)));
        match named {
            Some((number, name)) => Error::illegal_argument(error.message.replacen(number, name, 1)),
            None => error,
        }
    }
}

fn texts(answer: Answer) -> Vec<String> {
    let Answer::List(items) = answer else { return Vec::new() };
    items
        .into_iter()
        .filter_map(|item| if let Answer::Plain(Value::String(text)) = item { Some(text) } else { None })
        .collect()
}
