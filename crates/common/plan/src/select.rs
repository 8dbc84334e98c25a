//! A SELECT block. It is kept whole, since HAVING and ORDER BY see both its input and its output.

use crate::{Expr, Plan, SortKey, Window};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Select {
    pub distinct: bool,
    pub items: Vec<Expr>,
    pub from: Plan,
    pub filter: Option<Expr>,
    pub grouping: Option<Grouping>,
    pub having: Option<Expr>,
    pub windows: Vec<(String, Window)>,
    pub qualify: Option<Expr>,
    /// `ORDER BY ALL` is one key, the column named `ALL`.
    pub order_by: Vec<SortKey>,
}

/// In SQL, an integer key is a position in the select list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Grouping {
    Keys(Vec<Expr>),
    Rollup(Vec<Expr>),
    Cube(Vec<Expr>),
    /// `keys` fixes the order of the keys; those it lacks follow in order of appearance.
    Sets {
        sets: Vec<Vec<Expr>>,
        keys: Vec<Expr>,
    },
    All,
}

impl Select {
    pub fn new(items: Vec<Expr>, from: Plan) -> Self {
        Self {
            distinct: false,
            items,
            from,
            filter: None,
            grouping: None,
            having: None,
            windows: Vec::new(),
            qualify: None,
            order_by: Vec::new(),
        }
    }
}
