use super::model::WordVectors;
use super::vocabulary::{Path, paths};
use crate::columns::{bad_row, word_lists};
use crate::feature::Census;
use crate::linalg::check_room;
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::{Job, Task};
use etincelle_columnar::XorShift;
use etincelle_plan::Result;
use std::sync::Arc;

/// The sigmoid is read from a table. Beyond this score it is flat, and nothing is learnt.
const MOST_SCORE: f32 = 6.0;
const TABLE_SIZE: usize = 1000;
/// Spark finds the places in the table by a whole division, which makes its sigmoid a little lopsided.
const PLACES_PER_UNIT: f64 = 83.0;
/// The learning rate is lowered once in this many words.
const WORDS_PER_RATE: usize = 10_000;

struct Trainer {
    paths: Vec<Path>,
    sigmoid: Vec<f32>,
    size: usize,
    window: usize,
    first_rate: f64,
    copies: usize,
    /// The number of words in all iterations.
    total: f64,
}

/// The vectors of the words, then those of the tree's inner nodes.
type Weights = Vec<f32>;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (input, slot) = frame.words(params.text("inputCol")?)?;
    let partitions = frame.scan_partitions(job, "read sentences", &[slot], &|chunk| Ok(chunk[0].clone()))?;
    let census =
        Census::take(partitions.len(), &partitions, &input.name, &crate::spark_order::text_hash, job)?;
    let census = census.at_least(params.count("minCount")? as u64);
    if census.words.is_empty() {
        return Err(bad_row(&input.name, "has no word that occurs minCount times. Lower minCount"));
    }
    let (size, copies, iterations) =
        (params.count("vectorSize")?, params.count("numPartitions")?, params.count("maxIter")?);
    check_room(census.words.len(), size.saturating_mul(copies), "a table of word vectors")?;
    let (ranks, mut sentences) = (census.ranks(), Vec::new());
    for array in partitions.iter().flatten() {
        for words in word_lists(array, &input.name)? {
            let known: Vec<u32> = words.filter_map(|word| ranks.get(word).copied()).collect();
            sentences.extend(known.chunks(params.count("maxSentenceLength")?).map(<[u32]>::to_vec));
        }
    }
    let words = census.counts.iter().sum::<u64>() as f64;
    let sigmoid = |place: usize| {
        let odds = ((2.0 * place as f64 / TABLE_SIZE as f64 - 1.0) * f64::from(MOST_SCORE)).exp();
        (odds / (odds + 1.0)) as f32
    };
    let trainer = Trainer {
        paths: paths(&census.counts),
        sigmoid: (0..TABLE_SIZE).map(sigmoid).collect(),
        size,
        window: params.count("windowSize")?,
        first_rate: params.number("stepSize")?,
        copies,
        total: iterations as f64 * words + 1.0,
    };
    let (seed, cells) = (params.integer("seed")?, census.words.len() * size);
    let mut random = XorShift::new(seed);
    let mut weights: Weights =
        (0..cells).map(|_| (random.next_bits(24) as f32 / 16_777_216.0 - 0.5) / size as f32).collect();
    weights.resize(2 * cells, 0.0);
    for iteration in 0..iterations {
        let learnt = job.stage("learn word vectors", copies, |task| {
            let random =
                XorShift::new(seed ^ ((task.partition as i64 + 1) << 16) ^ ((-(iteration as i64) - 2) << 8));
            let own = sentences.iter().skip(task.partition).step_by(copies);
            trainer.learn(weights.clone(), own, iteration as f64 * words, random, task)
        })?;
        average_changes(&mut weights, &learnt, size);
    }
    weights.truncate(cells);
    Ok(Arc::new(WordVectors { words: census.words, size, values: weights }))
}

/// Each vector becomes the mean of the copies that changed it.
fn average_changes(weights: &mut [f32], learnt: &[Weights], size: usize) {
    for (at, vector) in weights.chunks_mut(size).enumerate() {
        let changed: Vec<_> =
            learnt.iter().map(|copy| &copy[at * size..][..size]).filter(|own| **own != *vector).collect();
        for (entry, value) in vector.iter_mut().enumerate().filter(|_| !changed.is_empty()) {
            *value = changed.iter().map(|own| own[entry]).sum::<f32>() / changed.len() as f32;
        }
    }
}

/// In several running sums, which the compiler keeps in one vector register.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a, a_rest), (b, b_rest), mut sums) = (a.as_chunks::<8>(), b.as_chunks::<8>(), [0.0; 8]);
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}

impl Trainer {
    /// One pass over the sentences, after `earlier` words in the passes before.
    fn learn<'a>(
        &self,
        mut weights: Weights,
        sentences: impl Iterator<Item = &'a Vec<u32>>,
        earlier: f64,
        mut random: XorShift,
        task: &Task,
    ) -> Result<Weights> {
        let (vectors, nodes) = weights.split_at_mut(self.paths.len() * self.size);
        let (mut rate, mut seen, mut rated, mut change) = (self.first_rate, 0, 0, vec![0.0; self.size]);
        for sentence in sentences {
            task.check_cancelled()?;
            if seen - rated > WORDS_PER_RATE {
                let done = (self.copies as f64 * seen as f64 + earlier) / self.total;
                (rate, rated) = (self.first_rate * (1.0 - done).max(1e-4), seen);
            }
            seen += sentence.len();
            for (position, &word) in sentence.iter().enumerate() {
                let reach = self.window - random.next_int(self.window as i32) as usize;
                let around = position.saturating_sub(reach)..sentence.len().min(position + reach + 1);
                for neighbour in around.filter(|&other| other != position) {
                    let vector = &mut vectors[sentence[neighbour] as usize * self.size..][..self.size];
                    self.step(vector, &self.paths[word as usize], nodes, rate, &mut change);
                }
            }
        }
        Ok(weights)
    }

    /// Makes `path` more likely given `vector`.
    fn step(&self, vector: &mut [f32], path: &Path, nodes: &mut [f32], rate: f64, change: &mut [f32]) {
        change.fill(0.0);
        for &(node, is_second) in path {
            let node = &mut nodes[node * self.size..][..self.size];
            let score = dot(vector, node);
            if score.abs() < MOST_SCORE {
                let chance = self.sigmoid[(f64::from(score + MOST_SCORE) * PLACES_PER_UNIT) as usize];
                let pull = (f64::from(f32::from(!is_second) - chance) * rate) as f32;
                for ((change, node), own) in change.iter_mut().zip(node).zip(&*vector) {
                    *change += pull * *node;
                    *node += pull * own;
                }
            }
        }
        vector.iter_mut().zip(&*change).for_each(|(own, change)| *own += change);
    }
}
