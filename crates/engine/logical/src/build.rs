//! Making expressions, and taking conditions apart.

use crate::{Attribute, Evaluator, Expr, Function, Node, NodeRef};
use etincelle_columnar::value_at;
use etincelle_functions::{Argument, Binder, Call, Scalar, lookup};
use etincelle_plan::{DataType, Error, Result, Settings, Value};
use std::sync::Arc;

impl Expr {
    /// The value of an expression that reads no column.
    pub fn constant(&self) -> Result<Value> {
        match self {
            Self::Literal(value, _) => Ok(value.clone()),
            _ => Ok(value_at(&Evaluator::new(self, &[], 0)?.evaluate(&[], 1)?, 0)),
        }
    }

    /// A call on literals becomes a literal. One that fails is left to fail if a row reaches it.
    pub fn folded(self) -> Self {
        let constant =
            matches!(self, Self::Call(..)) && self.children().iter().all(|arg| arg.as_literal().is_some());
        match (constant && self.is_deterministic()).then(|| self.constant()) {
            Some(Ok(value)) => Self::Literal(value, self.data_type().clone()),
            _ => self,
        }
    }

    /// All of the conditions, or `None` if there are none.
    pub fn all(conditions: impl IntoIterator<Item = Expr>) -> Option<Expr> {
        Self::connect("and", &Scalar::And, conditions.into_iter().collect())
    }

    pub fn any_of(conditions: impl IntoIterator<Item = Expr>) -> Option<Expr> {
        Self::connect("or", &Scalar::Or, conditions.into_iter().collect())
    }

    /// By halves, so that a long list does not make a deep tree.
    fn connect(name: &str, connective: &Scalar, mut conditions: Vec<Expr>) -> Option<Expr> {
        if conditions.len() < 2 {
            return conditions.pop();
        }
        let second = conditions.split_off(conditions.len().div_ceil(2));
        let halves =
            vec![Self::connect(name, connective, conditions)?, Self::connect(name, connective, second)?];
        Some(Self::special(name, connective.clone(), DataType::Boolean, halves))
    }

    pub fn special(name: &str, implementation: Scalar, data_type: DataType, args: Vec<Expr>) -> Self {
        Self::Call(
            Arc::new(Function { name: name.into(), variant: Default::default(), data_type, implementation }),
            args,
        )
    }

    /// The operands of nested calls of `connective`, which is `and` or `or`.
    pub fn operands(&self, connective: &str) -> Vec<Expr> {
        match self.as_call(connective) {
            Some(args) => args.iter().flat_map(|arg| arg.operands(connective)).collect(),
            None => vec![self.clone()],
        }
    }

    /// A built-in function on arguments that need no cast.
    pub(crate) fn call(name: &str, args: Vec<Expr>) -> Result<Self> {
        let Some(Binder::Scalar(bind)) = lookup(name).map(|definition| definition.binder) else {
            return Err(Error::internal(format!("{name} is not a scalar function")));
        };
        let describe = |arg: &Expr| Argument {
            data_type: arg.data_type().clone(),
            nullable: true,
            constant: None,
            text: String::new(),
            name: None,
        };
        let bound = bind(&Call {
            name,
            args: &args.iter().map(describe).collect::<Vec<_>>(),
            settings: &Settings::default(),
            distinct: false,
            ignore_nulls: None,
            within_group: &[],
        })?;
        Ok(Self::special(name, bound.implementation, bound.data_type, args))
    }

    pub(crate) fn boolean(value: Option<bool>) -> Self {
        Self::Literal(value.into(), DataType::Boolean)
    }
}

pub fn filter(input: NodeRef, conditions: impl IntoIterator<Item = Expr>) -> NodeRef {
    match Expr::all(conditions) {
        Some(condition) => Arc::new(Node::Filter { input, condition }),
        None => input,
    }
}

/// Projection items that pass columns on unchanged.
pub(crate) fn passed_on(columns: &[Attribute]) -> Vec<(Attribute, Expr)> {
    columns.iter().map(|column| (column.clone(), column.expr())).collect()
}

/// A plan that gives exactly these of its input's columns.
pub fn select(input: NodeRef, columns: &[Attribute]) -> NodeRef {
    if input.output_ids().into_iter().eq(columns.iter().map(|column| column.id)) {
        return input;
    }
    Arc::new(Node::Project { input, items: passed_on(columns) })
}
