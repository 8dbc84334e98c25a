//! A step that was checked against its input: names exist and values have types.

use crate::term::{Constant, Term};
use etincelle_plan::{Field, JoinKind};

#[derive(Clone, Debug, PartialEq)]
pub struct Operation {
    /// SQL has to list the columns that a DataFrame method leaves alone.
    pub(crate) input: Vec<Field>,
    pub(crate) action: Action,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    Select(Vec<String>),
    Drop(Vec<String>),
    Rename {
        from: String,
        to: String,
    },
    WithColumn(String, Term),
    Filter(Term),
    Fill(Vec<(String, Constant)>),
    DropNulls {
        columns: Vec<Field>,
        all: bool,
    },
    Distinct(Vec<String>),
    /// Each column, and whether it is descending.
    Sort(Vec<(String, bool)>),
    Limit(i32),
    Group {
        keys: Vec<String>,
        measures: Vec<(String, Term)>,
    },
    /// `columns` renames the other table's, so that keys match and nothing else does.
    Join {
        table: String,
        columns: Vec<(String, String)>,
        kind: JoinKind,
        using: Vec<String>,
    },
    Union {
        table: String,
        columns: Vec<String>,
    },
    Sample {
        percent: f64,
        seed: i32,
    },
    Split {
        percent: f64,
        seed: i32,
        rest: bool,
    },
}
