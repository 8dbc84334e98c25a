use super::model::BisectingModel;
use crate::clustering::centers::Centers;
use crate::instances::Instances;
use crate::linalg::{add_scaled, check_room, norm};
use crate::params::Params;
use crate::spark_order::{map_order, reduced_order};
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::JavaRandom;
use etincelle_plan::Result;
use std::sync::Arc;

/// How far the two halves start from their parent's centre, as a share of its norm.
const NUDGE: f64 = 1e-4;

/// The rows that end at a node.
struct Members {
    rows: usize,
    mean: Vec<f64>,
    cost: f64,
}

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::read(params, frame, job)?;
    let (k, least) = (params.count("k")?.min(instances.rows), params.number("minDivisibleClusterSize")?);
    check_room(2 * k, instances.features, "a table of centres")?;
    let least = if least >= 1.0 { least } else { least * instances.rows as f64 };
    let root = Centers::for_rows(params, &instances)?.at(vec![vec![0.0; instances.features]]);
    let mut model = BisectingModel {
        nodes: root,
        first_child: vec![None],
        sizes: Vec::new(),
        cost: 0.0,
        iterations: params.count("maxIter")?,
    };
    let mut random = JavaRandom::new(params.integer("seed")?);
    // Spark numbers the children of node n as 2n and 2n + 1, and its tables order them by that.
    let (mut newest, mut codes) = (vec![0], vec![1_i32]);
    let mut members = settle(&mut model, &newest, 1, &instances, job)?;
    loop {
        newest.retain(|&node| {
            members[node].rows as f64 >= least.max(2.0)
                && members[node].cost > 1e-14 * members[node].rows as f64
        });
        let wanted = k.saturating_sub(model.leaves().len());
        if newest.len() > wanted {
            newest.sort_by_key(|&node| usize::MAX - members[node].rows);
            newest.truncate(wanted);
            map_order(&mut newest, &|node| codes[node]);
        }
        if newest.is_empty() {
            break;
        }
        let parents = std::mem::take(&mut newest);
        let mut points = model.nodes.points.clone();
        for &parent in &parents {
            let nudge: Vec<f64> = (0..instances.features).map(|_| random.next_double()).collect();
            model.first_child[parent] = Some(points.len());
            for side in [-NUDGE, NUDGE] {
                let mut point = points[parent].clone();
                add_scaled(&mut point, side * norm(&points[parent]).max(NUDGE), &nudge);
                newest.push(points.len());
                codes.push(codes[parent].wrapping_mul(2) + i32::from(side > 0.0));
                points.push(point);
            }
        }
        model.first_child.resize(points.len(), None);
        model.nodes = model.nodes.at(points);
        members = settle(&mut model, &newest, params.count("maxIter")?, &instances, job)?;
        for (parent, children) in parents.into_iter().zip(newest.clone().chunks(2)) {
            if children.iter().any(|&child| members[child].rows == 0) {
                model.first_child[parent] = None;
                newest.retain(|node| !children.contains(node));
            }
        }
        if job.is_watched() {
            let members = gather(&model, &instances, job)?;
            job.report_loss(model.leaves().iter().map(|&leaf| members[leaf].cost).sum());
        }
        newest = reduced_order(&[newest], &|node| codes[node], instances.partitions.len());
        map_order(&mut newest, &|node| codes[node]);
    }
    let (members, leaves) = (gather(&model, &instances, job)?, model.leaves());
    model.sizes = leaves.iter().map(|&leaf| members[leaf].rows).collect();
    model.cost = leaves.iter().map(|&leaf| members[leaf].cost).sum();
    Ok(Arc::new(model))
}

/// Moves these nodes to the means of their rows, again and again.
fn settle(
    model: &mut BisectingModel,
    moving: &[usize],
    iterations: usize,
    instances: &Instances,
    job: &Job,
) -> Result<Vec<Members>> {
    let mut members = gather(model, instances, job)?;
    for _ in 0..iterations {
        let mut points = model.nodes.points.clone();
        moving
            .iter()
            .filter(|&&node| !members[node].cost.is_nan())
            .for_each(|&node| points[node].clone_from(&members[node].mean));
        let moved = model.nodes.at(points);
        if moved.points == model.nodes.points {
            break;
        }
        model.nodes = moved;
        members = gather(model, instances, job)?;
    }
    Ok(members)
}

fn gather(model: &BisectingModel, instances: &Instances, job: &Job) -> Result<Vec<Members>> {
    // For each node: the sum of its rows, of their squared norms, of their weights, and their number.
    let (size, width) = (instances.features, instances.features + 3);
    let sums = instances.sum(job, "assign rows", model.first_child.len() * width, &|part, sums| {
        for row in part.iter() {
            let (own, length) = (&mut sums[model.descend(row.features) * width..], norm(row.features.values));
            row.features.add_to(own, row.weight * model.nodes.pull(row.features));
            add_scaled(&mut own[size..], 1.0, &[length * length * row.weight, row.weight, 1.0]);
        }
    })?;
    let members = sums.chunks(width).map(|own| {
        let (squares, weight) = (own[size], own[size + 1]);
        let mean: Vec<f64> = own[..size].iter().map(|sum| sum / weight).collect();
        let length = norm(&mean);
        let cost =
            if model.nodes.cosine { weight * (1.0 - length) } else { squares - weight * length * length };
        Members { rows: own[size + 2] as usize, mean, cost: cost.clamp(0.0, f64::INFINITY) }
    });
    Ok(members.collect())
}
