//! Defining, running and saving RDDs.

use super::decode;
use crate::Session;
use bytes::Bytes;
use etincelle_io::{absolute, file_error, output_path, raw};
use etincelle_plan::{Error, Result};
use etincelle_protocol::python::{Handle, Recipe};
use etincelle_rdd::{Block, Placement, Rdd};
use std::sync::Arc;

impl Session {
    pub(super) fn define_rdd(&self, name: String, recipe: Recipe) -> Result<Arc<Rdd>> {
        Ok(match recipe {
            Recipe::Blocks { partitions } => {
                let blocks =
                    |texts: &Vec<String>| texts.iter().map(|text| Ok(Block(decode(text)?.into()))).collect();
                Rdd::of_blocks(name, partitions.iter().map(blocks).collect::<Result<_>>()?)
            }
            Recipe::Files { paths, split, partitions } => {
                self.note_paths(&paths);
                Rdd::of_files(
                    name,
                    self.noting(|notes| raw::partitions(&paths, split, partitions, &self.io(), notes))?,
                )
            }
            Recipe::Frame { plan } => {
                let plan = self.optimized(&self.resolve(&plan)?.plan())?;
                Rdd::of_frame(
                    self.cluster
                        .job("rdd", |job| etincelle_execution::prepare(&plan, job, &self.settings()))?,
                )
            }
            Recipe::Python { input, code, operations } => {
                self.rdd(input)?.python(operations, self.pickles(&code)?)
            }
            Recipe::Gather { inputs, partitions, paired } => {
                let inputs = inputs.into_iter().map(|input| self.rdd(input)).collect::<Result<_>>()?;
                Rdd::gather(name, inputs, partitions, paired)?
            }
            Recipe::Shuffle { input, partitions, dealt } => self.rdd(input)?.shuffle(
                name,
                partitions,
                if dealt { Placement::Dealt } else { Placement::InOrder },
            ),
        })
    }

    pub(super) fn run_rdd(
        &self,
        rdd: Handle,
        partitions: Option<Vec<usize>>,
        action: &str,
    ) -> Result<Vec<Vec<Block>>> {
        let rdd = self.rdd(rdd)?;
        let partitions = partitions.unwrap_or_else(|| (0..rdd.partitions).collect());
        self.cluster.job(action, |job| rdd.run(job, action, &partitions))
    }

    /// Nothing is written unless every task succeeds.
    pub(super) fn save_rdd(
        &self,
        rdd: Handle,
        path: &str,
        name: impl Fn(usize) -> String,
        action: &str,
    ) -> Result<()> {
        let context = self.io();
        let folder = self.noting(|notes| output_path(path, &context, notes));
        if context.files.stat(&folder).is_ok() {
            let message = format!("file:{folder} exists already. Remove it, or save to another folder.");
            return Err(Error::analysis("PATH_ALREADY_EXISTS", message));
        }
        let partitions = self.run_rdd(rdd, None, action)?;
        let parts =
            partitions.iter().flatten().enumerate().map(|(number, block)| (name(number), block.content()));
        parts.chain([("_SUCCESS".to_owned(), Bytes::new())]).try_for_each(|(name, content)| {
            let path = absolute(&folder, &name);
            context.files.write(&path, content).map_err(|cause| file_error(&path, &cause))
        })
    }
}
