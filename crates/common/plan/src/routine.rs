//! Functions written in SQL.

use crate::{DataType, Expr, Field, Plan};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Routine {
    /// With its catalog and database, unless it is temporary.
    pub name: Vec<String>,
    /// The default of each is its [`crate::DEFAULT_VALUE`].
    pub parameters: Vec<Field>,
    pub body: Body,
    /// The body, as it was written.
    pub text: String,
    pub comment: Option<String>,
    /// The [`crate::Settings::meaning`] when it was made.
    pub settings: BTreeMap<String, String>,
    /// The current database when it was made.
    pub database: String,
}

/// What RETURNS leaves unsaid is taken from the body.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Body {
    Value { expr: Expr, returns: Option<DataType> },
    Table { query: Box<Plan>, returns: Option<Vec<Field>> },
}

impl Routine {
    /// The columns of a table function, or one field without a name. Empty until the body has been checked.
    pub fn returned(&self) -> Vec<Field> {
        match &self.body {
            Body::Value { returns, .. } => {
                returns.iter().map(|own| Field::new("", own.clone(), true)).collect()
            }
            Body::Table { returns, .. } => returns.clone().unwrap_or_default(),
        }
    }
}
