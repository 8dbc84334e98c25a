use super::model::{AlsModel, Factors, ids};
use crate::frame::MAX_TASKS;
use crate::instances::finite_numbers;
use crate::linalg::{Symmetric, VectorRef, add_scaled, check_room};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::Result;
use std::collections::BTreeMap;
use std::sync::Arc;

const MOST_SWEEPS: usize = 500;

/// For each user or item, the positions of the other side that it is rated with, and those ratings.
type Ratings = Vec<Vec<(u32, f32)>>;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let triples = read(params, frame, job)?;
    let (rank, mut seeds) = (params.count("rank")?, XorShift::new(params.integer("seed")?));
    let mut users = first_factors(
        triples.iter().map(|triple| triple.0).collect(),
        rank,
        params.count("numUserBlocks")?,
        seeds.next_long(),
    )?;
    let mut items = first_factors(
        triples.iter().map(|triple| triple.1).collect(),
        rank,
        params.count("numItemBlocks")?,
        seeds.next_long(),
    )?;
    let (mut by_user, mut by_item) = (vec![Vec::new(); users.ids.len()], vec![Vec::new(); items.ids.len()]);
    for (user, item, rating) in triples {
        if let (Some(user), Some(item)) = (users.position(user), items.position(item)) {
            by_user[user].push((item as u32, rating));
            by_item[item].push((user as u32, rating));
        }
    }
    for _ in 0..params.count("maxIter")? {
        items.values = best_factors(&by_item, &users, params, job)?;
        if params.flag("nonnegative")? && items.values.iter().all(|&value| value == 0.0) {
            // Against negative factors the best others can all be 0, which no later step would leave.
            users.values.iter_mut().for_each(|value| *value = value.abs());
            items.values = best_factors(&by_item, &users, params, job)?;
        }
        users.values = best_factors(&by_user, &items, params, job)?;
        if job.is_watched() {
            job.report_loss(training_error(&by_user, &users, &items, params.flag("implicitPrefs")?));
        }
    }
    Ok(Arc::new(AlsModel { users, items }))
}

/// The root mean square error on the rated pairs. Implicit ratings are compared as preferences, 0 or 1.
fn training_error(by_user: &Ratings, users: &Factors, items: &Factors, implicit: bool) -> f64 {
    let (mut total, mut count) = (0.0, 0.0);
    for (rated, own) in by_user.iter().zip(users.values.chunks(users.rank)) {
        for &(item, rating) in rated {
            let other = &items.values[item as usize * items.rank..];
            let predicted: f32 = own.iter().zip(other).map(|(a, b)| a * b).sum();
            let target = if implicit { f64::from(rating > 0.0) } else { rating.into() };
            (total, count) = (total + (f64::from(predicted) - target).powi(2), count + 1.0);
        }
    }
    (total / count).sqrt()
}

fn read(params: &Params, frame: &Frame, job: &Job) -> Result<Vec<(i32, i32, f32)>> {
    let (user, item, rating) =
        (params.text("userCol")?, params.text("itemCol")?, params.optional("ratingCol"));
    let slots = [user, item]
        .into_iter()
        .chain(rating)
        .map(|name| Ok(frame.numbers(name)?.1))
        .collect::<Result<Vec<_>>>()?;
    let chunks = frame.scan(job, "read ratings", &slots, &|chunk| {
        let ratings = rating.map(|name| finite_numbers(&chunk[2], name, f64::MIN)).transpose()?;
        let pairs = ids(&chunk[0], user)?.into_iter().zip(ids(&chunk[1], item)?).enumerate();
        Ok(pairs
            .map(|(row, (user, item))| (user, item, ratings.as_ref().map_or(1.0, |all| all[row] as f32)))
            .collect::<Vec<_>>())
    })?;
    Some(chunks.concat())
        .filter(|triples| !triples.is_empty())
        .ok_or_else(|| params.invalid("there are no ratings"))
}

/// Random unit vectors, drawn as Spark draws them: with one generator for each block of ids.
fn first_factors(mut ids: Vec<i32>, rank: usize, blocks: usize, seed: i64) -> Result<Factors> {
    const MIXER: i64 = 0x9e37_75cd_9e37_75cd_u64 as i64;
    ids.sort_unstable();
    ids.dedup();
    check_room(ids.len(), rank, "a table of factors")?;
    let (mut generators, mut values) = (BTreeMap::new(), Vec::new());
    for id in &ids {
        let block = i64::from(id.rem_euclid(blocks as i32));
        let random = generators.entry(block).or_insert_with(|| {
            XorShift::new((seed ^ block).wrapping_mul(MIXER).swap_bytes().wrapping_mul(MIXER))
        });
        let drawn: Vec<f32> = (0..rank).map(|_| random.next_gaussian() as f32).collect();
        let factor = 1.0 / drawn.iter().map(|value| value * value).sum::<f32>().sqrt();
        values.extend(drawn.iter().map(|value| value * factor));
    }
    Ok(Factors { ids, rank, values })
}

/// One least squares for each user, or for each item, with the other side fixed.
fn best_factors(ratings: &Ratings, fixed: &Factors, params: &Params, job: &Job) -> Result<Vec<f32>> {
    let (rank, strength, nonnegative) = (fixed.rank, params.number("regParam")?, params.flag("nonnegative")?);
    let alpha = params.flag("implicitPrefs")?.then(|| params.number("alpha")).transpose()?;
    let widened: Vec<f64> = fixed.values.iter().copied().map(f64::from).collect();
    let mut shared = Symmetric::zeros(rank);
    widened
        .chunks(rank)
        .filter(|_| alpha.is_some())
        .for_each(|other| shared.add_outer(1.0, VectorRef::dense(other)));
    let solve = |rated: &[(u32, f32)]| {
        let (mut matrix, mut target, mut count) = (shared.clone(), vec![0.0; rank], 0.0);
        for &(other, rating) in rated {
            let (other, rating) = (&widened[other as usize * rank..][..rank], f64::from(rating));
            let counts = f64::from(alpha.is_none() || rating > 0.0);
            let (weight, pull) = alpha
                .map_or((1.0, rating), |alpha| (alpha * rating.abs(), counts * (1.0 + alpha * rating.abs())));
            matrix.add_outer(weight, VectorRef::dense(other));
            add_scaled(&mut target, pull, other);
            count += counts;
        }
        (0..rank).for_each(|index| matrix.column_mut(index)[index] += strength * count);
        if nonnegative {
            return Some(solve_nonnegative(&matrix, &target));
        }
        matrix.cholesky()?.solve(&mut target);
        Some(target)
    };
    let shares: Vec<_> = ratings.chunks(ratings.len().div_ceil(MAX_TASKS).max(256)).collect();
    let solved = job.stage("solve factors", shares.len(), |task| {
        let mut values = Vec::new();
        for rated in shares[task.partition] {
            task.check_cancelled()?;
            let factors = solve(rated).ok_or_else(|| {
                params.invalid("some factors have no single solution. Set regParam above 0")
            })?;
            values.extend(factors.into_iter().map(|value| value as f32));
        }
        Ok(values)
    })?;
    Ok(solved.concat())
}

/// By coordinate descent.
fn solve_nonnegative(matrix: &Symmetric, target: &[f64]) -> Vec<f64> {
    let mut x = vec![0.0; target.len()];
    for _ in 0..MOST_SWEEPS {
        let mut moved: f64 = 0.0;
        for index in (0..x.len()).filter(|&index| matrix.get(index, index) > 0.0) {
            let reached: f64 =
                x.iter().enumerate().map(|(other, value)| matrix.get(index, other) * value).sum();
            let next = (x[index] + (target[index] - reached) / matrix.get(index, index)).max(0.0);
            moved = moved.max((next - std::mem::replace(&mut x[index], next)).abs());
        }
        if moved < 1e-8 {
            break;
        }
    }
    x
}
