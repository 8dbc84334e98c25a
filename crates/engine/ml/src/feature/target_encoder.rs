//! Replacing each category by the mean label of its rows, drawn towards the mean of all rows.

use crate::columns::{bad_row, doubles};
use crate::params::{Param, Params};
use crate::shared::{LABEL_COL, ONE_OR_MORE_COLUMNS};
use crate::{Answer, Class, Frame, Model};
use arrow::array::Float64Array;
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Field, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::collections::BTreeMap;
use std::sync::Arc;

const PARAMS: &[Param] = &[
    LABEL_COL,
    Param::choice(
        "handleInvalid",
        &["error", "keep"],
        "whether an unseen category is an error or gets the mean of all rows",
    ),
    Param::choice("targetType", &["binary", "continuous"], "what the label is"),
    Param::number("smoothing", "how many rows the mean of all rows counts for").at_least(0.0).or("0.0"),
];

pub const CLASS: Class = Class::estimator::<Encoder>("TargetEncoder", &[ONE_OR_MORE_COLUMNS, PARAMS], fit);

/// For each category, of which null is one, the number of rows and the sum of their labels.
type Totals = BTreeMap<Option<u64>, (f64, f64)>;

#[derive(Serialize, Deserialize)]
struct Encoder {
    columns: Vec<Totals>,
}

fn category(value: f64) -> Option<u64> {
    (value >= 0.0 && value.fract() == 0.0).then_some(value as u64)
}

fn add(totals: &mut Totals, category: Option<u64>, (rows, sum): (f64, f64)) {
    let total = totals.entry(category).or_default();
    *total = (total.0 + rows, total.1 + sum);
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (label, binary) = (params.text("labelCol")?, params.text("targetType")? == "binary");
    let names: Vec<_> = params.column_pairs()?.into_iter().map(|(input, _)| input).collect();
    let slots = [&label]
        .into_iter()
        .chain(&names)
        .map(|name| Ok(frame.numbers(name)?.1))
        .collect::<Result<Vec<_>>>()?;
    let partial = frame.scan(job, "sum labels", &slots, &|chunk| {
        let (labels, mut columns) = (doubles(&chunk[0])?, vec![Totals::new(); names.len()]);
        for ((name, array), totals) in names.iter().zip(&chunk[1..]).zip(&mut columns) {
            for (value, target) in doubles(array)?.iter().zip(&labels) {
                let Some(target) = target.filter(|target| !target.is_nan()) else { continue };
                if binary && target != 0.0 && target != 1.0 {
                    return Err(bad_row(
                        label,
                        format!("has the value {target}. Use 0 and 1, or set targetType to \"continuous\""),
                    ));
                }
                let numbered = |value| {
                    category(value).ok_or_else(|| {
                        bad_row(
                            name,
                            format!(
                                "has the value {value}, but categories must be numbered 0, 1, 2 and so on"
                            ),
                        )
                    })
                };
                add(totals, value.map(numbered).transpose()?, (1.0, target));
            }
        }
        Ok(columns)
    })?;
    let mut columns = vec![Totals::new(); names.len()];
    for (totals, part) in partial.into_iter().flat_map(|parts| parts.into_iter().enumerate()) {
        part.into_iter().for_each(|(category, amounts)| add(&mut columns[totals], category, amounts));
    }
    if columns.iter().any(Totals::is_empty) {
        return Err(bad_row(label, "has no number"));
    }
    Ok(Arc::new(Encoder { columns }))
}

impl Model for Encoder {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (smoothing, keep) = (params.number("smoothing")?, params.text("handleInvalid")? == "keep");
        for ((input, output), totals) in
            params.column_pairs_for(self.columns.len())?.into_iter().zip(&self.columns)
        {
            let overall = totals.values().map(|total| total.1).sum::<f64>()
                / totals.values().map(|total| total.0).sum::<f64>();
            let blend = |(&category, (rows, sum)): (&Option<u64>, &(f64, f64))| {
                let trust = rows / (rows + smoothing);
                (category, trust * (sum / rows) + (1.0 - trust) * overall)
            };
            let (means, (field, slot)): (BTreeMap<_, _>, _) =
                (totals.iter().map(blend).collect(), frame.numbers(input)?);
            frame.add(Field::new(output, DataType::Double, true), &[slot], move |arrays| {
                let encode = |value: Option<f64>| {
                    let known = value
                        .map_or(Some(None), |value| category(value).map(Some))
                        .and_then(|key| means.get(&key));
                    known.copied().or(keep.then_some(overall)).ok_or_else(|| {
                        let found = value.map_or("null".into(), |value| value.to_string());
                        bad_row(
                            &field.name,
                            format!(
                                "has the unseen category {found}. Set handleInvalid to \"keep\" to allow it"
                            ),
                        )
                    })
                };
                Ok(Arc::new(Float64Array::from(
                    doubles(&arrays[0])?.iter().map(encode).collect::<Result<Vec<_>>>()?,
                )))
            })?;
        }
        Ok(())
    }

    fn ask(&self, _: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(None)
    }
}
