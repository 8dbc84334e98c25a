use super::model::KMeansModel;
use super::seeding;
use crate::clustering::centers::Centers;
use crate::instances::{Instance, Instances};
use crate::linalg::{VectorRef, check_room};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::read(params, frame, job)?;
    let (measure, k) = (Centers::for_rows(params, &instances)?, params.count("k")?.min(instances.rows));
    check_room(k, instances.features, "a table of centres")?;
    let mut random = XorShift::new(params.integer("seed")?);
    let mut centers = match params.text("initMode")? {
        "random" => seeding::at_random(&instances, &measure, k, &mut random),
        _ => seeding::in_parallel(&instances, &measure, k, params.count("initSteps")?, &mut random, job)?,
    };
    let tolerance = params.number("tol")?.powi(if measure.cosine { 1 } else { 2 });
    let mut history = Vec::new();
    for _ in 0..params.count("maxIter")? {
        let width = centers.points.len() * (instances.features + 1) + 1;
        let sums = instances
            .sum(job, "assign rows", width, &|part, sums| assign(&centers, &mut part.iter(), sums))?;
        let moved = recentre(&centers, &sums);
        let settled = moved
            .points
            .iter()
            .enumerate()
            .all(|(index, point)| centers.cost(index, VectorRef::dense(point)) <= tolerance);
        history.push(sums[width - 1]);
        job.report_loss(sums[width - 1]);
        centers = moved;
        if settled {
            break;
        }
    }
    let (centers, sizes) = number_by_first_row(&instances, centers, job)?;
    Ok(Arc::new(KMeansModel { centers, sizes, history }))
}

/// `sums` takes each cluster's sum of rows and its weight, then the cost.
pub fn assign(centers: &Centers, rows: &mut dyn Iterator<Item = Instance>, sums: &mut [f64]) {
    for Instance { features, weight, .. } in rows {
        let (cluster, cost) = centers.nearest(features);
        let own = &mut sums[cluster * (features.size + 1)..];
        features.add_to(own, weight * centers.pull(features));
        own[features.size] += weight;
        sums[sums.len() - 1] += weight * cost;
    }
}

/// A centre that has no row stays where it is.
pub fn recentre(centers: &Centers, sums: &[f64]) -> Centers {
    let moved = centers.points.iter().enumerate().map(|(cluster, point)| {
        let own = &sums[cluster * (point.len() + 1)..];
        let weight = own[point.len()];
        if weight > 0.0 { own[..point.len()].iter().map(|sum| sum / weight).collect() } else { point.clone() }
    });
    centers.at(moved.collect())
}

/// Seeds that find the same clusters then number them alike. Also gives their sizes.
fn number_by_first_row(instances: &Instances, centers: Centers, job: &Job) -> Result<(Centers, Vec<usize>)> {
    let parts = instances.pass(job, "count clusters", &|part| {
        Ok(part.iter().map(|row| centers.nearest(row.features).0).collect::<Vec<_>>())
    })?;
    let (mut order, mut sizes) = (Vec::new(), vec![0; centers.points.len()]);
    for cluster in parts.into_iter().flatten() {
        order.extend((sizes[cluster] == 0).then_some(cluster));
        sizes[cluster] += 1;
    }
    order.extend((0..sizes.len()).filter(|&cluster| sizes[cluster] == 0));
    let points = order.iter().map(|&cluster| centers.points[cluster].clone()).collect();
    Ok((centers.at(points), order.iter().map(|&cluster| sizes[cluster]).collect()))
}
