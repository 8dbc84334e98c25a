//! Weighted statistics of each entry of a column of vectors, at a cost that follows the non-zeros.

use crate::instances::Instances;
use crate::linalg::VectorRef;
use etincelle_cluster::Job;
use etincelle_plan::Result;

/// Of the values that are not zero.
#[derive(Clone, Copy)]
struct Entry {
    count: usize,
    weight: f64,
    mean: f64,
    /// The weighted sum of squared distances to the mean.
    spread: f64,
    min: f64,
    max: f64,
}

pub struct Moments {
    pub count: usize,
    pub weight: f64,
    squared_weight: f64,
    entries: Vec<Entry>,
}

impl Moments {
    fn new(size: usize) -> Self {
        let entry = Entry { count: 0, weight: 0.0, mean: 0.0, spread: 0.0, min: f64::NAN, max: f64::NAN };
        Self { count: 0, weight: 0.0, squared_weight: 0.0, entries: vec![entry; size] }
    }

    pub fn of(instances: &Instances, job: &Job) -> Result<Self> {
        let size = instances.features;
        let parts = instances.pass(job, "summarise features", &|part| {
            let mut moments = Self::new(size);
            part.iter().for_each(|row| moments.add(row.features, row.weight));
            Ok(moments)
        })?;
        Ok(parts.into_iter().reduce(Self::merge).unwrap_or_else(|| Self::new(size)))
    }

    /// Of the labels, as vectors of one entry.
    pub fn of_labels(instances: &Instances) -> Self {
        let mut moments = Self::new(1);
        instances.iter().for_each(|row| moments.add(VectorRef::dense(&[row.label]), row.weight));
        moments
    }

    fn add(&mut self, vector: VectorRef, weight: f64) {
        if weight == 0.0 {
            return;
        }
        self.count += 1;
        self.weight += weight;
        self.squared_weight += weight * weight;
        for (index, value) in vector.nonzeros() {
            let entry = &mut self.entries[index];
            let distance = value - entry.mean;
            entry.count += 1;
            entry.weight += weight;
            entry.mean += weight * distance / entry.weight;
            entry.spread += weight * (value - entry.mean) * distance;
            (entry.min, entry.max) = (entry.min.min(value), entry.max.max(value));
        }
    }

    fn merge(mut self, other: Self) -> Self {
        self.count += other.count;
        self.weight += other.weight;
        self.squared_weight += other.squared_weight;
        for (entry, other) in self.entries.iter_mut().zip(other.entries).filter(|(_, other)| other.count > 0)
        {
            let (distance, weight) = (other.mean - entry.mean, entry.weight + other.weight);
            entry.mean += distance * other.weight / weight;
            entry.spread += other.spread + distance * distance * entry.weight * other.weight / weight;
            (entry.count, entry.weight) = (entry.count + other.count, weight);
            (entry.min, entry.max) = (entry.min.min(other.min), entry.max.max(other.max));
        }
        self
    }

    pub fn means(&self) -> Vec<f64> {
        self.entries.iter().map(|entry| entry.mean * (entry.weight / self.weight)).collect()
    }

    /// Unbiased, and exactly 0 for an entry that never varies.
    pub fn variances(&self) -> Vec<f64> {
        let degrees = self.weight - self.squared_weight / self.weight;
        let variance = |entry: &Entry| {
            let zeros = entry.mean * entry.mean * entry.weight * (self.weight - entry.weight) / self.weight;
            let constant = entry.count == self.count && entry.min == entry.max && !entry.mean.is_nan();
            if degrees > 0.0 && !constant { ((entry.spread + zeros) / degrees).abs() } else { 0.0 }
        };
        self.entries.iter().map(variance).collect()
    }

    pub fn deviations(&self) -> Vec<f64> {
        self.variances().into_iter().map(f64::sqrt).collect()
    }

    /// The least and greatest value of each entry, NaN aside.
    pub fn ranges(&self) -> Vec<(f64, f64)> {
        let range = |entry: &Entry| match entry.count < self.count {
            true => (entry.min.min(0.0), entry.max.max(0.0)),
            false => (entry.min, entry.max),
        };
        self.entries.iter().map(range).collect()
    }
}
