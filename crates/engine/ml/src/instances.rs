//! Training rows, checked once and held in memory for the passes of a fit.

use crate::attributes::Attribute;
use crate::columns::{bad_row, checked, doubles, null_in};
use crate::frame::MAX_TASKS;
use crate::linalg::{VectorBuilder, VectorColumn, VectorRef, check_room};
use crate::params::Params;
use crate::{Frame, Slot};
use arrow::array::{Array, ArrayRef};
use arrow::buffer::ScalarBuffer;
use etincelle_cluster::Job;
use etincelle_plan::{Error, Field, Result};

const BLOCK_ROWS: usize = 2048;
/// Below this many stored values, a task costs more than it saves.
const TASK_VALUES: usize = 50_000;
const MOST_CLASSES: f64 = 100_000.0;

#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub features: VectorRef<'a>,
    pub label: f64,
    pub weight: f64,
    pub offset: f64,
}

#[derive(Clone)]
struct Block {
    features: VectorColumn,
    labels: Option<ScalarBuffer<f64>>,
    weights: Option<ScalarBuffer<f64>>,
    offsets: Option<ScalarBuffer<f64>>,
}

/// The rows of one task.
#[derive(Clone, Copy)]
pub struct Part<'a>(&'a [Block]);

impl<'a> Part<'a> {
    pub fn iter(self) -> impl Iterator<Item = Instance<'a>> {
        self.0.iter().flat_map(|block| (0..block.features.len()).map(move |row| block.get(row)))
    }
}

pub struct Instances {
    blocks: Vec<Block>,
    blocks_per_task: usize,
    pub features: usize,
    pub rows: usize,
    /// The number of rows in each partition of the plan.
    pub partitions: Vec<usize>,
    pub features_field: Field,
    label_field: Option<Field>,
}

impl Instances {
    /// From `featuresCol`, and from `labelCol`, `weightCol` and `offsetCol` where the stage has them.
    /// A `censorCol` is read as the offset.
    pub fn read(params: &Params, frame: &Frame, job: &Job) -> Result<Self> {
        Self::labelled_by(params.text("labelCol").ok(), params, frame, job)
    }

    /// As `read`, with the labels of another column.
    pub fn labelled_by(label: Option<&str>, params: &Params, frame: &Frame, job: &Job) -> Result<Self> {
        let mut frame = frame.clone();
        let features = match params.has("labelCol") {
            true => frame.vectors(params.text("featuresCol")?)?,
            false => frame.vectors_or_arrays(params.text("featuresCol")?)?,
        };
        let numbers = |column: Option<&str>| column.map(|column| frame.numbers(column)).transpose();
        let columns = [
            numbers(label)?,
            numbers(params.optional("weightCol"))?,
            numbers(params.optional("offsetCol").or(params.optional("censorCol")))?,
        ];
        Self::load(&frame, job, features, columns, true)
    }

    /// From one column of vectors, which may hold NaN.
    pub fn unlabelled(frame: &Frame, column: &str, job: &Job) -> Result<Self> {
        Self::load(frame, job, frame.vectors(column)?, [None, None, None], false)
    }

    fn load(
        frame: &Frame,
        job: &Job,
        features: (Field, Slot),
        numbers: [Option<(Field, Slot)>; 3],
        finite: bool,
    ) -> Result<Self> {
        let slots: Vec<_> =
            std::iter::once(&features).chain(numbers.iter().flatten()).map(|(_, slot)| *slot).collect();
        let column = &features.0.name;
        let blocks = frame.scan_partitions(job, "read training rows", &slots, &|chunk| {
            let rows = chunk[0].len();
            let blocks = (0..rows).step_by(BLOCK_ROWS).map(|first| {
                let arrays: Vec<_> =
                    chunk.iter().map(|array| array.slice(first, BLOCK_ROWS.min(rows - first))).collect();
                Block::new(&arrays, column, &numbers, finite)
            });
            blocks.collect::<Result<Vec<_>>>()
        })?;
        let partitions =
            blocks.iter().map(|own| own.iter().flatten().map(|block| block.features.len()).sum()).collect();
        let blocks: Vec<Block> = blocks.into_iter().flatten().flatten().collect();
        let Some(size) = blocks.first().map(|block| block.features.value(0).size) else {
            return Err(Error::illegal_argument("There are no rows to learn from."));
        };
        check_room(1, size, "vectors")?;
        let (mut rows, mut values) = (0, 0);
        for instance in Part(&blocks).iter() {
            values += checked(Some(instance.features), column, Some(size))?.values.len() + 1;
            rows += 1;
        }
        if Part(&blocks).iter().all(|instance| instance.weight == 0.0) {
            return Err(Error::illegal_argument("Every row has a weight of 0."));
        }
        // Each task fills arrays as long as a vector, so very sparse rows get fewer tasks.
        let tasks = (values / TASK_VALUES.max(2 * size)).clamp(1, MAX_TASKS);
        let [label, ..] = numbers;
        Ok(Self {
            blocks_per_task: blocks.len().div_ceil(tasks),
            blocks,
            features: size,
            rows,
            partitions,
            features_field: features.0,
            label_field: label.map(|(field, _)| field),
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Instance<'_>> {
        Part(&self.blocks).iter()
    }

    /// One stage over all the rows, with one result for each task.
    pub fn pass<T: Send>(
        &self,
        job: &Job,
        name: &str,
        visit: &(dyn Fn(Part) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        let parts: Vec<_> = self.blocks.chunks(self.blocks_per_task).collect();
        job.stage(name, parts.len(), |task| {
            task.check_cancelled()?;
            visit(Part(parts[task.partition]))
        })
    }

    /// A pass that gives one result for each row.
    pub fn map<T: Send + Clone>(
        &self,
        job: &Job,
        name: &str,
        visit: &(dyn Fn(Instance) -> T + Sync),
    ) -> Result<Vec<T>> {
        Ok(self.pass(job, name, &|part| Ok(part.iter().map(visit).collect::<Vec<_>>()))?.concat())
    }

    /// The rows of these numbers, in that order.
    pub fn pick(&self, rows: &[usize]) -> Vec<Instance<'_>> {
        let mut starts = vec![0];
        self.blocks.iter().for_each(|block| starts.push(starts[starts.len() - 1] + block.features.len()));
        let pick = |&row: &usize| {
            let block = starts.partition_point(|&start| start <= row) - 1;
            self.blocks[block].get(row - starts[block])
        };
        rows.iter().map(pick).collect()
    }

    pub fn total_weight(&self) -> f64 {
        self.iter().map(|row| row.weight).sum()
    }

    /// Gives each row another weight.
    pub fn reweigh(&mut self, mut weights: impl Iterator<Item = f64>) {
        for block in &mut self.blocks {
            block.weights = Some(weights.by_ref().take(block.features.len()).collect());
        }
    }

    /// A pass in which every task adds into its own `size` numbers. Gives their sums.
    pub fn sum(
        &self,
        job: &Job,
        name: &str,
        size: usize,
        add: &(dyn Fn(Part, &mut [f64]) + Sync),
    ) -> Result<Vec<f64>> {
        let partial = self.pass(job, name, &|part| {
            let mut sums = vec![0.0; size];
            add(part, &mut sums);
            Ok(sums)
        })?;
        let total = partial.into_iter().reduce(|mut total, sums| {
            crate::linalg::add_scaled(&mut total, 1.0, &sums);
            total
        });
        Ok(total.unwrap_or_default())
    }

    /// The same rows with only the `kept` features, each multiplied by its factor.
    pub fn rescaled(&self, job: &Job, kept: &[(usize, f64)]) -> Result<Self> {
        let mut places = vec![None; self.features];
        kept.iter().enumerate().for_each(|(new, &(old, factor))| places[old] = Some((new as i32, factor)));
        let rescale = |block: &Block| {
            let mut output = VectorBuilder::default();
            let (mut indices, mut values) = (Vec::new(), Vec::new());
            for vector in block.features.iter().flatten() {
                indices.clear();
                values.clear();
                for (old, value) in vector.entries() {
                    if let Some((new, factor)) = places[old] {
                        indices.push(new);
                        values.push(value * factor);
                    }
                }
                output.push(VectorRef {
                    size: kept.len(),
                    indices: vector.indices.and(Some(&indices)),
                    values: &values,
                });
            }
            Ok(Block { features: VectorColumn::new(&output.finish()?)?, ..block.clone() })
        };
        let parts =
            self.pass(job, "scale features", &|part| part.0.iter().map(rescale).collect::<Result<Vec<_>>>())?;
        Ok(Self {
            blocks: parts.concat(),
            features: kept.len(),
            partitions: self.partitions.clone(),
            features_field: self.features_field.clone(),
            label_field: self.label_field.clone(),
            ..*self
        })
    }

    /// Each feature's values in order, zeros included and NaN left out.
    pub fn sorted_features(&self) -> Vec<Vec<f64>> {
        let mut columns = vec![Vec::with_capacity(self.rows); self.features];
        for row in self.iter() {
            columns
                .iter_mut()
                .zip(row.features.to_dense())
                .filter(|(_, value)| !value.is_nan())
                .for_each(|(column, value)| column.push(value));
        }
        columns.iter_mut().for_each(|column| column.sort_by(f64::total_cmp));
        columns
    }

    /// For rows that are given to a fitted model.
    pub fn require_features(&self, size: usize) -> Result<()> {
        self.iter()
            .take(1)
            .try_for_each(|row| checked(Some(row.features), &self.features_field.name, Some(size)).map(drop))
    }

    /// `problem` follows the name of the label column.
    pub fn bad_label(&self, problem: impl std::fmt::Display) -> Error {
        bad_row(self.label_field.as_ref().map_or("label", |field| &field.name), problem)
    }

    /// The total weight of each class. The label's metadata may declare classes that no row has.
    pub fn class_weights(&self) -> Result<Vec<f64>> {
        let declared = self.label_field.as_ref().and_then(|field| Attribute::of(field).scale.arity());
        let mut totals = vec![0.0; declared.unwrap_or_default()];
        for Instance { label, weight, .. } in self.iter() {
            if label.fract() != 0.0
                || !(0.0..declared.map_or(MOST_CLASSES, |count| count as f64)).contains(&label)
            {
                return Err(self.bad_label(format!("has the value {label}, but classes must be numbered 0, 1, 2 and so on. StringIndexer does that")));
            }
            if totals.len() <= label as usize {
                totals.resize(label as usize + 1, 0.0);
            }
            totals[label as usize] += weight;
        }
        Ok(totals)
    }
}

impl Block {
    #[inline]
    fn get(&self, row: usize) -> Instance<'_> {
        Instance {
            features: self.features.value(row),
            label: self.labels.as_ref().map_or(0.0, |labels| labels[row]),
            weight: self.weights.as_ref().map_or(1.0, |weights| weights[row]),
            offset: self.offsets.as_ref().map_or(0.0, |offsets| offsets[row]),
        }
    }

    fn new(
        arrays: &[ArrayRef],
        column: &str,
        numbers: &[Option<(Field, Slot)>; 3],
        finite: bool,
    ) -> Result<Self> {
        let features = VectorColumn::new(&arrays[0])?;
        for vector in features.iter() {
            if checked(vector, column, None)?.values.iter().any(|value| finite && !value.is_finite()) {
                return Err(bad_row(
                    column,
                    "has a vector with NaN or an infinity. Fill or drop those values first",
                ));
            }
        }
        let mut rest = arrays[1..].iter();
        let mut next = |wanted: &Option<(Field, Slot)>, least: f64| {
            let array = wanted.as_ref().and_then(|(field, _)| Some((&field.name, rest.next()?)));
            array.map(|(name, array)| finite_numbers(array, name, least)).transpose()
        };
        let labels = next(&numbers[0], f64::MIN)?;
        Ok(Self { features, labels, weights: next(&numbers[1], 0.0)?, offsets: next(&numbers[2], f64::MIN)? })
    }
}

pub fn finite_numbers(array: &ArrayRef, column: &str, least: f64) -> Result<ScalarBuffer<f64>> {
    let values = doubles(array)?;
    if values.null_count() > 0 {
        return Err(null_in(column));
    }
    match values.values().iter().find(|value| !(least..=f64::MAX).contains(value)) {
        Some(value) if value.is_finite() => {
            Err(bad_row(column, format!("has the value {value}, which is below {least}")))
        }
        Some(value) => {
            Err(bad_row(column, format!("has the value {value}, where a finite number is needed")))
        }
        None => Ok(values.values().clone()),
    }
}
