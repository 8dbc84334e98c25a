//! Operators that need no shuffle: each partition comes from one partition, or a few whole ones.

use crate::batches::{append, split, take, take_column, volume};
use crate::dataset::{Dataset, chain};
use crate::expressions::Expressions;
use arrow::array::{Array, ArrayRef, RecordBatch, UInt32Array};
use arrow::compute::interleave;
use etincelle_cluster::Stage;
use etincelle_columnar::{Source, batch};
use etincelle_functions::Generator;
use etincelle_logical::{Attribute, Evaluator, Expr};
use etincelle_plan::{Error, Result};
use etincelle_protocol::jobs::Operator;
use std::sync::Arc;

impl Dataset {
    pub(crate) fn scan(source: &Arc<dyn Source>, columns: &[usize], output: &[Attribute]) -> Self {
        let (source, columns) = (source.clone(), columns.to_vec());
        let mut stage = Stage::new(&source.describe(), source.partitions());
        if let Some(lineage) = source.lineage().and_then(|lineage| lineage.downcast::<Stage>().ok()) {
            stage.operators.splice(..0, lineage.operators);
            stage.dependencies = lineage.dependencies;
        }
        Self::new(stage, output.to_vec(), move |partition, task| {
            let task = task.clone();
            Ok(Box::new(source.read(partition, &columns)?.inspect(move |rows| {
                if let Ok(rows) = rows {
                    task.record(|metrics| metrics.input += volume(rows));
                }
            })))
        })
    }

    pub(crate) fn project(self, items: &[(Attribute, Expr)]) -> Self {
        let (output, exprs): (Vec<_>, Vec<_>) = items.iter().cloned().unzip();
        let input = self.columns.clone();
        // Picking columns from rows that the driver has is not worth a stage.
        let pick = |rows: &RecordBatch| {
            let place = |expr: &Expr| {
                input.iter().position(|column| matches!(expr, Expr::Column(read) if read.id == column.id))
            };
            let columns = exprs.iter().map(|expr| Some(rows.column(place(expr)?).clone()));
            batch(columns.collect::<Option<_>>()?, rows.num_rows()).ok()
        };
        let on_driver = self.on_driver.as_ref().and_then(|batches| batches.iter().map(pick).collect());
        let is_deterministic = exprs.iter().all(Expr::is_deterministic);
        let mut projected = self.map_rows("Project", output, is_deterministic, move |partition| {
            let exprs = Expressions::new(&exprs, &input, partition)?;
            Ok(move |rows: RecordBatch| batch(exprs.evaluate(&rows)?, rows.num_rows()))
        });
        projected.on_driver = on_driver;
        projected
    }

    /// The projections of a row follow one another.
    pub(crate) fn expand(self, projections: &[Vec<Expr>], output: &[Attribute]) -> Self {
        let (input, projections, width) = (self.columns.clone(), projections.to_vec(), output.len());
        self.map("Expand", output.to_vec(), move |partition| {
            let start = |exprs| Expressions::new(exprs, &input, partition);
            let projections = projections.iter().map(start).collect::<Result<Vec<_>>>()?;
            Ok(move |rows: RecordBatch| {
                let parts =
                    projections.iter().map(|exprs| exprs.evaluate(&rows)).collect::<Result<Vec<_>>>()?;
                let places =
                    (0..rows.num_rows()).flat_map(|row| (0..parts.len()).map(move |part| (part, row)));
                let places: Vec<_> = places.collect();
                let column = |index: usize| {
                    let pieces: Vec<&dyn Array> = parts.iter().map(|part| part[index].as_ref()).collect();
                    interleave(&pieces, &places).map_err(Error::internal)
                };
                batch((0..width).map(column).collect::<Result<_>>()?, places.len())
            })
        })
    }

    pub(crate) fn generate(self, generator: &Generator, args: &[Expr], output: &[Attribute]) -> Self {
        let (input, generator, args) = (self.columns.clone(), generator.clone(), args.to_vec());
        let columns = [&input, output].concat();
        self.then("Generate", columns, move |batches, partition, _| {
            let (args, generator) = (Expressions::new(&args, &input, partition)?, generator.clone());
            Ok(chain(batches.map(move |rows| {
                let (rows, kernel) = (rows?, &generator.kernel);
                let count = rows.num_rows();
                let mut generated =
                    Evaluator::with_inputs(args.evaluators(), rows.columns(), count, |args| {
                        kernel(args, count)
                    })?;
                if generator.outer {
                    generated = keep_barren_rows(generated, count)?;
                }
                let (columns, origins) = generated;
                // The input's columns are repeated a batch at a time, since they may be wide.
                let mut done = 0;
                Ok(split(batch(columns, origins.len())?).map(move |added| {
                    let repeated = take(&rows, &origins.slice(done, added.num_rows()))?;
                    done += added.num_rows();
                    append(&repeated, added.columns().to_vec())
                }))
            })))
        })
    }

    pub(crate) fn union(inputs: Vec<Dataset>, output: &[Attribute]) -> Self {
        let numbered = inputs.iter().enumerate();
        let parts: Vec<_> = numbered
            .flat_map(|(index, input)| (0..input.partitions()).map(move |own| (index, own)))
            .collect();
        let mut stage = Stage::new("Union", parts.len());
        let operators = inputs.iter().flat_map(|input| input.stage.operators.clone());
        stage.operators = operators.chain(stage.operators).collect::<Vec<Operator>>();
        stage.dependencies = inputs.iter().flat_map(|input| input.stage.dependencies.clone()).collect();
        Self::new(stage, output.to_vec(), move |partition, task| {
            let (input, own) = parts[partition];
            inputs[input].compute(own, task)
        })
    }

    /// Each partition is a run of neighbouring ones.
    pub(crate) fn coalesce(self, partitions: usize) -> Self {
        let (before, after) = (self.partitions() as u64, partitions.min(self.partitions()).max(1));
        let stage = Stage { partitions: after, ..self.stage_ending("Coalesce") };
        let first = move |partition: usize| (partition as u64 * before / after as u64) as usize;
        Self::new(stage, self.columns.clone(), move |partition, task| {
            let (input, task) = (self.clone(), task.clone());
            Ok(chain((first(partition)..first(partition + 1)).map(move |own| input.compute(own, &task))))
        })
    }
}

/// Adds a row of nulls for each of the input's rows that generated nothing.
fn keep_barren_rows(
    (columns, origins): (Vec<ArrayRef>, UInt32Array),
    rows: usize,
) -> Result<(Vec<ArrayRef>, UInt32Array)> {
    let mut generated = (0..).zip(origins.values().iter().copied()).peekable();
    let (mut places, mut all_origins) = (Vec::new(), Vec::new());
    for row in 0..rows as u32 {
        let before = places.len();
        while let Some((place, _)) = generated.next_if(|(_, origin)| *origin == row) {
            places.push(Some(place));
        }
        if places.len() == before {
            places.push(None);
        }
        all_origins.resize(places.len(), row);
    }
    let places = UInt32Array::from(places);
    Ok((
        columns.iter().map(|column| take_column(column, &places)).collect::<Result<_>>()?,
        all_origins.into(),
    ))
}
