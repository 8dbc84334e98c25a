//! Python code that runs on executors: UDFs and RDDs. Pickles and blocks travel in base 64.

use crate::frames::Frame;
use crate::question::requests;
use etincelle_plan::{DataType, Field, Plan};
use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;

/// Stands for an RDD or a broadcast value until it is released.
pub type Handle = u32;

requests!(PythonRequest in Python {
    /// Makes a UDF callable under the name `key`.
    DefineFunction { key: String, function: FunctionInfo, code: Code } -> (),
    Broadcast { pickle: String } -> Handle,
    /// Computes nothing.
    DefineRdd { name: String, recipe: Recipe } -> RddInfo,
    /// Caches an RDD under a name, or with none stops caching it.
    Persist { rdd: Handle, name: Option<String> } -> (),
    /// Runs a job on some partitions, by default all, and gives their blocks.
    Run { rdd: Handle, partitions: Option<Vec<usize>>, description: String } -> Vec<String>,
    /// Writes the one block of each partition as a numbered file of a new folder.
    Save { rdd: Handle, path: String, stem: String, extension: String, description: String } -> (),
    /// For an RDD whose blocks are JSON rows.
    ToFrame { rdd: Handle, fields: Vec<Field> } -> Frame,
    /// Runs a plan, for pandas.
    CollectColumns { plan: Plan } -> Columns,
    /// A local table, or with `partition_rows` an RDD.
    FromColumns { fields: Vec<Field>, columns: Columns, partition_rows: Option<NonZeroUsize> } -> Frame,
    /// The pickles that workers have sent the driver since the last time.
    Reports -> Vec<String>,
    Release { ids: Vec<Handle> } -> (),
});

/// A pickled function, and the broadcast values that it uses.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Code {
    pub pickle: String,
    pub broadcasts: Vec<Handle>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FunctionInfo {
    /// As column names show it.
    pub name: String,
    pub data_type: DataType,
    pub deterministic: bool,
    #[serde(default)]
    pub takes: Takes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Takes {
    #[default]
    Rows,
    /// Packed, as in [`Columns`].
    Columns,
    /// It is an aggregate, and is given one packed column with the rows of each group.
    Groups,
}

/// The values of a frame, each column packed as the session's `python/packed.rs` says.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Columns {
    pub rows: usize,
    pub packed: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Recipe {
    Blocks {
        partitions: Vec<Vec<String>>,
    },
    Files {
        paths: Vec<String>,
        split: Splitting,
        partitions: usize,
    },
    /// The rows of a DataFrame, as JSON. The stages before its last run at once.
    Frame {
        plan: Plan,
    },
    Python {
        input: Handle,
        code: Code,
        operations: Vec<String>,
    },
    /// Each partition lists its parts: an index into `inputs`, and a partition of that input.
    Gather {
        inputs: Vec<Handle>,
        partitions: Vec<Vec<(usize, usize)>>,
        paired: bool,
    },
    /// The input has one block for each partition, unless its blocks are to be `dealt` out.
    Shuffle {
        input: Handle,
        partitions: usize,
        dealt: bool,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Splitting {
    Lines,
    /// A partition for each file.
    Files,
    /// Whole files, several to a partition.
    PackedFiles,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct RddInfo {
    pub id: Handle,
    pub partitions: usize,
}
