//! The sequences of itemsets that many rows share, by PrefixSpan (Pei and others, 2001): a pattern is
//! grown one item at a time, among the rows where it occurs.

use super::{MIN_SUPPORT, check_count, is_item, pick, typed};
use crate::columns::word_lists;
use crate::frame::MAX_TASKS;
use crate::params::{Param, Params};
use crate::shared::NO_EFFECT;
use crate::{Answer, Class, Frame};
use arrow::array::AsArray;
use etincelle_cluster::{Job, Task};
use etincelle_plan::{DataType, Result, Value};
use foldhash::HashMap;
use std::collections::BTreeMap;

const PARAMS: &[Param] = &[
    MIN_SUPPORT.or("0.1"),
    Param::integer("maxPatternLength", "the most items in a pattern").between(1.0, 500.0).or("10"),
    Param::integer("maxLocalProjDBSize", NO_EFFECT).or("32000000"),
    Param::text("sequenceCol", "the column of sequences, which are arrays of arrays of items").or("sequence"),
];

pub const CLASS: Class = Class::measure("PrefixSpan", &[PARAMS], find_patterns);

/// The items of each itemset are in order.
type Sequence = Vec<Vec<u32>>;
/// Each row where a pattern occurs, with the itemsets where it can end.
type Occurrences = Vec<(usize, Vec<usize>)>;
/// An item, and whether it opens a new itemset.
type Extension = (u32, bool);

struct Search<'a> {
    sequences: &'a [Sequence],
    least: usize,
    longest: usize,
}

fn item_of(kind: &DataType) -> Option<&DataType> {
    let DataType::Array(itemset, _) = kind else { return None };
    let DataType::Array(item, _) = &**itemset else { return None };
    is_item(item).then_some(&**item)
}

fn find_patterns(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let (mut frame, name) = (frame.clone(), params.text("sequenceCol")?);
    let column =
        frame.typed(name, "arrays of arrays of strings or numbers", |kind| item_of(kind).is_some())?;
    let slot = frame.cast(&column, &DataType::array(DataType::array(DataType::String, true), true))?;
    let (mut numbers, mut texts, mut sequences) = (HashMap::<String, u32>::default(), Vec::new(), Vec::new());
    for chunk in frame.collect(job, &[slot])? {
        for row in chunk[0].as_list::<i32>().iter().flatten() {
            let mut number = |text: &str| {
                *numbers.entry(text.to_owned()).or_insert_with(|| {
                    texts.push(text.to_owned());
                    texts.len() as u32 - 1
                })
            };
            let mut sequence: Sequence =
                word_lists(&row, name)?.map(|items| items.map(&mut number).collect()).collect();
            for itemset in &mut sequence {
                itemset.sort_unstable();
                itemset.dedup();
            }
            sequences.push(sequence);
        }
    }
    let least = (params.number("minSupport")? * sequences.len() as f64).ceil() as usize;
    let search = Search { sequences: &sequences, least, longest: params.count("maxPatternLength")? };
    let roots = search.extensions(None, &(0..sequences.len()).map(|row| (row, Vec::new())).collect());
    let tasks = roots.len().min(MAX_TASKS);
    let parts = job.stage("grow patterns", tasks, |task| {
        let mut found = Vec::new();
        for (first, occurrences) in roots.iter().skip(task.partition).step_by(tasks) {
            search.grow(vec![*first], occurrences, &mut found, task)?;
        }
        Ok(found)
    })?;
    let mut patterns = parts.concat();
    check_count(patterns.len())?;
    patterns.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
    let items = typed(&texts, item_of(&column.0.data_type).unwrap_or(&DataType::String))?;
    let row = |(pattern, count): (Vec<Extension>, usize)| {
        let itemsets = pattern.chunk_by(|_, (_, opens)| !opens);
        let itemsets = itemsets.map(|run| pick(&items, &Vec::from_iter(run.iter().map(|(item, _)| *item))));
        vec![Value::Array(itemsets.collect()), Value::Int(count as i64)]
    };
    let columns = [("sequence", column.0.data_type.clone(), false), ("freq", DataType::Long, false)];
    Ok(Answer::table(&columns, patterns.into_iter().map(row).collect()))
}

impl Search<'_> {
    /// The frequent ways to go on from a pattern whose last item is `last`.
    fn extensions(&self, last: Option<u32>, occurrences: &Occurrences) -> Vec<(Extension, Occurrences)> {
        let mut found = BTreeMap::<Extension, Occurrences>::new();
        for (row, ends) in occurrences {
            let mut note = |extension: Extension, end: usize| {
                let rows = found.entry(extension).or_default();
                match rows.last_mut() {
                    Some((own, ends)) if own == row => ends.push(end),
                    _ => rows.push((*row, vec![end])),
                }
            };
            let sequence = &self.sequences[*row];
            for &end in ends {
                sequence[end]
                    .iter()
                    .filter(|&&item| Some(item) > last)
                    .for_each(|&item| note((item, false), end));
            }
            for (end, itemset) in sequence.iter().enumerate().skip(ends.first().map_or(0, |first| first + 1))
            {
                itemset.iter().for_each(|&item| note((item, true), end));
            }
        }
        found.into_iter().filter(|(_, rows)| rows.len() >= self.least).collect()
    }

    fn grow(
        &self,
        pattern: Vec<Extension>,
        occurrences: &Occurrences,
        found: &mut Vec<(Vec<Extension>, usize)>,
        task: &Task,
    ) -> Result<()> {
        task.check_cancelled()?;
        check_count(found.len())?;
        if pattern.len() < self.longest {
            for (next, occurrences) in self.extensions(pattern.last().map(|(item, _)| *item), occurrences) {
                self.grow([&pattern[..], &[next]].concat(), &occurrences, found, task)?;
            }
        }
        found.push((pattern, occurrences.len()));
        Ok(())
    }
}
