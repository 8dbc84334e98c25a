//! From category numbers to vectors of indicators.

use crate::attributes::{Attribute, Scale, Slots};
use crate::columns::{bad_row, doubles, null_in};
use crate::linalg::{Vector, VectorBuilder, check_room};
use crate::params::{Param, Params};
use crate::shared::ONE_OR_MORE_COLUMNS;
use crate::{Answer, Class, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

/// Categories that are only numbers are not listed in the metadata beyond this many.
const MOST_NUMBERED: usize = 100_000;

const PARAMS: &[Param] = &[
    Param::flag("dropLast", true, "whether the last category is a vector of zeros"),
    Param::choice(
        "handleInvalid",
        &["error", "keep"],
        "whether an unknown category is an error or a category of its own",
    ),
];

pub const CLASS: Class = Class::estimator::<Encoder>("OneHotEncoder", &[ONE_OR_MORE_COLUMNS, PARAMS], fit);

#[derive(Serialize, Deserialize)]
struct Encoder {
    /// The number of categories of each column.
    sizes: Vec<usize>,
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let size = |(input, _): (&str, &str)| {
        let (field, slot) = frame.numbers(input)?;
        if let Some(size) = Attribute::of(&field).scale.arity() {
            return Ok(size);
        }
        let sizes = frame.scan(job, "count categories", &[slot], &|chunk| {
            doubles(&chunk[0])?.iter().try_fold(0, |size: usize, value| {
                match value.ok_or_else(|| null_in(input))? {
                    value if value.fract() == 0.0 && (0.0..f64::from(i32::MAX)).contains(&value) => {
                        Ok(size.max(value as usize + 1))
                    }
                    value => Err(bad_row(
                        input,
                        format!("has the value {value}, but categories must be numbered 0, 1, 2 and so on"),
                    )),
                }
            })
        })?;
        let size = sizes.into_iter().max().unwrap_or_default();
        check_room(1, size, "vectors").map(|()| size)
    };
    Ok(Arc::new(Encoder { sizes: params.column_pairs()?.into_iter().map(size).collect::<Result<_>>()? }))
}

impl Model for Encoder {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let keep = params.text("handleInvalid")? == "keep";
        for ((input, output), &categories) in
            params.column_pairs_for(self.sizes.len())?.into_iter().zip(&self.sizes)
        {
            let (field, slot) = frame.numbers(input)?;
            let size = (categories + usize::from(keep)).saturating_sub(params.flag("dropLast")?.into());
            let mut names = match Attribute::of(&field).scale {
                Scale::Nominal(names) if names.len() == categories => names,
                _ => (0..categories.min(MOST_NUMBERED)).map(|index| index.to_string()).collect(),
            };
            names.extend((names.len() == categories).then(|| "invalidValues".to_owned()));
            let slots = Slots {
                size,
                ..Slots::all(names.into_iter().take(size).map(|name| Attribute::new(name, Scale::Binary)))
            };
            frame.add(slots.field(output), &[slot], move |arrays| {
                let mut vectors = VectorBuilder::default();
                for value in &doubles(&arrays[0])? {
                    let index = match value.ok_or_else(|| null_in(&field.name))? {
                        value if (0.0..categories as f64).contains(&value) => value as usize,
                        _ if keep => categories,
                        value => return Err(bad_row(&field.name, format!("has the unseen category {value}. Set handleInvalid to \"keep\" to allow it"))),
                    };
                    vectors.push(Vector::sparse(size, (index < size).then_some((index, 1.0))).view());
                }
                vectors.finish()
            })?;
        }
        Ok(())
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok((name == "categorySizes").then(|| Answer::list(self.sizes.iter().copied())))
    }
}
