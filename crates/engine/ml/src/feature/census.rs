//! The words of a column of arrays, from the most frequent down. Ties come in the order of Spark's shuffle.

use crate::columns::word_lists;
use crate::spark_order::reduced_order;
use arrow::array::ArrayRef;
use etincelle_cluster::Job;
use etincelle_plan::Result;
use foldhash::HashMap;

pub struct Census {
    pub words: Vec<String>,
    pub counts: Vec<u64>,
}

/// Words with their counts, in the order they were first met.
#[derive(Default)]
struct Tally<'a> {
    places: HashMap<&'a str, usize>,
    entries: Vec<(&'a str, u64)>,
}

impl<'a> Tally<'a> {
    fn add(&mut self, word: &'a str, count: u64) -> usize {
        let place = *self.places.entry(word).or_insert(self.entries.len());
        match self.entries.get_mut(place) {
            Some(entry) => entry.1 += count,
            None => self.entries.push((word, count)),
        }
        place
    }
}

impl Census {
    /// `hash` gives the hash code that a word has in the JVM, where counts are shuffled into `reducers` partitions.
    pub fn take(
        reducers: usize,
        partitions: &[Vec<ArrayRef>],
        column: &str,
        hash: &dyn Fn(&str) -> i32,
        job: &Job,
    ) -> Result<Self> {
        let partial = job.stage("count words", partitions.len(), |task| {
            let mut tally = Tally::default();
            for array in &partitions[task.partition] {
                task.check_cancelled()?;
                for word in word_lists(array, column)?.flatten() {
                    tally.add(word, 1);
                }
            }
            Ok(tally.entries)
        })?;
        let mut total = Tally::default();
        let sources: Vec<Vec<usize>> = partial
            .into_iter()
            .map(|own| own.into_iter().map(|(word, count)| total.add(word, count)).collect())
            .collect();
        let hashes: Vec<i32> = total.entries.iter().map(|(word, _)| hash(word)).collect();
        let mut order = reduced_order(&sources, &|word| hashes[word], reducers);
        order.sort_by_key(|&word| u64::MAX - total.entries[word].1);
        let (words, counts) =
            order.into_iter().map(|word| (total.entries[word].0.to_owned(), total.entries[word].1)).unzip();
        Ok(Self { words, counts })
    }

    pub fn at_least(mut self, least: u64) -> Self {
        let kept = self.counts.partition_point(|&count| count >= least);
        self.words.truncate(kept);
        self.counts.truncate(kept);
        self
    }

    pub fn ranks(&self) -> HashMap<&str, u32> {
        self.words.iter().map(String::as_str).zip(0..).collect()
    }
}
