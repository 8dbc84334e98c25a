use super::model::KMeansModel;
use super::seeding;
use crate::clustering::centers::Centers;
use crate::clustering::cluster_sizes;
use crate::columns::bad_row;
use crate::instances::{Instance, Instances};
use crate::linalg::{VectorRef, check_room};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let model = fit_from(None, params, frame, job)?;
    if model.sizes.iter().sum::<usize>() < 2 {
        return Err(bad_row(params.text("featuresCol")?, "has one row, and it takes two to make clusters"));
    }
    Ok(Arc::new(model))
}

/// From these centres, or else from drawn ones.
pub fn fit_from(
    start: Option<Vec<Vec<f64>>>,
    params: &Params,
    frame: &Frame,
    job: &Job,
) -> Result<KMeansModel> {
    let instances = Instances::read(params, frame, job)?;
    let (measure, k) = (Centers::for_rows(params, &instances)?, params.count("k")?);
    check_room(k.min(instances.rows), instances.features, "a table of centres")?;
    let seed = XorShift::new(params.integer("seed")?).next_bits(32);
    let mut centers = measure.at(match (start, params.text("initMode")?) {
        (Some(points), _)
            if points.len() == k && points.iter().all(|point| point.len() == instances.features) =>
        {
            points
        }
        (Some(_), _) => {
            return Err(params
                .invalid(format!("the initial model needs {k} centres of {} entries", instances.features)));
        }
        (_, "random") => seeding::at_random(&instances, k, seed),
        _ => seeding::in_parallel(&instances, &measure, k, params.count("initSteps")?, seed, job)?,
    });
    let tolerance = params.number("tol")?.powi(if measure.cosine { 1 } else { 2 });
    let mut history = Vec::new();
    for _ in 0..params.count("maxIter")? {
        let width = centers.points.len() * (instances.features + 1) + 1;
        let sums =
            instances.sum(job, "assign rows", width, &|part, sums| assign(&centers, part.iter(), sums))?;
        let moved = recentre(&centers, &sums);
        let is_settled = |(index, point): (usize, &Vec<f64>)| {
            *point == centers.points[index] || centers.cost(index, VectorRef::dense(point)) <= tolerance
        };
        let settled = moved.points.iter().enumerate().all(is_settled);
        job.report_loss(sums[width - 1]);
        history.push(sums[width - 1]);
        job.report_loss(sums[width - 1]);
        centers = moved;
        if settled {
            break;
        }
    }
    let sizes = cluster_sizes(&instances, centers.points.len(), job, &|row| centers.nearest(row).0)?;
    Ok(KMeansModel { centers, sizes, history })
}

/// `sums` takes each cluster's sum of rows and its weight, then the cost.
pub fn assign<'a>(centers: &Centers, rows: impl Iterator<Item = Instance<'a>>, sums: &mut [f64]) {
    rows.for_each(|Instance { features, weight, .. }| {
        let (cluster, cost) = centers.nearest(features);
        let own = &mut sums[cluster * (features.size + 1)..];
        features.add_to(own, weight * centers.pull(features));
        own[features.size] += weight;
        sums[sums.len() - 1] += weight * cost;
    });
}

/// A centre that has no row stays where it is.
pub fn recentre(centers: &Centers, sums: &[f64]) -> Centers {
    let moved = centers.points.iter().enumerate().map(|(cluster, point)| {
        let (sum, rest) = sums[cluster * (point.len() + 1)..].split_at(point.len());
        if rest[0] > 0.0 { sum.iter().map(|sum| sum * (1.0 / rest[0])).collect() } else { point.clone() }
    });
    centers.at(moved.collect())
}
