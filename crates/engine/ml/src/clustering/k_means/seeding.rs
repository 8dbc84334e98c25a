//! The first centres, drawn as Spark draws them. There are fewer than `k` if the draws repeat.

use super::fit::{assign, recentre};
use crate::clustering::centers::Centers;
use crate::instances::{Instance, Instances};
use crate::linalg::{VectorRef, check_room};
use crate::spark_order::take_sample;
use etincelle_cluster::Job;
use etincelle_columnar::{JavaRandom, XorShift};
use etincelle_plan::Result;

const LOCAL_ITERATIONS: usize = 30;

pub fn at_random(instances: &Instances, k: usize, seed: i32) -> Vec<Vec<f64>> {
    let mut points = Vec::new();
    for row in instances.pick(&take_sample(&instances.partitions, k, false, seed.into())) {
        add_distinct(&mut points, row.features);
    }
    points
}

/// k-means|| (Bahmani and others, 2012): draws candidates far from those so far, then clusters them.
pub fn in_parallel(
    instances: &Instances,
    measure: &Centers,
    k: usize,
    rounds: usize,
    seed: i32,
    job: &Job,
) -> Result<Vec<Vec<f64>>> {
    let (mut points, mut compared) = (at_random(instances, 1, seed), 0);
    let mut nearest = vec![(0, f64::INFINITY); instances.rows];
    for round in 0..=rounds {
        let newest = measure.at(points[compared..].to_vec());
        let found = instances.map(job, "draw centres", &|row| newest.nearest(row.features))?;
        for (best, (candidate, cost)) in nearest.iter_mut().zip(found).filter(|(best, new)| new.1 < best.1) {
            *best = (compared + candidate, cost);
        }
        compared = points.len();
        if round == rounds {
            break;
        }
        let total: f64 = nearest.iter().map(|(_, cost)| cost).sum();
        let mut rows = instances.iter().zip(&nearest);
        for (partition, &size) in instances.partitions.iter().enumerate() {
            let mut random = XorShift::new((seed ^ ((round as i32) << 16) ^ partition as i32).into());
            for (row, (_, cost)) in rows.by_ref().take(size) {
                if random.next_double() < 2.0 * cost * k as f64 / total {
                    check_room(points.len(), instances.features, "a table of candidate centres")?;
                    add_distinct(&mut points, row.features);
                }
            }
        }
    }
    if points.len() <= k {
        return Ok(points);
    }
    let mut weights = vec![0.0; points.len()];
    nearest.iter().for_each(|(candidate, _)| weights[*candidate] += 1.0);
    Ok(reduce(&Centers::euclidean(points), &weights, k))
}

fn add_distinct(points: &mut Vec<Vec<f64>>, row: VectorRef) {
    let point = row.to_dense();
    if !points.contains(&point) {
        points.push(point);
    }
}

/// k-means++ on the weighted candidates. Its seed is always the same.
fn reduce(candidates: &Centers, weights: &[f64], k: usize) -> Vec<Vec<f64>> {
    let (points, mut random) = (&candidates.points, JavaRandom::new(0));
    let rows = || {
        let row = |(point, &weight)| Instance {
            features: VectorRef::dense(point),
            label: 0.0,
            weight,
            offset: 0.0,
        };
        points.iter().map(Vec::as_slice).zip(weights).map(row)
    };
    let (mut centers, mut clusters) = (spread_out(candidates, weights, k, &mut random), Vec::new());
    let width = points[0].len() + 1;
    for _ in 0..LOCAL_ITERATIONS {
        let before =
            std::mem::replace(&mut clusters, rows().map(|row| centers.nearest(row.features).0).collect());
        let mut sums = vec![0.0; k * width + 1];
        assign(&centers, rows(), &mut sums);
        let mut moved = recentre(&centers, &sums).points;
        for (point, _) in moved.iter_mut().zip(sums.chunks(width)).filter(|(_, own)| own[width - 1] == 0.0) {
            point.clone_from(&points[random.next_int(points.len() as i32) as usize]);
        }
        centers = centers.at(moved);
        if clusters == before {
            break;
        }
    }
    centers.points
}

/// Draws each candidate with a chance that grows with its distance from those already drawn.
fn spread_out(candidates: &Centers, weights: &[f64], k: usize, random: &mut JavaRandom) -> Centers {
    let (mut points, mut chances) = (Vec::new(), weights.to_vec());
    while points.len() < k {
        let (target, mut reached) = (random.next_double() * chances.iter().sum::<f64>(), 0.0);
        let drawn = chances.iter().position(|chance| {
            reached += chance;
            reached >= target
        });
        let drawn = drawn.unwrap_or(chances.len() - 1);
        for (index, chance) in chances.iter_mut().enumerate() {
            let cost = weights[index] * candidates.cost(drawn, VectorRef::dense(&candidates.points[index]));
            *chance = if points.is_empty() { cost } else { chance.min(cost) };
        }
        points.push(candidates.points[drawn].clone());
    }
    candidates.at(points)
}
