//! The rows that each tree sees, drawn as Spark draws them: with one generator for each partition.

use super::impurity::Sample;
use crate::instances::Instances;
use crate::linalg::check_room;
use crate::params::Params;
use etincelle_cluster::Job;
use etincelle_columnar::{Poisson, XorShift};
use etincelle_plan::Result;

pub struct Bags<'a> {
    /// For each tree, how many times it sees each row.
    pub copies: Vec<Vec<u8>>,
    pub weights: &'a [f64],
    pub targets: &'a [f64],
    /// Where each partition ends.
    pub ends: Vec<usize>,
}

impl<'a> Bags<'a> {
    pub fn draw(
        instances: &Instances,
        (targets, weights): (&'a [f64], &'a [f64]),
        params: &Params,
        seed: i64,
        job: &Job,
    ) -> Result<Self> {
        let (trees, rate) =
            (params.count("numTrees").unwrap_or(1), params.number("subsamplingRate").unwrap_or(1.0));
        if rate == 0.0 {
            return Err(params.invalid("subsamplingRate must be above 0"));
        }
        check_room(instances.rows, trees.div_ceil(8), "a table of the rows of each tree")?;
        let (sizes, with_replacement) = (&instances.partitions, params.flag("bootstrap").unwrap_or(false));
        let draw = |partition: usize| {
            let seed = seed.wrapping_add(partition as i64 + 1);
            let (mut poisson, mut uniform) = (Poisson::new(rate, seed), XorShift::new(seed));
            let mut copies = vec![Vec::new(); trees];
            for _ in 0..sizes[partition] {
                for own in &mut copies {
                    own.push(if with_replacement {
                        poisson.draw() as u8
                    } else {
                        (uniform.next_double() < rate).into()
                    });
                }
            }
            copies
        };
        let copies = if with_replacement || rate < 1.0 {
            let parts = job.stage("draw rows", sizes.len(), |task| Ok(draw(task.partition)))?;
            (0..trees).map(|tree| parts.iter().flat_map(|part| &part[tree]).copied().collect()).collect()
        } else {
            vec![vec![1; instances.rows]; trees]
        };
        let ends = sizes.iter().scan(0, |end, size| {
            *end += size;
            Some(*end)
        });
        Ok(Self { copies, weights, targets, ends: ends.collect() })
    }

    pub fn rows(&self, tree: usize) -> Vec<u32> {
        self.copies[tree].iter().zip(0..).filter(|(copies, _)| **copies > 0).map(|(_, row)| row).collect()
    }

    #[inline]
    pub fn sample(&self, tree: usize, row: usize) -> Sample {
        let copies = f64::from(self.copies[tree][row]);
        Sample { copies, weight: copies * self.weights[row], target: self.targets[row] }
    }
}
