//! Lazy rows: the columns of a plan, and the steps that stages have added to them.

use crate::attributes::Slots;
use crate::linalg::VectorColumn;
use arrow::array::{ArrayRef, AsArray, BooleanArray, RecordBatch};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Error, Field, Result, Settings};
use std::sync::Arc;

/// The most tasks in one pass. It is fixed, so that sums do not depend on the number of executors.
pub const MAX_TASKS: usize = 8;

/// The plan under a frame.
pub trait Rows {
    /// The partitions of the given columns, in that order.
    fn read(&self, columns: &[usize], job: &Job) -> Result<Vec<Vec<RecordBatch>>>;

    /// A column's first row, if there is one.
    fn first(&self, column: usize) -> Result<Option<ArrayRef>>;
}

/// A column: those of the plan come first, then one for each [`Step`].
pub type Slot = usize;

/// Some rows of some columns.
pub type Chunk = Vec<ArrayRef>;

pub type Kernel = Arc<dyn Fn(&[ArrayRef]) -> Result<ArrayRef> + Send + Sync>;

#[derive(Clone)]
pub struct Step {
    pub inputs: Vec<Slot>,
    pub data_type: DataType,
    pub kernel: Kernel,
    /// Whether only the rows where it gives true go on.
    pub filters: bool,
}

#[derive(Clone)]
enum Origin<'a> {
    Plan(&'a dyn Rows),
    /// The chunks of each partition.
    Memory(Arc<[Vec<Chunk>]>),
}

#[derive(Clone)]
pub struct Frame<'a> {
    origin: Origin<'a>,
    /// The number of columns of the origin.
    width: usize,
    steps: Vec<Step>,
    columns: Vec<(Field, Slot)>,
    /// The fields of structs that the stage reads, by their dotted names.
    nested: Vec<(Field, Slot)>,
    settings: &'a Settings,
}

impl<'a> Frame<'a> {
    pub fn new(rows: &'a dyn Rows, fields: Vec<Field>, settings: &'a Settings) -> Self {
        Self::over(Origin::Plan(rows), fields, settings)
    }

    pub(crate) fn in_memory(chunks: Vec<Chunk>, fields: Vec<Field>, settings: &'a Settings) -> Self {
        Self::partitioned(vec![chunks], fields, settings)
    }

    /// Seeded fits draw partition by partition, so a copy of a plan's rows must keep them apart.
    pub(crate) fn partitioned(
        partitions: Vec<Vec<Chunk>>,
        fields: Vec<Field>,
        settings: &'a Settings,
    ) -> Self {
        Self::over(Origin::Memory(partitions.into()), fields, settings)
    }

    fn over(origin: Origin<'a>, fields: Vec<Field>, settings: &'a Settings) -> Self {
        Self {
            origin,
            width: fields.len(),
            steps: Vec::new(),
            columns: fields.into_iter().zip(0..).collect(),
            nested: Vec::new(),
            settings,
        }
    }

    /// Makes those of the names that are paths into structs, such as `car.weight`, usable as columns.
    pub(crate) fn reach_fields<'n>(&mut self, names: impl Iterator<Item = &'n str>) {
        for name in names.filter(|name| name.contains('.')) {
            let mut path = name.split('.');
            let root = path.next().filter(|_| !self.has(name)).and_then(|root| self.column(root).ok());
            let reached =
                root.and_then(|root| path.try_fold(root, |parent, part| self.field_of(parent, part)));
            self.nested.extend(reached.map(|(field, slot)| (Field { name: name.into(), ..field }, slot)));
        }
    }

    fn field_of(&mut self, (parent, slot): (Field, Slot), name: &str) -> Option<(Field, Slot)> {
        let DataType::Struct(mut fields) = parent.data_type else { return None };
        let at = fields.iter().position(|field| self.settings.same_name(&field.name, name))?;
        let field = fields.swap_remove(at);
        let slot = self.compute(&[slot], field.data_type.clone(), move |arrays| {
            Ok(arrays[0].as_struct().flatten().1.swap_remove(at))
        });
        Some((Field { nullable: field.nullable || parent.nullable, ..field }, slot))
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn columns(&self) -> &[(Field, Slot)] {
        &self.columns
    }

    pub(crate) fn settings(&self) -> &'a Settings {
        self.settings
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.columns.iter().chain(&self.nested).any(|(field, _)| self.settings.same_name(&field.name, name))
    }

    pub(crate) fn column(&self, name: &str) -> Result<(Field, Slot)> {
        let bare = name.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')).unwrap_or(name);
        let mut found: Vec<_> = self.columns.iter().filter(|(field, _)| field.name == name).collect();
        if found.is_empty() {
            found.extend(self.columns.iter().filter(|(field, _)| self.settings.same_name(&field.name, bare)));
        }
        if found.is_empty() {
            found.extend(self.nested.iter().filter(|(field, _)| self.settings.same_name(&field.name, name)));
        }
        match found[..] {
            [column] => Ok(column.clone()),
            [] => {
                let names: Vec<_> = self.columns.iter().map(|(field, _)| field.name.as_str()).collect();
                Err(Error::illegal_argument(format!(
                    "There is no column {name}. The columns are: {}.",
                    names.join(", ")
                )))
            }
            _ => Err(Error::analysis("AMBIGUOUS_REFERENCE", format!("Several columns are named {name}."))),
        }
    }

    /// A column whose type passes `test`. `wanted` completes "it must hold …".
    pub(crate) fn typed(
        &self,
        name: &str,
        wanted: &str,
        test: fn(&DataType) -> bool,
    ) -> Result<(Field, Slot)> {
        let (field, slot) = self.column(name)?;
        if test(&field.data_type) {
            return Ok((field, slot));
        }
        let actual = &field.data_type;
        Err(Error::illegal_argument(format!("Column {name} has type {actual}, but it must hold {wanted}.")))
    }

    pub(crate) fn numbers(&self, name: &str) -> Result<(Field, Slot)> {
        self.typed(name, "numbers", DataType::is_numeric)
    }

    pub(crate) fn vectors(&self, name: &str) -> Result<(Field, Slot)> {
        self.typed(name, "vectors", |kind| *kind == DataType::Vector)
    }

    pub(crate) fn words(&self, name: &str) -> Result<(Field, Slot)> {
        self.typed(
            name,
            "arrays of strings",
            |kind| matches!(kind, DataType::Array(item, _) if **item == DataType::String),
        )
    }

    /// The size of a column's vectors, from its metadata or else from the plan's first row.
    pub(crate) fn vector_size(&self, field: &Field, slot: Slot) -> Result<Option<usize>> {
        let first = match (Slots::of(field), &self.origin) {
            (Some(slots), _) => return Ok(Some(slots.size)),
            _ if slot >= self.width => None,
            (_, Origin::Plan(rows)) => rows.first(slot)?,
            (_, Origin::Memory(partitions)) => {
                partitions.iter().flatten().next().map(|chunk| chunk[slot].clone())
            }
        };
        let Some(first) = first else { return Ok(None) };
        Ok(VectorColumn::new(&first)?.iter().next().flatten().map(|vector| vector.size))
    }

    /// Computes a column that has no name yet.
    pub(crate) fn compute(
        &mut self,
        inputs: &[Slot],
        data_type: DataType,
        kernel: impl Fn(&[ArrayRef]) -> Result<ArrayRef> + Send + Sync + 'static,
    ) -> Slot {
        self.steps.push(Step {
            inputs: inputs.to_vec(),
            data_type,
            kernel: Arc::new(kernel),
            filters: false,
        });
        self.width + self.steps.len() - 1
    }

    pub(crate) fn publish(&mut self, field: Field, slot: Slot) -> Result<()> {
        if self.columns.iter().any(|(own, _)| own.name == field.name) {
            return Err(Error::illegal_argument(format!("Output column {} already exists.", field.name)));
        }
        self.columns.push((field, slot));
        Ok(())
    }

    /// As `publish`, but takes the place of any column of that name.
    pub(crate) fn replace(&mut self, field: Field, slot: Slot) {
        match self.columns.iter_mut().find(|(own, _)| own.name == field.name) {
            Some(column) => *column = (field, slot),
            None => self.columns.push((field, slot)),
        }
    }

    pub(crate) fn add(
        &mut self,
        field: Field,
        inputs: &[Slot],
        kernel: impl Fn(&[ArrayRef]) -> Result<ArrayRef> + Send + Sync + 'static,
    ) -> Result<()> {
        let slot = self.compute(inputs, field.data_type.clone(), kernel);
        self.publish(field, slot)
    }

    pub(crate) fn filter(
        &mut self,
        inputs: &[Slot],
        test: impl Fn(&[ArrayRef]) -> Result<BooleanArray> + Send + Sync + 'static,
    ) {
        let kernel: Kernel = Arc::new(move |arrays| Ok(Arc::new(test(arrays)?)));
        self.steps.push(Step {
            inputs: inputs.to_vec(),
            data_type: DataType::Boolean,
            kernel,
            filters: true,
        });
    }

    /// Shows these columns and no other. Those that go stay available by their slots.
    pub(crate) fn select(&mut self, columns: Vec<(Field, Slot)>) {
        self.columns = columns;
    }

    /// Runs the plan and the steps, then `visit` on each chunk of the wanted columns, all on the executors.
    pub(crate) fn scan<T: Send>(
        &self,
        job: &Job,
        name: &str,
        wanted: &[Slot],
        visit: &(dyn Fn(Chunk) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        Ok(self.scan_partitions(job, name, wanted, visit)?.into_iter().flatten().collect())
    }

    /// As `scan`, with the results of each partition apart.
    pub(crate) fn scan_partitions<T: Send>(
        &self,
        job: &Job,
        name: &str,
        wanted: &[Slot],
        visit: &(dyn Fn(Chunk) -> Result<T> + Sync),
    ) -> Result<Vec<Vec<T>>> {
        let needed = self.needed(wanted);
        let read: Vec<Slot> = (0..self.width).filter(|&slot| needed[slot]).collect();
        let partitions: Vec<Vec<Chunk>> = match &self.origin {
            Origin::Plan(rows) => {
                let chunks = |batches: &Vec<RecordBatch>| {
                    batches.iter().map(|batch| batch.columns().to_vec()).collect()
                };
                rows.read(&read, job)?.iter().map(chunks).collect()
            }
            Origin::Memory(partitions) => {
                let pick = |chunk: &Chunk| read.iter().map(|&slot| chunk[slot].clone()).collect();
                partitions.iter().map(|chunks| chunks.iter().map(pick).collect()).collect()
            }
        };
        let chunks: Vec<&Chunk> = partitions.iter().flatten().collect();
        let shares: Vec<_> = chunks.chunks(chunks.len().div_ceil(MAX_TASKS).max(1)).collect();
        let (steps, width) = (&self.steps, self.width);
        let results = job.stage(name, shares.len(), |task| {
            let results = shares[task.partition].iter().map(|chunk| {
                task.check_cancelled()?;
                let mut arrays = vec![None; width];
                read.iter().zip(*chunk).for_each(|(&slot, array)| arrays[slot] = Some(array.clone()));
                visit(run_steps(steps, &needed, arrays, wanted)?)
            });
            results.collect::<Result<Vec<T>>>()
        })?;
        let mut results = results.into_iter().flatten();
        Ok(partitions.iter().map(|chunks| results.by_ref().take(chunks.len()).collect()).collect())
    }

    pub(crate) fn collect(&self, job: &Job, wanted: &[Slot]) -> Result<Vec<Chunk>> {
        self.scan(job, "read rows", wanted, &Ok)
    }

    /// These columns, computed once and held in memory.
    pub(crate) fn materialize(&self, job: &Job, columns: Vec<(Field, Slot)>) -> Result<Self> {
        let (fields, slots): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
        Ok(Self::partitioned(self.scan_partitions(job, "read rows", &slots, &Ok)?, fields, self.settings))
    }

    fn needed(&self, wanted: &[Slot]) -> Vec<bool> {
        let mut needed = vec![false; self.width + self.steps.len()];
        wanted.iter().for_each(|&slot| needed[slot] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            needed[self.width + index] |= step.filters;
            if needed[self.width + index] {
                step.inputs.iter().for_each(|&slot| needed[slot] = true);
            }
        }
        needed
    }
}

fn run_steps(
    steps: &[Step],
    needed: &[bool],
    mut arrays: Vec<Option<ArrayRef>>,
    wanted: &[Slot],
) -> Result<Chunk> {
    let pick = |arrays: &[Option<ArrayRef>], slots: &[Slot]| -> Chunk {
        slots.iter().filter_map(|&slot| arrays[slot].clone()).collect()
    };
    for step in steps {
        let result = needed[arrays.len()].then(|| (step.kernel)(&pick(&arrays, &step.inputs))).transpose()?;
        arrays.push(result.clone());
        if let Some(mask) = result.filter(|_| step.filters) {
            for array in arrays.iter_mut().flatten() {
                *array = arrow::compute::filter(array, mask.as_boolean()).map_err(Error::internal)?;
            }
        }
    }
    Ok(pick(&arrays, wanted))
}
