//! The first centres. There are fewer than `k` if the rows have fewer distinct values.

use super::fit::{assign, recentre};
use crate::clustering::centers::Centers;
use crate::instances::{Instance, Instances};
use crate::linalg::{VectorRef, check_room};
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::Result;

const LOCAL_ITERATIONS: usize = 30;
const LOCAL_ATTEMPTS: usize = 3;

pub fn at_random(instances: &Instances, measure: &Centers, k: usize, random: &mut XorShift) -> Centers {
    let (mut points, mut wanted) = (Vec::new(), k);
    for (row, left) in instances.iter().zip((1..=instances.rows).rev()) {
        if random.next_double() * (left as f64) < wanted as f64 {
            add_distinct(&mut points, row.features);
            wanted -= 1;
        }
    }
    measure.at(points)
}

/// k-means|| (Bahmani and others, 2012): draws candidates far from those so far, then clusters them.
pub fn in_parallel(
    instances: &Instances,
    measure: &Centers,
    k: usize,
    rounds: usize,
    random: &mut XorShift,
    job: &Job,
) -> Result<Centers> {
    let mut candidates = at_random(instances, measure, 1, random);
    for round in 0.. {
        let nearest = instances
            .pass(job, "draw centres", &|part| {
                Ok(part.iter().map(|row| candidates.nearest(row.features)).collect::<Vec<_>>())
            })?
            .concat();
        let total: f64 = instances.iter().zip(&nearest).map(|(row, (_, cost))| row.weight * cost).sum();
        let enough = round >= rounds && (candidates.points.len() >= k || round >= rounds + 10);
        if enough || total == 0.0 {
            let mut weights = vec![0.0; candidates.points.len()];
            instances
                .iter()
                .zip(&nearest)
                .for_each(|(row, (candidate, _))| weights[*candidate] += row.weight);
            return Ok(reduce(candidates, &weights, k, random));
        }
        let mut points = candidates.points;
        for (row, (_, cost)) in instances.iter().zip(nearest) {
            if random.next_double() * total < 2.0 * k as f64 * row.weight * cost {
                check_room(points.len(), instances.features, "a table of candidate centres")?;
                add_distinct(&mut points, row.features);
            }
        }
        candidates = measure.at(points);
    }
    Ok(candidates)
}

fn add_distinct(points: &mut Vec<Vec<f64>>, row: VectorRef) {
    let point = row.to_dense();
    if !points.contains(&point) {
        points.push(point);
    }
}

/// The best of a few runs of k-means++ on the weighted candidates.
fn reduce(candidates: Centers, weights: &[f64], k: usize, random: &mut XorShift) -> Centers {
    if candidates.points.len() <= k {
        return candidates;
    }
    let rows = candidates.points.iter().zip(weights);
    let rows: Vec<_> = rows
        .map(|(point, &weight)| Instance {
            features: VectorRef::dense(point),
            label: 0.0,
            weight,
            offset: 0.0,
        })
        .collect();
    let attempts = (0..LOCAL_ATTEMPTS).map(|_| {
        let (mut centers, mut cost) = (spread_out(&candidates, weights, k, random), f64::INFINITY);
        for _ in 0..LOCAL_ITERATIONS {
            let mut sums = vec![0.0; centers.points.len() * (rows[0].features.size + 1) + 1];
            assign(&centers, &mut rows.iter().copied(), &mut sums);
            centers = recentre(&centers, &sums);
            if std::mem::replace(&mut cost, sums[sums.len() - 1]) <= cost {
                break;
            }
        }
        (centers, cost)
    });
    attempts.min_by(|a, b| a.1.total_cmp(&b.1)).map_or_else(|| candidates.clone(), |(centers, _)| centers)
}

/// Draws each candidate with a chance that grows with its distance from those already drawn.
fn spread_out(candidates: &Centers, weights: &[f64], k: usize, random: &mut XorShift) -> Centers {
    let (mut points, mut chances) = (Vec::new(), weights.to_vec());
    while points.len() < k {
        let mut left = random.next_double() * chances.iter().sum::<f64>();
        let drawn = chances.iter().position(|chance| {
            left -= chance;
            left < 0.0
        });
        let Some(drawn) = drawn else { break };
        for (index, chance) in chances.iter_mut().enumerate() {
            let cost = weights[index] * candidates.cost(drawn, VectorRef::dense(&candidates.points[index]));
            *chance = if points.is_empty() { cost } else { chance.min(cost) };
        }
        points.push(candidates.points[drawn].clone());
    }
    candidates.at(points)
}
