use super::model::IsotonicModel;
use crate::columns::bad_row;
use crate::evaluation::judged_rows;
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

/// Neighbouring rows that get the same prediction.
struct Pool {
    first: f64,
    last: f64,
    sum: f64,
    weight: f64,
}

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let mut frame = frame.clone();
    let feature = super::feature(params, &mut frame)?;
    let mut rows = judged_rows(params, &frame, &feature, job)?;
    rows.retain(|row| row.weight > 0.0);
    if rows.is_empty() || rows.iter().any(|row| !row.predicted.is_finite()) {
        return Err(bad_row(
            &feature.0.name,
            "must have finite values, in at least one row that has a weight",
        ));
    }
    rows.sort_by(|a, b| a.predicted.total_cmp(&b.predicted));

    let sign = if params.flag("isotonic")? { 1.0 } else { -1.0 };
    let mut pools: Vec<Pool> = Vec::new();
    for tied in rows.chunk_by(|a, b| a.predicted == b.predicted) {
        let (sum, weight) =
            (tied.iter().map(|row| row.weight * row.label).sum(), tied.iter().map(|row| row.weight).sum());
        let mut pool = Pool { first: tied[0].predicted, last: tied[0].predicted, sum, weight };
        while let Some(before) =
            pools.pop_if(|before| sign * before.sum / before.weight >= sign * pool.sum / pool.weight)
        {
            pool = Pool {
                first: before.first,
                last: pool.last,
                sum: before.sum + pool.sum,
                weight: before.weight + pool.weight,
            };
        }
        pools.push(pool);
    }
    let mut points: Vec<_> = pools
        .iter()
        .flat_map(|pool| [pool.first, pool.last].map(|end| (end, pool.sum / pool.weight)))
        .collect();
    points.dedup();
    let (boundaries, predictions) = points.into_iter().unzip();
    Ok(Arc::new(IsotonicModel { boundaries, predictions }))
}
