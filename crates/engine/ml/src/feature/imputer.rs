//! Filling missing numbers with the mean, the median or the mode of the others.

use crate::columns::{bad_row, doubles};
use crate::params::{Param, Params};
use crate::shared::{ONE_OR_MORE_COLUMNS, RELATIVE_ERROR};
use crate::stat::{quantile, sorted_numbers};
use crate::{Answer, Class, Frame, Model};
use arrow::array::Float64Array;
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Field, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const PARAMS: &[Param] = &[
    Param::choice("strategy", &["mean", "median", "mode"], "what fills a missing value"),
    Param::number("missingValue", "the value that counts as missing, besides null").or("NaN"),
    RELATIVE_ERROR,
];

pub const CLASS: Class = Class::estimator::<Imputer>("Imputer", &[ONE_OR_MORE_COLUMNS, PARAMS], fit);

#[derive(Serialize, Deserialize)]
struct Imputer {
    /// Each column with what fills it.
    surrogates: Vec<(String, f64)>,
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (missing, strategy) = (params.number("missingValue")?, params.text("strategy")?);
    let surrogate = |(input, _): (&str, &str)| {
        let mut sorted = sorted_numbers(frame, input, job)?;
        sorted.retain(|value| *value != missing);
        let commonest = sorted.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len());
        let mode =
            commonest.ok_or_else(|| bad_row(input, "has only missing values, so nothing can fill them"))?[0];
        let value = match strategy {
            "mean" => sorted.iter().sum::<f64>() / sorted.len() as f64,
            "median" => quantile(&sorted, 0.5),
            _ => mode,
        };
        Ok((input.to_owned(), value))
    };
    Ok(Arc::new(Imputer {
        surrogates: params.column_pairs()?.into_iter().map(surrogate).collect::<Result<_>>()?,
    }))
}

impl Model for Imputer {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let missing = params.number("missingValue")?;
        for (input, output) in params.column_pairs()? {
            let known = self.surrogates.iter().find(|(column, _)| column == input);
            let surrogate =
                known.ok_or_else(|| params.invalid(format!("the model was not fitted on column {input}")))?.1;
            let (field, slot) = frame.numbers(input)?;
            let filled = frame.compute(&[slot], DataType::Double, move |arrays| {
                let is_present = |value: &f64| *value != missing && !(value.is_nan() && missing.is_nan());
                let values = doubles(&arrays[0])?;
                Ok(Arc::new(Float64Array::from_iter_values(
                    values.iter().map(|value| value.filter(is_present).unwrap_or(surrogate)),
                )))
            });
            let filled =
                frame.cast(&(Field::new(output, DataType::Double, true), filled), &field.data_type)?;
            frame.replace(Field::new(output, field.data_type, true), filled);
        }
        Ok(())
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        let columns = self
            .surrogates
            .iter()
            .map(|(name, value)| ((name.as_str(), DataType::Double, false), (*value).into()));
        let (columns, row): (Vec<_>, _) = columns.unzip();
        Ok((name == "surrogateDF").then(|| Answer::table(&columns, vec![row])))
    }
}
