//! Features reduced to the bins that tests can tell apart.

use super::thresholds::binnings;
use crate::columns::bad_row;
use crate::instances::Instances;
use etincelle_cluster::Job;
use etincelle_plan::Result;

/// A table of up to this many cells is dense, however many of them are zeros.
const SMALL_TABLE: u64 = 1 << 22;

pub enum Binning {
    /// A bin holds the values up to its threshold, and the last holds the rest.
    Thresholds(Vec<f64>),
    Categories(usize),
}

impl Binning {
    pub fn bins(&self) -> usize {
        match self {
            Self::Thresholds(thresholds) => thresholds.len() + 1,
            Self::Categories(count) => *count,
        }
    }

    pub fn bin(&self, value: f64) -> Option<usize> {
        match self {
            Self::Thresholds(thresholds) => Some(thresholds.partition_point(|threshold| *threshold < value)),
            Self::Categories(count) => {
                (value.fract() == 0.0 && (0.0..*count as f64).contains(&value)).then_some(value as usize)
            }
        }
    }
}

pub enum Cells {
    /// Row by row, the bin of every feature.
    Dense(Vec<u16>),
    /// Each row's features, in order, with their bins. Those in the bin of zero are left out.
    Sparse { entries: Vec<(u32, u16)>, starts: Vec<usize> },
}

pub struct Binned {
    pub features: Vec<Binning>,
    pub zero_bins: Vec<u16>,
    /// `maxBins`, or the number of rows if that is less.
    pub most_bins: usize,
    pub cells: Cells,
}

impl Binned {
    pub fn new(instances: &Instances, max_bins: usize, seed: i64, job: &Job) -> Result<Self> {
        let most_bins = max_bins.min(instances.rows);
        let features = binnings(instances, most_bins, seed, job)?;
        let zero_bins: Vec<_> = features.iter().map(|binning| binning.bin(0.0).unwrap_or(0) as u16).collect();
        let bin = |(index, value): (usize, f64)| match features[index].bin(value) {
            Some(bin) => Ok((index as u32, bin as u16)),
            None => Err(bad_row(
                &instances.features_field.name,
                format!("has {value} as feature {index}, which is none of its categories"),
            )),
        };
        let stored: u64 = instances.iter().map(|row| row.features.values.len() as u64).sum();
        let cells = if instances.rows as u64 * instances.features as u64 <= SMALL_TABLE.max(8 * stored) {
            let parts = instances.pass(job, "bin features", &|part| {
                let mut cells = Vec::new();
                for row in part.iter() {
                    let start = cells.len();
                    cells.extend_from_slice(&zero_bins);
                    for entry in row.features.nonzeros() {
                        cells[start + entry.0] = bin(entry)?.1;
                    }
                }
                Ok(cells)
            })?;
            Cells::Dense(parts.concat())
        } else {
            let parts = instances.pass(job, "bin features", &|part| {
                let (mut entries, mut ends) = (Vec::new(), Vec::new());
                for row in part.iter() {
                    for entry in row.features.nonzeros() {
                        entries.extend(Some(bin(entry)?).filter(|(_, bin)| *bin != zero_bins[entry.0]));
                    }
                    ends.push(entries.len());
                }
                Ok((entries, ends))
            })?;
            let (mut entries, mut starts) = (Vec::new(), vec![0]);
            for (part, ends) in parts {
                starts.extend(ends.iter().map(|end| entries.len() + end));
                entries.extend(part);
            }
            Cells::Sparse { entries, starts }
        };
        Ok(Self { features, zero_bins, most_bins, cells })
    }

    pub fn bin(&self, row: usize, feature: usize) -> usize {
        usize::from(match &self.cells {
            Cells::Dense(cells) => cells[row * self.features.len() + feature],
            Cells::Sparse { entries, starts } => {
                let own = &entries[starts[row]..starts[row + 1]];
                let found = own.binary_search_by_key(&(feature as u32), |entry| entry.0);
                found.map_or(self.zero_bins[feature], |at| own[at].1)
            }
        })
    }
}
