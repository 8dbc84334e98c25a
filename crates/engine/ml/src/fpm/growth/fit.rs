use super::model::Itemsets;
use super::{baskets, item_hash, item_type};
use crate::columns::{bad_row, word_lists};
use crate::feature::Census;
use crate::fpm::check_count;
use crate::frame::MAX_TASKS;
use crate::params::Params;
use crate::{Frame, Model};
use arrow::array::{Array, AsArray};
use etincelle_cluster::{Job, Task};
use etincelle_plan::{Error, Result};
use foldhash::HashSet;
use std::collections::BTreeMap;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let mut frame = frame.clone();
    let (input, slot) = baskets(params, &mut frame)?;
    frame.filter(&[slot], |arrays| arrow::compute::is_not_null(&arrays[0]).map_err(Error::internal));
    let partitions = frame.scan_partitions(job, "read baskets", &[slot], &|chunk| {
        if chunk[0].as_list::<i32>().iter().flatten().any(|items| items.null_count() > 0) {
            return Err(bad_row(&input.name, "has a null among the items of a basket"));
        }
        let mut seen = HashSet::default();
        for mut items in word_lists(&chunk[0], &input.name)? {
            seen.clear();
            if let Some(item) = items.find(|item| !seen.insert(*item)) {
                return Err(bad_row(
                    &input.name,
                    format!("has {item} twice in one basket. array_distinct removes repeats"),
                ));
            }
        }
        Ok(chunk[0].clone())
    })?;
    let rows: usize = partitions.iter().flatten().map(|array| array.len()).sum();
    let least = (params.number("minSupport")? * rows as f64).ceil().max(1.0) as usize;
    let groups = params.count("numPartitions").unwrap_or(partitions.len()).max(1);
    let hash = |text: &str| item_hash(text, item_type(&input.data_type));
    let census = Census::take(groups, &partitions, &input.name, &hash, job)?.at_least(least as u64);
    let (ranks, mut ranked) = (census.ranks(), Vec::with_capacity(rows));
    for array in partitions.iter().flatten() {
        for items in word_lists(array, &input.name)? {
            let mut basket: Vec<u32> = items.filter_map(|item| ranks.get(item).copied()).collect();
            basket.sort_unstable();
            ranked.push(basket);
        }
    }
    let roots = Vec::from_iter(project(ranked.iter().map(Vec::as_slice)));
    let tasks = roots.len().min(MAX_TASKS);
    let parts = job.stage("grow itemsets", tasks, |task| {
        let mut found = Vec::new();
        for (item, rests) in roots.iter().skip(task.partition).step_by(tasks) {
            grow(vec![*item], rests, least, &mut found, task)?;
        }
        Ok(found)
    })?;
    let mut sets = parts.concat();
    check_count(sets.len())?;
    sets.sort_by_key(|(set, _)| (set[0] as usize % groups, set[0]));
    let basket_type = serde_json::to_string(&input.data_type).map_err(Error::internal)?;
    Ok(Arc::new(Itemsets { items: census.words, basket_type, sets, rows: rows as u64, groups }))
}

/// For each item, what comes before it in each basket that holds it.
fn project<'a>(baskets: impl Iterator<Item = &'a [u32]>) -> BTreeMap<u32, Vec<&'a [u32]>> {
    let mut rests = BTreeMap::<_, Vec<_>>::new();
    for basket in baskets {
        basket.iter().enumerate().for_each(|(at, &item)| rests.entry(item).or_default().push(&basket[..at]));
    }
    rests
}

/// `rests` has the more frequent items of each basket that holds `set`.
fn grow(
    set: Vec<u32>,
    rests: &[&[u32]],
    least: usize,
    found: &mut Vec<(Vec<u32>, u64)>,
    task: &Task,
) -> Result<()> {
    task.check_cancelled()?;
    check_count(found.len())?;
    found.push((set.clone(), rests.len() as u64));
    for (item, rests) in project(rests.iter().copied()).into_iter().filter(|(_, rests)| rests.len() >= least)
    {
        grow([&set[..], &[item]].concat(), &rests, least, found, task)?;
    }
    Ok(())
}
