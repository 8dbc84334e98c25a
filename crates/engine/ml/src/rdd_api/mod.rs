//! The fits of `pyspark.mllib` that `pyspark.ml` has no class for. Each gives plain numbers back.

mod linear;

use crate::clustering::k_means;
use crate::params::{Kind, Param, Params};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::Result;

const CENTERS: Param = Param::new("initialCenters", Kind::NumberLists, "the centres to start from");

pub const CLASSES: &[Class] =
    &[linear::CLASS, Class::measure("KMeansCenters", &[k_means::PARAMS, &[CENTERS]], centers)];

fn centers(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let model = k_means::fit_from(params.number_lists("initialCenters").ok(), params, frame, job)?;
    Ok(Answer::list(model.centers.points.iter().map(Vec::as_slice)))
}
